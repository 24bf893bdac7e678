"""What a design costs, and what it takes to get there from an earlier one."""

from __future__ import annotations

from collections import Counter

from taktline_compiler.design import Design, Station
from taktline_compiler.line import Installed, Line
from taktline_compiler.measure.facts import prices

_NOTHING = Installed(0, 0, {}, {}, {})


def price_of(line: Line, key: str, value: str) -> int:
    by_value = prices(line).get(key, {})
    return by_value.get(value, by_value.get(None, 0))


def priced_values(line: Line, station: Station) -> list[tuple[str, str]]:
    """The keys and values that each of its machines pays for."""
    held = (
        (key, value)
        for key, by_value in prices(line).items()
        for operation in station.operations
        if (value := line.operations[operation].attributes.get(key)) is not None
        and (value in by_value or None in by_value)
    )
    return list(dict.fromkeys(held))


def station_cost(line: Line, station: Station) -> int:
    machine = line.machine_cost + sum(line.tools[step.tool].cost for step in station.steps if step.tool is not None)
    if station.resource is not None:
        machine += line.resources[station.resource].cost
    if line.worker_cost:
        machine += station.workers * line.worker_cost
    if line.prices:
        machine += sum(price_of(line, *held) for held in priced_values(line, station))
    return line.station_cost + station.machines * machine


def things_in(line: Line, design: Design) -> Installed:
    resources: Counter[int] = Counter()
    tools: Counter[int] = Counter()
    values: Counter[tuple[str, str]] = Counter()
    for station in design:
        if station.resource is not None:
            resources[station.resource] += station.machines
        for step in station.steps:
            if step.tool is not None:
                tools[step.tool] += station.machines
        for held in priced_values(line, station):
            values[held] += station.machines
    machines = sum(station.machines for station in design)
    return Installed(len(design), machines, dict(resources), dict(tools), dict(values))


def investment(line: Line, design: Design) -> int:
    new, old = things_in(line, design), line.installed or _NOTHING
    wanted = [
        (line.station_cost, new.stations - old.stations),
        (line.machine_cost, new.machines - old.machines),
        *((line.resources[each].cost, count - old.resources.get(each, 0)) for each, count in new.resources.items()),
        *((line.tools[each].cost, count - old.tools.get(each, 0)) for each, count in new.tools.items()),
        *((price_of(line, *each), count - old.values.get(each, 0)) for each, count in new.values.items()),
    ]
    return sum(price * max(0, more) for price, more in wanted)
