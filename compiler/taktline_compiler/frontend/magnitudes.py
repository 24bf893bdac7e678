"""Refuses a line whose counts or numbers would not fit the solvers' 64-bit arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, gcd

from taktline_compiler.frontend.ticks import Stated, stated_money, stated_times
from taktline_compiler.line import Line
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, about
from taktline_dsl.source import Origin


def beyond_limits(line: Line) -> Iterator[Diagnostic]:
    yield from _counts(line)
    times = list(stated_times(line))
    takt = [(ceil(line.takt.ticks), line.takt.origin)] if line.takt else []
    faults = list(_amounts(times, takt, line.ticks_per_second, limits.MAX_TICKS, "time", " s"))
    if line.takt and not faults and line.takt.ticks.denominator > limits.MAX_TAKT_DENOMINATOR:
        yield about(line.takt.origin, "the takt is too fine for exact arithmetic", "round it to fewer decimals")
    yield from faults
    yield from _amounts(list(stated_money(line)), [], line.units_per_money, limits.MAX_MONEY_UNITS, "cost", "")


def _counts(line: Line) -> Iterator[Diagnostic]:
    for what, items, limit in (
        ("operations", line.operations, limits.MAX_OPERATIONS),
        ("blocks or kinds of equipment", line.tools, limits.MAX_TOOLS),
        ("parts", line.parts, limits.MAX_PARTS),
        ("positions", line.positions, limits.MAX_POSITIONS),
        ("setup rules", line.setups.rules, limits.MAX_SETUP_RULES),
        ("return setup rules", line.return_setups.rules, limits.MAX_SETUP_RULES),
    ):
        if len(items) > limit:
            yield about(items[limit].origin, limits.too_many(what, limit))
    if (machines := line.machines_per_station) and machines.value > limits.MAX_MACHINES_PER_STATION:
        yield about(machines.origin, limits.too_many("machines per station", limits.MAX_MACHINES_PER_STATION))
    stated = (line.max_stations, line.max_machines, line.operations_per_station, line.size_per_station)
    counts = [*filter(None, stated), *((operation.size, operation.origin) for operation in line.operations)]
    for count, origin in counts:
        if count > limits.MAX_COUNT:
            yield about(origin, f"{count} is too large: the limit is {limits.MAX_COUNT:,}")


def _amounts(
    stated: list[Stated], others: Iterable[tuple[int, Origin]], scale: int, limit: int, what: str, unit: str
) -> Iterator[Diagnostic]:
    """All amounts are whole multiples of one step, so the finest of them limits the largest."""
    sizes = [*((max(amounts, default=0), origin) for amounts, origin in stated), *others]
    largest, largest_at = max(sizes, key=lambda size: size[0], default=(0, None))
    if largest <= limit or largest_at is None:
        return
    if largest > limit * scale:
        yield about(largest_at, f"this {what} is too large: the limit is {limit:,}{unit}")
        return
    _, finest_at = min(stated, key=lambda each: gcd(scale, *each[0]))
    message = (
        f"a {what} is too fine for exact arithmetic: {largest / scale:.12g}{unit} would be more than "
        f"the limit of {limit:,} steps of {1 / scale:.3g}{unit}"
    )
    notes = () if largest_at == finest_at else ((largest_at.span, f"the largest {what} is here"),)
    yield about(finest_at, message, "round it to fewer decimals", notes)
