"""Rows that every design keeps anyway, but a relaxation does not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd

from taktline_compiler.bits import members
from taktline_compiler.formulations.draft import Choices, Draft
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.stations import all_machines, by_machines
from taktline_compiler.formulations.tallies import touching

Hosts = Mapping[int, Sequence[Mapping[int, int]]]
"""Per station or lane, the variables that let it do some work, each split by the number of machines."""

_MOST_SETS_OF_POSITIONS = 32
_FINEST_ROOM = 100_000


def enough_machines(draft: Draft) -> None:
    least = int(draft.problem.bounds.get("machines", 0))
    if least > draft.problem.bounds.get("stations", 0):
        draft.model.row(("enough_machines()",), all_machines(draft), ">=", least)


def work_needs_machines(draft: Draft) -> None:
    """Work that needs a position, a worker or something with a price has only the machines that have it."""
    problem = draft.problem
    if problem.takt is None or draft.line.tooling != "plain" or draft.line.simultaneous:
        return
    workers = problem.workers_per_station
    for reach in _narrowest(problem.reach, len(draft.line.positions)):
        splits = {station: by_machines(draft, station, chosen) for station, chosen in draft.positions.items()}
        hosts = {station: [each[position] for position in members(reach)] for station, each in splits.items()}
        _confine(draft, _within(problem.reach, reach), draft.at, hosts, workers)
    priced = (charge for goal in (*draft.line.goals, *draft.line.caps) for charge in problem.charges[goal])
    for operations in dict.fromkeys(charge.item for charge in priced if charge.tally.startswith("touching")):
        hosts = {station: by_machines(draft, station, [each]) for station, each in touching(draft, operations).items()}
        _confine(draft, members(operations), draft.at, hosts, workers)
    hosts = {lane: by_machines(draft, draft.station_of(lane), [each]) for lane, each in draft.staffed.items()}
    _long_operations(draft, hosts or {station: [counts] for station, counts in draft.machines.items()}, problem.takt)
    if hosts:
        _confine(draft, range(problem.count), draft.by, hosts, 1)
        for reach in _narrowest(problem.side_reach, draft.crew):
            own = {lane: each for lane, each in hosts.items() if reach >> (lane - 1) % draft.crew & 1}
            _confine(draft, _within(problem.side_reach, reach), [], own, 1)


def _long_operations(draft: Draft, hosts: Hosts, takt: Fraction) -> None:
    """An operation that is too long for one machine is only where there are enough."""
    for operation, choices in enumerate(draft.lanes) if draft.most_machines > 1 else ():
        counts = range(1, draft.most_machines + 1)
        enough = [
            n for n in counts if all(work.weights[operation] <= work.room(n * takt) for work in draft.problem.works)
        ]
        for lane, variables in choices.items() if len(enough) < len(counts) else ():
            terms = total(variables) + total((hosts[lane][0][count] for count in enough), -1)
            draft.model.row(("too_long_for_fewer(operation,lane)", operation, lane), terms, "<=", 0)


def _narrowest(reaches: Sequence[int], count: int) -> list[int]:
    found = {reach for reach in reaches if reach.bit_count() < count}
    return sorted(found, key=lambda reach: (reach.bit_count(), reach))[:_MOST_SETS_OF_POSITIONS]


def _within(reaches: Sequence[int], reach: int) -> list[int]:
    return [operation for operation, own in enumerate(reaches) if not own & ~reach]


def _confine(draft: Draft, operations: Sequence[int], places: Sequence[Choices], hosts: Hosts, workers: int) -> None:
    """The operations' work fits each of the places, and rounds up to whole machines over all of them."""
    model, takt = draft.model, draft.problem.takt or Fraction(0)
    machines: Terms = [(both, count) for each in hosts.values() for split in each for count, both in split.items()]
    least = 1
    for work in dict.fromkeys(draft.problem.works):
        rooms = {count: workers * max(0, work.room(count * takt)) for count in range(1, draft.most_machines + 1)}
        if not (whole := sum(work.weights[operation] for operation in operations)) or not takt:
            continue
        least = max(least, -(-whole // (workers * work.rate * takt)))
        # Rounding both sides down keeps the numbers small and the row valid.
        step = max(gcd(*work.weights), min(whole, rooms[draft.most_machines]) // _FINEST_ROOM)
        limits = {count: min(room, whole) // step for count, room in rooms.items()}
        weights = [min(weight // step, limits[draft.most_machines] + 1) for weight in work.weights]
        for place, splits in hosts.items() if places and whole > rooms[1] else ():
            terms = [(each, weights[item]) for item in operations for each in places[item].get(place, ())]
            terms += [(both, -limits[count]) for split in splits for count, both in split.items()]
            model.row(("work_fits(number)", len(model.row_names)), terms, "<=", 0)
    if least > 1:
        model.row(("enough_for_the_work(number)", len(model.row_names)), machines, ">=", least)
