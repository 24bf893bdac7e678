"""The smallest changes that each, alone, give the whole line a design.

Such a change must ease a statement of every conflict, so only those of one conflict are tried.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from taktline.conflicts.oracle import compiled_bound, has_design, least, share_of_time
from taktline.conflicts.statements import Statement, with_any_machines_per_station, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Goal, Limit, Line, Takt
from taktline_dsl.source import Origin

_PER_STATION = {
    "machines_per_station": "{} machines per station",
    "operations_per_station": "{} operations per station",
    "tools_per_station": "{} blocks per station",
    "size_per_station": "a size of {} per station",
}


class Relaxation(NamedTuple):
    text: str
    origin: Origin | None
    """The statement to change; none if one must be added."""
    smallest: bool = True
    """False if the change works but time ran out before a smaller one was ruled out."""


class Attempt(NamedTuple):
    """Looks for one relaxation of a line until the deadline."""

    line: Line
    settings: Settings
    deadline: float

    def relax(self, kind: str, statement: Statement) -> Relaxation | None:
        if kind == "takt":
            return self._longer_takt(statement.origin)
        if kind in ("max_stations", "max_machines"):
            return self._more_in_all("stations" if kind == "max_stations" else "machines", getattr(self.line, kind))
        if kind in _PER_STATION:
            return self._more_per_station(kind, statement.origin)
        if kind == "operations":
            return self._shorter_operation(*statement.operations)
        if self._works(without(self.line, {statement.origin})):
            return Relaxation(f"dropping {self._described(statement)}", statement.origin)
        return None

    def _works(self, line: Line) -> bool | None:
        return has_design(line, self.settings, self.deadline)

    def _longer_takt(self, origin: Origin) -> Relaxation | None:
        """The compiler's bound is often enough, as when one operation is too long, and is much quicker to check."""
        unlimited = without(self.line, {origin})
        if bound := compiled_bound(unlimited, "takt"):
            at_bound = replace(self.line, takt=Takt(Fraction(bound), origin))
            if has_design(at_bound, self.settings, share_of_time(self.deadline, 0.5)):
                return Relaxation(f"a takt of {self._seconds(bound)}", origin)
        found = least(unlimited, "takt", self.settings, self.deadline)
        if not found.values:
            return None
        return Relaxation(f"a takt of {self._seconds(found.values[0])}", origin, found.status == "optimal")

    def _more_in_all(self, goal: Goal, limit: Limit) -> Relaxation | None:
        found = least(without(self.line, {limit.origin}), goal, self.settings, self.deadline)
        if not found.values:
            return None
        extra = found.values[0] - limit.value
        more = f"one more {goal.removesuffix('s')}" if extra == 1 else f"{extra} more {goal}"
        return Relaxation(f"{more} ({found.values[0]} in all)", limit.origin, extra == 1 or found.status == "optimal")

    def _more_per_station(self, kind: str, origin: Origin) -> Relaxation | None:
        line = self.line
        stated: Limit | None = getattr(line, kind)
        now = stated.value if stated else 1
        unlimited = with_any_machines_per_station(line) if kind == "machines_per_station" else without(line, {origin})

        def raised(extra: int) -> Line:
            change: dict[str, Any] = {kind: Limit(now + extra, origin)}
            return replace(line, **change)

        if self._works(unlimited) and (found := self._least_change(raised, most=1 << 40)):
            return Relaxation(_PER_STATION[kind].format(now + found[0]), stated and stated.origin, found[1])
        return None

    def _shorter_operation(self, index: int) -> Relaxation | None:
        operations, time = list(self.line.operations), self.line.operations[index].time or 0

        def shortened(cut: int) -> Line:
            operations[index] = operations[index]._replace(time=time - cut)
            return replace(self.line, operations=tuple(operations))

        if time > 1 and self._works(shortened(time - 1)) and (found := self._least_change(shortened, most=time - 1)):
            text = f"a time of {self._seconds(time - found[0])} for {operations[index].name}"
            return Relaxation(text, operations[index].origin, found[1])
        return None

    def _least_change(self, changed: Callable[[int], Line], most: int) -> tuple[int, bool] | None:
        """Doubles the change until it works, then bisects. Returns it, and whether it is proven least."""
        too_little, enough = 0, None
        while too_little + 1 != enough and too_little < most:
            change = min(most, 2 * too_little + 1) if enough is None else (too_little + enough) // 2
            works = self._works(changed(change))
            if works is None:
                break
            too_little, enough = (too_little, change) if works else (change, enough)
        return None if enough is None else (enough, too_little + 1 == enough)

    def _seconds(self, ticks: int | Fraction) -> str:
        """Exact if it is a short decimal; else rounded up, so that the takt shown works."""
        seconds = Fraction(ticks) / self.line.ticks_per_second
        places = next((n for n in range(13) if (seconds * 10**n).denominator == 1), None)
        if places is None:
            places = max(3, len(str(self.line.ticks_per_second)))
        return f"{Decimal(math.ceil(seconds * 10**places)).scaleb(-places):f} s"

    def _described(self, statement: Statement) -> str:
        text, used_at = " ".join(statement.origin.text.split()), statement.origin.used_at
        return f"`{text}`" + (f" for the feature on line {used_at[-1].line}" if used_at else "")
