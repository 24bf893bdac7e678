"""Set partitioning over locally feasible stations, after Borisovsky et al. (2012)."""

from __future__ import annotations

from collections.abc import Iterator

from taktline_backends.papers.borisovsky.stations import BlockStation, block_stations, cheapest_stations
from taktline_compiler.bits import members, union
from taktline_compiler.formulations.draft import Draft, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, TooLarge
from taktline_compiler.formulations.partition import Partition, holders
from taktline_compiler.problem import Problem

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
        Partition(self.stations).formulate(draft)

    def _keep(self, draft: Draft, stations: list[BlockStation]) -> None:
        self.stations, self.holding = stations, holders(draft.problem.count, stations)
