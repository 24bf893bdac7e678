"""Chooses the largest tick and the largest unit of money that keep every number whole."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import gcd
from typing import Any

from taktline_compiler.line import Line
from taktline_dsl.source import Origin

# From a field that holds records, or one record, to the attribute with an amount, or with amounts by operation.
_TIMES = {
    "operations": "time",
    "tools": "times",
    "handling": "value",
    "resources": "does",
    "part_times": "times",
    "waits": "value",
}
_SETUP_TIMES = {"rows": "times", "rules": "time"}
_MONEY = {"tools": "cost", "parts": "activation", "resources": "cost", "prices": "cost"}
_COSTS = ("station_cost", "machine_cost", "worker_cost")

Stated = tuple[Collection[int], Origin]


class BorrowedTimes(dict[int, int]):
    """The times of a block that states none. If a flag later adds a takt, its operations must have theirs."""


def stated_times(line: Line) -> Iterator[Stated]:
    """By statement. The takt is not among them: it may be a fraction of a tick."""
    yield from _stated(line, _TIMES)
    yield from _stated(line.setups, _SETUP_TIMES)
    yield from _stated(line.return_setups, _SETUP_TIMES)


def stated_money(line: Line) -> Iterator[Stated]:
    for field in _COSTS:
        name = field.replace("_", " ")
        yield (getattr(line, field),), line.stated_at.get(name, Origin.outside_text(line.file, name))
    yield from _stated(line, _MONEY)


def coarsened(line: Line) -> Line:
    times = {time for times, _ in stated_times(line) for time in times}
    money = {amount for amounts, _ in stated_money(line) for amount in amounts}
    tick, unit = gcd(line.ticks_per_second, *times), gcd(line.units_per_money, *money)
    in_ticks, in_units = {time: time // tick for time in times}, {amount: amount // unit for amount in money}
    costs: dict[str, Any] = {field: getattr(line, field) // unit for field in _COSTS}
    coarse: Line = _converted(_converted(line, _TIMES, in_ticks), _MONEY, in_units)
    return replace(
        coarse,
        ticks_per_second=line.ticks_per_second // tick,
        units_per_money=line.units_per_money // unit,
        takt=line.takt and line.takt._replace(ticks=line.takt.ticks / tick),
        setups=_converted(line.setups, _SETUP_TIMES, in_ticks),
        return_setups=_converted(line.return_setups, _SETUP_TIMES, in_ticks),
        **costs,
    )


def _stated(holder: object, places: Mapping[str, str]) -> Iterator[Stated]:
    for field, attribute in places.items():
        held = getattr(holder, field)
        for record in [held] if hasattr(held, "origin") else held or ():
            amounts = getattr(record, attribute)
            each = amounts.values() if isinstance(amounts, Mapping) else (amounts,)
            yield [amount for amount in each if amount is not None], record.origin


def _converted(holder: Any, places: Mapping[str, str], new: Mapping[int, int]) -> Any:
    def convert(record: Any, attribute: str) -> Any:
        old = getattr(record, attribute)
        if isinstance(old, dict):
            return record._replace(**{attribute: type(old)(zip(old, map(new.get, old.values()), strict=True))})
        return record._replace(**{attribute: new.get(old)})

    changes = {
        field: convert(held, attribute) if hasattr(held, "origin") else tuple(convert(one, attribute) for one in held)
        for field, attribute in places.items()
        if (held := getattr(holder, field))
    }
    return replace(holder, **changes)
