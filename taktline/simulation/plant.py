"""A design as a simulation sees it: machines, their failures, and the stream of parts with their random times."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline.simulation.flow import Times
from taktline.simulation.work import Work
from taktline_compiler.design import Design
from taktline_compiler.line import Line, Reliability
from taktline_compiler.measure import part_weights

HOUR = 3600
TIMES_IN_A_LOT = 2**17
MOST_FAILURES = 1e18
"""For one part. NumPy draws no more."""


class Cause(NamedTuple):
    """Mean seconds of work between failures, and of a repair."""

    every: float
    repair: float


class Lot(NamedTuple):
    """Seconds, by part and station. `times` includes the `repairs`."""

    times: Times
    repairs: Times


class Plant:
    def __init__(self, line: Line, design: Design) -> None:
        breakdowns = (line.reliability or Reliability()).breakdowns
        self.machines = [station.machines for station in design]
        self._weights = part_weights(line)
        self._work = [[Work(line, station, part) for part in range(len(self._weights))] for station in design]
        self._causes = [
            [Cause(float(each.every), float(each.repair)) for each in breakdowns if each.resource in (None, resource)]
            for resource in (station.resource for station in design)
        ]
        self.is_random = any(self._causes) or any(work.varies for by_type in self._work for work in by_type)
        self.demand = _demand(line)

    @cached_property
    def mean_work(self) -> list[float]:
        """Seconds for a part of the mix, by station."""
        return [
            sum(float(weight) * work.mean() for weight, work in zip(self._weights, by_type, strict=True))
            for by_type in self._work
        ]

    @cached_property
    def paces(self) -> list[float]:
        """The seconds from part to part of each station alone, repairs included."""
        return [
            work * (1 + sum(repair / every for every, repair in causes)) / machines
            for work, causes, machines in zip(self.mean_work, self._causes, self.machines, strict=True)
        ]

    @property
    def capacity(self) -> float:
        """Parts an hour with endless buffers."""
        return HOUR / max(self.paces)

    def rare_stops(self, parts: int, fewest: int) -> float:
        """The most seconds a part that are lost to causes which so many parts meet less than `fewest` times."""
        exposed: dict[Cause, float] = {}
        for work, causes in zip(self.mean_work, self._causes, strict=True):
            for cause in causes:
                exposed[cause] = exposed.get(cause, 0) + work
        return sum(work / every * repair for (every, repair), work in exposed.items() if parts * work < fewest * every)

    def lots(self, random: np.random.Generator) -> Iterator[Lot]:
        """Without end. A part's times do not depend on the buffers, so runs with one seed differ by those alone."""
        count = min(max(TIMES_IN_A_LOT // len(self.machines), 256), 8192)
        for types in self._sequence(count):
            members = [np.flatnonzero(types == part) for part in range(len(self._weights))]
            times, repairs = np.zeros((2, len(self.machines), count))
            for worked, down, by_type, causes in zip(times, repairs, self._work, self._causes, strict=True):
                for work, places in zip(by_type, members, strict=True):
                    worked[places] = work.draw(random, len(places))
                # Failures have no memory and come only with work, so each part can bring its own.
                for every, repair in causes:
                    failures = random.poisson(np.minimum(worked / every, MOST_FAILURES))
                    hit = np.flatnonzero(failures)
                    down[hit] += random.gamma(failures[hit], repair)
            yield Lot(np.ascontiguousarray((times + repairs).T), repairs.T)

    def _sequence(self, count: int) -> Iterator[NDArray[np.intp]]:
        """The k-th part of a type is due at (k - 1/2) / share. Whole weights make ties exact."""
        scale = math.lcm(*(weight.denominator for weight in self._weights))
        ahead = [np.arange(math.ceil(weight * (count + len(self._weights))) + 1) for weight in self._weights]
        types = np.repeat(np.arange(len(ahead)), [len(each) for each in ahead])
        weights = np.array([float(weight * scale) for weight in self._weights])[types]
        ranks, entered = np.concatenate(ahead) + 0.5, np.zeros(len(ahead))
        while True:
            chosen = types[np.argsort((entered[types] + ranks) / weights, kind="stable")[:count]]
            entered += np.bincount(chosen, minlength=len(ahead))
            yield chosen


def _demand(line: Line) -> float | None:
    """Parts an hour. `availability` is an allowance for stops, so stops that are simulated take its place."""
    if line.takt is None:
        return None
    allowance = line.availability if line.reliability and line.reliability.breakdowns else 1
    return float(HOUR * line.ticks_per_second / line.takt.ticks * allowance)
