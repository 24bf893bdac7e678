"""What passes between a method and the process of its solver."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

if TYPE_CHECKING:
    from taktline_compiler.formulations.linear import Matrix

Ending = Literal["optimal", "infeasible", "stopped", "failed"]


class Engine(NamedTuple):
    module: str
    """Its `solve(job, link)` runs in the solver's process and returns the last report."""
    takes_starts: bool
    solver: str = "SCIP"
    proves: bool = True
    """Whether its bounds and its word that a model is infeasible count as proofs."""


class Job(NamedTuple):
    engine: Engine
    matrix: Matrix
    start: Sequence[float] | None = None
    deadline: float = math.inf
    """On the clock of `time.monotonic`, which processes share."""
    seed: int = 0
    memory_bytes: int = 2 << 30


class Report(NamedTuple):
    values: Sequence[float] | None = None
    bound: float = -math.inf
    ending: Ending | None = None
    """Set in a job's last report only."""
    fault: str = ""


class Link(Protocol):
    """The method, as its solver sees it."""

    def report(self, report: Report) -> None: ...

    def should_stop(self) -> bool: ...

    def next_start(self) -> Sequence[float] | None:
        """A better solution that was found elsewhere, once."""
