"""Tells the rows of tasks from totals, remarks and repeated headers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from taktline.importers import vocabulary as known
from taktline.importers.durations import Durations, is_time
from taktline.importers.grid import Row
from taktline.importers.headers import is_only_a_unit, words_of
from taktline.importers.layout import Layout
from taktline.importers.names import Names, means_none, tidy
from taktline.importers.wording import shown
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError, Report

_MOST_ROWS = 3 * limits.MAX_OPERATIONS
_IN_A_SUMMARY = known.BESIDE_TOTAL.union(
    known.TOTAL, known.SUMMARY, known.TIME, known.TASK, known.STATION, known.FILLER, known.UNITS
)


def body_rows(layout: Layout, time: int) -> tuple[list[Row], str]:
    """The rows under the header, without its repeats and without comments; and the unit in a row of units."""
    header = [cell.text for cell in layout.header.cells.values()] if layout.header else []
    rows: list[Row] = []
    unit = ""
    for count, row in enumerate(layout.grid.rows_after(layout.above)):
        if count > _MOST_ROWS:
            raise too_many_tasks(row)
        texts = [cell.text for cell in row.cells.values()]
        if not count and is_only_a_unit(row.text(time)):
            unit = row.text(time)
        elif texts != header and not re.match(r"(#|//)(\s|$)", texts[0]):
            rows.append(row)
    return rows, unit


def too_many_tasks(row: Row) -> InputError:
    return InputError([Diagnostic(row.span, limits.too_many("operations", limits.MAX_OPERATIONS))])


class Sorter:
    """A row that takes part in precedence is always a task. Any other that is left out is told to the user."""

    def __init__(
        self, rows: list[Row], name: int, time: int, lists: Sequence[int], mentions: Sequence[str], report: Report
    ) -> None:
        self.rows, self.name, self.time, self.lists, self.report = rows, name, time, lists, report
        self.totals: list[int] = []
        names = Names([tidy(row.text(name)) for row in rows])
        self._mentioned = {names.names[index] for text in set(mentions) for index in names.split(text)[0]}
        self._names = names
        timed = [row for row in rows if name in row.cells and is_time(row.cells.get(time))]
        self._last_timed = timed[-1].number if timed else 0
        self._shapes = {_shape(row.text(name)) for row in timed[:-1] or timed}

    def tasks(self, durations: Durations) -> list[Row]:
        """`durations` is only for adding up, and reports nothing that matters."""
        tasks: list[Row] = []
        total = Fraction(0)
        for index, row in enumerate(self.rows):
            name, timed = tidy(row.text(self.name)), is_time(row.cells.get(self.time))
            seconds = durations.seconds_or_none(row.cells[self.time]) if timed else None
            if not (name in self._mentioned or self._names_a_task(row)):
                adds_up = len(tasks) > 1 and seconds is not None and abs(seconds - total) <= total / 1000
                if self._is_summary(row, name, adds_up):
                    self.totals.append(row.number)
                    continue
                if not timed and self._is_remark(row, name, index):
                    self._warn(row, "this row has no time, and is taken for a remark")
                    continue
                if adds_up and len(tasks) > 3 and row.number == self._last_timed:
                    self._warn(row, f"{shown(name)} is read as a task, but its time is the sum of those above it")
            if self._is_whole(row, name):
                tasks.append(row)
                total += seconds or 0
            if len(tasks) > limits.MAX_OPERATIONS:
                raise too_many_tasks(row)
        return tasks

    def _names_a_task(self, row: Row) -> bool:
        cells = [row.cells[column] for column in self.lists if column in row.cells]
        # A row of totals may add up the column of predecessors too.
        return any(self._names.split(cell.text)[0] for cell in cells) and not _is_total(row.text(self.name))

    def _is_summary(self, row: Row, name: str, adds_up: bool) -> bool:
        labels = [name] if name and not adds_up else [cell.text for cell in row.cells.values()]
        if any(map(_is_total, labels)):
            return not self._continues(row) or adds_up
        words = {word for label in labels for word in words_of(label)}
        if words & (known.TOTAL | known.SUMMARY) and words <= _IN_A_SUMMARY:
            return not self._continues(row) or adds_up
        return adds_up and (not name or bool(words & known.TOTAL) or _shape(name) not in self._shapes == {"number"})

    def _continues(self, row: Row) -> bool:
        """Whether it has predecessors, and tasks follow it: then it is a task that happens to be called so."""
        return row.number < self._last_timed and any(self._names.split(row.text(c))[0] for c in self.lists)

    def _is_remark(self, row: Row, name: str, index: int) -> bool:
        if not name:
            return self.time not in row.cells and all(means_none(row.text(column)) for column in self.lists)
        if re.match(r"\W?\d", row.text(self.time)) and row.number < self._last_timed:
            return False
        alone = len(row.cells) == 1
        below = row.number > self._last_timed > 0
        set_apart = below and self.rows[index - 1].number < row.number - 1
        unlike = _shape(name) not in self._shapes and "words" not in self._shapes and (alone or below)
        is_prose = bool(re.search(r":|^[*#(]|(\S+ ){4}", name)) or bool(known.STATION.intersection(words_of(name)))
        return unlike or ((alone or below) and is_prose) or (set_apart and _shape(name) == "words")

    def _is_whole(self, row: Row, name: str) -> bool:
        if not name:
            self.report.error(Diagnostic(row.span, "this row has no name", f"put one in column {self.name}"))
        elif len(name) > limits.MAX_NAME_LENGTH:
            self.report.error(Diagnostic(row.span, limits.too_many("characters in a name", limits.MAX_NAME_LENGTH)))
        elif row.cells[self.name].kind in ("date", "formula"):
            hint = "format the column as text, and type the name again"
            self.report.error(Diagnostic(row.span, f"the name {shown(name)} is a {row.cells[self.name].kind}", hint))
        elif self.time not in row.cells:
            hint = f"put one in column {self.time}; it may be 0"
            self.report.error(Diagnostic(row.span, f"task {shown(name)} has no time", hint))
        return bool(name)

    def _warn(self, row: Row, message: str) -> None:
        self.report.warn("row", Diagnostic(row.span, message))


def _is_total(label: str) -> bool:
    words = set(words_of(label))
    return bool(words & known.TOTAL) and words <= _IN_A_SUMMARY


def _shape(name: str) -> str:
    """What sets a remark apart from the names around it."""
    if re.fullmatch(r"[\d.]+", name):
        return "number"
    return "code" if re.fullmatch(r"\w{1,2}|\S*\d\S*", name) else "words"
