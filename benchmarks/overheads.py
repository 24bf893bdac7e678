"""Small benchmarks of what surrounds the search: start-up, compiling, threads, and keeping to the limits."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.cases import generated_case
from benchmarks.comparison import outcome, seconds_to_proof
from benchmarks.meter import Metered, metered
from benchmarks.results import Run
from benchmarks.solvers import TAKTLINE, run_product, spelled
from taktline_backends.registry import BUILT_IN

Rows = Iterator[list[str]]


class Bench(NamedTuple):
    scratch: Path
    time_limit: float
    quick: bool

    def file(self, name: str) -> Path:
        return generated_case(name, self.scratch).path

    def solve(self, name: str, *flags: str, time_limit: float | None = None) -> Run:
        case = generated_case(name, self.scratch)
        return run_product(case, case.line(), time_limit or self.time_limit, flags)

    def typical(self, command: Sequence[str], repeats: int) -> Metered:
        """The median time of a command that must succeed."""
        runs = [metered(command, patience=120) for _ in range(1 if self.quick else repeats)]
        if failed := [run for run in runs if run.exit_status]:
            raise RuntimeError(f"{' '.join(command)} {failed[0].failure()}")
        return runs[0]._replace(wall=median(run.wall for run in runs))


def _start_up(bench: Bench) -> Rows:
    yield ["Process", "Median s", "Against the imports"]
    imports = "import lark, pydantic, typer"
    floor = bench.typical([sys.executable, "-c", imports], 15).wall
    yield [f'`python -c "{imports}"`', f"{floor:.3f}", ""]
    for name in ("plain-12-20-s1", "cnc-10-25-s1"):
        wall = bench.typical([*TAKTLINE, "solve", str(bench.file(name))], 15).wall
        yield [f"`taktline solve {name}.line`", f"{wall:.3f}", f"{wall / floor:.2f}x"]


def _growth(bench: Bench) -> Rows:
    yield ["Line", "kB", "`check` s", "`compile` s", "`compile` MB"]
    names = [f"plain-{size}-20-s1" for size in (50, 500, 2500, 5000)] + [f"cnc-{size}-25-s1" for size in (50, 100, 200)]
    for name in names[:2] if bench.quick else names:
        path = bench.file(name)
        check, build = (bench.typical([*TAKTLINE, command, str(path)], 3) for command in ("check", "compile"))
        yield [
            name,
            f"{path.stat().st_size / 1000:.0f}",
            f"{check.wall:.2f}",
            f"{build.wall:.2f}",
            f"{build.peak_mb:.0f}",
        ]


def _first_design(bench: Bench) -> Rows:
    yield ["Lines", "Seeds with a design at `--time-limit 1`", "Machines"]
    for shape in ("cnc-100-25",) if bench.quick else ("cnc-100-25", "cnc-200-25"):
        runs = [bench.solve(f"{shape}-s{seed}", time_limit=1) for seed in range(1, 2 if bench.quick else 6)]
        found = f"{sum(bool(run.values) for run in runs)} of {len(runs)}"
        yield [shape, found, ", ".join(spelled(run.values) for run in runs)]


def _threads(bench: Bench) -> Rows:
    yield ["Line", "`--threads 1`", "`--threads 2`", "Speed-up"]
    names = ["equipment-100-15-s1", "cnc-50-25-s1", "blocks-75-5-s1", "blocks-100-5-s2", "parts-80-13-s3"]
    for name in names[:1] if bench.quick else names:
        one, two = (bench.solve(name, "--threads", threads) for threads in "12")
        ratio = f"{seconds_to_proof(one) / seconds_to_proof(two):.2f}x" if one.proven or two.proven else "no proof"
        yield [name, _described(one), _described(two), ratio]


def _limits(bench: Bench) -> Rows:
    yield ["Backend", "Result", "Limit s", "Process s", "Peak MB"]
    for backend in BUILT_IN:
        run = bench.solve("plain-5000-20-s1", "--backend", backend)
        yield [backend, _described(run), f"{run.time_limit:g}", f"{run.wall:.2f}", f"{run.peak_mb:.0f}"]
    if not bench.quick:
        run = bench.solve("cnc-100-25-s1", "--memory-limit", "200")
        name = "auto, on cnc-100-25-s1 with `--memory-limit 200`"
        yield [name, _described(run), f"{run.time_limit:g}", f"{run.wall:.2f}", f"{run.peak_mb:.0f}"]


def _described(run: Run) -> str:
    return "; ".join([outcome(run), *run.faults])


OVERHEADS: dict[str, tuple[str, Callable[[Bench], Rows]]] = {
    "start-up": ("Start-up", _start_up),
    "growth": ("Reading and compiling, as whole processes", _growth),
    "first-design": ("A first design of large CNC lines", _first_design),
    "threads": ("One thread against two", _threads),
    "limits": ("Time and memory at 5,000 operations", _limits),
}
