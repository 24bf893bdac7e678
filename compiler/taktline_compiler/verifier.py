"""Checks a design against the user's statements. It shares no code with the passes, formulations or kernel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline_compiler.design import Design, Step
from taktline_compiler.line import Exclusion, Line, Members
from taktline_compiler.measure import goal_value, station_loads
from taktline_dsl.source import Origin


class Violation(NamedTuple):
    message: str
    origin: Origin | None = None
    """The broken statement; none for a rule of the language itself."""


class _Layout(NamedTuple):
    line: Line
    design: Design
    station_of: dict[int, int]
    step_of: dict[int, int]

    def name(self, operation: int) -> str:
        return self.line.operations[operation].name

    def names(self, operations: Sequence[int]) -> str:
        return ", ".join(map(self.name, operations))


def violations(line: Line, design: Design) -> list[Violation]:
    """Every rule that the design breaks; none if it is valid."""
    layout = _Layout(line, design, {}, {})
    for number, station in enumerate(design, 1):
        for rank, step in enumerate(station.steps):
            for operation in step.operations:
                layout.station_of[operation], layout.step_of[operation] = number, rank
    return [violation for check in _CHECKS for violation in check(layout)]


def _each_operation_once(layout: _Layout) -> Iterator[Violation]:
    counts = Counter(operation for station in layout.design for operation in station.operations)
    for index, operation in enumerate(layout.line.operations):
        if counts[index] != 1:
            where = f"in {counts[index]} steps" if counts[index] else "in no station"
            yield Violation(f"{operation.name} is {where}", operation.origin)


def _stations_are_whole(layout: _Layout) -> Iterator[Violation]:
    for number, station in enumerate(layout.design, 1):
        if not station.steps:
            yield Violation(f"station {number} is empty")
        if station.machines < 1:
            yield Violation(f"station {number} has no machine")
        for step in station.steps:
            yield from _step_is_whole(layout, number, step)


def _step_is_whole(layout: _Layout, number: int, step: Step) -> Iterator[Violation]:
    line, names = layout.line, layout.names(step.operations)
    if not step.operations:
        yield Violation(f"station {number} has a step with no operation")
    elif line.tooling == "plain":
        if len(step.operations) > 1 or step.tool is not None:
            yield Violation(f"the step {names} in station {number} must be one operation")
    elif step.tool is None:
        tool_kind = "block" if line.tooling == "blocks" else "equipment"
        yield Violation(f"the step {names} in station {number} names no {tool_kind}")
    else:
        tool = line.tools[step.tool]
        if foreign := [operation for operation in step.operations if operation not in tool.times]:
            yield Violation(f"{tool.name} in station {number} does not do {layout.names(foreign)}", tool.origin)
        if line.tooling == "blocks" and (skipped := sorted(set(tool.times).difference(step.operations))):
            yield Violation(f"{tool.name} in station {number} must also do {layout.names(skipped)}", tool.origin)


def _limits(layout: _Layout) -> Iterator[Violation]:
    line, design = layout.line, layout.design
    machines = sum(station.machines for station in design)
    counts = [
        ("the line", "stations", len(design), line.max_stations),
        ("the line", "machines", machines, line.max_machines),
    ]
    for number, station in enumerate(design, 1):
        place, operations = f"station {number}", station.operations
        if station.machines > 1 and line.machines_per_station is None:
            yield Violation(f"{place} has {station.machines} machines, and `max machines per station` is 1 by default")
        counts += [
            (place, "machines", station.machines, line.machines_per_station),
            (place, "operations", len(operations), line.operations_per_station),
            (place, "blocks", sum(step.tool is not None for step in station.steps), line.tools_per_station),
            (place, "units of size", sum(line.operations[index].size for index in operations), line.size_per_station),
        ]
    for place, what, count, limit in counts:
        if limit is not None and count > limit.value:
            yield Violation(f"{place} has {count} {what}, over the limit of {limit.value}", limit.origin)


def _takt(layout: _Layout) -> Iterator[Violation]:
    line = layout.line
    if line.takt is None:
        return

    def seconds(ticks: int | Fraction) -> str:
        return f"{float(ticks / line.ticks_per_second):.10g} s"

    for number, (station, load) in enumerate(zip(layout.design, station_loads(line, layout.design), strict=True), 1):
        if load > (allowed := station.machines * line.takt.ticks):
            message = f"station {number} has a load of {seconds(load)}, over the {seconds(allowed)} that it has"
            yield Violation(message, line.takt.origin)


def _precedence(layout: _Layout) -> Iterator[Violation]:
    """The order of steps is transitive, so checking the stated pairs checks the implied ones."""

    def moment(operation: int) -> tuple[int, int]:
        return layout.station_of[operation], 0 if layout.line.simultaneous else layout.step_of[operation]

    for rule in layout.line.precedences:
        last = max((index for index in rule.before if index in layout.station_of), key=moment, default=None)
        for later in rule.after:
            if last is not None and later in layout.station_of and moment(last) >= moment(later):
                yield Violation(
                    f"{layout.name(last)} (station {layout.station_of[last]}) does not come before "
                    f"{layout.name(later)} (station {layout.station_of[later]})",
                    rule.origin,
                )


def _same_station(layout: _Layout) -> Iterator[Violation]:
    for rule in layout.line.same_station:
        numbers = sorted({layout.station_of[index] for index in rule.items if index in layout.station_of})
        if len(numbers) > 1:
            spread = ", ".join(map(str, numbers))
            yield Violation(f"{layout.names(rule.items)} are spread over stations {spread}", rule.origin)


def _kept_apart(
    exclusions: Sequence[Exclusion], sets: Sequence[Members], station_of: Mapping[int, int], name: Callable[[int], str]
) -> Iterator[Violation]:
    for rule in exclusions:
        left_in = {station_of[item]: item for item in rule.left if item in station_of}
        for item in rule.right:
            if (number := station_of.get(item)) in left_in:
                yield Violation(f"{name(left_in[number])} and {name(item)} share station {number}", rule.origin)
    for items, origin in sets:
        numbers = {station_of.get(item) for item in items}
        if len(numbers) == 1 and None not in numbers:
            yield Violation(f"station {numbers.pop()} holds all of {', '.join(map(name, items))}", origin)


def _operations_apart(layout: _Layout) -> Iterator[Violation]:
    return _kept_apart(layout.line.exclusions, layout.line.not_all_together, layout.station_of, layout.name)


def _blocks_apart(layout: _Layout) -> Iterator[Violation]:
    line = layout.line
    station_of = {
        step.tool: number
        for number, station in enumerate(layout.design, 1)
        for step in station.steps
        if step.tool is not None
    }
    return _kept_apart(line.block_exclusions, line.blocks_not_all_together, station_of, lambda b: line.tools[b].name)


def _pins(layout: _Layout) -> Iterator[Violation]:
    for pin in layout.line.pins:
        for operation in pin.operations:
            if not pin.first <= (number := layout.station_of.get(operation, pin.first)) <= pin.last:
                yield Violation(f"{layout.name(operation)} is in station {number}", pin.origin)


def _positions(layout: _Layout) -> Iterator[Violation]:
    positions = layout.line.positions
    if not positions:
        return
    listed = {operation for position in positions for operation in position.operations}
    hidden = [listed.difference(position.operations) for position in positions]
    for number, station in enumerate(layout.design, 1):
        if station.position is None:
            yield Violation(f"station {number} has no position", positions[0].origin)
        elif missed := [operation for operation in station.operations if operation in hidden[station.position]]:
            position = positions[station.position]
            message = f"position {position.name} of station {number} does not reach {layout.names(missed)}"
            yield Violation(message, position.origin)


def _caps(layout: _Layout) -> Iterator[Violation]:
    for goal, cap in layout.line.caps.items():
        if goal_value(layout.line, layout.design, goal) > cap:
            yield Violation(f"{goal} is over its cap of {float(layout.line.in_user_units(goal, cap)):.10g}")


_CHECKS = (
    _each_operation_once,
    _stations_are_whole,
    _limits,
    _takt,
    _precedence,
    _same_station,
    _operations_apart,
    _blocks_apart,
    _pins,
    _positions,
    _caps,
)
