"""One construction: stations are filled in order, each with the best of a few greedy trials."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from heapq import heapify, heappop, heappush
from random import Random

from taktline_backends.heuristics.placers import placer_for
from taktline_backends.heuristics.style import Style
from taktline_backends.heuristics.units import Units
from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design
from taktline_compiler.drafts import Draft, StationRules
from taktline_compiler.problem import Problem

WINDOW = 32
"""How many ready units may fail to fit before a station closes. It keeps a construction linear in the line."""
_FIRST = -1e9
_ADDITIONS_BETWEEN_CHECKS = 64


class Constructor:
    def __init__(self, problem: Problem, rng: Random, stop: Callable[[], bool]) -> None:
        self.problem, self.rng, self.stop = problem, rng, stop
        self.rules = StationRules(problem, problem.takt)
        self.units = Units(self.rules)
        self.placer = placer_for(self.rules, self.units, rng, stop)
        line = problem.line
        reference = (line.reference or {}) if "moves" in (*line.goals, *line.caps) else {}
        homes = [[reference[item] for item in piece.order if item in reference] for piece in self.units.pieces]
        self._homes = [max(numbers, key=numbers.count) if numbers else 0 for numbers in homes]
        self._blame = [0.0] * len(self.units.pieces)
        """Grows for the units that failed constructions left over, so that later ones take them sooner."""
        self._keys: list[float] = []
        self._style = Style({})
        self._prices: dict[str, dict[int, float]] = {}

    def construct(self, style: Style, takt: Fraction | None, trials: int) -> Design | None:
        """A design of the problem within the takt, which is the problem's or a shorter one; none on a dead end."""
        problem, units, placer = self.problem, self.units, self.placer
        if units.hopeless:
            return None
        self._adopt(style)
        self.rules.set_takt(takt)
        keys, pieces = self._keys, units.pieces
        ready: list[tuple[float, int]] = []
        waking: defaultdict[int, list[int]] = defaultdict(list)
        stations, released, done, placed, machines = [], units.first, 0, 0, 0
        for number in range(1, problem.max_stations + 1):
            for unit in released:
                waking[max(number, pieces[unit].earliest)].append(unit)
            for unit in waking.pop(number, ()):
                if not pieces[unit].operations & done:
                    insort(ready, (keys[unit], unit))
            placer.done, placer.number = done, number
            self._empty = self.rules.empty._replace(
                barred=bits(i for i, at in problem.holes.items() if at >> number & 1)
            )
            draft = None if self.stop() else self._best_station(ready, units.quota(number, placed), trials)
            if draft is None:
                break
            stations.append(self.rules.station(draft))
            machines += stations[-1].machines
            if machines > problem.max_machines:
                break
            done |= draft.held
            if done == problem.everything:
                return tuple(stations)
            entered = self._units_in(draft.held)
            placed += len(entered)
            for unit in entered:
                rank = bisect_left(ready, (keys[unit], unit))
                if rank < len(ready) and ready[rank][1] == unit:
                    del ready[rank]
            released = units.released(entered, done)
        for _, unit in ready:
            self._blame[unit] += 0.3
        return None

    def _adopt(self, style: Style) -> None:
        units, prices = self.units, style.prices
        self._style = style
        self._keys = [
            slack - style.bulk * weight - blame + style.noise * self.rng.random()
            for slack, weight, blame in zip(units.slack, units.weights, self._blame, strict=True)
        ]
        if "moves" in prices:
            homes = zip(self._keys, self._homes, units.due, strict=True)
            span = 2.0 * self.problem.max_stations
            self._keys = [(min(home, due) if home else key) + key / span for key, home, due in homes]
        self._prices = defaultdict(lambda: defaultdict(float))
        for goal, weight in prices.items():
            terms = self.problem.charges[goal]
            usual = sum(term.price / (len(self.problem.line.tools) if term.tally == "tool" else 1) for term in terms)
            for term in terms:
                self._prices[term.tally][term.item] += weight * term.price / usual
        self.placer.prices, steps = self._prices["tool"], max(1, min(self.problem.tools_per_station, 4))
        self.placer.overhead = (self._prices["stations"][0] + self._prices["machines"][0]) / steps

    def _units_in(self, operations: int) -> list[int]:
        return list({self.units.unit_of[operation] for operation in members(operations)})

    def _price(self, draft: Draft) -> float:
        prices, tools = self._prices, self.placer.prices
        each = prices["machines"][0] + (sum([tools[step.tool or 0] for step in draft.steps]) if draft.tools else 0)
        price = prices["stations"][0] + self.rules.machines(draft) * each
        for operations, amount in prices["touching stations"].items():
            price += amount * bool(operations & draft.held)
        return price

    def _best_station(self, ready: list[tuple[float, int]], quota: int, trials: int) -> Draft | None:
        units, done = self.units, self.placer.done
        due, urgent = 0, []
        for unit in units.due_at.get(self.placer.number, ()):
            piece = units.pieces[unit]
            if not piece.operations & done:
                due |= piece.operations
                urgent += [] if piece.before & ~done else [(_FIRST, unit)]
        best, best_score = None, 0.0
        for trial in range(trials + 2 if ready else 0):
            if trial >= trials and best:
                break
            self.placer.noise = 1.0 if trial else min(1.0, self._style.noise / 3)
            draft, score = self._trial(ready, urgent, due, quota, spread=trial and self.rng.choice((0.5, 2.0, 6.0)))
            if draft and (best is None or score > best_score):
                best, best_score = draft, score
        return best

    def _trial(
        self, ready: list[tuple[float, int]], urgent: list[tuple[float, int]], due: int, quota: int, spread: float
    ) -> tuple[Draft | None, float]:
        """Fill a station by priority, and return the stage of it that had the best score and all that is due."""
        units, placer, style, keys, chance = self.units, self.placer, self._style, self._keys, self.rng.random
        pieces, number, homes = units.pieces, placer.number, self._homes
        # Neighbours in priority are alike in size, so a sample of the rest is there to fill the gaps.
        candidates = ready[:WINDOW] + ready[: WINDOW - 1 : -1 - len(ready) // WINDOW]
        heap = urgent + [(key + spread * chance(), unit) for key, unit in candidates]
        heapify(heap)
        draft, drawn, taken, worth, lowest = self._empty, WINDOW, 0, 0.0, ready[0][0]
        best, best_score, at_home = None, 0.0, 1 + 4 * style.prices.get("moves", 0.0)

        def waits(unit: int) -> bool:
            return style.patient and homes[unit] > number and bool(draft.held) and units.due[unit] > number

        while heap or (not best and drawn < len(ready)):
            if not heap:
                heap, drawn = [ready[drawn]], drawn + 1
            unit = heappop(heap)[1]
            if pieces[unit].operations & draft.held or waits(unit):
                continue
            if placer.has_free_riders:
                placer.waiting = sum({pieces[other].operations for _, other in heap[: 2 * WINDOW]}) & ~draft.held
            if not (grown := placer.place(draft, pieces[unit])):
                continue
            for _, other in sorted(heap[: 2 * WINDOW])[: quota - taken - 1] if placer.has_free_riders else ():
                if not (pieces[other].operations & grown.held or (style.patient and homes[other] > number)):
                    grown = placer.ride(grown, pieces[other]) or grown
            newly = grown.held ^ draft.held
            entered = [unit] if newly == pieces[unit].operations else self._units_in(newly)
            if taken + len(entered) > quota:
                continue
            draft, taken = grown, taken + len(entered)
            for unit in entered:
                bonus = 1 + style.urgency / (1 + abs(keys[unit] - lowest))
                worth += units.weights[unit] * bonus * (at_home if homes[unit] == number else 1)
            if not due & ~draft.held and (score := worth / self._price(draft)) >= best_score:
                best, best_score = draft, score
            if not taken % _ADDITIONS_BETWEEN_CHECKS and self.stop():
                return None, 0.0
            for key, unit in ready[drawn : drawn + len(entered)]:
                heappush(heap, (key + spread * chance(), unit))
            drawn += len(entered)
            for unit in () if self.rules.simultaneous else units.released(entered, placer.done | draft.held):
                if pieces[unit].earliest <= number:
                    heappush(heap, (_FIRST if units.due[unit] <= number else keys[unit] + spread * chance(), unit))
        return best, best_score
