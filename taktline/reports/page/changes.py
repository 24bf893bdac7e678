"""Before and after: what moved, and what it does to each station. Both designs are valued by today's line."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from taktline.designs.comparing import compared, spelt_out, station_changes
from taktline.designs.named import declared
from taktline.reports.charts import svg
from taktline.reports.charts.stretches import FILLS
from taktline.reports.charts.yamazumi import Marks
from taktline.reports.columns import Column
from taktline.reports.figures import Figures
from taktline.reports.page import headline
from taktline.reports.page.colouring import Colouring, colouring
from taktline.reports.words import number
from taktline_compiler.verifier import Violation

_COLOURS = {"stays": FILLS["step"], "moves": svg.tint(svg.COLOURS[1], 0.6), "new": svg.tint(svg.COLOURS[2], 0.5)}


class StationChange(NamedTuple):
    """`gains` and `loses` pair an operation with where it comes from or goes to."""

    name: str
    note: str
    cycles: tuple[str, str]
    gains: list[tuple[str, str]]
    loses: list[tuple[str, str]]
    others: list[str]


class Changes:
    def __init__(self, before: Figures, after: Figures) -> None:
        self.before, self.after, self.say = before, after, after.say
        self._designs = [spelt_out(after.line, each.stations) for each in (before, after)]
        self.difference = compared(self._designs[0], self._designs[1], None)
        comings_and_goings = [move for move in self.difference.moves if not (move.before and move.after)]
        self.moves = [*self.difference.reassignments, *comings_and_goings]
        self._index = declared(after.line)["operation"]
        self._old = "old " * any(old != new for old, new in self.difference.matching if old and new)

    @cached_property
    def earlier_faults(self) -> list[Violation]:
        return headline.faults_of(self.before)[0]

    def colouring(self) -> Colouring:
        values = dict.fromkeys(self._index.values(), "stays")
        for move in self.moves:
            if move.operation in self._index:
                values[self._index[move.operation]] = "moves" if move.before else "new"
        return colouring(self.after, "change", values, _COLOURS)

    def marks_before(self, marks: Marks) -> Marks:
        notes = {each.operation: f"to {each.after}" if each.after else "removed" for each in self.moves}
        stations = {old: f"becomes {new}" if new else "removed" for old, new in self.difference.matching if old != new}
        return self._marks(marks._replace(violations=()), notes, stations)

    def marks_after(self, marks: Marks) -> Marks:
        notes = {each.operation: f"from {self._old}{each.before}" if each.before else "new" for each in self.moves}
        stations = {new: f"was {old}" if old else "new" for old, new in self.difference.matching if old != new}
        return self._marks(marks, notes, stations)

    def totals(self) -> list[Column]:
        old, new = ({tile.title: tile for tile in headline.tiles(each)} for each in (self.before, self.after))
        rows = [(title, old[title].value, new[title].value) for title in new if title in old and title != "takt"]
        if self.before.cycle and self.after.cycle:
            was, now = (self.say.parts_an_hour(each.cycle) for each in (self.before, self.after))
            rows.append(("parts an hour", was, now))
        faults = len(self.earlier_faults), len(headline.faults_of(self.after)[0])
        rows.append(("broken rules", number(faults[0]), number(faults[1])))
        return [Column(*each) for each in zip(("", "Before", "After"), "<>>", zip(*rows, strict=True), strict=True)]

    def stations(self) -> list[StationChange]:
        """Those that change, in the order of the line."""
        gains, loses = defaultdict(list), defaultdict(list)
        for move in self.moves:
            name = self.say.operation(move.operation)
            gains[move.after].append((name, f"from {self._old}station {move.before}" if move.before else "new"))
            loses[move.before].append((name, f"to station {move.after}" if move.after else "removed"))
        found = [
            StationChange(
                str(new or "-"),
                "" if old == new else "new" if not old else f"was {old}" + ", removed" * (not new),
                (self._cycle(self.before, old), self._cycle(self.after, new)),
                gains[new] if new else [],
                loses[old] if old else [],
                self._others(old, new),
            )
            for old, new in self.difference.matching
        ]
        return [each for each in found if each.gains or each.loses or each.others]

    def _others(self, old: int | None, new: int | None) -> list[str]:
        pair = [design[at - 1] if at else None for design, at in zip(self._designs, (old, new), strict=True)]
        return [text.replace(" -> ", " → ") for text in station_changes(*pair)]

    def _cycle(self, figures: Figures, station: int | None) -> str:
        return self.say.time(figures.workloads[station - 1].cycle) if station and figures.cycle else "-"

    def _marks(self, marks: Marks, notes: dict[str, str], stations: dict[int | None, str]) -> Marks:
        return marks._replace(
            notes={self._index[name]: note for name, note in notes.items() if name in self._index},
            station_notes={station: note for station, note in stations.items() if station},
        )
