"""What the experiments share: generated lines, timed runs and Markdown."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Sequence
from statistics import mean
from typing import NamedTuple

from benchmarks.families import generate
from benchmarks.meter import CORES
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.registry import find_backend
from taktline_backends.runner import run
from taktline_compiler.frontend import line_from_text
from taktline_compiler.line import Line, Value


class Scale(NamedTuple):
    """How much of an experiment to run."""

    lines: int = 1
    """Multiplies the lines of each series."""
    time: float = 1.0
    """Multiplies the time limits."""
    series: int | None = None
    """Only the first so many series of each table."""


class Trial(NamedTuple):
    values: tuple[Value, ...]
    bounds: tuple[Value, ...]
    seconds: float
    proven_at: tuple[float, ...]
    """When each of the leading goals that are proven became so."""

    @property
    def proven(self) -> bool:
        return self.values == self.bounds

    def excess(self, reference: Value, goal: int = 0) -> float | None:
        """In percent; none with no design."""
        return float(100 * (self.values[goal] - reference) / reference) if self.values else None


def lines_of(family: str, operations: int, density: int, count: int) -> list[Line]:
    names = [f"{family}-{operations}-{density}-s{seed}" for seed in range(1, count + 1)]
    return [line_from_text(generate(name), name) for name in names]


def trial(
    line: Line, backend_name: str, method_name: str | None, seconds: float, passes: bool = True, /, **options: float
) -> Trial:
    """The board verifies every design. The time includes the compiler's passes."""
    backend = find_backend(backend_name)
    assert backend is not None
    method = next(method for method in backend.methods if method_name in (None, method.name))
    if refusal := method.obstacle(line):
        raise SystemExit(f"{method.name} cannot run on {line.file}: {refusal.reason}")
    start, proven_at = time.monotonic(), list[float]()
    board = Board(line, start + seconds)

    def note_proofs() -> None:
        proven_at.extend([time.monotonic() - start] * (board.standing.proven_goals - len(proven_at)))

    board.listen(note_proofs)
    run(method, board, Settings(threads=CORES, presolve=passes, options=options))
    result = Trial(board.standing.values, board.standing.bounds, time.monotonic() - start, tuple(proven_at))
    print(line.file, method.name, board.standing.status, *result.values, f"{result.seconds:.2f} s", file=sys.stderr)
    return result


def best_values(*columns: Sequence[Trial]) -> list[tuple[Value, ...]]:
    """For each line, the best that any of the methods found."""
    return [min((each.values for each in trials if each.values), default=(0,)) for trials in zip(*columns, strict=True)]


def percent(shares: Iterable[float | None]) -> str:
    """The mean, with a count of the runs that found no design."""
    listed = list(shares)
    known = [share for share in listed if share is not None]
    if not known:
        return "no design"
    return f"{mean(known):.1f}%" + (f" ({len(listed) - len(known)} with no design)" if len(known) < len(listed) else "")


def mean_seconds(trials: Sequence[Trial]) -> str:
    return f"{mean(each.seconds for each in trials):.3f} s"


def proofs(trials: Sequence[Trial]) -> str:
    return f"{sum(each.proven for each in trials)}/{len(trials)}, {mean_seconds(trials)}"


def excess_and_time(trials: Sequence[Trial], best: Sequence[tuple[Value, ...]]) -> str:
    excesses = (each.excess(values[0]) for each, values in zip(trials, best, strict=True))
    return f"{percent(excesses)}, {mean_seconds(trials)}"


def excess_and_proofs(trials: Sequence[Trial], best: Sequence[tuple[Value, ...]]) -> str:
    return f"{excess_and_time(trials, best)}, {sum(each.proven for each in trials)}/{len(trials)} proven"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
