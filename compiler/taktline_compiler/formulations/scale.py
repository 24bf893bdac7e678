"""The smallest whole numbers that say the same as a line's times, sizes and costs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, gcd
from typing import NamedTuple

from taktline_compiler.line import Goal, Line, Setups
from taktline_dsl.source import Origin

Amount = tuple[int, Origin | None]


class Ruler(NamedTuple):
    """Measures amounts of which a station holds at most `room` units."""

    unit: int
    room: int

    def units(self, amount: int) -> int:
        """Amounts that fit no station are all alike, which keeps a huge one out of the model."""
        return min(amount // self.unit, self.room + 1)


class Scale(NamedTuple):
    time: Ruler
    size: Ruler
    machines: int
    """The most machines that can be of use in one station."""
    timed: bool
    """Whether any rule or goal looks at loads."""


class Magnitude(NamedTuple):
    """The largest number of one sort that a model of the line holds, and the statement most to blame."""

    what: str
    units: int
    origin: Origin | None


def scale_of(line: Line) -> Scale:
    machines = line.machines_per_station.value if line.machines_per_station else 1
    machines = min(machines, line.max_machines.value if line.max_machines else machines)
    load = _heaviest_load(line)
    if line.takt:
        load = min(load, int(line.takt.ticks * machines))
    if "takt" not in line.goals:
        machines = min(machines, ceil(load / line.takt.ticks) if line.takt and load else 1)
    size = sum(operation.size for operation in line.operations)
    size = min(size, line.size_per_station.value if line.size_per_station else size)
    timed = bool(line.takt) or "takt" in line.goals
    return Scale(_ruler(_times(line), load), _ruler(_sizes(line), size), max(1, machines), timed)


def magnitudes(line: Line) -> Iterator[Magnitude]:
    scale = scale_of(line)
    if scale.timed:
        # Loads shared by different numbers of machines give takts that differ by a fraction of a unit.
        fineness = scale.machines if "takt" in line.goals else 1
        yield Magnitude("a station's load", scale.time.room * fineness, _to_blame(_times(line)))
    if line.size_per_station:
        yield Magnitude("a station's size", scale.size.room, line.size_per_station.origin)
    fixed: list[Amount] = [
        (line.station_cost, line.stated_at.get("station cost")),
        (line.machine_cost, line.stated_at.get("machine cost")),
    ]
    prices: dict[Goal, list[Amount]] = {
        "cost": fixed + [(tool.cost, tool.origin) for tool in line.tools],
        "activation": [(part.activation, part.origin) for part in line.parts],
    }
    for goal, amounts in prices.items():
        if goal in line.goals or goal in line.caps:
            dearest = max((amount for amount, _ in amounts), default=0)
            yield Magnitude(f"the highest {goal}", _ruler(amounts, dearest).room, _to_blame(amounts))


def _ruler(amounts: Iterable[Amount], room: int) -> Ruler:
    unit = gcd(*{amount for amount, _ in amounts}) or 1
    return Ruler(unit, room // unit)


def _to_blame(amounts: Iterable[Amount]) -> Origin | None:
    """The amount whose last digits alone make the unit fine, if there is one; else the largest."""
    origins = {amount: origin for amount, origin in reversed(list(amounts)) if amount}
    if not origins:
        return None
    finest = min(origins, key=lambda amount: gcd(amount, 10**18))
    unit = gcd(*origins)
    has_many_digits, others_have_fewer = finest >= 1000 * unit, gcd(*origins.keys() - {finest}) >= 10 * unit
    return origins[finest if has_many_digits and others_have_fewer else max(origins)]


def _sizes(line: Line) -> Iterator[Amount]:
    return ((operation.size, operation.origin) for operation in line.operations)


def _times(line: Line) -> Iterator[Amount]:
    if line.tooling == "plain":
        yield from ((operation.time or 0, operation.origin) for operation in line.operations)
    for setups in (line.setups, line.return_setups):
        yield from ((rule.time, rule.origin) for rule in setups.rules)
        yield from ((time, row.origin) for row in setups.rows for time in set(row.times.values()))
    yield from ((time, tool.origin) for tool in line.tools for time in set(tool.times.values()))


def _heaviest_load(line: Line) -> int:
    times = [operation.time or 0 if line.tooling == "plain" else 0 for operation in line.operations]
    for tool in line.tools:
        for operation, time in tool.times.items():
            times[operation] = max(times[operation], time)
    steps = line.operations_per_station.value if line.operations_per_station else len(times)
    longest = sorted(times, reverse=True)[: 1 if line.simultaneous else steps]
    return sum(longest) + max(0, len(longest) - 1) * _longest(line.setups) + _longest(line.return_setups)


def _longest(setups: Setups) -> int:
    stated = max((max(row.times.values(), default=0) for row in setups.rows), default=0)
    return max(stated, sum(rule.time for rule in setups.rules))
