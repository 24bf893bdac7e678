"""A design's loads and goal values, straight from the language's definitions. The verifier's half that counts."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Goal, Line, Value


def operations_needed(line: Line) -> list[frozenset[int]]:
    """For each part type, the operations that it needs. With no part declared, one needs all."""
    unlisted = frozenset(range(len(line.operations))).difference(*(part.operations for part in line.parts))
    return [unlisted.union(part.operations) for part in line.parts] or [unlisted]


def step_time(line: Line, step: Step) -> int:
    if step.tool is None:
        return max((line.operations[operation].time or 0 for operation in step.operations), default=0)
    times = line.tools[step.tool].times
    return max((times.get(operation, 0) for operation in step.operations), default=0)


def part_load(line: Line, station: Station, needed: frozenset[int]) -> int:
    steps = [step for step in station.steps if not needed.isdisjoint(step.operations)]
    times = [step_time(line, step) for step in steps]
    if line.simultaneous or not steps:
        return max(times, default=0)
    load = sum(times)
    if line.setups or line.return_setups:
        order = [step.operations[0] for step in steps]
        load += sum(line.setup(*pair) for pair in pairwise(order)) + line.return_setup(order[-1], order[0])
    return load


def station_loads(line: Line, design: Design) -> list[int]:
    parts = operations_needed(line)
    return [max(part_load(line, station, needed) for needed in parts) for station in design]


def station_cost(line: Line, station: Station) -> int:
    tools = sum(line.tools[step.tool].cost for step in station.steps if step.tool is not None)
    return line.station_cost + station.machines * (line.machine_cost + tools)


def goal_value(line: Line, design: Design, goal: Goal) -> Value:
    match goal:
        case "stations":
            return len(design)
        case "machines":
            return sum(station.machines for station in design)
        case "cost":
            return sum(station_cost(line, station) for station in design)
        case "activation":
            held = [station.operations for station in design]
            return sum(
                part.activation * sum(not needed.isdisjoint(operations) for operations in held)
                for part, needed in zip(line.parts, operations_needed(line), strict=False)
            )
        case "takt":
            loads = zip(station_loads(line, design), design, strict=True)
            return max((Fraction(load, max(station.machines, 1)) for load, station in loads), default=0)
        case "moves":
            earlier = line.reference or {}
            return sum(
                earlier.get(operation, number) != number
                for number, station in enumerate(design, 1)
                for operation in station.operations
            )
    raise ValueError(f"the goal {goal} has no measure")


def goal_values(line: Line, design: Design) -> tuple[Value, ...]:
    return tuple(goal_value(line, design, goal) for goal in line.goals)
