"""One construction: stations are filled in order, and a dead end takes some of them back."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from random import Random

from taktline_backends.heuristics.filling import Filler, Situation
from taktline_backends.heuristics.prices import Prices
from taktline_backends.heuristics.spacing import Spacing
from taktline_backends.heuristics.stock import Stock
from taktline_backends.heuristics.style import Style
from taktline_backends.heuristics.units import Units
from taktline_compiler.design import Design
from taktline_compiler.drafts import Draft, StationRules
from taktline_compiler.problem import Problem


class Constructor:
    def __init__(self, problem: Problem, rng: Random, stop: Callable[[], bool]) -> None:
        self.problem, self.rng, self.stop = problem, rng, stop
        self.rules = StationRules(problem, problem.takt)
        self.units = Units(self.rules)
        self.spacing, self.stock = Spacing(self.units), Stock(self.units)
        self.filler = Filler(self.rules, self.units, self.spacing, rng, stop)
        self._blame = [0.0] * len(self.units.pieces)
        """Grows for the units that failed constructions left over, so that later ones take them sooner."""

    def construct(self, style: Style, takt: Fraction | None, trials: int) -> Design | None:
        """A design of the problem within the takt, which is the problem's or a shorter one; none on a dead end."""
        if takt != self.rules.takt:
            self.rules.set_takt(takt)
        drafts: list[Draft] = []
        for _ in range(0 if self.units.hopeless else 1 + style.retreats):
            if self._extend(drafts, style, trials):
                return tuple(map(self.rules.station, drafts))
            if self.stop():
                break
            del drafts[-1 - int(len(drafts) * self.rng.random() ** 3) - self.rng.randrange(3) :]
            style = style._replace(noise=max(style.noise, 1.0))
        return None

    def _extend(self, drafts: list[Draft], style: Style, trials: int) -> bool:
        """Add stations to those given. Returns whether they make a line."""
        problem, units, pieces = self.problem, self.units, self.units.pieces
        keys, prices = self._keys(style), Prices(problem, style.prices)
        self.spacing.restart()
        self.stock.restart()
        ready: list[tuple[float, int]] = []
        waking: defaultdict[int, list[int]] = defaultdict(list)
        released, done, placed, spare, home = units.first, 0, 0, problem.max_machines, 0
        for number in range(1, problem.max_stations + 1):
            for unit in released:
                waking[max(number, pieces[unit].earliest)].append(unit)
            for unit in waking.pop(number, ()):
                if not pieces[unit].operations & done:
                    insort(ready, (keys[unit], unit))
            home = self._next_home(home, done, style.spill) if style.spill else number
            if number > len(drafts):
                demands = self.spacing.demands(number, done, style.caution)
                due = demands.due | units.due_at.get(number, 0) & ~done
                demands = demands._replace(early=demands.early & ~due, due=due, pressing=demands.pressing | due)
                at = Situation(
                    style, prices, keys, ready, number, home, done, units.quota(number, placed), spare, demands
                )
                if (
                    self.stop()
                    or not spare
                    or not (best := self.filler.best_station(at, self.stock.offers(done), trials))
                ):
                    for unit in units.among(due):
                        self._blame[unit] += 1
                    break
                drafts.append(best)
            draft = drafts[number - 1]
            done |= draft.held
            if done == problem.everything:
                return True
            machines = self.rules.machines(draft)
            spare -= machines
            prices.pay(draft, machines)
            self.stock.take(draft.pace.mode, machines)
            self.spacing.close(number, draft.held)
            entered = units.among(draft.held)
            placed += len(entered)
            for unit in entered:
                rank = bisect_left(ready, (keys[unit], unit))
                if rank < len(ready) and ready[rank][1] == unit:
                    del ready[rank]
            released = units.released(entered, done)
        for _, unit in ready:
            self._blame[unit] += 0.3
        return False

    def _keys(self, style: Style) -> list[float]:
        units = self.units
        keys = [
            slack - style.bulk * weight - blame + style.noise * self.rng.random()
            for slack, weight, blame in zip(units.slack, units.weights, self._blame, strict=True)
        ]
        if style.loyalty == 1:
            return keys
        homes, span = zip(keys, units.homes, units.due, strict=True), 2.0 * self.problem.max_stations
        return [(min(home, due) if home else key) + key / span for key, home, due in homes]

    def _next_home(self, home: int, done: int, spill: float) -> int:
        """The next earlier station with work left; the same again, as an inserted station, if much has spilled over."""
        left = [(number, operations & ~done) for number, operations in self.units.at_home if operations & ~done]
        if self.units.share_of(sum(operations for number, operations in left if number <= home)) > spill:
            return home
        return next((number for number, _ in left if number > home), home)
