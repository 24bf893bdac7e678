"""Borisovsky's two heuristics: pick locally feasible stations by their cost per operation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from heapq import nsmallest
from itertools import islice
from random import Random

from taktline_backends.board import Board
from taktline_backends.papers.borisovsky.stations import BlockStation, StationEnumerator, cheapest_stations
from taktline_backends.protocol import Settings
from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design
from taktline_compiler.problem import Problem

_REMEMBERED_STATES = 2048
_DEAD_ENDS = 50
"""How often one construction may go back on a pick before it gives up."""


def greedy(problem: Problem, board: Board, settings: Settings) -> None:
    if design := _Picker(problem, board, int(settings.options["stations"]), choices=1).build(Random(0)):
        board.offer(design)


def random_greedy(problem: Problem, board: Board, settings: Settings) -> None:
    options, rng = settings.options, Random(settings.seed)
    picker = _Picker(problem, board, int(options["stations"]), int(options["choices"]))
    for _ in range(int(options["attempts"])):
        if board.over:
            return
        if design := picker.build(rng):
            board.offer(design)


class _Picker:
    """Picks from the front of the line, so that the picked stations never form a precedence cycle."""

    def __init__(self, problem: Problem, board: Board, most_stations: int, choices: int) -> None:
        self.problem, self.board, self.most_stations, self.choices = problem, board, most_stations, choices
        self.enumerator = StationEnumerator(problem)
        self.ranked = lru_cache(_REMEMBERED_STATES)(self._ranked)

    def build(self, rng: Random) -> Design | None:
        picked: list[BlockStation] = []
        path, done, dead_ends = [self._in_turn(0, 1, rng)], 0, 0
        while path and dead_ends <= _DEAD_ENDS and not self.board.over:
            if station := next(path[-1], None):
                picked.append(station)
                done |= station.operations
                if done == self.problem.everything:
                    return tuple(station.station(self.problem) for station in picked)
                path.append(self._in_turn(done, len(picked) + 1, rng))
            else:
                path.pop()
                done ^= picked.pop().operations if picked else 0
                dead_ends += 1
        return None

    def _in_turn(self, done: int, number: int, rng: Random) -> Iterator[BlockStation]:
        ranked = list(self.ranked(done, number))
        while ranked:
            yield ranked.pop(rng.randrange(min(self.choices, len(ranked))))

    def _ranked(self, done: int, number: int) -> list[BlockStation]:
        """The best buys for station `number`, of those that hold what is due and leave each operation a block."""
        problem, strands = self.problem, self.enumerator.catalogue.strands
        due = bits(operation for operation, latest in enumerate(problem.latest) if latest <= number) & ~done
        stations = (
            station
            for station in islice(self.enumerator.stations(done, lambda: self.board.over), self.most_stations)
            if not due & ~station.operations and not strands(done | station.operations, members(station.operations))
        )
        return nsmallest(self.choices + 4, cheapest_stations(stations).values(), key=_cost_per_operation)


def _cost_per_operation(station: BlockStation) -> tuple[float, int]:
    count = station.operations.bit_count()
    return station.cost / count, -count
