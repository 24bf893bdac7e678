"""A line's statements as things that can be switched off, such that switching one off never loses a design.

A rule is a statement whose primitives only forbid, so it can be left out. A declaration cannot: deleting an
operation, a position or a block changes what other statements mean, or takes a choice away. Switching a
declaration off removes only the burden that it brings. All other statements stay.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import Any, NamedTuple

from taktline_compiler.bits import bits
from taktline_compiler.line import Limit, Line, Position, Resource, Setups, Tool
from taktline_compiler.lowering.statements import LOWERINGS, lowered
from taktline_compiler.primitives import Apart, Capacity, Count, Distance, Domain, Family, Order, Primitive, Together
from taktline_dsl.limits import MAX_WORKERS_PER_STATION
from taktline_dsl.source import Origin

_FORBIDDING = (Order, Together, Apart, Domain, Distance, Capacity, Family, Count)


class Statement(NamedTuple):
    origin: Origin
    kind: str
    """Its field of `Line`."""
    operations: int = 0
    """The set that it names."""
    primitive: Primitive | None = None


def rules(line: Line) -> list[Statement]:
    found = [
        Statement(primitive.origin, kind, _named(primitive), primitive)
        for kind, _, primitive in lowered(line)
        if isinstance(primitive, _FORBIDDING) and kind != "machines_per_station"
    ]
    if line.average and line.average.peak is not None:
        found.append(Statement(line.average.origin, "average"))
    if origin := _availability(line):
        found.append(Statement(origin, "availability"))
    return _one_for_each_origin([*found, Statement(line.takt.origin, "takt")] if line.takt else found)


def declarations(line: Line) -> list[Statement]:
    found = []
    for setups in (line.setups, line.return_setups):
        found += [Statement(row.origin, "setups", 1 << row.source) for row in setups.rows]
        found += [Statement(rule.origin, "setups") for rule in setups.rules]
    for kind in ("positions", "sides"):
        found += [Statement(place.origin, kind, bits(place.operations)) for place in getattr(line, kind)]
    for kind in ("tools", "part_times"):
        found += [Statement(each.origin, kind, bits(each.times)) for each in getattr(line, kind)]
    found += [Statement(each.origin, "resources", bits(each.does or ())) for each in line.resources]
    found += [Statement(each.origin, "operations", 1 << index) for index, each in enumerate(line.operations)]
    for kind in ("handling", "workers_per_station", "machines_per_station"):
        found += [Statement(limit.origin, kind) for limit in [getattr(line, kind)] if limit]
    return _one_for_each_origin(found)


def without(line: Line, off: Set[Origin]) -> Line:
    """The line with those statements switched off. Every design of the line is a design of the result."""
    idle = {index for index, operation in enumerate(line.operations) if operation.origin in off}
    usual = [0 if index in idle else operation.time or 0 for index, operation in enumerate(line.operations)]
    changes = {kind: _left_out(getattr(line, kind), off) for kind in (*LOWERINGS, "takt") if kind != "parts"}
    changes |= {
        "operations": tuple(
            each._replace(time=0, size=0, attributes={}) if index in idle else each
            for index, each in enumerate(line.operations)
        ),
        "part_times": tuple(
            own._replace(
                times={i: min(t, usual[i]) if own.origin in off or i in idle else t for i, t in own.times.items()}
            )
            for own in line.part_times
        ),
        "positions": _places_without(line.positions, off) if changes["positions"] else (),
        "sides": _places_without(line.sides, off),
        "tools": _tools_without(line, off),
        "resources": tuple(_resources_without(line, off, idle)),
        "setups": _setups_without(line.setups, off),
        "return_setups": _setups_without(line.return_setups, off),
    }
    if line.average and line.average.origin in off:
        changes["average"] = line.average._replace(peak=None)
    if line.workers_per_station and line.workers_per_station.origin in off:
        changes["workers_per_station"] = line.workers_per_station._replace(value=MAX_WORKERS_PER_STATION)
    if (takt := changes["takt"]) and _availability(line) in off:
        changes |= {"takt": takt._replace(ticks=takt.ticks / line.availability), "availability": Fraction(1)}
    relaxed = replace(line, **changes)
    if relaxed.takt is None:
        relaxed = with_waits_as_gaps(relaxed, None)
    if line.machines_per_station and line.machines_per_station.origin in off:
        return _with_any_machines_per_station(relaxed, line.machines_per_station.origin)
    return relaxed


def with_waits_as_gaps(line: Line, takt: Fraction | None) -> Line:
    """Each wait as the stations that it takes at that takt, or with none the fewest that it takes at any."""
    gaps = (wait._replace(value=1 + (ceil(wait.value / takt) if takt else bool(wait.value))) for wait in line.waits)
    return replace(line, waits=(), gaps=(*line.gaps, *gaps))


def _availability(line: Line) -> Origin | None:
    """If it is a statement of its own, and no `--takt` has replaced the takt that it shortens."""
    origin = line.stated_at.get("availability")
    counts = line.takt and line.takt.origin != origin and not line.takt.origin.text.startswith("--takt")
    return origin if counts else None


def _left_out(stated: Any, off: Set[Origin]) -> Any:
    if type(stated) is tuple:
        return tuple(record for record in stated if getattr(record, "origin", None) not in off)
    return None if getattr(stated, "origin", None) in off else stated


def _with_any_machines_per_station(line: Line, origin: Origin) -> Line:
    """With no limit on the line's machines either, any load meets the takt."""
    counts = [resource.most for resource in line.resources]
    if line.max_machines:
        return replace(line, machines_per_station=line.max_machines)
    if counts and None not in counts:
        return replace(line, machines_per_station=Limit(max(filter(None, counts), default=1), origin))
    return replace(with_waits_as_gaps(line, line.takt and line.takt.ticks), takt=None)


