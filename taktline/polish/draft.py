"""A design under polish. It changes only by edits that the verifier accepts and that leave each goal as it is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from taktline.designs.comparing import matched
from taktline_compiler.bits import bits
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Value
from taktline_compiler.measure import goal_value, goal_values, station_load
from taktline_compiler.problem import Problem
from taktline_compiler.verifier import violations

MOST_CHECKS = 16
OPERATIONS_CHECKED = 2000
"""For one list of edits: calls of the verifier, and the operations in all of them. One call is always made."""

Edit = Mapping[int, Station]
"""Stations that must change together, by their index."""


class Draft:
    def __init__(self, problem: Problem, design: Design) -> None:
        """The problem is the line before the passes."""
        self.line, self.problem, self.stations = (line := problem.line), problem, list(design)
        self._values = goal_values(line, design)
        stated = line.takt if "takt" not in line.goals else None
        self.pace: Value = stated.ticks if stated else goal_value(line, design, "takt")
        """No machine may get slower than this."""
        self.checks = max(1, min(MOST_CHECKS, OPERATIONS_CHECKED // len(line.operations)))

    def adopt(self, edits: Iterable[Edit]) -> None:
        """All at once if they pass, or else by halves. No two of the edits share a station."""
        changes = [edit for edit in edits if any(self.stations[index] != edit[index] for index in edit)]
        batches = [changes] if changes else []
        for _ in range(self.checks):
            if not batches:
                return
            batch = batches.pop(0)
            merged = {index: station for edit in batch for index, station in edit.items()}
            design = tuple(merged.get(index, station) for index, station in enumerate(self.stations))
            if goal_values(self.line, design) == self._values and not violations(self.line, design):
                self.stations = list(design)
            elif half := len(batch) // 2:
                batches += [batch[:half], batch[half:]]

    def reaches(self, station: Station, step: Step) -> bool:
        """Whether the station's position and resource, and the worker's side, can do the step."""
        problem, side = self.problem, station.sides[step.worker : step.worker + 1]
        return all(
            problem.reach[operation] >> (station.position or 0) & 1
            and problem.modes[station.resource or 0].operations >> operation & 1
            and (not problem.side_reach or (side and problem.side_reach[operation] >> side[0] & 1))
            for operation in step.operations
        )

    def suits(self, station: Station) -> bool:
        """A quick look at one station, which spares the verifier most edits that it would refuse."""
        fits = station_load(self.line, station) <= station.machines * self.pace
        return fits and all(self.reaches(station, step) for step in station.steps)

    def awaited(self, step: Step) -> int:
        """The set of all that precedes it."""
        found = 0
        for operation in step.operations:
            found |= self.problem.before[operation]
        return found

    def held(self) -> list[int]:
        return [bits(station.operations) for station in self.stations]

    def counterparts(self, earlier_count: int) -> dict[int, int]:
        """For the index of each station that lives on from the earlier design, its index there."""
        homes = self.line.reference or {}
        places = [
            (homes[operation], number)
            for number, station in enumerate(self.stations, 1)
            for operation in station.operations
            if operation in homes
        ]
        return {new - 1: old - 1 for old, new in matched(places, earlier_count, len(self.stations)) if old and new}
