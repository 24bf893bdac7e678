"""Fills one station: the best of a few greedy trials, over its modes and sizes of crew."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from math import inf
from random import Random
from typing import NamedTuple

from taktline_backends.heuristics.crews import CrewPlacer
from taktline_backends.heuristics.placers import BlockPlacer, EquipmentPlacer, Placer, SetupPlacer
from taktline_backends.heuristics.prices import Prices
from taktline_backends.heuristics.spacing import Demands, Spacing
from taktline_backends.heuristics.stock import Offer
from taktline_backends.heuristics.style import Style
from taktline_backends.heuristics.units import Units
from taktline_compiler.drafts import Draft, StationRules

WINDOW = 32
"""How many ready units may fail to fit before a station closes. It keeps a construction linear in the line."""
_FIRST = -1e9
_ADDITIONS_BETWEEN_CHECKS = 64
_MOST_OPENINGS = 24
_OPENINGS_TRIED_AGAIN = 2
_FRICTION_OF_WAITING = 20


class Situation(NamedTuple):
    """Where a construction stands."""

    style: Style
    prices: Prices
    keys: list[float]
    """Per unit; the lowest goes first."""
    ready: list[tuple[float, int]]
    """In order of key."""
    number: int
    home: int
    """The station of the earlier design that this one stands for."""
    done: int
    quota: int
    machines: int
    """The most units and machines that it may take."""
    demands: Demands


class Filler:
    def __init__(self, rules: StationRules, units: Units, spacing: Spacing, rng: Random, stop: Callable[[], bool]):
        self.rules, self.units, self.spacing, self.rng, self.stop = rules, units, spacing, rng, stop
        problem = rules.problem
        crews = problem.workers_per_station > 1 or problem.side_reach
        plain = CrewPlacer if crews else SetupPlacer if problem.has_setups else Placer
        kinds: dict[str, type[Placer]] = {"plain": plain, "blocks": BlockPlacer, "equipment": EquipmentPlacer}
        self.placer = kinds[problem.line.tooling](rules, units, rng, stop)
        self._has_friction = bool(crews) or any(units.kin)

    def best_station(self, at: Situation, offers: Sequence[Offer], trials: int) -> Draft | None:
        """If the trials find none, two more throw caution away."""
        placer, problem, rng = self.placer, self.rules.problem, self.rng
        placer.done, placer.number, placer.prices = at.done, at.number, at.prices.tools
        placer.overhead = (at.prices.station + at.prices.machine) / max(1, min(problem.tools_per_station, 4))
        openings = [(offer, crew) for offer in offers for crew in range(problem.workers_per_station, 0, -1)]
        best, best_score = None, -inf
        for trial in range(trials + 2 if at.ready else 0):
            if trial >= trials and best:
                break
            placer.noise = 1.0 if trial else min(1.0, at.style.noise / 3)
            spread, scores = trial and rng.choice((0.5, 2.0, 6.0)), list[float]()
            barred = at.demands.barred | (at.demands.early if trial < trials else 0)
            if len(openings) > _MOST_OPENINGS:
                rng.shuffle(openings)
            for offer, placer.crew in openings:
                if len(scores) >= _MOST_OPENINGS and (best or self.stop()):
                    break
                empty = self.rules.opened(offer.mode, min(offer.machines, at.machines), barred)
                draft, score = self._trial(at, offer, empty, spread)
                scores.append(score)
                if score > best_score:
                    best, best_score = draft, score
            if best and len(openings) > _OPENINGS_TRIED_AGAIN:
                ranks = sorted(range(len(scores)), key=scores.__getitem__)
                openings = [openings[rank] for rank in ranks[-_OPENINGS_TRIED_AGAIN:]]
        return best

    def _trial(self, at: Situation, offer: Offer, draft: Draft, spread: float) -> tuple[Draft | None, float]:
        """Fill a station by priority, and return the stage of it that had the best score and all that is due."""
        style, _, keys, ready, number, home, done, quota, _, (_, _, due, pressing) = at
        units, placer, chance, slowness = self.units, self.placer, self.rng.random, offer.slowness
        pieces, homes, barred = units.pieces, units.homes, draft.barred

        def entry(unit: int) -> tuple[float, int]:
            key = keys[unit] + spread * chance()
            if slowness and not pieces[unit].operations & barred:
                key += style.aptitude * slowness(unit)
            if pieces[unit].operations & pressing:
                key += _FIRST if pieces[unit].operations & due else _FIRST / 2
            return key, unit

        def waits(unit: int) -> bool:
            return homes[unit] > home and bool(draft.held) and not pieces[unit].operations & pressing

        # Neighbours in priority are alike in size, so a sample of the rest is there to fill the gaps.
        heap = [entry(unit) for _, unit in ready[:WINDOW] + ready[: WINDOW - 1 : -1 - len(ready) // WINDOW]]
        heap += [entry(unit) for unit in units.among(pressing) if units.is_ready(unit, done, number)]
        heapify(heap)
        drawn, taken, worth, lowest, put_off = WINDOW, 0, -offer.regret, ready[0][0], set[int]()
        best, best_score = None, -inf
        while heap or (not best and drawn < len(ready)):
            if not heap:
                heap, drawn = [ready[drawn]], drawn + 1
            key, unit = heappop(heap)
            if pieces[unit].operations & (draft.held | barred) or (style.patient and waits(unit)):
                continue
            if placer.has_free_riders:
                placer.waiting = sum({pieces[other].operations for _, other in heap[: 2 * WINDOW]}) & ~draft.held
            if not (grown := placer.place(draft, pieces[unit])):
                continue
            if self._has_friction and unit not in put_off and (friction := self._friction(draft, unit)):
                put_off.add(unit)
                heappush(heap, (key + style.thrift * friction, unit))
                continue
            for _, other in sorted(heap[: 2 * WINDOW])[: quota - taken - 1] if placer.has_free_riders else ():
                if not (pieces[other].operations & grown.held or (style.patient and homes[other] > home)):
                    grown = placer.ride(grown, pieces[other]) or grown
            newly = grown.held ^ draft.held
            entered = [unit] if newly == pieces[unit].operations else units.among(newly)
            if taken + len(entered) > quota:
                continue
            draft, taken = grown, taken + len(entered)
            for unit in entered:
                bonus = 1 + style.urgency / (1 + abs(keys[unit] - lowest))
                if pressing and pieces[unit].operations & pressing:
                    bonus += 1
                worth += offer.worth(unit) * bonus * (style.loyalty if homes[unit] == home else 1)
            if not due & ~draft.held and (score := self._score(at, offer, draft, worth, best_score)) > -inf:
                best, best_score = draft, score
            if not taken % _ADDITIONS_BETWEEN_CHECKS and self.stop():
                return None, -inf
            for _, unit in ready[drawn : drawn + len(entered)]:
                heappush(heap, entry(unit))
            drawn += len(entered)
            for unit in () if self.rules.simultaneous else units.released(entered, done | draft.held):
                if pieces[unit].earliest <= number:
                    heappush(heap, entry(unit))
        return best, best_score

    def _friction(self, draft: Draft, unit: int) -> float:
        """Why the unit should let others go first: it brings a new tool or the like, or made a worker wait."""
        new = sum([not each & draft.held for each in self.units.kin[unit]]) if draft.held else 0
        return new + _FRICTION_OF_WAITING * self.placer.waited

    def _score(self, at: Situation, offer: Offer, draft: Draft, worth: float, to_beat: float) -> float:
        """Work for its price; minus infinity if that is too little, or if the line could not go on."""
        machines = draft.pace.machines(draft.loads, draft.held)
        price = at.prices.of(draft, machines)
        if at.style.whim:
            price *= 1 + at.style.whim * self.rng.random() ** 2
        if offer.slowness and (stranded := offer.sole & ~draft.held):
            price *= 1 + min(4, 4 * self.units.share_of(stranded) / offer.machines) * (offer.machines < at.machines)
        score = worth / price if worth > 0 else worth * price
        if score < to_beat or (machines == offer.machines and offer.sole & ~draft.held):
            return -inf
        return score if self.spacing.allows(at.number, at.done, draft.held) else -inf
