"""A first design for the shop model: stations are filled greedily, over and over with shaken priorities."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from itertools import pairwise, product
from random import Random
from typing import NamedTuple

from benchmarks.peers.shop_facts import Facts

TRIES = 12


class Filled(NamedTuple):
    operations: list[int]
    machines: int
    kind: int
    lanes: list[int]
    starts: list[int]
    """By step; empty without crews."""


class Start(NamedTuple):
    stations: list[Filled]
    takt: int
    """One that it keeps."""


def first_design(facts: Facts, deadline: float) -> Start | None:
    spec, rng = facts.spec, Random(0)

    def attempts(takt: int, count: int) -> Iterator[Start]:
        for index in range(count):
            if index and time.monotonic() > deadline:
                return
            if stations := _Greedy(facts, takt, rng, shake=0.3 * bool(index)).design():
                yield Start(stations, takt)

    if spec.takt and spec.goals[0] != "takt":
        starts = attempts(spec.takt, TRIES)
        return min(starts, key=lambda start: (worth(facts, start.stations), len(start.stations)), default=None)
    low = sum(facts.least[-1]) // (facts.most_stations() * spec.crew * spec.machines_per_station)
    takt, best = spec.takt or 2 * max(low, *facts.least[-1], 1), None
    for _ in range(TRIES):
        if found := next(attempts(takt, 2), None):
            best = found
        else:
            low = takt
        if time.monotonic() > deadline or (best.takt - low <= 1 if best else spec.takt):
            break
        takt = (low + best.takt) // 2 if best else 2 * takt
    return best


def worth(facts: Facts, stations: list[Filled]) -> int:
    """The first goal, if that is a count or `cost`. Otherwise something that guides as well."""
    spec = facts.spec
    match spec.goals[0]:
        case "moves" | "reassignments":
            placed = enumerate(stations, 1)
            return sum(facts.homes.get(i, number) != number for number, each in placed for i in each.operations)
        case "stations" | "takt" | "activation":
            return len(stations)
        case "machines":
            return sum(each.machines for each in stations)
        case "workers":
            return sum(each.machines * len(set(each.lanes)) for each in stations)
    cost = 0
    for operations, machines, kind, lanes, _ in stations:
        tools = sum(spec.price(key, value) for key in facts.priced for value in spec.values_of(key, operations))
        each = spec.machine_cost + facts.kinds[kind].cost + spec.worker_cost * len(set(lanes)) + tools
        cost += spec.station_cost + machines * each
    return cost


class _Greedy:
    def __init__(self, facts: Facts, takt: int, rng: Random, shake: float) -> None:
        self.facts, self.spec, self.takt, self.rng, self.shake = facts, facts.spec, takt, rng, shake
        self.at: dict[int, int] = {}
        self.spare = [kind.most or math.inf for kind in facts.kinds]
        self.work = work = facts.least[0]
        self.weight = [
            (work[i] + sum(work[j] for j in facts.after[i])) * (1 + shake * rng.random()) for i in facts.operations
        ]
        self.homes = facts.homes if self.spec.goals[0] in ("moves", "reassignments") else {}
        self.eagerness = rng.random() if shake else 0
        """The chance that a station takes an operation whose home comes later."""
        self.greed = 1.1 + 2 * shake * rng.random()
        """Above 1 it favours stations with more workers or machines, and so fewer stations."""

    def design(self) -> list[Filled] | None:
        facts, spec = self.facts, self.spec
        stations: list[Filled] = []
        while len(self.at) < spec.count and len(stations) < facts.most_stations():
            number = len(stations) + 1
            queue = self._queue(number)
            options = product(range(len(facts.kinds)), range(1, spec.machines_per_station + 1), range(1, spec.crew + 1))
            filled = [
                station
                for kind, machines, crew in options
                if machines <= self.spare[kind] and (station := self._fill(number, queue, kind, machines, crew))
            ]
            if not filled:
                return None
            stations.append(best := max(filled, key=self._merit))
            self.spare[best.kind] -= best.machines
            self.at.update(dict.fromkeys(best.operations, number))
        if len(self.at) < spec.count or 0 < spec.max_machines < sum(each.machines for each in stations):
            return None
        return None if any(abs(self.at[one] - self.at[other]) > span for one, other, span in spec.near) else stations

    def _merit(self, station: Filled) -> float:
        work = sum(self.work[i] + 1 for i in station.operations) * (1 + self.shake * self.rng.random() / 3)
        return float(work**self.greed / (1 if self.homes else max(1, worth(self.facts, [station]))))

    def _queue(self, number: int) -> list[int]:
        """What is left, with first what a pin or a distance is waiting for."""
        spec, at = self.spec, self.at
        limits = [(i, last) for i, (_, last) in spec.pins.items()] + [(i, max(to)) for i, to in spec.allowed.items()]
        for one, other, span in spec.near:
            limits += [(i, at[mate] + span) for i, mate in ((one, other), (other, one)) if mate in at]
        due: dict[int, float] = {}
        for operation, last in limits:
            for each in self.facts.before[operation] | {operation}:
                due[each] = min(due.get(each, math.inf), last)

        def urgency(operation: int) -> tuple[float, ...]:
            home = self.homes.get(operation, number)
            return due.get(operation, math.inf), home != number, home, -self.weight[operation]

        waiting = sorted((i for i in self.facts.operations if i not in at), key=urgency)
        at_home = [i for i in waiting if self.homes.get(i, 0) <= number or self.rng.random() < self.eagerness]
        return at_home or waiting

    def _fill(self, number: int, queue: list[int], kind: int, machines: int, crew: int) -> Filled | None:
        facts, station = self.facts, None
        rooms = [math.floor(self.takt * gauge.rate(facts.kinds[kind], machines)) for gauge in facts.gauges]
        done, waiting = set(self.at), [i for i in queue if facts.kinds[kind].can(i)]
        held: list[int] = []
        while (operation := next((i for i in waiting if i not in done and facts.before[i] <= done), None)) is not None:
            waiting.remove(operation)
            joining = self._with_mates(operation, done)
            if self._allowed(number, held, joining, kind):
                longer = self._scheduled(Filled(held + joining, machines, kind, [], []), crew)
                if longer and self._fits(longer, rooms):
                    station, held = longer, longer.operations
                    done.update(joining)
        return station

    def _with_mates(self, operation: int, done: set[int]) -> list[int]:
        """With those that must share its station, and all that they wait for."""
        joining, size = {operation}, 0
        while len(joining) > size:
            size = len(joining)
            for group in self.spec.together:
                if not joining.isdisjoint(group):
                    joining = joining.union(group, *(self.facts.before[i] for i in group)) - done
        return sorted(joining, key=lambda i: len(self.facts.before[i]))

    def _allowed(self, number: int, held: list[int], joining: list[int], kind: int) -> bool:
        facts, spec, station = self.facts, self.spec, held + joining
        return (
            all(facts.may_stand(i, number) and facts.kinds[kind].can(i) for i in joining)
            and (facts.sequential or all(facts.before[i].isdisjoint(station) for i in joining))
            and all(self.at.get(first, number) + span <= number for first, to, span in spec.gaps if to in joining)
            and not any(all(i in station for i in group) for group in spec.apart if group[0] in station)
            and not 0 < spec.operations_per_station < len(station)
            and not (spec.size_per_station and sum(spec.sizes[i] for i in station) > spec.size_per_station)
            and all(len(spec.values_of(key, station)) <= most for key, most in spec.max_different.items())
            and all(spec.total_of(key, station) <= most for key, most in spec.max_total.items())
            and bool(not spec.positions or facts.positions(station))
        )

    def _scheduled(self, station: Filled, crew: int) -> Filled | None:
        """Each step goes to the worker who can start it first."""
        facts, kind = self.facts, self.facts.kinds[station.kind]
        if self.spec.crew == 1:
            return station._replace(lanes=[0] * len(station.operations))
        free: dict[int, int] = {}
        ends: dict[int, int] = {}
        for operation in station.operations:
            ready = max((end for other, end in ends.items() if other in facts.before[operation]), default=0)
            lanes = [lane for lane in facts.lanes(operation) if lane in free or len(free) < crew]
            if not lanes:
                return None
            start, _, lane = min((max(ready, free.get(lane, 0)), lane not in free, lane) for lane in lanes)
            free[lane] = ends[operation] = start + self.spec.time_of(operation, 0, kind)
            station.lanes.append(lane)
            station.starts.append(start)
        return station

    def _fits(self, station: Filled, rooms: list[int]) -> bool:
        loads = [self._load(station, part) for part in range(len(self.facts.needs))]
        return all(
            sum(weight * loads[part] for part, weight in gauge.weights.items()) <= room
            for gauge, room in zip(self.facts.gauges, rooms, strict=True)
        )

    def _load(self, station: Filled, part: int) -> int:
        facts, spec = self.facts, self.spec
        steps = [i for i in station.operations if i in facts.needs[part]]
        times = [spec.time_of(i, part, facts.kinds[station.kind]) for i in steps]
        if not steps:
            return 0
        if station.starts:
            return spec.handling + max(start + time for start, time in zip(station.starts, times, strict=True))
        setups = sum(spec.setups[source][to] for source, to in pairwise(steps)) if spec.setups else 0
        back = spec.return_setups[steps[-1]][steps[0]] if spec.return_setups else 0
        return spec.handling + setups + back + (sum(times) if facts.sequential else max(times))
