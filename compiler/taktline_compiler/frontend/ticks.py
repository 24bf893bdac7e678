"""Chooses the largest tick and the largest unit of money that keep every number whole."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import gcd

from taktline_compiler.line import Line, Setups
from taktline_dsl.source import Origin


class BorrowedTimes(dict[int, int]):
    """The times of a block that states none. If a flag later adds a takt, its operations must have theirs."""


def stated_times(line: Line) -> Iterator[tuple[Collection[int], Origin]]:
    """By statement. The takt is not among them: it may be a fraction of a tick."""
    yield from (((operation.time or 0,), operation.origin) for operation in line.operations)
    yield from ((tool.times.values(), tool.origin) for tool in line.tools)
    for setups in (line.setups, line.return_setups):
        yield from ((row.times.values(), row.origin) for row in setups.rows)
        yield from (((rule.time,), rule.origin) for rule in setups.rules)


def stated_money(line: Line) -> Iterator[tuple[Collection[int], Origin]]:
    for name, cost in (("station cost", line.station_cost), ("machine cost", line.machine_cost)):
        yield (cost,), line.stated_at.get(name, Origin.outside_text(line.file, name))
    yield from (((tool.cost,), tool.origin) for tool in line.tools)
    yield from (((part.activation,), part.origin) for part in line.parts)


def coarsened(line: Line) -> Line:
    distinct = {time for times, _ in stated_times(line) for time in times}
    tick = gcd(line.ticks_per_second, *distinct)
    unit = gcd(line.units_per_money, *(amount for amounts, _ in stated_money(line) for amount in amounts))
    in_ticks = {time: time // tick for time in distinct}

    def times(fine: Mapping[int, int]) -> dict[int, int]:
        coarse = {operation: in_ticks[time] for operation, time in fine.items()}
        return BorrowedTimes(coarse) if isinstance(fine, BorrowedTimes) else coarse

    def setups(fine: Setups) -> Setups:
        rows = tuple(row._replace(times=times(row.times)) for row in fine.rows)
        return Setups(rows, tuple(rule._replace(time=rule.time // tick) for rule in fine.rules))

    return replace(
        line,
        ticks_per_second=line.ticks_per_second // tick,
        units_per_money=line.units_per_money // unit,
        takt=line.takt and line.takt._replace(ticks=line.takt.ticks / tick),
        station_cost=line.station_cost // unit,
        machine_cost=line.machine_cost // unit,
        operations=tuple(each._replace(time=each.time and each.time // tick) for each in line.operations),
        tools=tuple(tool._replace(cost=tool.cost // unit, times=times(tool.times)) for tool in line.tools),
        parts=tuple(part._replace(activation=part.activation // unit) for part in line.parts),
        setups=setups(line.setups),
        return_setups=setups(line.return_setups),
    )
