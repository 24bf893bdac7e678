"""What changed between two designs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from taktline.designs.checking import Verdict, judged, verdict_of
from taktline.designs.named import Station, tool_text, with_indices, with_names
from taktline.designs.rebalancing import with_reference
from taktline_compiler.line import Line
from taktline_compiler.measure import matched_stations
from taktline_dsl.names import quote

Match = tuple[int | None, int | None]


@dataclass(frozen=True)
class Move:
    """An operation's station before and after; none in a design that lacks the operation."""

    operation: str
    before: int | None
    after: int | None


@dataclass(frozen=True)
class Change:
    """A change to a station, other than the operations that come and go. Removed ones come last, by old numbers."""

    station: int
    text: str


@dataclass(frozen=True)
class Difference:
    """Each pair is before and after. `verdicts` needs the line.

    `moves` compares stations by number. `reassignments` and `changes` follow `matching`, which lists every station of
    both designs in order, with none beside one that was inserted or removed.
    """

    same: bool
    moves: tuple[Move, ...]
    changes: tuple[Change, ...]
    stations: tuple[int, int]
    machines: tuple[int, int]
    verdicts: tuple[Verdict, Verdict] | None
    matching: tuple[Match, ...]
    reassignments: tuple[Move, ...]


def compared(before: Sequence[Station], after: Sequence[Station], line: Line | None) -> Difference:
    verdicts = None
    if line is not None:
        line = with_reference(line, before)
        verdicts = verdict_of(*judged(line, before, {})), verdict_of(*judged(line, after, {}))
        before, after = spelt_out(line, before), spelt_out(line, after)
    old, new = _station_of(before), _station_of(after)
    moves = tuple(Move(name, old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name))
    places = {name: (old[name], new[name]) for name in old if name in new}
    matching = matched(list(places.values()), len(before), len(after))
    staying = set(matching)
    reassignments = tuple(Move(name, *pair) for name, pair in places.items() if pair not in staying)
    last_kept = max((is_now for was, is_now in matching if was and is_now), default=0)
    changes: list[Change] = []
    for was, is_now in sorted(matching, key=lambda pair: pair[1] is None):
        texts = [] if was and is_now else ["removed" if not is_now else "inserted" if is_now < last_kept else "added"]
        texts += station_changes(before[was - 1] if was else None, after[is_now - 1] if is_now else None)
        changes += [Change(is_now or was or 0, text) for text in texts]
    counts = len(before), len(after)
    machines = sum(station.machines for station in before), sum(station.machines for station in after)
    same = not moves and not changes
    return Difference(same, moves, tuple(changes), counts, machines, verdicts, matching, reassignments)


def with_buffers_of(before: Sequence[Station], after: Sequence[Station]) -> tuple[Station, ...]:
    """Solving ignores buffers, so each stays with its station. The last station has nothing to buffer for."""
    if all(each.buffer is None for each in before):
        return tuple(after)
    matching = compared(before, after, None).matching
    buffers = {new: before[old - 1].buffer for old, new in matching if old and new != len(after)}
    return tuple(replace(each, buffer=buffers.get(number)) for number, each in enumerate(after, 1))


def matched(places: Sequence[tuple[int, int]], before: int, after: int) -> tuple[Match, ...]:
    """As the goal `reassignments` matches them. Stations left over between two matches then pair up in order."""
    anchors = [(0, 0), *matched_stations(places), (before + 1, after + 1)]
    found: list[Match] = []
    for (old, new), (next_old, next_new) in pairwise(anchors):
        found += [*zip_longest(range(old + 1, next_old), range(new + 1, next_new)), (next_old, next_new)]
    return tuple(found[:-1])


def spelt_out(line: Line, stations: Sequence[Station]) -> Sequence[Station]:
    """A block may be written without its operations, and steps that run at once in any order."""
    design, strangers = with_indices(line, stations)
    if strangers:
        return stations
    return [replace(each, steps=spelt.steps) for each, spelt in zip(stations, with_names(line, design), strict=True)]


def _station_of(stations: Sequence[Station]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    for number, station in enumerate(stations, 1):
        for name in station.operations:
            numbers.setdefault(name, number)
    return numbers


def _makeup(station: Station) -> dict[str, object]:
    return {
        "machines": station.machines,
        "position": "none" if station.position is None else quote(station.position),
        "resource": "none" if station.resource is None else quote(station.resource),
        "workers": station.workers or 1,
        "sides": " and ".join(map(quote, station.sides)) or "none",
        "buffer": "none" if station.buffer is None else station.buffer,
    }


def station_changes(old: Station | None, new: Station | None) -> Iterator[str]:
    if old and new:
        was, now = _makeup(old), _makeup(new)
        yield from (f"{what} {was[what]} -> {now[what]}" for what in was if was[what] != now[what])
    elif (alone := old or new) and alone.resource is not None:
        yield f"{'loses' if old else 'gains'} resource {quote(alone.resource)}"
    old_tools, new_tools = (Counter(map(tool_text, station.steps if station else ())) for station in (old, new))
    for verb, tools in (("loses", old_tools - new_tools), ("gains", new_tools - old_tools)):
        yield from (f"{verb} {tool}" for tool in tools.elements() if tool)
    if old and new:
        stayed = set(old.operations).intersection(new.operations)
        old_steps, new_steps = _steps_of(old, stayed), _steps_of(new, stayed)
        if old_steps != new_steps and Counter(old_steps) == Counter(new_steps):
            yield "steps in another order"
        elif old_steps != new_steps and old_tools == new_tools:
            yield "operations shared differently among its steps"
        old_workers, new_workers = _workers_of(old), _workers_of(new)
        for name, worker in old_workers.items():
            if new_workers.get(name, worker) != worker:
                yield f"{quote(name)} from worker {worker} to worker {new_workers[name]}"


def _workers_of(station: Station) -> dict[str, int]:
    return {name: step.worker for step in station.steps for name in step.operations}


def _steps_of(station: Station, stayed: set[str]) -> list[tuple[str, frozenset[str]]]:
    steps = [(tool_text(step), frozenset(stayed.intersection(step.operations))) for step in station.steps]
    return [(tool, operations) for tool, operations in steps if operations]
