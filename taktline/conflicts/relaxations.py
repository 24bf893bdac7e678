"""The smallest changes that each, alone, give the whole line a design.

Such a change must ease a statement of every conflict, so only those of one conflict are tried.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from taktline.conflicts.oracle import SECOND, Oracle, compiled_bound
from taktline.conflicts.restating import decimal, demand_at, restated, time_text, with_spacing
from taktline.conflicts.statements import Statement, with_waits_as_gaps, without
from taktline.reports.words import counted
from taktline_compiler.bits import members
from taktline_compiler.line import Limit, Line, Precedence, Spacing, Takt
from taktline_compiler.primitives import Capacity, Count, Distance, Family
from taktline_dsl.limits import MAX_MACHINES_PER_STATION, MAX_WORKERS_PER_STATION
from taktline_dsl.source import Origin

QUESTION, RELAXATION = SECOND // 4, SECOND
"""The most effort, so that a hard relaxation does not hold up an answer that is otherwise ready."""
_FLAGS = {"max_stations": "--max-stations", "machines_per_station": "--max-machines-per-station"}
_ORDINALS = {2: "second", 3: "third", 4: "fourth", 5: "fifth", 6: "sixth"}


class Relaxation(NamedTuple):
    text: str
    origin: Origin | None
    """The statement to change; none if one must be added."""
    smallest: bool = True
    """False if the change works but a smaller one was not ruled out."""
    try_with: str = ""
    """A flag, or the statement as it should read. Empty if the statement or flag is just to be left out."""


class Relaxer(NamedTuple):
    line: Line
    oracle: Oracle

    def relax(self, statement: Statement) -> Iterator[Relaxation]:
        match statement.kind, statement.primitive:
            case "takt", _:
                return self._longer_takt(statement.origin)
            case "operations" | "handling", _:
                return self._shorter_time(statement)
            case "resources", _:
                return self._more_of_a_resource(statement)
            case "average", _:
                return self._higher_peak(statement)
            case "machines_per_station" | "workers_per_station", _:
                return self._more_at_a_station(statement)
            case _, Distance(least=least) as distance if least > 0:
                return self._shorter_gap(statement, distance)
            case _, Count() | Capacity() | Family() | Distance():
                return self._higher_limit(statement)
        return self._dropped(statement.origin)

    def _dropped(self, origin: Origin) -> Iterator[Relaxation]:
        if self.oracle.has_design(without(self.line, {origin}), QUESTION):
            used_at = f" for the feature on line {origin.used_at[-1].line}" if origin.used_at else ""
            yield Relaxation(f"dropping `{' '.join(origin.text.split())}`{used_at}", origin)

    def _longer_takt(self, origin: Origin) -> Iterator[Relaxation]:
        """Also as the demand and the availability that give it."""
        line = self.line
        for ticks, smallest in self._least_takt(origin):
            shown = time_text(line, ticks, math.ceil)
            yield Relaxation(
                f"a takt of {shown}", origin, smallest, f"--takt {shown.removesuffix(' s').replace(' ', '')}"
            )
            stretch = ticks / (line.takt.ticks if line.takt else 1)
            if demand := demand_at(origin, stretch):
                yield Relaxation(f"a demand of {demand}", origin, smallest, f'--demand "{demand}"')
            stated = line.stated_at.get("availability")
            if stated and line.availability * stretch <= 1 and not origin.text.startswith("--takt"):
                share = f"{decimal(Fraction(math.ceil(1000 * line.availability * stretch), 10))}%"
                yield Relaxation(
                    f"an availability of {share}", stated, smallest, restated(stated, "availability", share)
                )

    def _least_takt(self, origin: Origin) -> Iterator[tuple[Fraction, bool]]:
        """The compiler's bound is often enough, as when one operation is too long, and is much quicker to check."""
        line, unlimited = self.line, without(self.line, {origin})
        bound = Fraction(compiled_bound(unlimited, "takt"))
        if bound and self.oracle.has_design(replace(line, takt=Takt(bound, origin)), QUESTION):
            yield bound, True
            return
        found = self.oracle.least(unlimited, "takt", RELAXATION)
        if not found.values:
            return
        least, proven = Fraction(found.values[0]), found.status == "optimal"
        if not line.waits:
            yield least, proven
            return
        # Without the takt, waits took their fewest stations. They take one more below each fraction 1/n of their time.
        steps = {Fraction(wait.value, parts) for wait in line.waits for parts in range(1, len(line.operations))}
        takts = sorted(takt for takt in steps | {least} if takt >= least and takt)
        for index, first in self._nearest(lambda i: replace(line, takt=Takt(takts[i], origin)), range(len(takts))):
            # From the step before up to this one, the loads alone decide.
            step = takts[max(0, index - 1)]
            below = self.oracle.least(replace(with_waits_as_gaps(line, step), takt=None), "takt", RELAXATION)
            least = max(step, min([takts[index], *map(Fraction, below.values)]))
            yield least, proven and first and below.status in ("optimal", "infeasible")

    def _higher_limit(self, statement: Statement) -> Iterator[Relaxation]:
        """Whatever the statement, its record's `value` is the amount that its primitive allows."""
        origin, kind, _, limit = statement
        unit = limit.unit if isinstance(limit, Capacity) else 1
        now = int(self._record(statement).value / unit)
        most = sum(limit.weights) if isinstance(limit, Capacity) else self._most_machines
        for amount, smallest in self._nearest(
            lambda amount: self._changed(statement, value=amount if unit == 1 else amount * unit),
            range(now + 1, most + 1),
        ):
            shown = decimal(Fraction(amount * unit))
            if isinstance(limit, Capacity | Family):
                text = limit.phrase.replace("{}", shown)
            elif isinstance(limit, Count) and limit.of in ("stations", "machines"):
                more = f"one more {limit.of[:-1]}" if amount == now + 1 else f"{amount - now} more {limit.of}"
                text = f"{more} ({amount} in all)"
            else:
                text = (
                    f"{amount} blocks per station"
                    if isinstance(limit, Count)
                    else f"a distance of up to {counted(amount, 'station')}"
                )
            as_stated = restated(origin, "stations?|machines|within", shown)
            yield Relaxation(text, origin, smallest, f"{_FLAGS[kind]} {amount}" if kind in _FLAGS else as_stated)

    def _more_at_a_station(self, statement: Statement) -> Iterator[Relaxation]:
        """These limits are there even when no statement sets them."""
        line, kind = self.line, statement.kind
        stated, of_machines = getattr(line, kind), kind == "machines_per_station"
        now = stated.value if stated else 1 if of_machines else line.crew_size
        most = MAX_MACHINES_PER_STATION if of_machines else len(line.sides) or MAX_WORKERS_PER_STATION

        def raised(amount: int) -> Line:
            change: dict[str, Any] = {kind: Limit(amount, statement.origin)}
            return replace(line, **change)

        for amount, smallest in self._nearest(raised, range(now + 1, most + 1)):
            text, try_with = f"{amount} machines per station", f"--max-machines-per-station {amount}"
            if not of_machines:
                ordinal = _ORDINALS.get(amount) if amount == now + 1 else None
                text = f"a {ordinal} worker a station" if ordinal else f"{amount} workers a station"
                try_with = f"max workers per station {amount}"
            yield Relaxation(text, stated and stated.origin, smallest, try_with)

    def _more_of_a_resource(self, statement: Statement) -> Iterator[Relaxation]:
        origin, (name, _, now, *_) = statement.origin, self._record(statement)
        if now is None:
            return
        most = self._most_machines
        for count, smallest in self._nearest(
            lambda count: self._changed(statement, most=count), range(now + 1, most + 1)
        ):
            if origin.text.startswith("--"):
                yield Relaxation(f"`{name}` back{f', with a count of {count}' * (count > 1)}", origin, smallest)
            else:
                text = f"{'one' if count == now + 1 else count - now} more `{name}` ({count} in all)"
                yield Relaxation(text, origin, smallest, restated(origin, "count", str(count)))

    def _higher_peak(self, statement: Statement) -> Iterator[Relaxation]:
        origin, now = statement.origin, int(100 * self._record(statement).peak)
        for percent, smallest in self._nearest(
            lambda p: self._changed(statement, peak=Fraction(p, 100)), range(now + 1, 10**5)
        ):
            yield Relaxation(f"a peak of {percent}%", origin, smallest, restated(origin, "peak", f"{percent}%"))

    def _shorter_gap(self, statement: Statement, distance: Distance) -> Iterator[Relaxation]:
        """At no stations the order remains. Only if that is still too much is the whole statement dropped."""
        origin, rest, takt = statement.origin, without(self.line, {statement.origin}), self.line.takt
        left, right = tuple(members(distance.left)), tuple(members(distance.right))

        def spaced(stations: int) -> Line:
            if not stations:
                return replace(rest, precedences=(*rest.precedences, Precedence(left, right, origin)))
            return replace(rest, gaps=(*rest.gaps, Spacing(left, right, stations, origin)))

        found = list(self._nearest(spaced, range(min(distance.least, len(self.line.operations)))[::-1]))
        for stations, smallest in found:
            amount = f"{stations} station" + "s" * (stations > 1)
            text = f"a distance of {amount}" if stations else "no distance, only the order"
            if statement.kind == "waits" and stations > 1 and takt:
                amount = time_text(self.line, (stations - 1) * takt.ticks, math.floor)
                text = f"a wait of {amount}"
            yield Relaxation(text, origin, smallest, with_spacing(origin, amount if stations else None))
        if not found:
            yield from self._dropped(origin)

    def _shorter_time(self, statement: Statement) -> Iterator[Relaxation]:
        origin, record = statement.origin, self._record(statement)
        field = "value" if statement.kind == "handling" else "time"
        now = getattr(record, field) or 1
        for ticks, smallest in self._nearest(
            lambda ticks: self._changed(statement, **{field: ticks}), range(now - 1, 0, -1)
        ):
            shown = time_text(self.line, Fraction(ticks), math.floor)
            text = f"a time of {shown} for {record.name}" if field == "time" else f"a handling time of {shown}"
            yield Relaxation(text, origin, smallest, restated(origin, "time", shown))

    @property
    def _most_machines(self) -> int:
        """No design has more, nor more stations, tools or values."""
        per_station = self.line.machines_per_station
        return len(self.line.operations) * (per_station.value if per_station else 1)

    def _record(self, statement: Statement) -> Any:
        stated = getattr(self.line, statement.kind)
        return next(each for each in stated if each.origin == statement.origin) if type(stated) is tuple else stated

    def _changed(self, statement: Statement, **fields: Any) -> Line:
        stated, record = getattr(self.line, statement.kind), self._record(statement)
        new = record._replace(**fields)
        change: dict[str, Any] = {
            statement.kind: new if stated is record else tuple(new if each is record else each for each in stated)
        }
        return replace(self.line, **change)

    def _nearest(self, changed: Callable[[int], Line], amounts: range) -> Iterator[tuple[int, bool]]:
        """The first of these amounts that gives a design, if one is found, and whether it is proven the first.

        Each eases the line more than the one before. The change is doubled until it works, then bisected.
        """
        refuted, passed, enough, last_works, left = 0, 0, None, None, self.oracle.budget(RELAXATION)
        while passed + 1 != enough and passed < len(amounts) and (left() or (last_works and enough is None)):
            change = min(len(amounts), 2 * passed + 1) if enough is None else (passed + enough) // 2
            works = self.oracle.has_design(changed(amounts[change - 1]), QUESTION)
            if works:
                enough = change
            elif change == 1 and (last_works := self.oracle.has_design(changed(amounts[-1]), QUESTION)) is False:
                return
            else:
                refuted, passed = change if works is False else refuted, change
        if enough is not None:
            yield amounts[enough - 1], refuted + 1 == enough
