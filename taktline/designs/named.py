"""A design by names, which outlives edits of its line, and its translation to and from indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from taktline.lines.units import in_seconds
from taktline_compiler import design as indexed
from taktline_compiler.line import Line
from taktline_compiler.measure import station_loads
from taktline_dsl.names import quote


@dataclass(frozen=True)
class Step:
    """One operation, or those that a block or a unit of equipment does at once."""

    operations: tuple[str, ...]
    block: str | None = None
    equipment: str | None = None

    @property
    def tool(self) -> str | None:
        return self.equipment if self.block is None else self.block


def tool_text(step: Step) -> str:
    """Such as `block B1`; empty for a plain step."""
    return "" if step.tool is None else f"{'equipment' if step.block is None else 'block'} {quote(step.tool)}"


@dataclass(frozen=True, kw_only=True)
class Station:
    """Identical machines that run the same steps. `load` is in seconds, and is set only in a result."""

    machines: int = 1
    position: str | None = None
    load: float | None = None
    steps: tuple[Step, ...]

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
        return Step(names, block=tool) if line.tooling == "blocks" else Step(names, equipment=tool)

    return tuple(
        Station(
            machines=station.machines,
            position=None if station.position is None or not line.positions else line.positions[station.position].name,
            load=in_seconds(line, load),
            # Steps that run at once have no order, so the line's own keeps saved designs alike.
            steps=tuple(map(step_of, sorted(station.steps) if line.simultaneous else station.steps)),
        )
        for station, load in zip(design, station_loads(line, design), strict=True)
    )


def with_indices(line: Line, stations: Sequence[Station]) -> tuple[indexed.Design, list[Stranger]]:
    """Names that the line lacks are left out and listed. Stations keep their numbers, even if that empties them."""
    tools = {tool.name: index for index, tool in enumerate(line.tools)}
    known = {
        "operation": {operation.name: index for index, operation in enumerate(line.operations)},
        "position": {position.name: index for index, position in enumerate(line.positions)},
        "block": tools if line.tooling == "blocks" else {},
        "equipment": tools if line.tooling == "equipment" else {},
    }
    strangers: list[Stranger] = []
    design: list[indexed.Station] = []

    def find(kind: str, name: str | None) -> int | None:
        if name is not None and name not in known[kind]:
            strangers.append(Stranger(kind, name, len(design) + 1))
        return None if name is None else known[kind].get(name)

    def step_of(step: Step) -> indexed.Step:
        tool = find("equipment" if step.block is None else "block", step.tool)
        if tool is not None and step.block is not None and not step.operations:
            return indexed.Step(tuple(line.tools[tool].times), tool)
        found = [find("operation", name) for name in step.operations]
        return indexed.Step(tuple(index for index in found if index is not None), tool)

    for station in stations:
        steps = tuple(step for step in map(step_of, station.steps) if step.operations)
        design.append(indexed.Station(steps, station.machines, find("position", station.position)))
    return tuple(design), strangers
