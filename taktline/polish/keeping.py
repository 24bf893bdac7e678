"""Gives each station the make-up that it had, or with no earlier one the order of the file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from taktline.polish.draft import Draft
from taktline_compiler.bits import bits
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.measure import station_load

MOST_STEPS_PULLED = 200
"""In one station, as each costs a pass over its steps."""
MOST_TRIALS = 100
"""Stations measured in a search for who can take over."""


def tidy(draft: Draft, indices: Iterable[int]) -> None:
    """Steps in the file's order where that takes no longer, and workers numbered by side or by their first step."""
    edits = []
    for index in indices:
        station = draft.stations[index]
        filed = _in_order(draft, station, lambda step: min(step.operations))
        order_counts = draft.problem.has_setups or station.workers > 1
        if order_counts and filed != station and station_load(draft.line, filed) > station_load(draft.line, station):
            filed = station
        edits.append({index: _renumbered(filed)})
    draft.adopt(edits)


def keep_as_it_was(draft: Draft, earlier: Design) -> None:
    """An untouched station goes back whole if it can. Then every station gets back what it can, piece by piece."""
    was = {index: earlier[old] for index, old in draft.counterparts(len(earlier)).items()}
    by_work = {bits(station.operations): station for station in earlier}
    untouched = {index: by_work[held] for index, held in enumerate(draft.held()) if held in by_work}
    was |= untouched

    def give_back(olds: Mapping[int, Station], piece: Callable[[Station, Station], Station]) -> None:
        stations = {index: piece(draft.stations[index], old) for index, old in olds.items()}
        changed = {index: each for index, each in stations.items() if each != draft.stations[index]}
        draft.adopt({index: each} for index, each in changed.items() if draft.suits(each))

    def old_order(station: Station, old: Station) -> Station:
        ranks = {operation: rank for rank, step in enumerate(old.steps) for operation in step.operations}
        return _in_order(draft, station, lambda step: min(ranks.get(each, len(ranks)) for each in step.operations))

    tidy(draft, [index for index in range(len(draft.stations)) if index not in was])
    give_back(untouched, lambda station, old: old)
    give_back(untouched, lambda station, old: station._replace(steps=old.steps, sides=old.sides))
    give_back(
        was, lambda station, old: station._replace(position=old.position) if old.position is not None else station
    )
    give_back(
        was, lambda station, old: station._replace(resource=old.resource) if old.resource is not None else station
    )
    _call_back(draft, was, sorted(was, key=lambda index: index not in untouched))
    give_back(was, _old_crew)
    give_back(was, old_order)


def _in_order(draft: Draft, station: Station, rank: Callable[[Step], int]) -> Station:
    """Each step in its turn, after those of its predecessors that are still to come."""
    steps: list[Step] = []
    waiting, pulls = bits(station.operations), 0
    for step in sorted(station.steps, key=rank):
        if not (wanted := bits(step.operations) & waiting):
            continue
        pulled = [step]
        if draft.awaited(step) & waiting:
            if (pulls := pulls + 1) > MOST_STEPS_PULLED:
                return station
            pulled.clear()
            for other in reversed(station.steps):
                if bits(other.operations) & wanted:
                    pulled.append(other)
                    wanted |= (bits(other.operations) | draft.awaited(other)) & waiting
        steps += reversed(pulled)
        waiting &= ~wanted
    return station._replace(steps=tuple(steps))


def _renumbered(station: Station) -> Station:
    workers = list(dict.fromkeys(step.worker for step in station.steps))
    if station.sides:
        workers.sort(key=station.sides.__getitem__)
    elif workers == [0]:
        return station
    steps = tuple(step._replace(worker=workers.index(step.worker)) for step in station.steps)
    return station._replace(steps=steps, sides=tuple(station.sides[worker] for worker in workers if station.sides))


def _old_crew(station: Station, old: Station) -> Station:
    """Steps that stayed go back to their workers. A new step keeps its side, or with none its worker's number."""
    if station.workers != old.workers or sorted(station.sides) != sorted(old.sides):
        return station
    workers = {operation: step.worker for step in old.steps for operation in step.operations}

    def worker_of(step: Step) -> int:
        return workers.get(
            step.operations[0], old.sides.index(station.sides[step.worker]) if old.sides else step.worker
        )

    return station._replace(
        steps=tuple(step._replace(worker=worker_of(step)) for step in station.steps), sides=old.sides
    )


def _call_back(draft: Draft, was: Mapping[int, Station], in_turn: Iterable[int]) -> None:
    """A station takes its resource back from another, which takes the next one's, until one finds a resource free."""
    modes, trials = draft.problem.modes, 0

    def take(index: int, resource: int, edit: dict[int, Station]) -> dict[int, Station] | None:
        nonlocal trials
        station = draft.stations[index]._replace(resource=resource)
        if (trials := trials + 1) > MOST_TRIALS or not draft.suits(station):
            return None
        edit = edit | {index: station}
        users = Counter[int]()
        for other, each in enumerate(draft.stations):
            users[other] = each.machines * (edit.get(other, each).resource == resource)
        if (most := modes[resource].most) is None or users.total() <= most:
            return edit
        for other in +users:
            if other not in edit and other not in settled:
                own = was[other].resource if other in was else None
                spare = [draft.stations[first].resource for first in edit]
                for following in dict.fromkeys((own, *spare, *range(len(modes)))):
                    if following is not None and following != resource and (found := take(other, following, edit)):
                        return found
        return None

    settled, checks = set[int](), draft.checks
    for index in in_turn:
        if (resource := was[index].resource) is not None and resource != draft.stations[index].resource and checks:
            trials, checks = 0, checks - 1
            draft.adopt([take(index, resource, {}) or {}])
        if resource == draft.stations[index].resource:
            settled.add(index)
