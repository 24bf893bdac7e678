"""The smallest whole numbers that say the same as a line's times, sizes and costs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import ceil, gcd, lcm
from typing import NamedTuple

from taktline_compiler.line import Setups
from taktline_compiler.lowering.statements import lowered
from taktline_compiler.primitives import Capacity, kind_of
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
    longest_takt: int
    """In time units."""


class Magnitude(NamedTuple):
    """The largest number of one sort that a model of the line holds, and the statement most to blame."""

    what: str
    units: int
    origin: Origin | None
    is_total: bool = False
    """Whether it is only the size of a sum, in which no single unit has to show."""


def scale_of(problem: Problem) -> Scale:
    machines, load = problem.machines_per_station, _heaviest_load(problem)
    if problem.capacity is not None:
        load = min(load, problem.capacity)
    slowest = min(mode.speed for mode in problem.modes)
    takt = load * max(sum(gauge.weights.values()) / gauge.scale for gauge in problem.gauges) / slowest
    if "takt" not in problem.kinds:
        machines = min(machines, max(1, ceil(takt / problem.takt)) if problem.takt else 1)
    ruler = _ruler(_times(problem), load)
    longest = ceil((takt if problem.takt is None else min(takt, problem.takt)) / ruler.unit)
    return Scale(ruler, machines, problem.takt is not None or "takt" in problem.kinds, longest)


def takt_rates(problem: Problem) -> frozenset[Fraction]:
    """A station's takt is a whole number of time units over its machines times one of these."""
    return frozenset(gauge.scale * mode.speed for gauge in problem.gauges for mode in problem.modes)


def in_units(rule: Capacity) -> tuple[list[int], int]:
    """Its weights and its room."""
    ruler = _ruler(((weight, None) for weight in rule.weights), rule.room)
    return list(map(ruler.units, rule.weights)), ruler.room


def magnitudes(problem: Problem) -> Iterator[Magnitude]:
    line, scale = problem.line, scale_of(problem)
    if scale.timed:
        yield from _loads(problem, scale)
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


def _loads(problem: Problem, scale: Scale) -> Iterator[Magnitude]:
    origins = {kind_of(primitive): primitive.origin for *_, primitive in lowered(problem.line)}
    as_goal = "takt" in problem.kinds
    # Loads shared by different numbers of machines give takts that differ by a fraction of a unit.
    load = max(scale.time.room, scale.longest_takt) * scale.machines if as_goal else scale.time.room
    yield Magnitude("a station's load", load, _to_blame(_times(problem, origins)))
    weight = max(sum(gauge.weights.values()) for gauge in problem.gauges)
    yield Magnitude("a station's load, weighted by the shares,", weight * scale.time.room, origins.get("types"))
    if as_goal:
        whole = lcm(*(rate.denominator for rate in takt_rates(problem)))
        finest = max(problem.modes, key=lambda mode: mode.speed.denominator)
        origin = finest.origin if finest.speed.denominator**2 >= whole > 1 else origins.get("mean")
        units = whole * weight * scale.time.room * problem.workers_per_station
        yield Magnitude("a station's load, at its speed and peak,", units, origin, is_total=True)


def _times(problem: Problem, origins: Mapping[str, Origin | None] = {}) -> Iterator[Amount]:
    line = problem.line
    if line.tooling == "plain":
        yield from ((operation.time or 0, operation.origin) for operation in line.operations)
    yield problem.handling, origins.get("visit")
    yield from ((time, mode.origin) for mode in problem.modes for time in set(mode.times.values()))
    for part, times in zip(line.parts, problem.part_times, strict=False):
        yield from ((time, part.origin) for time in set(times.values()))
    for setups in (line.setups, line.return_setups):
        yield from ((rule.time, rule.origin) for rule in setups.rules)
        yield from ((time, row.origin) for row in setups.rows for time in set(row.times.values()))
    yield from ((time, tool.origin) for tool in line.tools for time in set(tool.times.values()))


def _heaviest_load(problem: Problem) -> int:
    line = problem.line
    times = [operation.time or 0 if line.tooling == "plain" else 0 for operation in line.operations]
    for own in (*(tool.times for tool in line.tools), *(mode.times for mode in problem.modes), *problem.part_times):
        for operation, time in own.items():
            times[operation] = max(times[operation], time)
    longest = sorted(times, reverse=True)[: 1 if line.simultaneous else problem.most_operations]
    setups = max(0, len(longest) - 1) * _longest(line.setups) + _longest(line.return_setups)
    return sum(longest) + setups + problem.handling


def _longest(setups: Setups) -> int:
    stated = max((max(row.times.values(), default=0) for row in setups.rows), default=0)
    return max(stated, sum(rule.time for rule in setups.rules))
