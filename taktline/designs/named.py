"""A design by names, which outlives edits of its line, and its translation to and from indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from taktline.lines.units import in_seconds
from taktline_compiler import design as indexed
from taktline_compiler.line import Line, Operation, Position, Resource, Tool
from taktline_compiler.measure import station_loads
from taktline_dsl.names import quote


@dataclass(frozen=True)
class Step:
    """One operation, or those that a block or a unit of equipment does at once. Workers count from 1."""

    operations: tuple[str, ...]
    block: str | None = None
    equipment: str | None = None
    worker: int = 1

    @property
    def tool(self) -> str | None:
        return self.equipment if self.block is None else self.block

    @property
    def tool_kind(self) -> str:
        return "equipment" if self.block is None else "block"


def tool_text(step: Step) -> str:
    """Such as `block B1`; empty for a plain step."""
    return "" if step.tool is None else f"{step.tool_kind} {quote(step.tool)}"


@dataclass(frozen=True, kw_only=True)
class Station:
    """Identical machines that run the same steps. `load` is in seconds, and is set only in a result.

    `workers` is always counted from the steps, and `sides` is by worker. `buffer` is the places after the station.
    """

    machines: int = 1
    position: str | None = None
    load: float | None = None
    steps: tuple[Step, ...]
    resource: str | None = None
    workers: int = 1
    sides: tuple[str, ...] = ()
    buffer: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "workers", len({step.worker for step in self.steps}))

    @property
    def operations(self) -> tuple[str, ...]:
        return tuple(operation for step in self.steps for operation in step.operations)


class Stranger(NamedTuple):
    """A name in a design that its line does not declare."""

    kind: str
    name: str
    station: int


def with_names(line: Line, design: indexed.Design) -> tuple[Station, ...]:
    def step_of(step: indexed.Step) -> Step:
        names = tuple(line.operations[operation].name for operation in sorted(step.operations))
        tool = None if step.tool is None else line.tools[step.tool].name
        block, equipment = (tool, None) if line.tooling == "blocks" else (None, tool)
        return Step(names, block, equipment, step.worker + 1)

    return tuple(
        Station(
            machines=station.machines,
            position=None if station.position is None or not line.positions else line.positions[station.position].name,
            load=in_seconds(line, load),
            # Steps that run at once have no order, so the line's own keeps saved designs alike.
            steps=tuple(map(step_of, sorted(station.steps) if line.simultaneous else station.steps)),
            resource=None if station.resource is None else line.resources[station.resource].name,
            sides=tuple(line.sides[side].name for side in station.sides),
        )
        for station, load in zip(design, station_loads(line, design), strict=True)
    )


def declared(line: Line) -> dict[str, dict[str, int]]:
    """For each kind of name that a design can hold, the line's names with their indices."""
    kinds: dict[str, Sequence[Operation | Position | Resource | Tool]] = {
        "operation": line.operations,
        "position": line.positions,
        "block": line.tools if line.tooling == "blocks" else (),
        "equipment": line.tools if line.tooling == "equipment" else (),
        "resource": line.resources,
        "side": line.sides,
        "worker": (),
    }
    return {kind: {each.name: index for index, each in enumerate(items)} for kind, items in kinds.items()}


def with_indices(line: Line, stations: Sequence[Station]) -> tuple[indexed.Design, list[Stranger]]:
    """Names that the line lacks are left out and listed. Stations keep their numbers, even if that empties them."""
    known = declared(line)
    strangers: list[Stranger] = []
    design: list[indexed.Station] = []

    def find(kind: str, name: str | None) -> int | None:
        if name is not None and name not in known[kind]:
            strangers.append(Stranger(kind, name, len(design) + 1))
        return None if name is None else known[kind].get(name)

    def step_of(step: Step) -> indexed.Step:
        tool = find(step.tool_kind, step.tool)
        if step.worker < 1:
            find("worker", str(step.worker))
        found = [find("operation", name) for name in step.operations]
        if tool is not None and step.block is not None and not found:
            found = list(line.tools[tool].times)
        return indexed.Step(tuple(index for index in found if index is not None), tool, max(0, step.worker - 1))

    for station in stations:
        steps = tuple(step for step in map(step_of, station.steps) if step.operations)
        position, resource = find("position", station.position), find("resource", station.resource)
        sides = tuple(side for name in station.sides if (side := find("side", name)) is not None)
        whole = len(sides) == len(station.sides)  # or a worker would get a colleague's side
        design.append(indexed.Station(steps, station.machines, position, resource, sides if whole else ()))
    return tuple(design), strangers
