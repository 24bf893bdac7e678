"""Enumerates the locally feasible stations of a line of blocks: those that break no rule on their own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Station, Step
from taktline_compiler.drafts import Catalogue, Draft, StationRules, first_position
from taktline_compiler.passes.same_station import mates_of
from taktline_compiler.problem import Problem

_BLOCKS_BETWEEN_CHECKS = 512


class BlockStation(NamedTuple):
    operations: int
    blocks: tuple[int, ...]
    """In a valid order of steps."""
    cost: int
    """With the station's and the machines' costs."""
    machines: int
    """The fewest that carry the load."""
    load: int
    positions: int
    earliest: int
    latest: int
    before: int
    """All predecessors outside the station."""

    def station(self, problem: Problem) -> Station:
        steps = tuple(Step(tuple(problem.tools[block].times), block) for block in self.blocks)
        return Station(steps, self.machines, first_position(problem, self.positions))


class _Partial(NamedTuple):
    """A set of blocks, and those of higher index that are still to be tried with it."""

    draft: Draft
    untried: int
    before: int = 0
    after: int = 0
    owed: int = 0
    earliest: int = 1
    latest: int = 1 << 30


class StationEnumerator:
    """Keeps what it learns about pairs of blocks, for callers that ask about many finished sets."""

    def __init__(self, problem: Problem) -> None:
        self.rules = StationRules(problem, problem.takt)
        self.catalogue = Catalogue(self.rules)
        mates = mates_of(problem)
        self._owes = {index: union(mates, block.piece.order) for index, block in self.catalogue.blocks.items()}
        self._clashes = cache(self._clashing_blocks)

    def stations(self, done: int | None = None, stop: Callable[[], bool] = lambda: False) -> Iterator[BlockStation]:
        """All of them, or those that can follow the finished set `done`. Ends early once `stop()` is true."""
        rules, catalogue = self.rules, self.catalogue
        path, tried = [_Partial(rules.empty, self._usable(done))], 0
        while path:
            draft, untried, before, after, owed, earliest, latest = path.pop()
            if not untried:
                continue
            index = (untried & -untried).bit_length() - 1
            untried ^= 1 << index
            path.append(_Partial(draft, untried, before, after, owed, earliest, latest))
            if not tried % _BLOCKS_BETWEEN_CHECKS and stop():
                return
            tried += 1
            piece = catalogue.blocks[index].piece
            earliest, latest = max(earliest, piece.earliest), min(latest, piece.latest)
            if earliest > latest or not (grown := catalogue.add(draft, index)):
                continue
            outside = ~grown.held
            before, after = (before | piece.before) & outside, (after | piece.after) & outside
            owed = (owed | self._owes[index] | before & (after if done is None else ~done)) & outside
            if not owed and (order := self._ordered(grown)):
                price = rules.cost(grown), rules.machines(grown), max(grown.loads)
                yield BlockStation(grown.held, order, *price, grown.positions, earliest, latest, before)
            if len(grown.steps) < rules.problem.tools_per_station:
                untried &= ~self._clashes(index)
                if all(catalogue.doing[operation] & untried for operation in members(owed)):
                    path.append(_Partial(grown, untried, before, after, owed, earliest, latest))

    def _usable(self, done: int | None) -> int:
        if done is None:
            return bits(self.catalogue.blocks)
        waiting = ~done if self.rules.simultaneous else 0
        pieces = ((index, block.piece) for index, block in self.catalogue.blocks.items())
        return bits(index for index, piece in pieces if not (piece.before & waiting or piece.operations & done))

    def _clashing_blocks(self, index: int) -> int:
        piece = self.catalogue.blocks[index].piece
        by_operation = union(self.catalogue.doing, members(piece.operations | piece.barred))
        return by_operation | self.rules.problem.tools_excluded[index]

    def _ordered(self, draft: Draft) -> tuple[int, ...] | None:
        """None if the blocks precede one another in a circle."""
        waiting = [step.tool for step in draft.steps if step.tool is not None]
        if self.rules.simultaneous:
            return tuple(waiting)
        order, left, blocks = [], draft.held, self.catalogue.blocks
        while waiting:
            free = next((index for index in waiting if not blocks[index].piece.before & left), None)
            if free is None:
                return None
            waiting.remove(free)
            order.append(free)
            left ^= blocks[free].piece.operations
        return tuple(order)


def block_stations(
    problem: Problem, done: int | None = None, stop: Callable[[], bool] = lambda: False
) -> Iterator[BlockStation]:
    """Every locally feasible station, or those that can follow `done`. Ends early once `stop()` is true."""
    return StationEnumerator(problem).stations(done, stop)


def cheapest_stations(stations: Iterable[BlockStation]) -> dict[int, BlockStation]:
    """For each set of operations, the cheapest station that holds exactly those."""
    cheapest: dict[int, BlockStation] = {}
    for station in stations:
        if station.cost < cheapest.setdefault(station.operations, station).cost:
            cheapest[station.operations] = station
    return cheapest
