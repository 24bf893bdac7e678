"""What every importer reads into: tasks, arcs and setups in exact seconds. One function turns it into a `Line`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from taktline.importers.vocabulary import Unit
from taktline_compiler.frontend import checked
from taktline_compiler.line import Goal, Limit, Line, Operation, Precedence, SetupRow, Setups, Takt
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


class CycleTime(NamedTuple):
    seconds: Seconds
    origin: Origin


class SetupTimes(NamedTuple):
    """From one task, to others by index."""

    source: int
    seconds: Mapping[int, Seconds]
    origin: Origin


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
    """That of the table's times, which a setup matrix shares unless it names its own."""

    @property
    def goal(self) -> Goal:
        return "takt" if self.max_stations and not self.cycle_time else "stations"


def to_line(source: TaskList) -> Line:
    times = {task.seconds for task in source.tasks}
    for row in source.setups + source.return_setups:
        times.update(row.seconds.values())
    if source.cycle_time:
        times.add(source.cycle_time.seconds)
    scale = math.lcm(*(seconds.denominator for seconds in times))
    ticks = {seconds: int(seconds * scale) for seconds in times}

    def setups(rows: tuple[SetupTimes, ...]) -> Setups:
        return Setups(
            tuple(SetupRow(first, {to: ticks[time] for to, time in row.items()}, origin) for first, row, origin in rows)
        )

    line = Line(
        file=source.file,
        title=source.title,
        operations=tuple(
            Operation(task.name, ticks[task.seconds], task.origin, description=task.description)
            for task in source.tasks
        ),
        goals=(source.goal,),
        ticks_per_second=scale,
        takt=source.cycle_time and Takt(Fraction(ticks[source.cycle_time.seconds]), source.cycle_time.origin),
        max_stations=source.max_stations,
        precedences=source.precedences,
        setups=setups(source.setups),
        return_setups=setups(source.return_setups),
        warnings=source.warnings,
    )
    return checked(line)
