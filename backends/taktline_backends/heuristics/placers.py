"""How a unit's operations get their steps in a station: one way for each kind of line."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from random import Random

from taktline_backends.heuristics.units import Units
from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Step
from taktline_compiler.drafts import Catalogue, Draft, Piece, StationRules

_INSERTION_DEPTH = 12
"""How far from a station's end an operation may be inserted."""
_COVER_TRIES = 60
_ENOUGH_CHOICES = 16
_LONG_PIECE = 32
"""Beyond this many steps for one piece, the clock is read at each."""


class Placer:
    """For plain operations without setups."""

    has_free_riders = False
    """Whether `ride` can ever succeed."""

    def __init__(self, rules: StationRules, units: Units, rng: Random, stop: Callable[[], bool]) -> None:
        self.rules, self.rng, self.stop, self.problem = rules, rng, stop, rules.problem
        self.done = 0
        self.number = 1
        self.waiting = 0
        """The operations of earlier stations, this station's number, and the operations that could come next."""
        self.noise = 0.0
        self.crew = 1
        self.waited = 0.0
        """The most workers, and the share of the station's time for which the last piece kept one waiting."""
        self.prices: dict[int, float] = {}
        self.overhead = 1.0
        """What a step costs: its tool, and its share of the station."""

    def place(self, draft: Draft, piece: Piece) -> Draft | None:
        """The draft with the piece, whose predecessors are placed; none if it does not fit."""
        grown = self.rules.admit(draft, piece)
        for count, operation in enumerate(piece.order):
            if grown is None or (count > _LONG_PIECE and self.stop()):
                return None
            grown = self._step(grown, operation)
        return grown if grown and grown.pace.fits(grown.loads, grown.held) else None

    def ride(self, draft: Draft, piece: Piece) -> Draft | None:
        """As `place`, but within the steps that the draft has."""
        return None

    def _step(self, draft: Draft, operation: int) -> Draft | None:
        return self.rules.append(draft, Step((operation,)), 1 << operation, self.problem.times[operation])

    def _jitter(self) -> float:
        return 1 + self.noise * self.rng.random()


class SetupPlacer(Placer):
    """Inserts each operation where it adds the least setup time."""

    def __init__(self, rules: StationRules, units: Units, rng: Random, stop: Callable[[], bool]) -> None:
        super().__init__(rules, units, rng, stop)
        line = self.problem.line
        self._setup, self._return = (lru_cache(1 << 16)(between) for between in (line.setup, line.return_setup))

    def place(self, draft: Draft, piece: Piece) -> Draft | None:
        """An operation seldom saves more setup than it adds, so one whose time alone is too much is not tried."""
        if len(draft.loads) == 1 and draft.loads[0] + self.problem.times[piece.order[0]] > draft.pace.capacity:
            return None
        return super().place(draft, piece)

    def _step(self, draft: Draft, operation: int) -> Draft | None:
        problem, steps = self.problem, draft.steps
        order = [step.operations[0] for step in steps]
        lowest, before = len(order), problem.before[operation]
        while lowest > max(0, len(order) - _INSERTION_DEPTH) and not before >> order[lowest - 1] & 1:
            lowest -= 1
        options = [
            self._loads(order, lowest, operation, needed, load, problem.time_of(operation, part, draft.pace.mode))
            for part, (needed, load) in enumerate(zip(problem.needs, draft.loads, strict=True))
        ]
        _, _, back, loads = min(
            [(max(loads), sum(loads), back, loads) for back, loads in enumerate(zip(*options, strict=True))]
        )
        rank = len(order) - back
        return Draft((*steps[:rank], Step((operation,)), *steps[rank:]), loads, *draft[2:])

    def _loads(self, order: list[int], lowest: int, operation: int, needed: int, load: int, time: int) -> list[int]:
        """One part type's load for each rank of the new operation, from the last rank down to the lowest."""
        ranks = range(len(order), lowest - 1, -1)
        if not needed >> operation & 1:
            return [load] * len(ranks)
        setup, back = self._setup, self._return
        load += time
        run = order if len(self.problem.needs) == 1 else [other for other in order if needed >> other & 1]
        if not run:
            return [load + back(operation, operation)] * len(ranks)
        first, last, place, loads = run[0], run[-1], len(run), []
        for rank in ranks:
            if place == len(run):
                added = setup(last, operation) + back(operation, first) - back(last, first)
            elif place == 0:
                added = setup(operation, first) + back(last, operation) - back(last, first)
            else:
                earlier, later = run[place - 1], run[place]
                added = setup(earlier, operation) + setup(operation, later) - setup(earlier, later)
            loads.append(load + added)
            place -= rank and needed >> order[rank - 1] & 1
        return loads


