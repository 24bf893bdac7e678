"""Every efficient trade-off between two goals.

One goal is capped and the other is minimised, then the capped one. The run at a cap that ends with the capped goal at
some value settles every cap from that value up to its own, so the front is whole once all caps are settled.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from taktline.designs.named import Station
from taktline.errors import OptionError
from taktline.lines.overrides import Names, overridden
from taktline.lines.units import amount, stated_takt
from taktline.reports.wording import Wording
from taktline.results.records import document
from taktline.solving.choice import check_scope, choose
from taktline.solving.options import Options
from taktline.whatif.caps import CAPPED_BY_PREFERENCE, capped, just_below
from taktline.whatif.pool import Answer, WorkersLost, open_pool
from taktline.whatif.workers import Workers
from taktline_backends.protocol import Method
from taktline_compiler.line import GOALS, Goal, Line, Value

MOST_FAILURES = 2
Cap = Value | float
"""Infinite for the run without one; its negative marks the run that minimises the capped goal first."""


@dataclass(frozen=True)
class Point:
    """A design that no other one found beats. If `proven`, none exists that does."""

    values: dict[str, float]
    proven: bool
    stations: tuple[Station, ...]


@dataclass(frozen=True, kw_only=True)
class Front:
    """`points` rise in the first goal. If `complete`, all are proven and none is missing."""

    line: str
    goals: tuple[str, ...]
    complete: bool
    points: tuple[Point, ...]
    notices: tuple[str, ...]
    interrupted: bool

    def to_dict(self) -> dict[str, Any]:
        """What `pareto --json` prints."""
        return document(self)


def with_two_goals(line: Line, goals: Names | None) -> Line:
    """By default the line's first two goals, or its only one against the takt."""
    if goals is None:
        several = line.machines_per_station and line.machines_per_station.value > 1
        alone = ("machines" if several else "stations") if line.goals[0] == "takt" else line.goals[0]
        goals = line.goals[:2] if len(line.goals) > 1 else (alone, "takt")
        if len(line.goals) == 1 and stated_takt(line) is None and not any(each.time for each in line.operations):
            raise OptionError("this line has one goal and no times; name two goals, as in --minimize cost,stations")
    line = overridden(line, minimize=goals)
    if len(line.goals) != 2:
        raise OptionError(f"a trade-off is between two goals, not {len(line.goals)}: say --minimize stations,takt")
    return line


def trace_front(line: Line, options: Options, workers: Workers, progress: Callable[[Front], None]) -> Front:
    search, interrupted = _Search(line), True
    _check_method(choose(options), line, [search.line_for(cap) for cap in (math.inf, -math.inf, 1)])
    with suppress(KeyboardInterrupt, WorkersLost), open_pool(workers, options) as pool:
        while True:
            while pool.has_room and (next_cap := search.next_cap(list(pool.running.values()))) is not None:
                pool.submit(next_cap, search.line_for(next_cap))
            if not pool.running:
                break
            search.record(*pool.next())
            progress(front := search.front(interrupted=False))
            if front.complete:
                break
        interrupted = False
    return search.front(interrupted)


def _check_method(method: Method, line: Line, runs: Sequence[Line]) -> None:
    """The runs have goals and caps that the user never wrote, so a refusal of those must not quote them."""
    orders = [line.goals, line.goals[::-1], *((goal,) for goal in GOALS)]
    if all(method.obstacle(replace(line, goals=goals)) for goals in orders):
        check_scope(method, line)
    if any(map(method.obstacle, runs)):
        raise OptionError(
            f"the method `{method.name}` cannot trade {line.goals[0]} against {line.goals[1]}: that needs one that "
            "takes these goals in either order and under a cap, as the default method does"
        )


