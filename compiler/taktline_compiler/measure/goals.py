"""The value of each goal."""

from __future__ import annotations

from fractions import Fraction

from taktline_compiler.design import Design
from taktline_compiler.line import Goal, Line, Value
from taktline_compiler.measure.changes import reassignments
from taktline_compiler.measure.facts import operations_needed
from taktline_compiler.measure.loads import station_load
from taktline_compiler.measure.money import investment, station_cost


def goal_value(line: Line, design: Design, goal: Goal) -> Value:
    match goal:
        case "stations":
            return len(design)
        case "machines":
            return sum(station.machines for station in design)
        case "workers":
            return sum(station.machines * station.workers for station in design)
        case "cost":
            return sum(station_cost(line, station) for station in design)
        case "investment":
            return investment(line, design)
        case "activation":
            held = [station.operations for station in design]
            return sum(
                part.activation * sum(not needed.isdisjoint(operations) for operations in held)
                for part, needed in zip(line.parts, operations_needed(line), strict=False)
            )
        case "takt":
            return max((Fraction(station_load(line, each), max(each.machines, 1)) for each in design), default=0)
        case "moves":
            return sum(old != new for old, new in _old_and_new_stations(line, design))
        case "reassignments":
            return reassignments(_old_and_new_stations(line, design))


def goal_values(line: Line, design: Design) -> tuple[Value, ...]:
    return tuple(goal_value(line, design, goal) for goal in line.goals)


def _old_and_new_stations(line: Line, design: Design) -> list[tuple[int, int]]:
    earlier = line.reference or {}
    return [
        (earlier[operation], number)
        for number, station in enumerate(design, 1)
        for operation in station.operations
        if operation in earlier
    ]
