"""Set partitioning over locally feasible stations, after Borisovsky et al. (2012).

The model starts without precedence between stations. Each solution whose stations wait for one another in a
circle adds rows that forbid such a circle.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from graphlib import TopologicalSorter

from taktline_backends.papers.borisovsky.stations import BlockStation, block_stations, cheapest_stations
from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Design, Step
from taktline_compiler.formulations.draft import Draft, Facts, Picked, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, TooLarge, total
from taktline_compiler.problem import Problem

PICK = "pick(number)"
_ENTRIES_PER_STATION = 8
_MOST_STATIONS_TO_SIFT = 40_000
"""Sifting is quadratic in the stations; above this many it takes longer than it saves."""


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    pool = _Pool()
    draft = compose(problem, (pool.enumerate, pool.sift, pool.partition), budget)
    return draft, Goals(draft, cost=lambda draft: [(pick, each.cost) for pick, each in enumerate(pool.stations)])


class _Pool:
    """Station `s` of the pool is variable `s` of the model."""

    def __init__(self) -> None:
        self.stations: list[BlockStation] = []
        self.holding: list[int] = []
        """Per operation, the set of stations that hold it."""
        self.forbidden: set[frozenset[tuple[int, int]]] = set()

    def enumerate(self, draft: Draft) -> None:
        def within_budget(budget: Budget) -> Iterator[BlockStation]:
            for count, station in enumerate(block_stations(draft.problem, stop=budget.stop)):
                if count * _ENTRIES_PER_STATION > budget.entries:
                    raise TooLarge
                yield station
            draft.model.check_in()

        self._keep(draft, list(cheapest_stations(within_budget(draft.model.budget)).values()))

    def sift(self, draft: Draft) -> None:
        """Drop each station that overlaps, or both precedes and follows, every station of some other operation."""
        problem = draft.problem
        while len(self.stations) <= _MOST_STATIONS_TO_SIFT:
            earlier, later = (
                [union(self.holding, members(related)) for related in relation]
                for relation in (problem.before, problem.after)
            )
            kept = []
            for station in self.stations:
                draft.model.check_in()
                own = members(station.operations)
                compatible = ~(union(self.holding, own) | union(earlier, own) & union(later, own))
                if all(self.holding[other] & compatible for other in members(problem.everything ^ station.operations)):
                    kept.append(station)
            if len(kept) == len(self.stations):
                return
            self._keep(draft, kept)

    def partition(self, draft: Draft) -> None:
        model, problem = draft.model, draft.problem
        picks = {station.operations: model.variable((PICK, pick)) for pick, station in enumerate(self.stations)}
        for operation, holders in enumerate(self.holding):
            model.row(("once(operation)", operation), total(members(holders)), "=", 1)
        model.row(("max_stations()",), total(picks.values()), "<=", problem.max_stations)
        model.row(("least_stations()",), total(picks.values()), ">=", int(problem.bounds.get("stations", 0)))

        def encode(design: Design) -> Facts:
            return (((PICK, picks.get(bits(station.operations), -1)), 1) for station in design)

        def read_steps(picked: Picked) -> Iterator[tuple[int, Step]]:
            for number, pick in enumerate(TopologicalSorter(self._waits(picked)).static_order(), 1):
                yield from ((number, step) for step in self.stations[pick].station(problem).steps)

        draft.encoders.append(encode)
        draft.read_steps = read_steps
        draft.cut_off_cycles = lambda picked: self._forbid_cycles(draft, picked)

    def _keep(self, draft: Draft, stations: list[BlockStation]) -> None:
        digits = [bytearray(len(stations) // 8 + 1) for _ in range(draft.problem.count)]
        for pick, station in enumerate(stations):
            for operation in members(station.operations):
                digits[operation][pick // 8] |= 1 << pick % 8
        self.stations, self.holding = stations, [int.from_bytes(each, "little") for each in digits]

    def _waits(self, picked: Picked) -> dict[int, list[int]]:
        """For each picked station, those that must come before it."""
        chosen = {pick: self.stations[pick] for (pick,) in picked[PICK]}
        return {
            pick: [other for other, earlier in chosen.items() if earlier.operations & station.before]
            for pick, station in chosen.items()
        }

    def _forbid_cycles(self, draft: Draft, picked: Picked) -> bool:
        """A circle enters each station at one operation and leaves at another. Not all such pairs may be together."""
        waits, before = self._waits(picked), draft.problem.before
        cycles = [cycle for pick in waits for cycle in _short_cycles(waits, pick)]
        for cycle in cycles:
            held = [self.stations[pick].operations for pick in cycle]
            arcs = [
                next((members(before[late] & earlier)[-1], late) for late in members(later) if before[late] & earlier)
                for later, earlier in zip(held, held[1:] + held[:1], strict=True)
            ]
            pairs = frozenset((arcs[index - 1][0], late) for index, (_, late) in enumerate(arcs))
            if pairs not in self.forbidden:
                self.forbidden.add(pairs)
                both = (pick for one, other in pairs for pick in members(self.holding[one] & self.holding[other]))
                draft.model.row(("no_cycle(number)", len(self.forbidden)), total(both), "<=", len(pairs) - 1)
        return bool(cycles)


def _short_cycles(waits: dict[int, list[int]], start: int) -> Iterator[list[int]]:
    """The shortest cycles through `start`; each station in one waits for the next."""
    paths, seen, shortest = deque([[start]]), {start}, len(waits)
    while paths and len(path := paths.popleft()) <= shortest:
        for other in waits[path[-1]]:
            if other == start:
                shortest = len(path)
                yield path
            elif other not in seen:
                seen.add(other)
                paths.append([*path, other])
