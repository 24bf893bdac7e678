"""How much of its time a station needs, and what for."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from taktline_compiler.design import Design, Station
from taktline_compiler.line import Line, Value
from taktline_compiler.measure.facts import part_weights
from taktline_compiler.measure.schedule import at_speed, exact, step_time, steps_for, timeline


class TimeSplit(NamedTuple):
    """For one part, weighted by share and summed over the crew, all of whom the handling holds up."""

    useful: Value
    setups: Value
    handling: Value
    waiting: Value


def part_loads(line: Line, station: Station) -> list[Value]:
    """By part type."""
    parts = range(len(line.parts) or 1)
    if station.workers > 1:
        return [timeline(line, station, part).load for part in parts]
    return [_lone_load(line, station, part) for part in parts]


def _lone_load(line: Line, station: Station, part: int) -> Value:
    """One worker never waits, so a sum does what `timeline` does, and much sooner."""
    steps = steps_for(line, station, part)
    if not steps:
        return 0
    times = [step_time(line, step, station.resource, part) for step in steps]
    load = max(times) if line.simultaneous else sum(times)
    if line.setups or line.return_setups:
        order = [step.operations[0] for step in steps]
        load += sum(line.setup(*pair) for pair in pairwise(order)) + line.return_setup(order[-1], order[0])
    return at_speed(line, station, load + (line.handling.value if line.handling else 0))


def mean_load(line: Line, loads: Sequence[Value]) -> Value:
    """Of one figure for each part type, weighted by share."""
    if len(loads) == 1:
        return exact(loads[0])
    return exact(sum(weight * load for weight, load in zip(part_weights(line), loads, strict=True)))


def station_load(line: Line, station: Station) -> Value:
    """What must fit machines x takt: the heaviest type's load, or the mean, or if more the heaviest over the peak."""
    loads = part_loads(line, station)
    if line.average is None:
        return max(loads)
    return max(mean_load(line, loads), exact(max(loads) / line.average.peak) if line.average.peak else 0)


def station_loads(line: Line, design: Design) -> list[Value]:
    return [station_load(line, station) for station in design]


def machines_needed(line: Line, station: Station) -> int:
    """To keep the stated takt, whatever the limit on machines."""
    return max(1, ceil(Fraction(station_load(line, station)) / line.takt.ticks)) if line.takt else 1


def time_split(line: Line, station: Station) -> TimeSplit:
    """The rest of machines x workers x takt is idle. Of simultaneous steps, only the longest counts."""
    splits = []
    for part in range(len(line.parts) or 1):
        slots, returns, handling, _ = timeline(line, station, part)
        durations = [slot.duration for slot in slots]
        splits.append(
            TimeSplit(
                useful=max(durations, default=0) if line.simultaneous else sum(durations),
                setups=sum(slot.setup for slot in slots) + sum(returns.values()),
                handling=handling * station.workers,
                waiting=sum(slot.waiting for slot in slots),
            )
        )
    return TimeSplit(*(mean_load(line, by_part) for by_part in zip(*splits, strict=True)))
