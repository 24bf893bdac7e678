"""What changed between two designs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from taktline.designs.checking import Verdict, judged, verdict_of
from taktline.designs.named import Station, tool_text, with_indices, with_names
from taktline.designs.rebalancing import with_reference
from taktline_compiler.line import Line
from taktline_dsl.names import quote


@dataclass(frozen=True)
class Move:
    """An operation's station before and after; none in a design that lacks the operation."""

    operation: str
    before: int | None
    after: int | None


@dataclass(frozen=True)
class Change:
    """A change to a station, other than the operations that come and go."""

    station: int
    text: str


@dataclass(frozen=True)
class Difference:
    """Each pair is before and after. `verdicts` needs the line."""

    same: bool
    moves: tuple[Move, ...]
    changes: tuple[Change, ...]
    stations: tuple[int, int]
    machines: tuple[int, int]
    verdicts: tuple[Verdict, Verdict] | None


def compared(before: Sequence[Station], after: Sequence[Station], line: Line | None) -> Difference:
    verdicts = None
    if line is not None:
        line = with_reference(line, before)
        verdicts = verdict_of(*judged(line, before, {})), verdict_of(*judged(line, after, {}))
        before, after = _spelt_out(line, before), _spelt_out(line, after)
    old, new = _station_of(before), _station_of(after)
    moves = tuple(Move(name, old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name))
    changes = tuple(
        Change(index + 1, text)
        for index in range(max(len(before), len(after)))
        for text in _changes(*(design[index] if index < len(design) else None for design in (before, after)))
    )
    machines = sum(station.machines for station in before), sum(station.machines for station in after)
    return Difference(not moves and not changes, moves, changes, (len(before), len(after)), machines, verdicts)


def _spelt_out(line: Line, stations: Sequence[Station]) -> Sequence[Station]:
    """A block may be written without its operations, and steps that run at once in any order."""
    design, strangers = with_indices(line, stations)
    return stations if strangers else with_names(line, design)


def _station_of(stations: Sequence[Station]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for number, station in enumerate(stations, 1):
        for name in station.operations:
            numbers.setdefault(name, number)
    return numbers


def _changes(old: Station | None, new: Station | None) -> Iterator[str]:
    if old is None or new is None:
        yield "removed" if new is None else "added"
    else:
        if old.machines != new.machines:
            yield f"machines {old.machines} -> {new.machines}"
        if old.position != new.position:
            yield "position " + " -> ".join(
                "none" if each.position is None else quote(each.position) for each in (old, new)
            )
    old_tools, new_tools = (Counter(map(tool_text, station.steps if station else ())) for station in (old, new))
    for verb, tools in (("loses", old_tools - new_tools), ("gains", new_tools - old_tools)):
        yield from (f"{verb} {tool}" for tool in tools.elements() if tool)
    if old and new:
        stayed = set(old.operations).intersection(new.operations)
        old_steps, new_steps = _steps_of(old, stayed), _steps_of(new, stayed)
        if old_steps != new_steps and Counter(old_steps) == Counter(new_steps):
            yield "steps in another order"
        elif old_steps != new_steps and old_tools == new_tools:
            yield "operations shared differently among its steps"


def _steps_of(station: Station, stayed: set[str]) -> list[tuple[str, frozenset[str]]]:
    steps = [(tool_text(step), frozenset(stayed.intersection(step.operations))) for step in station.steps]
    return [(tool, operations) for tool, operations in steps if operations]
