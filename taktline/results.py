"""The answer to `solve`. Its fields are the keys of `taktline solve --json`."""

from __future__ import annotations

from dataclasses import dataclass, is_dataclass
from fractions import Fraction
from typing import Any, Literal

from taktline.designs.named import Station, with_names
from taktline.lines import amount, stated_takt
from taktline_backends.board import Standing
from taktline_compiler.design import Design
from taktline_compiler.line import Line as Model
from taktline_compiler.measure import goal_value, station_loads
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


@dataclass(frozen=True, kw_only=True)
class Result:
    """A verified design with its bounds, or why there is none. Times are seconds."""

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

    @property
    def values(self) -> dict[str, float]:
        """Goal to value; empty with no design."""
        return {goal.name: goal.value for goal in self.objectives if goal.value is not None}

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return document(self)

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        from pydantic import TypeAdapter

        return TypeAdapter(cls).json_schema(mode="serialization")

    def __str__(self) -> str:
        from taktline.reports.result_text import result_lines

        return "\n".join(result_lines(self))


def as_json(record: Any) -> Any:
    """Records as the dicts and lists that reading their JSON back would give."""
    if isinstance(record, tuple | list):
        return [as_json(item) for item in record]
    if is_dataclass(record):
        record = vars(record)
    return {key: as_json(value) for key, value in record.items()} if isinstance(record, dict) else record


def document(record: Any) -> dict[str, Any]:
    """A record as a whole JSON document, which begins with its format."""
    return {"format": JSON_FORMAT, **as_json(record)}


def statement_of(origin: Origin) -> Statement:
    return Statement(origin.span.file, origin.span.line, origin.text)


def objectives_of(model: Model, standing: Standing) -> tuple[Objective, ...]:
    return tuple(
        Objective(
            goal,
            None if standing.design is None else amount(model, goal, standing.values[index]),
            None if standing.status == "infeasible" else amount(model, goal, standing.bounds[index]),
        )
        for index, goal in enumerate(model.goals)
    )


def result_of(model: Model, standing: Standing, seconds: float = 0.0) -> Result:
    """What stands on a board, in names and seconds."""
    design = standing.design
    return Result(
        line=model.title,
        status=standing.status,
        objectives=objectives_of(model, standing),
        stations=with_names(model, design or ()),
        seconds=round(seconds, 4),
        takt=stated_takt(model),
        efficiency=_efficiency(model, design) if design else None,
    )


def _efficiency(model: Model, design: Design) -> float | None:
    """The stations' loads over the machines' time: at the stated takt, or with none at the line's own pace."""
    pace = model.takt.ticks if model.takt else goal_value(model, design, "takt")
    work = sum(station_loads(model, design))
    return float(Fraction(work) / (pace * goal_value(model, design, "machines"))) if work else None
