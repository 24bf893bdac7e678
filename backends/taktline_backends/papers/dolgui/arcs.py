"""The multigraph of section 3.1: a vertex is a set of finished operations, and an arc is a station of blocks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Station, Step
from taktline_compiler.problem import Problem


class _Block(NamedTuple):
    number: int
    order: tuple[int, ...]
    operations: int
    before: int
    mates: int
    """The operations that must share its station."""
    cost: int


Arc = tuple[int, int, int, int, int]
"""Its head, its set of blocks and its cost; then the least cost and the fewest arcs from its head to the end."""


class Multigraph:
    """Arcs are made when they are asked for."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.station_cost = problem, problem.line.station_cost + problem.line.machine_cost
        mates = [0] * problem.count
        for group in problem.together:
            for operation in members(group):
                mates[operation] |= group
        longest = math.inf if problem.capacity is None else problem.capacity
        self._blocks = [
            _Block(number, (*does,), bits(does), union(problem.before, does), union(mates, does), tool.cost)
            for number, tool in problem.tools.items()
            if max((does := tool.times).values()) <= longest
        ]
        self._chains = [1] * problem.count
        """Per operation, the length of the longest chain that starts with it."""
        for first, second in reversed(problem.arcs):
            self._chains[first] = max(self._chains[first], self._chains[second] + 1)

    def station(self, blocks: int) -> Station:
        return Station(tuple(Step(tuple(self.problem.tools[block].times), block) for block in members(blocks)))

    def arcs(self, done: int, budget: float) -> Iterator[Arc | None]:
        """The arcs out of `done` that may reach the end for less than `budget`.

        A set of blocks that is no such arc gives `None`, so that the caller can look at the clock.
        The rest of a path costs at least the operations' prices and a station for each link of the longest chain.
        It also costs at least their prices when each block bears an equal share of a full station.
        """
        problem, station_cost = self.problem, self.station_cost
        left, most = members(problem.everything ^ done), problem.tools_per_station
        usable = [block for block in self._blocks if not block.operations & done]
        share = station_cost // most
        bare, loaded = _prices(usable, left, 0), _prices(usable, left, share)
        if bare is None or loaded is None:
            return
        chain = max([self._chains[operation] for operation in left])
        urgent = bits(operation for operation in left if self._chains[operation] == chain)
        ready = [
            (block, sum(map(bare.__getitem__, block.order)), sum(map(loaded.__getitem__, block.order)))
            for block in usable
            if not block.before & ~done
        ]
        partial = [(ready, 0, 0, 0, station_cost, sum(bare.values()), sum(loaded.values()))]
        while partial:
            candidates, blocks_so_far, held_so_far, mates_so_far, paid, bare_left, loaded_left = partial.pop()
            for index, (block, bare_price, loaded_price) in enumerate(candidates):
                blocks, cost = blocks_so_far | 1 << block.number, paid + block.cost
                held, mates = held_so_far | block.operations, mates_so_far | block.mates
                bare_rest, loaded_rest = bare_left - bare_price, loaded_left - loaded_price
                room = most - blocks.bit_count()
                at_best = max(bare_rest + (chain - 1) * station_cost, loaded_rest - room * share)
                if cost + at_best >= budget or any(rule & blocks == rule for rule in problem.tools_apart):
                    yield None
                    continue
                arcs = chain - (not urgent & ~held)
                rest = max(bare_rest + arcs * station_cost, loaded_rest)
                yield None if mates & ~held or cost + rest >= budget else (done | held, blocks, cost, rest, arcs)
                if room:
                    barred = problem.tools_excluded[block.number]
                    fitting = [
                        each
                        for each in candidates[index + 1 :]
                        if not (each[0].operations & held or barred >> each[0].number & 1)
                    ]
                    partial.append((fitting, blocks, held, mates, cost, bare_rest, loaded_rest))


def _prices(blocks: list[_Block], operations: list[int], surcharge: int) -> dict[int, int] | None:
    """Prices of operations that add up to no more than any block's cost and surcharge; none if one has no block."""
    slack = [block.cost + surcharge for block in blocks]
    holders: dict[int, list[int]] = {operation: [] for operation in operations}
    for index, block in enumerate(blocks):
        for operation in block.order:
            holders[operation].append(index)
    if not all(holders.values()):
        return None
    prices = dict.fromkeys(operations, 0)
    unpriced = [len(block.order) for block in blocks]
    for evenly in (True, False):
        for operation, indices in holders.items():
            rise = min([slack[index] // unpriced[index] if evenly else slack[index] for index in indices])
            prices[operation] += rise
            for index in indices:
                slack[index] -= rise
                unpriced[index] -= 1
    return prices