class _Search:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.limited: Goal = min(line.goals, key=CAPPED_BY_PREFERENCE.index)
        self.free: Goal = next(goal for goal in line.goals if goal != self.limited)
        self._settled: list[tuple[Cap, Cap, bool]] = []
        """The lowest and highest cap that each run answered, and whether by a proof."""
        self._found: dict[tuple[Value, Value], tuple[bool, tuple[Station, ...]]] = {}
        """By the values of the free and the limited goal."""
        self._tried: set[Cap] = set()
        self._failed: list[Cap] = []
        self._notices: dict[str, None] = {}

    def line_for(self, cap: Cap) -> Line:
        line = replace(self.line, goals=(self.limited, self.free) if cap == -math.inf else (self.free, self.limited))
        return line if isinstance(cap, float) else capped(line, self.limited, cap)

    def next_cap(self, running: list[Cap]) -> Cap | None:
        """First both ends; then the top of each gap; then, to keep idle workers busy, the middle of the widest."""
        gaps = [(low, high) for low, high in self._gaps(proven_only=False) if not isinstance(high, float)]
        candidates: list[Cap] = [math.inf, -math.inf, *(high for _, high in gaps)]
        for low, high in sorted(gaps, key=lambda gap: gap[0] - gap[1]):
            if not isinstance(low, float):
                marks = sorted({low, high, *(cap for cap in running if low < cap < high)})
                under, over = max(pairwise(marks), key=lambda pair: pair[1] - pair[0])
                middle = math.floor((under + over) / 2)
                # A gap whose runs keep failing is given up.
                if under < middle and sum(low < cap <= high for cap in self._failed) < MOST_FAILURES:
                    candidates.append(middle)
        cap = next((cap for cap in candidates if cap not in self._tried), None)
        if cap is not None:
            self._tried.add(cap)
        return cap

    def record(self, cap: Cap, answer: Answer) -> None:
        result, values, error = answer
        self._notices |= dict.fromkeys(result.notices if result else ())
        if result is None or result.status == "unknown":
            self._failed.append(cap)
            self._notices[f"the run {self._named(cap)} failed: {error or 'no design was found in time'}"] = None
        elif result.status == "infeasible":
            self._settled.append((-math.inf, math.inf if isinstance(cap, float) else cap, True))
        else:
            free, limited = values[::-1] if cap == -math.inf else values
            proven = result.status == "optimal"
            self._settled.append((-math.inf, limited, proven) if cap == -math.inf else (limited, cap, proven))
            if proven or (free, limited) not in self._found:
                self._found[free, limited] = proven, result.stations

    def is_complete(self) -> bool:
        return next(self._gaps(proven_only=True), None) is None

    def front(self, interrupted: bool) -> Front:
        points: list[Point] = []
        least: Cap = math.inf
        for (free, limited), (proven, stations) in sorted(self._found.items()):
            if limited < least:
                least, exact = limited, {self.free: free, self.limited: limited}
                points.append(
                    Point({goal: amount(self.line, goal, exact[goal]) for goal in self.line.goals}, proven, stations)
                )
        return Front(
            line=self.line.title,
            goals=self.line.goals,
            complete=self.is_complete(),
            points=tuple(points if self.line.goals[0] == self.free else reversed(points)),
            notices=tuple(self._notices),
            interrupted=interrupted,
        )

    def _gaps(self, proven_only: bool) -> Iterator[tuple[Cap, Cap]]:
        """The caps that are not settled: those above the first of a pair, up to its second."""
        least = 1 if self.limited in ("stations", "machines", "workers") else 0
        reached: Cap = -math.inf
        for low, high, proven in sorted(self._settled):
            if proven or not proven_only:
                below = low if isinstance(low, float) else just_below(self.line, self.limited, low)
                if below > reached and below >= least:
                    yield reached, below
                reached = max(reached, high)
        if reached < math.inf:
            yield reached, math.inf

    def _named(self, cap: Cap) -> str:
        if isinstance(cap, float):
            return f"for the least {self.free if cap > 0 else self.limited}"
        return f"capped at {Wording(self.line).goals({self.limited: amount(self.line, self.limited, cap)})}"
