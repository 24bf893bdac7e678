"""What a station does to one part, and when."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from taktline_compiler.design import Station, Step
from taktline_compiler.line import Line, Value
from taktline_compiler.measure.facts import operations_needed, own_times, predecessors


class Slot(NamedTuple):
    """Its worker makes the `setup`, is `waiting` for a colleague, and does the step from `start` on."""

    step: Step
    setup: Value
    waiting: Value
    start: Value
    duration: Value

    @property
    def worker(self) -> int:
        return self.step.worker


class Timeline(NamedTuple):
    """At the speed of the station's resource. The steps begin at 0, and the handling comes when all are done."""

    slots: tuple[Slot, ...] = ()
    returns: Mapping[int, Value] = {}
    """For each worker with a step, the return setup after the last."""
    handling: Value = 0
    load: Value = 0


def exact(ticks: Value) -> Value:
    return ticks.numerator if ticks.denominator == 1 else ticks


def step_time(line: Line, step: Step, resource: int | None = None, part: int | None = None) -> int:
    """As stated: before any speed. A resource or a part type may have a time of its own."""
    if step.tool is not None:
        times = line.tools[step.tool].times
        return max((times.get(operation, 0) for operation in step.operations), default=0)
    longest = 0
    for operation in step.operations:
        time = None if resource is None else (line.resources[resource].does or {}).get(operation)
        if time is None and part is not None and line.part_times:
            time = own_times(line).get((part, operation))
        longest = max(longest, (line.operations[operation].time or 0) if time is None else time)
    return longest


def steps_for(line: Line, station: Station, part: int) -> list[Step]:
    needed = operations_needed(line)[part]
    return [step for step in station.steps if not needed.isdisjoint(step.operations)]


def at_speed(line: Line, station: Station, ticks: int) -> Value:
    speed = 1 if station.resource is None else line.resources[station.resource].speed
    return ticks if speed == 1 else exact(Fraction(ticks) / speed)


def timeline(line: Line, station: Station, part: int = 0) -> Timeline:
    """Empty for a type that skips the station."""
    steps = steps_for(line, station, part)
    if not steps:
        return Timeline()
    slots = []
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    free: dict[int, int] = {}
    finished: list[tuple[int, int]] = []
    is_crew = station.workers > 1
    for step in steps:
        operation, worker = step.operations[0], step.worker
        setup = line.setup(last[worker], operation) if worker in last else 0
        start = ready = 0 if line.simultaneous else free.get(worker, 0) + setup
        if is_crew:
            before = predecessors(line)[operation]
            start = max([ready, *(end for other, end in finished if end > ready and before >> other & 1)])
        duration = step_time(line, step, station.resource, part)
        first.setdefault(worker, operation)
        last[worker], free[worker] = operation, max(free.get(worker, 0), start + duration)
        finished.append((operation, start + duration))
        slots.append(Slot(step, *(at_speed(line, station, ticks) for ticks in (setup, start - ready, start, duration))))
    returns = {worker: line.return_setup(last[worker], first[worker]) for worker in first}
    handling = line.handling.value if line.handling else 0
    load = max(free[worker] + returns[worker] for worker in first) + handling
    return Timeline(
        tuple(slots),
        {worker: at_speed(line, station, ticks) for worker, ticks in returns.items()},
        at_speed(line, station, handling),
        at_speed(line, station, load),
    )
