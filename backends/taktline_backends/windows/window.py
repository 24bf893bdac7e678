"""What is asked of one run of stations: to improve one goal, with the goals before it held."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil
from random import Random

from taktline_compiler.bits import bits
from taktline_compiler.design import Design, Station
from taktline_compiler.excerpt import Excerpt, keeps_places, station_numbers, with_capacity
from taktline_compiler.line import Goal, Limit, Line, Pin, Takt, Value
from taktline_compiler.measure import goal_value
from taktline_compiler.problem import Problem
from taktline_dsl.source import Origin

_MOST_ADDED_STATIONS = 2
_COUNTED = {"stations", "machines", "workers", "mode"}


class Window:
    def __init__(self, problem: Problem, design: Design, run: range, focus: int, rng: Random) -> None:
        """`problem` is as lowered, and `focus` is the index of the goal."""
        self._problem, whole = problem, problem.line
        self._goal, held = whole.goals[focus], whole.goals[:focus]
        self._origin = Origin.outside_text(whole.file, "the window")
        numbers = {item: at for item, at in station_numbers(design).items() if not run.start < at <= run.stop}
        counts_moves = "moves" in (*held, self._goal, *whole.caps)
        reference = (whole.reference or {}) if counts_moves else {}
        anchored = any(at > run.stop and reference.get(item) == at for item, at in numbers.items())

        def may_shift(by: int) -> bool:
            return not anchored and keeps_places(problem, {i: at + by * (at > run.stop) for i, at in numbers.items()})

        shrinks, spare = may_shift(-1), min(_MOST_ADDED_STATIONS, problem.max_stations - len(design))
        grows = shrinks and self._goal != "stations" and may_shift(1)
        self._excerpt = Excerpt(problem, design, run, len(run) + spare * grows)
        self.stations = self._excerpt.stations
        line = replace(self._excerpt.line, goals=(self._goal,))
        for goal, most in (*whole.caps.items(), *((goal, None) for goal in held)):
            value, own = goal_value(whole, design, goal), goal_value(line, self.stations, goal)
            most_in_all = value if most is None else most
            line = self._limited(line, goal, most_in_all if goal == "takt" else own + most_in_all - value)
        self._free = line
        self.line = line if shrinks else self._pinned(line, rng.choice(self._ends(self.stations[-1], True)), len(run))
        """Where the later stations must keep their numbers, an operation of the last one holds it in place."""
        self.gains_by_idle_time = any(term.tally in _COUNTED for term in problem.charges[self._goal])

    def spliced(self, stations: Design) -> Design | None:
        """The whole design; none if the stations that shift break a rule."""
        design, whole = self._excerpt.spliced(stations), self._problem.line
        if len(stations) != len(self.stations) and not keeps_places(self._problem, station_numbers(design)):
            return None
        return design if all(goal_value(whole, design, goal) <= most for goal, most in whole.caps.items()) else None

    def squeezed(self, stations: Design, weights: Sequence[int], share: float, at_end: bool) -> Line | None:
        """A line whose designs are no worse than `stations`, with that share less weight in the last or first one.

        The station is marked by one of its operations, which takes up all of a capacity but for the weight allowed.
        """
        own = [weights[operation] for operation in self._excerpt.operations]
        station = stations[-1 if at_end else 0]
        marker = min(self._ends(station, at_end), key=own.__getitem__)
        others = sum(own[operation] for operation in station.operations) - own[marker]
        if not others:
            return None
        room = sum(own)
        own[marker] = room - others + ceil(share * others)
        line = self._limited(
            self._free if at_end else self.line, self._goal, goal_value(self.line, stations, self._goal)
        )
        line = self._limited(line, "stations", len(stations))
        return with_capacity(self._pinned(line, marker, len(stations) if at_end else 1), own, room)

    def _ends(self, station: Station, last: bool) -> list[int]:
        """Those with no successor in the station, or with no predecessor."""
        operations, beyond = self._excerpt.operations, self._problem.after if last else self._problem.before
        held = bits(operations[own] for own in station.operations)
        return [own for own in station.operations if not beyond[operations[own]] & held]

    def _pinned(self, line: Line, operation: int, number: int) -> Line:
        return replace(line, pins=(*line.pins, Pin((operation,), number, number, self._origin)))

    def _limited(self, line: Line, goal: Goal, most: Value) -> Line:
        def lowest(known: Limit | None) -> Limit:
            return Limit(min(int(most), known.value if known else int(most)), self._origin)

        if goal == "takt":
            takt = Fraction(min(most, line.takt.ticks) if line.takt else most)
            return replace(line, takt=Takt(takt, self._origin)) if takt else line
        if goal == "stations":
            return replace(line, max_stations=lowest(line.max_stations))
        if goal == "machines":
            return replace(line, max_machines=lowest(line.max_machines))
        return replace(line, caps={**line.caps, goal: min(int(most), line.caps.get(goal, int(most)))})
