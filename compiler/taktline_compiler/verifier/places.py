"""Checks where operations and blocks stand: in which station, and relative to each other."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import ceil

from taktline_compiler.line import Exclusion, Members
from taktline_compiler.verifier.layout import Layout, Violation


def _precedence(layout: Layout) -> Iterator[Violation]:
    """The order of steps is transitive, so checking the stated pairs checks the implied ones."""
    moments = {
        operation: (number, 0 if layout.line.simultaneous else rank)
        for number, station, _ in layout.stations
        for rank, step in enumerate(station.steps)
        for operation in step.operations
    }
    for rule in layout.line.precedences:
        last = max(layout.placed(rule.before), key=moments.__getitem__, default=None)
        for later in rule.after:
            if last is not None and later in moments and moments[last] >= moments[later]:
                message = f"{_where(layout, last)} does not come before {_where(layout, later)}"
                yield layout.broken(message, rule.origin, last, later)


def _where(layout: Layout, operation: int) -> str:
    return f"{layout.name(operation)} (station {layout.station_of[operation]})"


def _stations(count: int) -> str:
    return f"{count} station{'s' * (count != 1)}"


def _gaps_and_waits(layout: Layout) -> Iterator[Violation]:
    """Each asks for a later station, which is all the precedence that it implies."""
    line, station_of = layout.line, layout.station_of
    rules = [(rule, rule.value) for rule in line.gaps]
    # With no takt, as when a conflict leaves it out, what holds at every takt remains.
    takts = [ceil(rule.value / line.takt.ticks) if line.takt else min(rule.value, 1) for rule in line.waits]
    rules += [(rule, 1 + count) for rule, count in zip(line.waits, takts, strict=True)]
    for rule, least in rules:
        last = max(layout.placed(rule.left), key=station_of.__getitem__, default=None)
        for later in layout.placed(rule.right):
            if last is not None and station_of[later] - station_of[last] < least:
                message = f"{_where(layout, last)} is not at least {_stations(least)} before {_where(layout, later)}"
                yield layout.broken(message, rule.origin, last, later)


def _within(layout: Layout) -> Iterator[Violation]:
    station_of = layout.station_of
    for left, right, most, origin in layout.line.within:
        ordered = sorted(layout.placed(left), key=station_of.__getitem__)
        for other in layout.placed(right) if ordered else ():
            farthest = max(ordered[0], ordered[-1], key=lambda each: abs(station_of[each] - station_of[other]))
            if abs(station_of[farthest] - station_of[other]) > most:
                message = f"{_where(layout, farthest)} is not within {_stations(most)} of {_where(layout, other)}"
                yield layout.broken(message, origin, farthest, other)


def _same_station(layout: Layout) -> Iterator[Violation]:
    for items, origin in layout.line.same_station:
        numbers = sorted({layout.station_of[operation] for operation in layout.placed(items)})
        if len(numbers) > 1:
            spread = ", ".join(map(str, numbers))
            yield layout.broken(f"{layout.names(items)} are spread over stations {spread}", origin, *items)


def _kept_apart(
    exclusions: Sequence[Exclusion], sets: Sequence[Members], station_of: Mapping[int, int], name: Callable[[int], str]
) -> Iterator[Violation]:
    """For operations or for blocks; what a violation lists as operations are those items."""
    for rule in exclusions:
        left_in = {station_of[item]: item for item in rule.left if item in station_of}
        for item in rule.right:
            if item in station_of and (number := station_of[item]) in left_in:
                message = f"{name(left_in[number])} and {name(item)} share station {number}"
                yield Violation(message, rule.origin, (number,), (left_in[number], item))
    for items, origin in sets:
        numbers = {station_of.get(item) for item in items}
        if len(numbers) == 1 and (only := numbers.pop()) is not None:
            yield Violation(f"station {only} holds all of {', '.join(map(name, items))}", origin, (only,), items)


def _operations_apart(layout: Layout) -> Iterator[Violation]:
    return _kept_apart(layout.line.exclusions, layout.line.not_all_together, layout.station_of, layout.name)


def _blocks_apart(layout: Layout) -> Iterator[Violation]:
    line, tools = layout.line, layout.line.tools
    station_of = {
        step.tool: number for number, station, _ in layout.stations for step in station.steps if step.tool is not None
    }
    for found in _kept_apart(line.block_exclusions, line.blocks_not_all_together, station_of, lambda b: tools[b].name):
        yield found._replace(operations=tuple(each for block in found.operations for each in tools[block].times))


def _pins(layout: Layout) -> Iterator[Violation]:
    rules = [(pin.operations, ((pin.first, pin.last),), pin.origin) for pin in layout.line.pins]
    for operations, ranges, origin in (*rules, *layout.line.station_lists):
        for operation in layout.placed(operations):
            number = layout.station_of[operation]
            if not any(first <= number <= last for first, last in ranges):
                yield layout.broken(f"{layout.name(operation)} is in station {number}", origin, operation)


CHECKS = (_precedence, _gaps_and_waits, _within, _same_station, _operations_apart, _blocks_apart, _pins)
