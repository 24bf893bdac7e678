"""Borisovsky et al. (2012), whose experiments are not in our copy: its methods beside the block MIP."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.papers.trials import Scale, best_values, excess_and_proofs, excess_and_time, lines_of, table, trial

SERIES = [(operations, density) for operations in (25, 50, 75) for density in (5, 10, 15)]
EXACT = [("scip", "partition"), ("scip", "blocks"), ("auto", "auto")]
HEURISTICS = ["greedy", "random-greedy"]
LINES, EXACT_SECONDS, HEURISTIC_SECONDS = 1, 2, 1


def section(scale: Scale) -> Iterator[str]:
    exact, short, rows = EXACT_SECONDS * scale.time, HEURISTIC_SECONDS * scale.time, []
    for operations, density in SERIES[: scale.series]:
        lines = lines_of("blocks", operations, density, LINES * scale.lines)
        proving = [[trial(line, *method, exact) for line in lines] for method in EXACT]
        picking = [[trial(line, "heuristic", method, short) for line in lines] for method in HEURISTICS]
        best = best_values(*proving, *picking)
        cells = [excess_and_time(each, best) for each in picking] + [excess_and_proofs(each, best) for each in proving]
        rows.append([f"{operations}, {density}%", *cells])
    yield "## Borisovsky et al.: set partitioning"
    yield (
        "Our copy of the paper ends before its algorithms and its tables, so there are no published figures here, and "
        "the three methods follow only its outline. Its introduction reports that set partitioning beat the earlier "
        "methods. `blocks`, a MIP over blocks and stations, stands for those. The lines are those of Dolgui's tables."
    )
    yield (
        f"Each cell is the mean excess over the best design found and the mean time, with {short:g} s for each "
        f"heuristic and {exact:g} s for the others. Both MIPs run on SCIP and start from a heuristic design."
    )
    yield table(["Operations, density", *(f"`{name}`" for name in (*HEURISTICS, *(name for _, name in EXACT)))], rows)
