"""Solves tiny lines by trying everything. It reads only the `Line`, and shares no logic with the product."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import accumulate
from math import ceil
from operator import le
from typing import NamedTuple

from support.every_station import Stations, subsets, within
from taktline_compiler.design import Design
from taktline_compiler.line import Line, Value

Values = tuple[Value, ...]


def optimum(line: Line) -> Values | None:
    """The best values of the line's goals, in their order; none if no design exists."""
    return min(_values(line, _efficient), default=None)


def efficient_values(line: Line) -> set[Values]:
    """The values that no design matches on every goal and beats on one."""
    return _efficient(_values(line, _efficient))


def all_values(line: Line) -> set[Values]:
    """The goals' values of every valid design."""
    return _values(line, set)


def designs(line: Line) -> Iterator[Design]:
    """Every valid design, with every order of steps, position, resource, side and number of machines.

    Crews that differ only in their workers' numbers, or in how their rows interleave in the list, come once.
    For up to 4 or 5 operations, and with crews 3 or 4.
    """
    walk = _Walk(replace(line, goals=tuple(line.caps)))
    choices = cache(
        lambda held: [(station, *walk.effect(station, load)) for station, load in walk.stations.holding(held, True)]
    )

    def extend(design, state, values):
        if state.done == walk.everything and all(map(le, values, line.caps.values())):
            yield design
        for held, placed, moved in walk.next_sets(state, len(design) + 1):
            for station, things, shares in choices(held):
                if taken := walk.take(placed, things):
                    yield from extend((*design, station), taken[0], walk.add(values, shares, moved | taken[1]))

    return extend((), walk.start, (0,) * len(line.caps))


def _values(line, keep):
    """Station by station, the values with which each state can be reached."""
    if line.caps:
        goals = len(line.goals)
        uncapped = _values(replace(line, goals=(*line.goals, *line.caps), caps={}), keep)
        return {values[:goals] for values in uncapped if all(map(le, values[goals:], line.caps.values()))}
    walk = _Walk(line)

    @cache
    def choices(held):
        """For each use of the counted things, what a station that holds these operations can add to the goals."""
        found = {}
        for station, load in walk.stations.holding(held, False):
            things, shares = walk.effect(station, load)
            found.setdefault(things, set()).add(shares)
        return [(things, keep(shares)) for things, shares in found.items()]

    complete = set()
    layer = {walk.start: {(0,) * len(line.goals)}}
    for number in range(1, len(line.operations) + 1):
        following = {}
        for state, reached in layer.items():
            for held, placed, moved in walk.next_sets(state, number):
                for things, all_shares in choices(held):
                    if taken := walk.take(placed, things):
                        more = moved | taken[1]
                        found = (walk.add(values, shares, more) for values in reached for shares in all_shares)
                        following.setdefault(taken[0], set()).update(found)
        layer = {state: keep(reached) for state, reached in following.items()}
        complete.update(*(reached for state, reached in layer.items() if state.done == walk.everything))
    return complete


def _efficient(vectors):
    kept = []
    for vector in sorted(vectors):
        if not any(all(map(le, other, vector)) for other in kept):
            kept.append(vector)
    return set(kept)


class _State(NamedTuple):
    """All that later stations need to know of earlier ones."""

    done: frozenset
    places: frozenset
    """Operation and station, for those that a distance is about."""
    staying: tuple
    """For each j, the most operations that stay when only old stations up to j are matched; less the most of all."""
    tally: tuple
    """Of each counted thing."""


class _Walk:
    """Adds one station at a time."""

    def __init__(self, line):
        self.line, self.stations, self.old = line, Stations(line), line.reference or {}
        self.everything = self.stations.everything
        far = len(line.operations)
        spans = [(rule, rule.value, far) for rule in line.gaps]
        takt = line.takt.ticks if line.takt else 10**15
        spans += [(rule, 1 + ceil(rule.value / takt), far) for rule in line.waits]
        spans += [(rule, -rule.value, rule.value) for rule in line.within]
        self.distances = [(a, b, low, high) for rule, low, high in spans for a in rule.left for b in rule.right]
        self.tied = {operation for distance in self.distances for operation in distance[:2]}
        self.domains = [(pin.operations, [(pin.first, pin.last)]) for pin in line.pins]
        self.domains += [rule[:2] for rule in line.station_lists]
        self.most = {("resource", i): each.most for i, each in enumerate(line.resources) if each.most is not None}
        self.most |= {("machine",): line.max_machines.value} if line.max_machines else {}
        self.owned = _owned(line.installed) if line.installed and "investment" in line.goals else {}
        self.counted = [*{**self.most, **self.owned}]
        old_stations = max(self.old.values(), default=0) if "reassignments" in line.goals else 0
        self.start = _State(frozenset(), frozenset(), (0,) * (old_stations + 1), (0,) * len(self.counted))

    def next_sets(self, state, number):
        """Each set that station `number` may hold, the state after it, and what its number adds to the goals."""
        done, before = state.done, self.stations.before
        if not within(number, self.line.max_stations):
            return
        barred = (items for items, ranges in self.domains if not any(low <= number <= high for low, high in ranges))
        for held in subsets(sorted((self.everything - done).difference(*barred))):
            if not (held and self.stations.may_share(held) and all(before[item] - held <= done for item in held)):
                continue
            place = dict(state.places) | dict.fromkeys(held & self.tied, number)
            if all(low <= place[b] - place[a] <= high for a, b, low, high in self.distances if {a, b} <= place.keys()):
                came_from = [self.old[operation] for operation in held if operation in self.old]
                matched = [state.staying[old - 1] + came_from.count(old) for old in range(1, len(state.staying))]
                best = [*accumulate(map(max, state.staying, [state.staying[0], *matched]), max)]
                after = _State(done | held, frozenset(place.items()), tuple(n - best[-1] for n in best), state.tally)
                moves = len(came_from) - came_from.count(number)
                yield held, after, {"moves": moves, "reassignments": len(came_from) - best[-1]}

    def effect(self, station, load):
        """How many of each counted thing the station takes, and what it adds to each goal if it owns nothing."""
        things = self.stations.things(station) if self.counted else {}
        shares = tuple(self.stations.share(goal, station, load) for goal in self.line.goals)
        return tuple(things.get(thing, 0) for thing in self.counted), shares

    def take(self, state, things):
        """The state with these things too, and what is saved by owning them; none if they are too many."""
        tally, saved = [], 0
        for thing, had, more in zip(self.counted, state.tally, things, strict=True):
            owned = self.owned.get(thing, 0)
            if had + more > self.most.get(thing, had + more):
                return None
            saved += self.stations.price(thing) * (min(had + more, owned) - min(had, owned))
            tally.append(had + more if thing in self.most else min(had + more, owned))
        return state._replace(tally=tuple(tally)) if tally else state, {"investment": -saved}

    def add(self, values, shares, more):
        return tuple(
            max(value, share) if goal == "takt" else value + share + more.get(goal, 0)
            for goal, value, share in zip(self.line.goals, values, shares, strict=True)
        )


def _owned(installed):
    return {
        ("station",): installed.stations,
        ("machine",): installed.machines,
        **{("resource", index): count for index, count in installed.resources.items()},
        **{("tool", index): count for index, count in installed.tools.items()},
        **{("value", *value): count for value, count in installed.values.items()},
    }
