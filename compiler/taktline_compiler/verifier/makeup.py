"""Checks that each operation has one step, and that each station has what its steps need."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from taktline_compiler.design import Step
from taktline_compiler.line import Position
from taktline_compiler.verifier.layout import Layout, Violation


def _each_operation_once(layout: Layout) -> Iterator[Violation]:
    counts = Counter(operation for _, _, held in layout.stations for operation in held)
    for index, operation in enumerate(layout.line.operations):
        if counts[index] != 1:
            where = f"in {counts[index]} steps" if counts[index] else "in no station"
            numbers = tuple(number for number, _, held in layout.stations if index in held) if counts[index] else ()
            yield Violation(f"{operation.name} is {where}", operation.origin, numbers, (index,))


def _stations_are_whole(layout: Layout) -> Iterator[Violation]:
    is_plain = layout.line.tooling == "plain"
    for number, station, _ in layout.stations:
        if not station.steps:
            yield Violation(f"station {number} is empty", None, (number,))
        if station.machines < 1:
            yield Violation(f"station {number} has no machine", None, (number,))
        for step in station.steps:
            if not is_plain or len(step.operations) != 1 or step.tool is not None:
                yield from _step_is_whole(layout, number, step)


def _step_is_whole(layout: Layout, number: int, step: Step) -> Iterator[Violation]:
    line, held, here = layout.line, step.operations, (number,)
    if not held:
        yield Violation(f"station {number} has a step with no operation", None, here)
    elif line.tooling == "plain":
        yield Violation(f"the step {layout.names(held)} in station {number} must be one operation", None, here, held)
    elif step.tool is None:
        tool_kind = "block" if line.tooling == "blocks" else "equipment"
        yield Violation(f"the step {layout.names(held)} in station {number} names no {tool_kind}", None, here, held)
    else:
        tool = line.tools[step.tool]
        foreign = tuple(operation for operation in held if operation not in tool.times)
        skipped = tuple(sorted(set(tool.times).difference(held))) if line.tooling == "blocks" else ()
        for words, wrong in (("does not do", foreign), ("must also do", skipped)):
            if wrong:
                message = f"{tool.name} in station {number} {words} {layout.names(wrong)}"
                yield Violation(message, tool.origin, here, wrong)


def _out_of_reach(positions: Sequence[Position]) -> list[set[int]]:
    listed = {operation for position in positions for operation in position.operations}
    return [listed.difference(position.operations) for position in positions]


def _positions(layout: Layout) -> Iterator[Violation]:
    positions = layout.line.positions
    hidden = _out_of_reach(positions)
    for number, station, held in layout.stations if positions else ():
        if station.position is None:
            yield Violation(f"station {number} has no position", positions[0].origin, (number,))
        elif missed := tuple(operation for operation in held if operation in hidden[station.position]):
            position = positions[station.position]
            message = f"position {position.name} of station {number} does not reach {layout.names(missed)}"
            yield Violation(message, position.origin, (number,), missed)


def _resources(layout: Layout) -> Iterator[Violation]:
    resources = layout.line.resources
    for number, station, held in layout.stations if resources else ():
        if station.resource is None:
            yield Violation(f"station {number} has no resource", resources[0].origin, (number,))
            continue
        resource = resources[station.resource]
        if resource.does is not None and (missed := tuple(each for each in held if each not in resource.does)):
            message = f"{resource.name} in station {number} does not do {layout.names(missed)}"
            yield Violation(message, resource.origin, (number,), missed)


def _sides(layout: Layout) -> Iterator[Violation]:
    sides = layout.line.sides
    hidden = _out_of_reach(sides)
    for number, station, _ in layout.stations if sides else ():
        taken: dict[int, int] = {}
        for worker in sorted({step.worker for step in station.steps}):
            who, here = f"worker {worker + 1} of station {number}", (number,)
            if not 0 <= worker < len(station.sides):
                yield Violation(f"{who} has no side", sides[0].origin, here)
                continue
            index, side = station.sides[worker], sides[station.sides[worker]]
            if taken.setdefault(index, worker) != worker:
                yield Violation(f"{who} shares side {side.name} with worker {taken[index] + 1}", side.origin, here)
            held = (operation for step in station.steps if step.worker == worker for operation in step.operations)
            if missed := tuple(operation for operation in held if operation in hidden[index]):
                message = f"{who} does not reach {layout.names(missed)} from side {side.name}"
                yield Violation(message, side.origin, here, missed)


CHECKS = (_each_operation_once, _stations_are_whole, _positions, _resources, _sides)
