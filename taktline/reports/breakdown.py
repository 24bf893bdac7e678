"""Where the money goes."""

from __future__ import annotations

from typing import NamedTuple

from taktline.lines.units import amount
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value, operations_needed, price_of, things_in


class Item(NamedTuple):
    """So many of one thing, in the user's money."""

    name: str
    units: int
    price: float
    amount: float


def cost_shares(line: Line, design: Design) -> list[Item]:
    """They add up to the goal `cost`. What the whole line has comes first, and then the rest, dearest first."""
    things = things_in(line, design)
    general = [
        ("stations", things.stations, line.station_cost),
        ("machines", things.machines, line.machine_cost),
        ("workers", int(goal_value(line, design, "workers")), line.worker_cost),
    ]
    chosen = [(line.resources[each].name, count, line.resources[each].cost) for each, count in things.resources.items()]
    chosen += [(line.tools[each].name, count, line.tools[each].cost) for each, count in things.tools.items()]
    chosen += [(f"{key} {value}", count, price_of(line, key, value)) for (key, value), count in things.values.items()]
    return _items(line, general + sorted(chosen, key=lambda each: -each[1] * each[2]))


def activation_shares(line: Line, design: Design) -> list[Item]:
    """For each part type, the stations that it stops at."""
    held = [station.operations for station in design]
    visits = [
        (part.name, sum(not needed.isdisjoint(operations) for operations in held), part.activation)
        for part, needed in zip(line.parts, operations_needed(line), strict=False)
    ]
    return _items(line, visits)


def _items(line: Line, priced: list[tuple[str, int, int]]) -> list[Item]:
    return [
        Item(name, units, amount(line, "cost", price), amount(line, "cost", units * price))
        for name, units, price in priced
        if units * price
    ]
