"""Refuses a line whose counts or numbers would not fit the solvers' 64-bit arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import ceil, gcd, lcm, prod

from taktline_compiler.frontend.ticks import Stated, stated_money, stated_times
from taktline_compiler.line import KeyLimit, Line
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, about
from taktline_dsl.names import quote, unquote
from taktline_dsl.passages import Passage
from taktline_dsl.quantities import FINE, QuantityError, fine_number
from taktline_dsl.source import Origin


def beyond_limits(line: Line) -> Iterator[Diagnostic]:
    yield from _counts(line)
    times = list(stated_times(line))
    takt = [(ceil(line.takt.ticks), line.takt.origin)] if line.takt else []
    faults = list(_amounts(times, takt, line.ticks_per_second, limits.MAX_TICKS, "time", " s"))
    if line.takt and not faults and line.takt.ticks.denominator > limits.MAX_TAKT_DENOMINATOR:
        yield about(line.takt.origin, "the takt is too fine for exact arithmetic", "round it to fewer decimals")
    yield from faults or _weighted(line, [*times, *(((ticks,), origin) for ticks, origin in takt)])
    yield from _amounts(list(stated_money(line)), [], line.units_per_money, limits.MAX_MONEY_UNITS, "cost", "")
    for limit in line.max_totals[: limits.MAX_KEY_LIMITS]:
        yield from _addends(line, limit)


def _counts(line: Line) -> Iterator[Diagnostic]:
    for what, items, limit in (
        ("operations", line.operations, limits.MAX_OPERATIONS),
        ("blocks or kinds of equipment", line.tools, limits.MAX_TOOLS),
        ("parts", line.parts, limits.MAX_PARTS),
        ("positions", line.positions, limits.MAX_POSITIONS),
        ("sides", line.sides, limits.MAX_SIDES),
        ("resources", line.resources, limits.MAX_RESOURCES),
        ("`max different` statements", line.max_different, limits.MAX_KEY_LIMITS),
        ("`max total` statements", line.max_totals, limits.MAX_KEY_LIMITS),
        ("`cost per` statements", line.prices, limits.MAX_PRICES),
        ("`breakdown` statements", line.reliability.breakdowns if line.reliability else (), limits.MAX_BREAKDOWNS),
        ("setup rules", line.setups.rules, limits.MAX_SETUP_RULES),
        ("return setup rules", line.return_setups.rules, limits.MAX_SETUP_RULES),
    ):
        if len(items) > limit:
            yield about(items[limit].origin, limits.too_many(what, limit))
    for what, most, limit in (
        ("machines per station", line.machines_per_station, limits.MAX_MACHINES_PER_STATION),
        ("workers per station", line.workers_per_station, limits.MAX_WORKERS_PER_STATION),
    ):
        if most and most.value > limit:
            yield about(most.origin, limits.too_many(what, limit))
    yield from _values(line)
    stated = (line.max_stations, line.max_machines, line.operations_per_station, line.size_per_station)
    counts = [*filter(None, stated), *((operation.size, operation.origin) for operation in line.operations)]
    for count, origin in counts:
        if count > limits.MAX_COUNT:
            yield about(origin, f"{count} is too large: the limit is {limits.MAX_COUNT:,}")


def _values(line: Line) -> Iterator[Diagnostic]:
    named = {limit.key: limit.origin for limit in line.max_different} | {each.key: each.origin for each in line.prices}
    values: set[tuple[str, str]] = set()
    for operation in line.operations if named else ():
        for key, value in operation.attributes.items():
            values.update([(key, value)] if key in named else ())
            if len(values) > limits.MAX_VALUES:
                yield about(named[key], limits.too_many("values of limited or priced keys", limits.MAX_VALUES))
                return


def _weighted(line: Line, times: list[Stated]) -> Iterator[Diagnostic]:
    """A load is compared as a whole number, so it is multiplied by the terms of the fractions that scale it."""
    factors = []
    if line.resources:
        finest = max(line.resources, key=lambda resource: max(resource.speed.as_integer_ratio()))
        factors.append((max(finest.speed.as_integer_ratio()), "this speed is", finest.origin))
    if line.average and line.average.peak:
        factors.append((max(line.average.peak.as_integer_ratio()), "the peak is", line.average.origin))
    if line.average and line.shares:
        total = sum(line.shares)
        whole = lcm(*(Fraction(share, total).denominator for share in line.shares))
        part = max(range(len(line.shares)), key=lambda index: max(line.shares[index].as_integer_ratio()))
        factors.append((whole, "the shares are", line.parts[part].origin))
    largest = max([1, *(time for amounts, _ in times for time in amounts)]) if factors else 0
    if len(line.operations) * largest * prod(factor for factor, _, _ in factors) > limits.MAX_WEIGHTED_TICKS:
        _, what, origin = max(factors, key=lambda factor: factor[0])
        yield about(origin, f"{what} too fine or too large for exact arithmetic with these times", "use fewer digits")


def _addends(line: Line, limit: KeyLimit) -> Iterator[Diagnostic]:
    key, fine = quote(limit.key), []
    for operation in line.operations:
        if (value := operation.attributes.get(limit.key)) is not None:
            try:
                fine.append((fine_number(value), operation.origin))
            except QuantityError as error:
                notes = ((limit.origin.span, f"`max total` adds up the values of `{key}`"),)
                yield about(_at_value(operation.origin, limit.key), error.message, error.hint, notes)
    unit = gcd(FINE, *(amount for amount, _ in fine))
    stated: list[Stated] = [((amount // unit,), origin) for amount, origin in fine]
    yield from _amounts(stated, [], FINE // unit, limits.MAX_TOTAL_UNITS, f"value of `{key}`", "")


def _at_value(origin: Origin, key: str) -> Origin:
    """Narrowed to the key's value, where the origin's text is the statement as it stands in the file."""
    span = origin.span
    passage = Passage(span.file, span.line, span.column, 0, origin.text)
    words = [*map(unquote, passage.words())] if passage.span() == span else []
    places = (index + 2 for index in range(len(words)) if words[index : index + 2] == [key, "="])
    return next((origin._replace(span=passage.span_of(index)) for index in places), origin)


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
