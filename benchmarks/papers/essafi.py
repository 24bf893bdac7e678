"""Essafi et al. (2010), tables 7 and 8."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from benchmarks.papers.trials import Scale, Trial, lines_of, percent, proofs, table, trial
from taktline_backends.papers.essafi.model import formulate
from taktline_backends.papers.essafi.ranges import reduce_ranges
from taktline_compiler.formulations import model_size
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Problem

# Operations and order strength: change in variables (%), lines proven of ten, mean seconds, mean gap (%).
PUBLISHED = {
    (10, 10): (-3.5, 10, 467.8, 0),
    (10, 25): (-9.7, 10, 181.9, 0),
    (10, 40): (-10.3, 10, 146.3, 0),
    (12, 10): (-3.15, 8, 4701, 4),
    (12, 25): (-9.13, 9, 2173.2, 1.25),
    (12, 40): (-14.5, 10, 543.1, 0),
    (14, 10): (-5.24, 4, 6524.6, 9.17),
    (14, 25): (-10, 5, 5931.5, 6),
    (14, 40): (-15.3, 8, 2020.3, 1.5),
    (16, 10): (-4.25, 2, 8467.1, 12),
    (16, 25): (-7.14, 3, 7433, 9),
    (16, 40): (-8.66, 3, 7503.1, 11.8),
    (18, 10): (-4.2, 0, 10000, 19.2),
    (18, 25): (-7.11, 1, 9730, 18),
    (18, 40): (-10.5, 0, 10000, 16.9),
    (20, 10): (-4.4, 0, 10000, 19.6),
    (20, 25): (-8.65, 0, 10000, 22),
    (20, 40): (-7.3, 0, 10000, 21.2),
}
LINES_TO_COMPILE, LINES_TO_SOLVE, SECONDS = 10, 1, 2


def section(scale: Scale) -> Iterator[str]:
    count, seconds = LINES_TO_SOLVE * scale.lines, SECONDS * scale.time
    reductions, solutions = [], []
    for series, (change, proven, time, gap) in list(PUBLISHED.items())[: scale.series]:
        name = f"{series[0]}, {series[1]}%"
        lines = lines_of("cnc", *series, max(count, LINES_TO_COMPILE))
        changes = ([_change(line, reduce) for line in lines[:LINES_TO_COMPILE]] for reduce in (reduce_ranges, presolve))
        reductions.append([name, f"{change}%", *map(percent, changes)])
        columns = [[trial(line, "scip", "places", seconds, False, ranges=n) for line in lines[:count]] for n in (1, 0)]
        columns.append([trial(line, "auto", None, seconds) for line in lines[:count]])
        solutions.append([name, f"{proven}/10, {time} s, {gap}%", *map(_outcome, columns)])
    yield "## Essafi et al.: CNC lines"
    yield (
        "The paper has ten lines a series and gave CPLEX 11 up to 10,000 s for each on a 1.6 GHz UltraSPARC. It varies "
        "the takt and the limits by line and does not list them. Our `cnc` lines all have a takt of 16, three machines "
        "and eight operations a station at most, four positions, and rules drawn around one feasible line."
    )
    yield "### Table 7: variables removed by the ranges"
    yield (
        f"The mean change in the variables of the `places` model over {LINES_TO_COMPILE} lines: by section 4.2 alone, "
        "with its [repairs](methods.md#essafi-places), and by all the compiler's passes, before any warm start."
    )
    yield table(["Operations, order strength", "Published", "Section 4.2", "All passes"], reductions)
    yield "### Table 8: solving"
    yield (
        f"Lines proven, mean time and mean gap over the bound, with {seconds:g} s for each line. `places` runs on SCIP "
        "with `--no-presolve`, with and without `--option ranges=1`. Unlike the paper's model, it starts from a "
        "heuristic design. The published figures are with the ranges."
    )
    yield table(["Operations, order strength", "Published", "With ranges", "Without", "`auto`"], solutions)


def _change(line: Line, reduce: Callable[[Problem], Problem]) -> float | None:
    """In the model's variables, in percent."""
    full, reduced = model_size(lower(line), formulate), model_size(reduce(lower(line)), formulate)
    return 100 * (reduced.variables / full.variables - 1) if full and reduced else None


def _outcome(trials: list[Trial]) -> str:
    bounded = all(each.bounds[0] for each in trials)
    return f"{proofs(trials)}, {percent(each.excess(each.bounds[0]) for each in trials) if bounded else 'no bound'}"
