"""The smallest whole numbers that say the same as a line's times, sizes and costs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

from taktline_compiler.line import Line, Setups
from taktline_compiler.primitives import Capacity
from taktline_compiler.problem import Problem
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
    machines: int
    """The most machines that can be of use in one station."""
    timed: bool
    """Whether any rule or goal looks at loads."""


class Magnitude(NamedTuple):
    """The largest number of one sort that a model of the line holds, and the statement most to blame."""

    what: str
    units: int
    origin: Origin | None


def scale_of(problem: Problem) -> Scale:
    machines, load = problem.machines_per_station, _heaviest_load(problem)
    if problem.capacity is not None:
        load = min(load, problem.capacity)
    if "takt" not in problem.kinds:
        machines = min(machines, problem.machines_for(load))
    return Scale(_ruler(_times(problem.line), load), machines, problem.takt is not None or "takt" in problem.kinds)


def in_units(rule: Capacity) -> tuple[list[int], int]:
    """Its weights and its room."""
    ruler = _ruler(((weight, None) for weight in rule.weights), rule.room)
    return list(map(ruler.units, rule.weights)), ruler.room


def magnitudes(problem: Problem) -> Iterator[Magnitude]:
    line, scale = problem.line, scale_of(problem)
    if scale.timed:
        # Loads shared by different numbers of machines give takts that differ by a fraction of a unit.
        fineness = scale.machines if "takt" in problem.kinds else 1
        yield Magnitude("a station's load", scale.time.room * fineness, _to_blame(_times(line)))
    for rule in problem.capacities:
        yield Magnitude("what a station holds", in_units(rule)[1], rule.origin)
    for goal in (*line.goals, *line.caps):
        if prices := [(charge.price, charge.origin) for charge in problem.charges[goal]]:
            dearest = max(price for price, _ in prices)
            yield Magnitude(f"the highest {goal}", _ruler(prices, dearest).room, _to_blame(prices))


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


def _times(line: Line) -> Iterator[Amount]:
    if line.tooling == "plain":
        yield from ((operation.time or 0, operation.origin) for operation in line.operations)
    for setups in (line.setups, line.return_setups):
        yield from ((rule.time, rule.origin) for rule in setups.rules)
        yield from ((time, row.origin) for row in setups.rows for time in set(row.times.values()))
    yield from ((time, tool.origin) for tool in line.tools for time in set(tool.times.values()))


def _heaviest_load(problem: Problem) -> int:
    line = problem.line
    times = [operation.time or 0 if line.tooling == "plain" else 0 for operation in line.operations]
    for tool in line.tools:
        for operation, time in tool.times.items():
            times[operation] = max(times[operation], time)
    longest = sorted(times, reverse=True)[: 1 if line.simultaneous else problem.most_operations]
    return sum(longest) + max(0, len(longest) - 1) * _longest(line.setups) + _longest(line.return_setups)


def _longest(setups: Setups) -> int:
    stated = max((max(row.times.values(), default=0) for row in setups.rows), default=0)
    return max(stated, sum(rule.time for rule in setups.rules))