def _places_without(places: tuple[Position, ...], off: Set[Origin]) -> tuple[Position, ...]:
    """The position or side can still be chosen, and an operation that only such ones list is reachable in all."""
    restricted = {operation for place in places if place.origin not in off for operation in place.operations}
    return tuple(place._replace(operations=tuple(i for i in place.operations if i in restricted)) for place in places)


def _setups_without(setups: Setups, off: Set[Origin]) -> Setups:
    """A stated pair becomes 0. Were it left out, it would fall back on the rules, which may take longer."""
    kept_rules = tuple(rule for rule in setups.rules if rule.origin not in off)
    rows = tuple(
        row._replace(times=dict.fromkeys(row.times, 0)) if row.origin in off else row
        for row in setups.rows
        if kept_rules or row.origin not in off
    )
    return Setups(rows, kept_rules)


def _tools_without(line: Line, off: Set[Origin]) -> tuple[Tool, ...]:
    """A tool takes no time, and each of its operations can also be done alone. So can one that nothing does."""
    if line.tooling == "plain":
        return ()
    tools = [tool._replace(times=dict.fromkeys(tool.times, 0)) if tool.origin in off else tool for tool in line.tools]
    done = {operation for tool in line.tools for operation in tool.times}
    alone = {index for index, operation in enumerate(line.operations) if operation.origin in off and index not in done}
    if line.tooling == "blocks":
        alone.update(operation for tool in line.tools if tool.origin in off for operation in tool.times)
    return (*tools, *(Tool("", 0, {index: 0}, line.operations[index].origin) for index in sorted(alone)))


def _resources_without(line: Line, off: Set[Origin], idle: Set[int]) -> Iterator[Resource]:
    """A resource has no count and is not slow, and any can do what it does, in the shortest time stated."""
    everything: dict[int, int | None] = dict.fromkeys(range(len(line.operations)))
    lists = [everything if resource.does is None else resource.does for resource in line.resources]
    freed = idle - {index for does in lists for index in does} if lists else set()
    freed |= {index for each, does in zip(line.resources, lists, strict=True) if each.origin in off for index in does}

    def shortest(index: int) -> int | None:
        own, usual = [time for does in lists if (time := does.get(index)) is not None], line.operations[index].time
        return min(own if usual is None else [*own, usual]) if own else None

    for_all = {index: shortest(index) for index in freed}
    for resource, does in zip(line.resources, lists, strict=True):
        eased = resource._replace(does={i: None if i in idle else t for i, t in {**does, **for_all}.items()})
        yield eased._replace(most=None, speed=max(eased.speed, Fraction(1))) if eased.origin in off else eased


def _named(primitive: Primitive) -> int:
    match primitive:
        case Order(before, after):
            return bits(before + after)
        case Together(operations):
            return operations
        case Apart(sides, False):
            return bits(operation for side in sides for operation in side)
        case Domain(pinned):
            return bits(pinned)
        case Distance(left, right):
            return left | right
    return 0


def _one_for_each_origin(statements: Iterable[Statement]) -> list[Statement]:
    """A chain such as `a precedes b precedes c` is several rules and one statement."""
    merged: dict[Origin, Statement] = {}
    for statement in statements:
        earlier = merged.get(statement.origin, statement)
        merged[statement.origin] = statement._replace(operations=earlier.operations | statement.operations)
    return list(merged.values())
