"""The engineer's work. It is held by name, so it outlives edits of the line."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from taktline.designs.named import Station, Step
from taktline.lines.overrides import overridden
from taktline_compiler.line import Line

MOST_UNDONE = 500
Stations = tuple[Station, ...]


class RefusedError(Exception):
    """What was asked cannot be done now. The message is for the user."""


class Trial(NamedTuple):
    """What is tried out on the line, as `--takt`, `--demand` and `--without` would."""

    takt: str | None = None
    demand: str | None = None
    absent: frozenset[str] = frozenset()

    def on(self, line: Line) -> Line:
        absent = [each.name for each in line.resources if each.name in self.absent]
        return overridden(line, takt=self.takt, demand=self.demand, without=absent)


@dataclass(frozen=True)
class Draft:
    """All that Undo takes back. Only `stations` is ever saved."""

    stations: Stations = ()
    locked_operations: frozenset[str] = frozenset()
    locked_stations: frozenset[int] = frozenset()
    trial: Trial = Trial()  # noqa: RUF009 (a tuple)

    def station(self, number: int) -> Station:
        if not 1 <= number <= len(self.stations):
            raise RefusedError(f"There is no station {number}.")
        return self.stations[number - 1]

    def unlocked_station(self, number: int) -> Station:
        if number in self.locked_stations:
            raise RefusedError(f"Station {number} is locked.")
        return self.station(number)

    def with_station(self, number: int, station: Station) -> Draft:
        return replace(self, stations=(*self.stations[: number - 1], station, *self.stations[number:]))


class History:
    def __init__(self, draft: Draft) -> None:
        self.now = draft
        self.past: deque[Draft] = deque(maxlen=MOST_UNDONE)
        self.future: list[Draft] = []

    def record(self, draft: Draft) -> None:
        if draft != self.now:
            self.past.append(self.now)
            self.now, self.future = draft, []

    def undo(self) -> None:
        if self.past:
            self.future.append(self.now)
            self.now = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self.now = self.future.pop()


def editable(line: Line, stations: Sequence[Station]) -> Stations:
    """Without loads, so that equal designs are equal, and with the operations that a file leaves a block to imply."""
    implied = {tool.name: tuple(line.operations[index].name for index in sorted(tool.times)) for tool in line.tools}

    def spelt_out(step: Step) -> Step:
        return step if step.operations else replace(step, operations=implied.get(step.block or "", ()))

    return tuple(replace(each, load=None, steps=tuple(map(spelt_out, each.steps))) for each in stations)
