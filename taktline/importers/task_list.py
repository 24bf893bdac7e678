"""What every importer reads into: tasks and their rules, in exact seconds. One function turns it into a `Line`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from taktline.importers.vocabulary import MINUTES, Unit
from taktline.lines.plausibility import BARE_TIMES
from taktline_compiler import line as compiled
from taktline_compiler.frontend import checked
from taktline_compiler.line import Goal, Limit, Line, Precedence
from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.source import Origin

Seconds = int | Fraction


class Task(NamedTuple):
    name: str
    seconds: Seconds
    origin: Origin
    description: str = ""
    station: str = ""
    """The station that does it today, as the table names it."""
    quantity: int | Fraction = 1
    """Already counted in its times."""
    attributes: Mapping[str, str] = {}
    side: str = ""
    """`left`, `right` or `either`, on a two-sided line."""
    deviation: Seconds | None = None


class CycleTime(NamedTuple):
    seconds: Seconds
    origin: Origin


class SetupTimes(NamedTuple):
    """From one task, to others by index."""

    source: int
    seconds: Mapping[int, Seconds]
    origin: Origin


class Model(NamedTuple):
    name: str
    share: Fraction | None
    seconds: Mapping[int, Seconds | None]
    """For each task that it needs, its own time if that is not the task's."""
    origin: Origin


class Resource(NamedTuple):
    name: str
    seconds: Mapping[int, Seconds | None]
    """For each task that it does, its own time if that is not the task's."""
    origin: Origin
    most: int | None = None
    cost: Fraction = Fraction(0)
    speed: Fraction = Fraction(1)


class TaskList(NamedTuple):
    file: str
    title: str
    tasks: tuple[Task, ...]
    precedences: tuple[Precedence, ...]
    cycle_time: CycleTime | None = None
    max_stations: Limit | None = None
    setups: tuple[SetupTimes, ...] = ()
    return_setups: tuple[SetupTimes, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    unit: Unit | None = None
    """That of the table's times, which a matrix shares unless it names its own."""
    bare_times: Origin | None = None
    fixed: tuple[compiled.StationList, ...] = ()
    models: tuple[Model, ...] = ()
    resources: tuple[Resource, ...] = ()

    @property
    def goals(self) -> tuple[Goal, ...]:
        """As for a `.line` file that states none, but that a number of stations alone asks for the shortest takt."""
        if self.max_stations and not self.cycle_time:
            return ("takt",)
        if any(resource.cost for resource in self.resources):
            return ("cost",)
        return ("workers", "stations") if any(task.side for task in self.tasks) else ("stations",)


def to_line(source: TaskList) -> Line:
    times = set(_times(source))
    scale = math.lcm(*(seconds.denominator for seconds in times))
    ticks = {seconds: int(seconds * scale) for seconds in times}
    money = math.lcm(*(resource.cost.denominator for resource in source.resources))
    deviations = {i: Fraction(task.deviation) for i, task in enumerate(source.tasks) if task.deviation is not None}

    def setups(rows: tuple[SetupTimes, ...]) -> compiled.Setups:
        return compiled.Setups(tuple(compiled.SetupRow(first, own(row), origin) for first, row, origin in rows))

    def own(seconds: Mapping[int, Seconds | None]) -> dict[int, int]:
        return {task: ticks[time] for task, time in seconds.items() if time is not None}

    line = Line(
        file=source.file,
        title=source.title,
        operations=tuple(
            compiled.Operation(task.name, ticks[task.seconds], task.origin, 1, task.description, task.attributes)
            for task in source.tasks
        ),
        goals=source.goals,
        ticks_per_second=scale,
        units_per_money=money,
        takt=source.cycle_time and compiled.Takt(Fraction(source.cycle_time.seconds * scale), source.cycle_time.origin),
        max_stations=source.max_stations,
        precedences=source.precedences,
        setups=setups(source.setups),
        return_setups=setups(source.return_setups),
        pins=tuple(compiled.Pin(tasks, *ranges[0], origin) for tasks, ranges, origin in source.fixed if not ranges[1:]),
        station_lists=tuple(rule for rule in source.fixed if rule.ranges[1:]),
        parts=tuple(compiled.Part(model.name, 0, tuple(model.seconds), model.origin) for model in source.models),
        shares=tuple(model.share for model in source.models if model.share),
        part_times=tuple(
            compiled.PartTimes(index, stated, model.origin)
            for index, model in enumerate(source.models)
            if (stated := own(model.seconds))
        ),
        resources=tuple(
            compiled.Resource(name, int(cost * money), count, speed, dict.fromkeys(does) | own(does), origin)
            for name, does, origin, count, cost, speed in source.resources
        ),
        sides=tuple(_sides(source.tasks)),
        reliability=compiled.Reliability(deviations=deviations) if deviations else None,
        time_unit="min" if source.unit == MINUTES else "s",
        stated_at={BARE_TIMES: source.bare_times} if source.bare_times else {},
        warnings=source.warnings,
    )
    return checked(line)


def _times(source: TaskList) -> Iterator[Seconds]:
    """Those that must be whole ticks. A takt that comes from a demand need not be."""
    yield from (task.seconds for task in source.tasks)
    for rows in (source.setups, source.return_setups, source.models, source.resources):
        yield from (time for row in rows for time in row.seconds.values() if time is not None)
    if source.cycle_time and source.cycle_time.origin.text.startswith("takt"):
        yield source.cycle_time.seconds


def _sides(tasks: tuple[Task, ...]) -> Iterator[compiled.Position]:
    for side in ("left", "right") if any(task.side for task in tasks) else ():
        if reached := tuple(index for index, task in enumerate(tasks) if task.side in (side, "either", "")):
            origin = Origin(tasks[reached[0]].origin.span, f"side {side} reaches ...")
            yield compiled.Position(side, reached, origin)