class EquipmentPlacer(Placer):
    """Puts an operation on a unit of equipment that is there, or else on the best buy for what waits."""

    has_free_riders = True

    def __init__(self, rules: StationRules, units: Units, rng: Random, stop: Callable[[], bool]) -> None:
        super().__init__(rules, units, rng, stop)
        self._able = {index: bits(tool.times) for index, tool in self.problem.tools.items()}
        self._kinds: list[list[int]] = [[] for _ in range(self.problem.count)]
        for index, tool in self.problem.tools.items():
            for operation in tool.times:
                self._kinds[operation].append(index)

    def ride(self, draft: Draft, piece: Piece) -> Draft | None:
        grown = self.rules.admit(draft, piece)
        for operation in piece.order:
            grown = grown and self._join(grown, operation)
        return grown

    def _step(self, draft: Draft, operation: int) -> Draft | None:
        if joined := self._join(draft, operation):
            return joined
        tools, waiting = self.problem.tools, self.waiting | 1 << operation

        def price(kind: int) -> float:
            return (self.prices[kind] + self.overhead) * self._jitter() / (self._able[kind] & waiting).bit_count()

        for kind in sorted(self._kinds[operation], key=price):
            if grown := self.rules.append(
                draft, Step((operation,), kind), 1 << operation, tools[kind].times[operation]
            ):
                return grown
        return None

    def _join(self, draft: Draft, operation: int) -> Draft | None:
        problem, steps = self.problem, draft.steps
        for rank in reversed(range(max(0, len(steps) - _INSERTION_DEPTH), len(steps))):
            operations, kind = steps[rank]
            assert kind is not None
            sharing, times = bits(operations), problem.tools[kind].times
            if problem.before[operation] & sharing:
                break
            if operation not in times:
                continue
            old = max([times[other] for other in operations])
            new, grown = max(old, times[operation]), sharing | 1 << operation
            loads = tuple(
                [
                    (max(load, new) if self.rules.simultaneous else load + new - old * bool(needed & sharing))
                    if needed & grown
                    else load
                    for load, needed in zip(draft.loads, problem.needs, strict=True)
                ]
            )
            if draft.pace.fits(loads, draft.held):
                return Draft(
                    (*steps[:rank], Step((*operations, operation), kind), *steps[rank + 1 :]), loads, *draft[2:]
                )
        return None


class BlockPlacer(Placer):
    """Covers the unit with blocks, and with it each unit that those blocks draw in."""

    def __init__(self, rules: StationRules, units: Units, rng: Random, stop: Callable[[], bool]) -> None:
        super().__init__(rules, units, rng, stop)
        self._catalogue = Catalogue(rules)
        self._doing = [members(blocks) for blocks in self._catalogue.doing]
        mates = [units.pieces[unit].operations for unit in units.unit_of]
        self._owes = {index: union(mates, block.piece.order) for index, block in self._catalogue.blocks.items()}

    def place(self, draft: Draft, piece: Piece) -> Draft | None:
        """A depth-first search of bounded length."""
        if not self.rules.admit(draft, piece):
            return None
        path = [(draft, piece.operations, self._choices(draft, piece.operations))]
        for count in range(_COVER_TRIES + 2 * len(piece.order)):
            if count > _LONG_PIECE and self.stop():
                return None
            while not path[-1][2]:
                path.pop()
                if not path:
                    return None
            draft, owed, choices = path[-1]
            index = choices.pop()
            grown = self._catalogue.add(draft, index)
            if grown and not self._catalogue.strands(self.done | grown.held, self.problem.tools[index].times):
                if not (owed := (owed | self._owes[index]) & ~grown.held):
                    return grown
                path.append((grown, owed, self._choices(grown, owed)))
        return None

    def _choices(self, draft: Draft, owed: int) -> list[int]:
        """The blocks that can be the next step and do something owed, the best buy last."""
        if len(draft.steps) >= self.problem.tools_per_station:
            return []
        placed, blocks = self.done | draft.held, self._catalogue.blocks
        missing = ~(self.done if self.rules.simultaneous else placed)
        prices = {}
        for operation in members(owed & -owed if self.rules.simultaneous else owed):
            for index in self._doing[operation]:
                piece = blocks[index].piece
                if not (piece.operations & placed or piece.before & missing or piece.earliest > self.number):
                    prices[index] = (self.prices[index] + self.overhead) * self._jitter() / len(piece.order)
            if len(prices) >= _ENOUGH_CHOICES:
                break
        return sorted(prices, key=prices.__getitem__, reverse=True)
