"""How long a station works on a part of one type, when its steps vary."""

from __future__ import annotations

import math

import numpy as np

from taktline.simulation.flow import Times
from taktline_compiler.design import Station, Step
from taktline_compiler.line import Line
from taktline_compiler.measure import step_time, timeline
from taktline_compiler.measure.facts import predecessors

DRAWS_FOR_A_MEAN = 50_000


class Work:
    """The station's timeline with random durations. Setups and handling do not vary."""

    def __init__(self, line: Line, station: Station, part: int) -> None:
        self._timeline, self._tick = timeline(line, station, part), 1 / line.ticks_per_second
        self._at_once, self._is_crew = line.simultaneous, station.workers > 1
        slots = self._timeline.slots
        self._spreads = [
            math.sqrt(math.log1p(_variation(line, slot.step, step_time(line, slot.step, station.resource, part)) ** 2))
            for slot in slots
        ]
        operations = [slot.step.operations[0] for slot in slots]
        self._awaited = [
            [rank for rank in range(index) if predecessors(line)[operation] >> operations[rank] & 1]
            if self._is_crew
            else []
            for index, operation in enumerate(operations)
        ]
        self.varies = any(self._spreads)
        self.planned = float(self._timeline.load) * self._tick

    def draw(self, random: np.random.Generator, count: int) -> Times:
        """In seconds."""
        if not self.varies:
            return np.full(count, self.planned)
        zero = np.zeros(count)
        free = dict.fromkeys(self._timeline.returns, zero)
        ends: list[Times] = []
        for slot, spread, awaited in zip(self._timeline.slots, self._spreads, self._awaited, strict=True):
            start = zero if self._at_once else free[slot.worker] + float(slot.setup)
            for rank in awaited:
                start = np.maximum(start, ends[rank])
            factor = np.exp(spread * random.standard_normal(count) - spread**2 / 2) if spread else 1.0
            end = start + float(slot.duration) * factor
            free[slot.worker] = np.maximum(free[slot.worker], end)
            if self._is_crew:
                ends.append(end)
        done: Times = np.max([free[worker] + float(back) for worker, back in self._timeline.returns.items()], axis=0)
        return (done + float(self._timeline.handling)) * self._tick

    def mean(self) -> float:
        """Where the slowest of several steps or workers counts, variation lengthens the mean, which is then sampled."""
        is_a_sum = len(self._spreads) == 1 or not (self._at_once or self._is_crew)
        if is_a_sum or not self.varies:
            return self.planned
        return max(self.planned, float(self.draw(np.random.default_rng(0), DRAWS_FOR_A_MEAN).mean()))


def _variation(line: Line, step: Step, ticks: int) -> float:
    """A deviation is a share of its operation's own time, if that has one. A step varies like its worst operation."""
    if line.reliability is None or not ticks:
        return 0.0
    deviations, usual = line.reliability.deviations, line.reliability.variation
    shares = (
        deviations[each] * line.ticks_per_second / (line.operations[each].time or ticks)
        if each in deviations
        else usual
        for each in step.operations
    )
    return float(max(shares))
