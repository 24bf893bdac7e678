"""A line's figures in its author's terms: the unit of time, workers or machines, and what an operation is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from taktline.reports.words import counted, decimals_for, number, rounded
from taktline_compiler.line import Line
from taktline_dsl.names import quote
from taktline_dsl.quantities import MILLISECONDS

if TYPE_CHECKING:  # designs are worded with this too
    from taktline.designs.named import Station

LONGEST_CODE = 4


class Wording:
    """Times are given in seconds, as in the public records. Without a line, it speaks of seconds and machines."""

    def __init__(self, line: Line | None = None) -> None:
        self._line = line
        self.unit = line.time_unit if line else "s"
        self.has_machines = line is None or _speaks_of_machines(line)
        self.has_workers = not self.has_machines or (line is not None and _speaks_of_workers(line))

    def in_unit(self, seconds: float) -> float:
        return seconds if self.unit == "s" else seconds * 1000 / MILLISECONDS[self.unit]

    def figure(self, seconds: float) -> str:
        return rounded(self.in_unit(seconds))

    def time(self, seconds: float) -> str:
        return f"{self.figure(seconds)} {self.unit}"

    def figures(self, seconds: Sequence[float | None]) -> list[str]:
        """A column of times, whose points line up. None is a blank."""
        values = [None if each is None else self.in_unit(each) for each in seconds]
        decimals = decimals_for([each for each in values if each is not None])
        return ["" if each is None else f"{each:,.{decimals}f}" for each in values]

    def parts_an_hour(self, seconds: float) -> str:
        """At one every so many seconds, less the time that the line is not available."""
        return rounded(3600 * float(self._line.availability if self._line else 1) / seconds)

    def rate(self, seconds: float) -> str:
        parts = self.parts_an_hour(seconds)
        return f"{parts} {'part' if parts == '1' else 'parts'} an hour"

    def goal_name(self, goal: str) -> str:
        """`takt` is kept for the stated one."""
        return "cycle time" if goal == "takt" else goal

    def amount(self, goal: str, value: float | None) -> str:
        return "-" if value is None else self.time(value) if goal == "takt" else number(value)

    def goals(self, values: Mapping[str, float]) -> str:
        return ", ".join(f"{self.goal_name(goal)} {self.amount(goal, value)}" for goal, value in values.items())

    def counts(self, stations: Sequence[Station]) -> dict[str, int]:
        """Of stations, and of machines or workers or both, under the names of those goals."""
        counts = {"stations": len(stations)}
        if self.has_machines:
            counts["machines"] = sum(station.machines for station in stations)
        if self.has_workers:
            counts["workers"] = sum(station.machines * station.workers for station in stations)
        return counts

    def size(self, stations: Sequence[Station]) -> str:
        return ", ".join(counted(count, noun.removesuffix("s")) for noun, count in self.counts(stations).items())

    def operation(self, name: str) -> str:
        """The name and the description, as a `.line` file writes them."""
        description = self._descriptions.get(name)
        return f'{quote(name)} "{description}"' if description and not _repeats(description, name) else quote(name)

    def label(self, name: str) -> str:
        """For a chart. A description that tells the operation from all others stands in for a name that is no code."""
        description, shown = self._descriptions.get(name), "#" * name.isdecimal() + name
        is_word = name.isalpha() and len(name) > 2 and name.casefold() in (description or "").casefold()
        if description and self._uses[description] == 1 and (len(name) > LONGEST_CODE or is_word):
            return description
        return f"{shown} {description}" if description and not _repeats(description, name) else shown

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self._descriptions.values())

    @cached_property
    def _descriptions(self) -> dict[str, str]:
        operations = self._line.operations if self._line else ()
        return {each.name: each.description for each in operations if each.description != each.name}


def _repeats(description: str, name: str) -> bool:
    return description.casefold().replace("_", " ") == name.casefold().replace("_", " ")


def _speaks_of_machines(line: Line) -> bool:
    parallel = line.machines_per_station and line.machines_per_station.value > 1
    stated = parallel or line.max_machines or line.machine_cost or "machines" in line.goals
    machining = line.positions or line.tools or line.simultaneous
    return bool(stated or machining or any(resource.cost for resource in line.resources))


def _speaks_of_workers(line: Line) -> bool:
    return bool(line.crew_size > 1 or line.sides or line.worker_cost or "workers" in line.goals)
