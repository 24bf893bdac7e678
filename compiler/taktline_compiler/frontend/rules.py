"""The statements that each add rules to a field of `Line`. `RULES` gives the handler for each rule of the grammar."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from taktline_compiler.frontend.reading import Handler, Reader
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Exclusion, KeyLimit, Members, Pin, Precedence, Price, Spacing, StationList
from taktline_dsl.names import quote
from taktline_dsl.quantities import FINE, written_unit
from taktline_dsl.syntax import Atom, Items, Pair

Side = tuple[int, ...]


def _precedes(reader: Reader, site: Site, *sides: Items) -> None:
    found, origin = filter(None, [reader.lists.indices(side, site) for side in sides]), site.origin()
    reader.records["precedences"] += [Precedence(*pair, origin) for pair in pairwise(found)]


def _same_station(reader: Reader, site: Site, items: Items) -> None:
    if operations := reader.lists.indices(items, site):
        reader.records["same_station"].append(Members(operations, site.origin()))


def _excludes(reader: Reader, site: Site, *written: Items) -> None:
    blocks = reader.lists.are_blocks(written, site)
    if blocks is None or not all(sides := [reader.lists.indices(side, site, blocks) for side in written]):
        return
    origin = site.origin()
    rules = [Exclusion(*pair, origin) for pair in _disjoint_sides(*sides)]
    reader.records["block_exclusions" if blocks else "exclusions"] += rules
    if not rules and not reader.report.failed:
        reader.report.error(site.error(None, "nothing can exclude itself", "name two different items"))


def _disjoint_sides(left: Side, right: Side) -> Iterator[tuple[Side, Side]]:
    """Pairs of sides with no item in common that cover each left item against each other right item."""
    shared = set(left).intersection(right)
    both = tuple(item for item in left if item in shared)
    only_left, only_right = (tuple(item for item in side if item not in shared) for side in (left, right))
    if only_left:
        yield only_left, right
    if both and only_right:
        yield both, only_right
    # Two of the shared items differ in some binary digit of their rank, so n of them take log n pairs of sides.
    for digit in range(max(0, len(both) - 1).bit_length()):
        yield (
            tuple(item for rank, item in enumerate(both) if not rank >> digit & 1),
            tuple(item for rank, item in enumerate(both) if rank >> digit & 1),
        )


def _not_all_together(reader: Reader, site: Site, written: Items) -> None:
    blocks = reader.lists.are_blocks([written], site)
    if blocks is None or not (items := reader.lists.indices(written, site, blocks)):
        return
    reader.records["blocks_not_all_together" if blocks else "not_all_together"].append(Members(items, site.origin()))
    if len(items) == 1:
        message = "this lists only one item, so no station may hold it"
        reader.report.warn("lone", site.error(None, message, "list two or more"))
    elif not blocks and 1 < len(written) < len(items):
        keys = {item.key.text if isinstance(item, Pair) else "" for item in written}
        key = quote(min(keys)) if len(keys) == 1 and "" not in keys else "KEY"
        message = f"this only keeps a station from holding every one of these {len(items)} operations"
        hint = f"to limit the kinds in a station, write `max different {key} per station {len(written) - 1}`"
        if "" not in keys or all(len(reader.lists.members(item, site)) > 1 for item in written):
            reader.report.warn("kinds", site.error(None, message, hint))


def _at_station(reader: Reader, site: Site, items: Items, *written: tuple[Atom, Atom | None]) -> None:
    operations, ranges = reader.lists.indices(items, site), []
    for start, end in written:
        first, last = (reader.numbers.whole(atom, site, "a station's number") for atom in (start, end or start))
        if first > last:
            reader.report.error(site.error(end, "this range runs backwards", f"write `{last}..{first}`"))
        ranges.append((first, last))
    merged = [min(ranges)]
    for first, last in sorted(ranges):
        if first > merged[-1][1] + 1:
            merged.append((first, last))
        else:
            merged[-1] = merged[-1][0], max(last, merged[-1][1])
    if operations and len(merged) == 1:
        reader.records["pins"].append(Pin(operations, *merged[0], site.origin()))
    elif operations:
        reader.records["station_lists"].append(StationList(operations, tuple(merged), site.origin()))


def _gap(reader: Reader, site: Site, left: Items, count: Atom, right: Items) -> None:
    _space(reader, site, "gaps", left, right, reader.numbers.whole(count, site, "the number of stations"))


def _wait(reader: Reader, site: Site, left: Items, time: Atom, right: Items) -> None:
    text, ticks = site.value(time)[0].with_unit, reader.numbers.time(time, site)
    if text[-1:].isdigit() and not written_unit(text):
        hint = f"write `{text} stations` for a distance, or `{text} min` for a time"
        reader.numbers.refuse(time, site, "this number needs a unit", hint)
    _space(reader, site, "waits", left, right, ticks)


def _within(reader: Reader, site: Site, left: Items, count: Atom, right: Items) -> None:
    _space(reader, site, "within", left, right, reader.numbers.whole(count, site, "the number of stations", least=0))


def _space(reader: Reader, site: Site, field: str, left: Items, right: Items, value: int) -> None:
    sides = reader.lists.indices(left, site), reader.lists.indices(right, site)
    if all(sides):
        reader.records[field].append(Spacing(*sides, value, site.origin()))


def _max_different(reader: Reader, site: Site, key: Atom, count: Atom) -> None:
    name = f"max different {quote(key.text)} per station"
    most = reader.numbers.whole(count, site, f"`{name}`")
    if reader.once(name, most, site) and _is_known(reader, site, key):
        reader.records["max_different"].append(KeyLimit(key.text, most, site.origin()))


def _max_total(reader: Reader, site: Site, key: Atom, total: Atom) -> None:
    most = Fraction(reader.numbers.decimal(total, site), FINE)
    if reader.once(f"max total {quote(key.text)} per station", most, site) and _is_known(reader, site, key):
        reader.records["max_totals"].append(KeyLimit(key.text, most, site.origin()))


def _cost_per(reader: Reader, site: Site, amount: Atom, key: Atom, only: Atom | None) -> None:
    cost, value = reader.numbers.cost(amount, site), site.value(only)[0].with_unit if only else None
    name = f"cost per {quote(key.text)}" + ("" if value is None else f" = {quote(value)}")
    if reader.once(name, cost, site) and _is_known(reader, site, key):
        if only and _is_own(reader, site):
            reader.lists.selection(key, only, site)
        reader.records["prices"].append(Price(key.text, value, cost, site.origin()))


def _is_known(reader: Reader, site: Site, key: Atom) -> bool:
    """A mistyped key would silently lift a limit or a price, so in the line's own file it is an error."""
    unknown = reader.lists.unknown_key(key, site)
    if unknown and _is_own(reader, site):
        reader.report.error(unknown)
    elif unknown and not site.scope.outer:
        reader.report.warn("key", unknown)
    return unknown is None


def _is_own(reader: Reader, site: Site) -> bool:
    """A template or a shared file may well speak of a key or a value that this line lacks."""
    return site.passage.file == reader.file and not site.scope.outer


RULES: dict[str, Handler] = {
    "precedes": _precedes,
    "same station": _same_station,
    "excludes": _excludes,
    "not all together": _not_all_together,
    "at station": _at_station,
    "gap": _gap,
    "wait": _wait,
    "within": _within,
    "max different": _max_different,
    "max total": _max_total,
    "cost per": _cost_per,
}
