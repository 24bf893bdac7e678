"""What each station does with its time, in seconds. Every view takes its figures from here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from taktline_compiler.design import Station, Step
from taktline_compiler.line import Line, Value
from taktline_compiler.measure import Timeline, mean_load, part_weights, timeline

Kind = Literal["step", "setup", "waiting", "handling"]


class Stretch(NamedTuple):
    """A setup or a wait has the step that it leads to. The return setup and the handling have none."""

    kind: Kind
    step: Step | None
    start: float
    seconds: float


class Lane(NamedTuple):
    """What one worker does to a part. In a simultaneous station each step has a lane."""

    worker: int
    stretches: list[Stretch]

    @property
    def load(self) -> float:
        return sum(stretch.seconds for stretch in self.stretches)

    @property
    def waiting(self) -> float:
        return sum(stretch.seconds for stretch in self.stretches if stretch.kind == "waiting")


class Workload:
    """A `part` is a type's index, or None for the mean of the types, weighted by share."""

    def __init__(self, line: Line, station: Station) -> None:
        self.line, self.station = line, station
        self.machines = max(station.machines, 1)
        self._timelines = [timeline(line, station, part) for part in range(len(line.parts) or 1)]
        ticks = [each.load for each in self._timelines]
        self.loads = [self._seconds(each) for each in ticks]
        self.mean, self.peak = self._seconds(mean_load(line, ticks) if line.parts else ticks[0]), max(self.loads)
        self.deciding_part = None if line.average else ticks.index(max(ticks))
        """Whose load must fit the takt."""
        self.load = self.load_of(self.deciding_part)
        self.cycle = self.load / self.machines
        self._lanes: dict[int | None, list[Lane]] = {}

    def load_of(self, part: int | None) -> float:
        return self.mean if part is None else self.loads[part]

    def side(self, worker: int) -> str | None:
        sides = self.station.sides
        return self.line.sides[sides[worker]].name if worker < len(sides) else None

    def lanes(self, part: int | None) -> list[Lane]:
        """The same lanes for every part, so some may be empty."""
        if part not in self._lanes:
            if part is None:
                self._lanes[part] = self.lanes(0) if len(self.loads) == 1 else list(self._mean_lanes())
            else:
                self._lanes[part] = self._lanes_of(self._timelines[part])
        return self._lanes[part]

    def schedule(self, lane: int) -> list[tuple[Stretch, list[Stretch | None]]]:
        """Each stretch that the lane has for any type, with what it is for each."""
        by_type = [{each[:2]: each for each in self.lanes(part)[lane].stretches} for part in range(len(self.loads))]
        return [(each, [own.get(each[:2]) for own in by_type]) for each in self.lanes(None)[lane].stretches]

    def _seconds(self, ticks: Value) -> float:
        return ticks.numerator / (ticks.denominator * self.line.ticks_per_second)

    def _lanes_of(self, times: Timeline) -> list[Lane]:
        def key(step: Step) -> tuple[int, tuple[int, ...]]:
            return step.worker, step.operations if self.line.simultaneous else ()

        lanes = {each: Lane(each[0], []) for each in sorted(set(map(key, self.station.steps)))}
        for slot in times.slots:
            setup, waiting, start, seconds = map(self._seconds, slot[1:])
            stretches = lanes[key(slot.step)].stretches
            if setup:
                stretches.append(Stretch("setup", slot.step, start - waiting - setup, setup))
            if waiting:
                stretches.append(Stretch("waiting", slot.step, start - waiting, waiting))
            stretches.append(Stretch("step", slot.step, start, seconds))
        for worker, stretches in lanes.values():
            if back := times.returns.get(worker):
                stretches.append(Stretch("setup", None, sum(stretches[-1][2:]), self._seconds(back)))
            if times.handling:
                start = self._seconds(times.load - times.handling)
                stretches.append(Stretch("handling", None, start, self._seconds(times.handling)))
        return list(lanes.values())

    def _mean_lanes(self) -> Iterator[Lane]:
        weights = [float(weight) for weight in part_weights(self.line)]
        ranks: dict[Step | None, int] = {step: rank for rank, step in enumerate(self.station.steps)}
        order = ("setup", "waiting", "step", "handling")
        for by_type in zip(*map(self.lanes, range(len(weights))), strict=True):
            means: defaultdict[tuple[Kind, Step | None], float] = defaultdict(float)
            for weight, lane in zip(weights, by_type, strict=True):
                for kind, step, _, seconds in lane.stretches:
                    means[kind, step] += weight * seconds
            stretches, start = [], 0.0
            last = len(self.station.steps)
            for kind, step in sorted(means, key=lambda each: (ranks.get(each[1], last), order.index(each[0]))):
                seconds = means[kind, step]
                stretches.append(Stretch(kind, step, self.mean - seconds if kind == "handling" else start, seconds))
                start += seconds
            yield Lane(by_type[0].worker, stretches)


def workloads(line: Line, design: Sequence[Station]) -> list[Workload]:
    return [Workload(line, station) for station in design]


def is_timed(line: Line) -> bool:
    own = [*(tool.times for tool in line.tools), *(each.times for each in line.part_times)]
    own_times = (time for times in (*own, *(each.does or {} for each in line.resources)) for time in times.values())
    return bool(line.takt or line.handling or any(each.time for each in line.operations) or any(own_times))
