"""Holds Taktline's proofs against CP-SAT's designs, and the other way round, on seeded lines of 10 to 16 operations.

Wrong pruning can hide above the size that enumeration reaches. A line with a disagreement is kept, and the exit
status is then 1.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from random import Random
from typing import Any, NamedTuple
from unittest.mock import patch

from benchmarks.cases import Case, generated_case
from benchmarks.comparison import faults_table, outcome
from benchmarks.peers.shop_start import Filled, Start
from benchmarks.results import Run
from benchmarks.solvers import blank_run, named_design, peer_run, product_run
from benchmarks.translation import spec_of
from taktline.solving.options import Keywords, options_from
from taktline.solving.run import solve_line
from taktline_backends.search.question import Question
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value

WIDE = 64
"""The search turns to its dearest bounds in passes of this width."""
# With no design handed to it, a search that prunes the optimum has nothing to hide behind.
_ALONE: Keywords = {"backend": "search", "warm_start": False}
WAYS: dict[str, tuple[Keywords, int]] = {
    "auto": ({}, 1),
    "search": (_ALONE, 1),
    "search, wide and without presolve": ({**_ALONE, "presolve": False}, WIDE),
}
"""Taktline's options, and the least width of a pass."""


class Attempt(NamedTuple):
    run: Run
    design: Design = ()
    went_wide: bool = False


def name_of(seed: int) -> str:
    rng = Random(seed)
    return f"tangle-{rng.randint(10, 16)}-{rng.choice([10, 20, 35])}-s{seed}"


@contextmanager
def _passes_of_at_least(least: int) -> Iterator[list[int]]:
    """Yields the widths that the search goes on to use."""
    widths: list[int] = []
    run_pass = Question.run_pass

    def widened(question: Question, engine: Any, takt: Any, width: int, *rest: Any) -> Any:
        widths.append(max(width, least))
        return run_pass(question, engine, takt, max(width, least), *rest)

    with patch.object(Question, "run_pass", widened):
        yield widths


def _attempt(case: Case, line: Line, way: str, seconds: float) -> Attempt:
    """In this process, because starting one takes longer than most of these proofs."""
    (keywords, least_width), blank = WAYS[way], blank_run(case, way, seconds)
    options = options_from({**keywords, "time_limit": seconds, "threads": 1})
    try:
        with _passes_of_at_least(least_width) as widths:
            answer = solve_line(line, options, case.start(), explain=False).result.to_dict()
    except Exception as error:
        return Attempt(blank._replace(faults=(f"raised {error!r}",)))
    went_wide = max(widths, default=0) >= WIDE
    return Attempt(product_run(blank, line, answer), named_design(line, answer["stations"]), went_wide)


def _peer_runs(case: Case, line: Line, ours: list[Attempt], seconds: float) -> list[Run]:
    """CP-SAT alone. If it does not get as far as Taktline, it tries again from Taktline's best design."""
    from benchmarks.peers import shop

    spec = spec_of(line, case.earlier(line))

    def run_from(start: Start | None) -> Run:
        began = time.monotonic()
        answer = shop.solve(spec, began + seconds, start)
        return peer_run(blank_run(case, "cpsat", seconds)._replace(seconds=time.monotonic() - began), line, answer)

    alone = run_from(None)
    best = min((each for each in ours if each.run.values), key=lambda each: each.run.values, default=None)
    if best is None or alone.proven or alone.reaches(best.run.values):
        return [alone]
    stations = []
    for station in best.design:
        lanes = [station.sides[step.worker] if station.sides else step.worker for step in station.steps]
        stations.append(Filled(list(station.operations), station.machines, station.resource or 0, lanes, []))
    return [alone, run_from(Start(stations, math.ceil(goal_value(line, best.design, "takt"))))]


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crosscheck", description=__doc__)
    parser.add_argument("--lines", type=int, default=200, metavar="N", help="how many (default 200)")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="of the first line; the others count on")
    parser.add_argument("--time-limit", type=float, default=3, metavar="SECONDS", help="for each run (default 3)")
    parser.add_argument("--keep", type=Path, default=Path("build/crosscheck"), metavar="FOLDER", help="for the lines")
    options = parser.parse_args(arguments)
    if options.lines < 1 or not options.time_limit > 0:
        parser.error("--lines and --time-limit must be positive")
    if find_spec("ortools") is None:
        parser.error("it needs ortools: pip install '.[bench]'")
    return options


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    options.keep.mkdir(parents=True, exist_ok=True)
    tally: Counter[str] = Counter()
    for seed in range(options.seed, options.seed + options.lines):
        # The line is written first, so that it is still there after a crash.
        case = generated_case(name_of(seed), options.keep)
        line = case.line()
        ours = [_attempt(case, line, way, options.time_limit) for way in WAYS]
        theirs = _peer_runs(case, line, ours, options.time_limit)
        faults = faults_table([*(each.run for each in ours), *theirs])[1:]
        tally["have a design"] += any(each.design for each in ours)
        tally["make the search go wide by itself"] += any(each.went_wide for each in ours[:-1])
        tally["are proven by Taktline in every way"] += all(each.run.proven for each in ours)
        tally["are proven by CP-SAT"] += theirs[-1].proven
        tally["disagree"] += bool(faults)
        print(f"{case.name:26} {outcome(ours[0].run):40} cpsat: {outcome(theirs[-1])}", file=sys.stderr)
        for _, _, solver, fault in faults:
            print(" ".join([str(case.path), *case.arguments()]) + f": {solver}: {fault}", flush=True)
        for suffix in () if faults else (".line", ".design"):
            case.path.with_suffix(suffix).unlink(missing_ok=True)
    print(f"Of {options.lines} lines, " + ", ".join(f"{count} {what}" for what, count in tally.items()) + ".")
    return int(tally["disagree"] > 0)


if __name__ == "__main__":
    sys.exit(main())
