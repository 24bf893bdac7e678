"""How many stations, machines and workers hold a set of operations, at the least."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from taktline_compiler.bits import members
from taktline_compiler.passes.fit import choices_of, options_of, times_add_up
from taktline_compiler.passes.measures import Measure, efforts, only, station_measures, total
from taktline_compiler.passes.packing import least_bins
from taktline_compiler.passes.rows import Workload
from taktline_compiler.problem import Problem


class Least(NamedTuple):
    stations: int
    machines: int
    workers: int


class Counting:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.measures = problem, station_measures(problem)
        self._takt = problem.takt or None
        self._known: dict[tuple[int, int], Least] = {}

    def whole(self) -> Least:
        """For the line: the best of the whole, of each split into groups that share no station, and of the sides."""
        problem = self.problem
        stations = max([self.stations_along_chains(problem.everything), *problem.earliest])
        found = [self.holding(problem.everything), Least(stations, 0, 0)]
        found += [_sum(map(self.holding, groups)) for groups in _separate_groups(problem)]
        for sets, most, *_ in problem.families:
            visits = _sum(map(self.holding, sets))
            found.append(Least(-(-visits.stations // max(1, most)), -(-visits.machines // max(1, most)), 0))
        sides = [self.holding(own, crew=1) for own in sole_shares(options_of(problem.side_reach))]
        found += [*sides, Least(0, 0, _sum(sides).workers)]
        stations, machines, workers = map(max, zip(*found, strict=True))
        if self._takt:
            widest = max(1, ceil(longest_ticks(problem) / self._takt))
            machines = max(machines, stations + widest - 1, ceil(least_ticks(problem, stations) / self._takt))
        machines = max(machines, stations)
        return Least(stations, machines, max(workers, machines))

    def holding(self, operations: int, crew: int = 0) -> Least:
        """Those with at least one of the operations. A `crew` says how many of a station's workers can do them."""
        crew = crew or self.problem.workers_per_station
        if not operations & operations - 1 and self.problem.machines_per_station == 1:
            return Least(*[int(bool(operations))] * 3)
        if (operations, crew) not in self._known:
            self._known[operations, crew] = self._count(operations, crew) if operations else Least(0, 0, 0)
        return self._known[operations, crew]

    def stations_along_chains(self, operations: int) -> int:
        """The stations that the heaviest chain of these operations needs."""
        problem, needed = self.problem, 0
        measures = [Measure([1] * problem.count, 1, along_chains=True)] if problem.line.simultaneous else []
        for measure in measures + [measure for measure in self.measures if measure.along_chains]:
            weights = measure.weights if operations == problem.everything else only(measure.weights, operations)
            needed = max(needed, -(-total(problem, measure._replace(weights=weights)) // measure.room))
        return needed

    def _count(self, operations: int, crew: int) -> Least:
        problem, items, stations = self.problem, members(operations), 1
        for sets, most, *_ in problem.families:
            stations = max(stations, -(-sum([bool(each & operations) for each in sets]) // max(1, most)))
        for weights, room, along_chains in self.measures:
            if not along_chains:
                stations = max(stations, least_bins(map(weights.__getitem__, items), room))
        rows = workers = stations
        if self._takt and times_add_up(problem):
            loads = workloads(problem, items)
            for load in loads:
                rows = max(rows, _least_rows(load, load.rate * self._takt * problem.machines_per_station, rows))
            workers = max(_least_workers(load, load.rate * self._takt, rows) for load in loads)
        stations = max(stations, -(-rows // crew))
        return Least(stations, max(stations, -(-workers // crew)), workers)


def workloads(problem: Problem, operations: Sequence[int]) -> list[Workload]:
    return [Workload(problem, *pair, operations) for pair in zip(problem.gauges, problem.works, strict=True)]


def _least_rows(load: Workload, most: Fraction, rows: int) -> int:
    room = int(most)
    if room > load.handling:
        rows = max(rows, least_bins(load.weights, room - load.handling))
    while rows < len(load.weights) and load.over(rows) > rows * room:
        rows += 1
    return rows


def _least_workers(load: Workload, each: Fraction, least_rows: int) -> int:
    """More rows may save setups, but each has a worker."""
    rows, (ticks, per) = least_rows, each.as_integer_ratio()
    workers = max(rows, -(-load.over(min(rows, len(load.weights))) * per // ticks))
    while load.has_setups and (rows := rows + 1) < min(workers, len(load.weights) + 1):
        workers = min(workers, max(rows, -(-load.over(rows) * per // ticks)))
    return workers


def least_ticks(problem: Problem, stations: int) -> Fraction:
    """A lower bound on machines x takt, summed over at least so many stations."""
    ticks = [
        (total(problem, work) - work.room * (problem.max_stations if work.room > 0 else stations)) / rate
        for work, rate in efforts(problem)
    ]
    if problem.line.simultaneous:
        ticks.append(total(problem, Measure(problem.times, 0, along_chains=True)) / problem.stretch)
    return max(ticks, default=Fraction(0))


def longest_ticks(problem: Problem) -> Fraction:
    """Likewise for the station of the longest operation."""
    return max((max(work.weights, default=0) + work.fixed) / work.rate for work in problem.works)


def sole_shares(options: Sequence[int]) -> list[int]:
    """For each option, the operations that no other one allows."""
    seen = twice = 0
    for operations in options:
        seen, twice = seen | operations, twice | seen & operations
    return [operations & ~twice for operations in options]


def _sum(counts: Iterable[Least]) -> Least:
    return Least(*map(sum, zip(Least(0, 0, 0), *counts, strict=True)))


def _separate_groups(problem: Problem) -> set[frozenset[int]]:
    """Ways to pick sets of operations of which no two share a station."""
    splits = [[own for own in sole_shares(options) if own] for options in choices_of(problem)]
    if any(problem.conflicts):
        splits += [list(_components(problem)), _mutually_conflicting(problem)]
    return {frozenset(groups) for groups in splits if len(groups) > 1}


def _components(problem: Problem) -> Iterator[int]:
    unseen = problem.everything
    while unseen:
        group = frontier = unseen & -unseen
        while frontier and (unseen := unseen & ~frontier):
            apart = unseen
            for operation in members(frontier):
                if not (apart := apart & problem.conflicts[operation]):
                    break
            frontier = unseen & ~apart
            group |= frontier
        yield group


def _mutually_conflicting(problem: Problem) -> list[int]:
    """Greedy: an operation starts a group, joins the only one that it could share a station with, or is left out."""
    conflicts, covered, groups, group_of = problem.conflicts, 0, list[int](), dict[int, int]()
    for operation in sorted(range(problem.count), key=lambda operation: -conflicts[operation].bit_count()):
        if not conflicts[operation]:
            break
        companions = covered & ~conflicts[operation]
        if not companions:
            groups.append(0)
        index = group_of.get(companions.bit_length() - 1, len(groups) - 1)
        if not companions & ~groups[index]:
            groups[index] |= 1 << operation
            covered, group_of[operation] = covered | 1 << operation, index
    return groups
