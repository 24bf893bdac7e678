"""The records of a result. Their fields are the keys of `taktline solve --json`."""

from __future__ import annotations

from dataclasses import dataclass, is_dataclass
from fractions import Fraction
from typing import Any, Literal

from taktline.designs.named import Station
from taktline.lines.units import amount
from taktline_backends.board import Standing
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value, time_split
from taktline_dsl.source import Origin

JSON_FORMAT: Literal[1] = 1


@dataclass(frozen=True)
class Objective:
    """A goal's value in the best design, and a proven lower bound given the values of the goals before it."""

    name: str
    value: float | None
    bound: float | None

    @property
    def gap(self) -> float | None:
        """The share of the value that is not proven necessary."""
        if self.value is None or self.bound is None:
            return None
        return (self.value - self.bound) / self.value if self.value else 0.0


@dataclass(frozen=True)
class Statement:
    """One of the user's statements."""

    file: str
    line: int
    text: str


@dataclass(frozen=True)
class Relaxation:
    """A single change that makes an infeasible line feasible. Unless `smallest`, a smaller one may also do."""

    text: str
    statement: Statement | None
    smallest: bool
    try_with: str = ""
    """A flag, or the statement as it should read. Empty if `statement` is just to be left out."""


@dataclass(frozen=True)
class TimeShares:
    """What the time of all machines or workers goes to, for the mix of parts. The shares add up to 1."""

    useful: float
    setups: float
    handling: float
    waiting: float
    idle: float


@dataclass(frozen=True, kw_only=True)
class ResultFields:
    """A `Result` as data, which is all that its views need."""

    format: Literal[1] = JSON_FORMAT
    line: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objectives: tuple[Objective, ...] = ()
    stations: tuple[Station, ...] = ()
    conflict: tuple[Statement, ...] = ()
    seconds: float = 0.0
    takt: float | None = None
    efficiency: float | None = None
    reason: str | None = None
    conflict_is_minimal: bool | None = None
    relaxations: tuple[Relaxation, ...] = ()
    notices: tuple[str, ...] = ()
    interrupted: bool = False
    time_shares: TimeShares | None = None

    @property
    def values(self) -> dict[str, float]:
        """Goal to value; empty with no design."""
        return {goal.name: goal.value for goal in self.objectives if goal.value is not None}


def as_json(record: Any) -> Any:
    """Records as the dicts and lists that reading their JSON back would give."""
    if isinstance(record, tuple | list):
        return [as_json(item) for item in record]
    if is_dataclass(record):
        record = {key: value for key, value in vars(record).items() if (key, value) != ("buffer", None)}
    return {key: as_json(value) for key, value in record.items()} if isinstance(record, dict) else record


def document(record: Any) -> dict[str, Any]:
    """A record as a whole JSON document, which begins with its format."""
    return {"format": JSON_FORMAT, **as_json(record)}


def statement_of(origin: Origin) -> Statement:
    return Statement(origin.span.file, origin.span.line, origin.text)


def objectives_of(line: Line, standing: Standing) -> tuple[Objective, ...]:
    return tuple(
        Objective(
            goal,
            None if standing.design is None else amount(line, goal, standing.values[index]),
            None if standing.status == "infeasible" else amount(line, goal, standing.bounds[index]),
        )
        for index, goal in enumerate(line.goals)
    )


def time_shares(line: Line, design: Design) -> TimeShares | None:
    """At the stated takt, or at the line's own pace if it has none or misses it."""
    spent = [sum(ticks) for ticks in zip(*(time_split(line, station) for station in design), strict=True)]
    if not any(spent):
        return None
    pace = max(line.takt.ticks if line.takt else 0, goal_value(line, design, "takt"))
    whole = Fraction(pace * sum(max(station.machines, 1) * station.workers for station in design))
    return TimeShares(*(float(ticks / whole) for ticks in (*spent, whole - sum(spent))))
