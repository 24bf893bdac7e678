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

_IN_A_SUMMARY = known.BESIDE_TOTAL.union(
    known.TOTAL, known.SUMMARY, known.TIME, known.TASK, known.STATION, known.FILLER, known.UNITS
)


def body_rows(layout: Layout, time: int) -> tuple[list[Row], str]:
    """The rows under the header, without its repeats and without comments; and the unit in a row of units."""
    header = [cell.text for cell in layout.header.cells.values()] if layout.header else []
    rows: list[Row] = []
    unit, cells, items = "", 0, 0
    lists = layout.having("predecessors", "successors")
    for count, row in enumerate(layout.grid.rows_after(layout.above)):
        if count > limits.MAX_TABLE_ROWS:
            raise too_many_tasks(row)
        cells += len(row.cells)
        items += sum(text.count(",") + text.count(";") or text.count(" ") for text in map(row.text, lists))
        for what, found, most in (("cells", cells, limits.MAX_MATRIX_CELLS), ("arcs", items, limits.MAX_LIST_ITEMS)):
            if found > most:
                raise InputError([Diagnostic(row.span, limits.too_many(what, most))])
        texts = [cell.text for cell in row.cells.values()]
        if not count and is_only_a_unit(row.text(time)):
            unit = row.text(time)
            if layout.header and time + 1 not in layout.header.cells and is_only_a_unit(row.text(time + 1)):
                raise layout.unclear("the time is spread over two columns", "add them up in one column")
        elif texts != header and not all(map(_is_filler, texts)) and not re.match(r"(#|//)(\s|$)", texts[0]):
            rows.append(row)
    return rows, unit


def _is_filler(text: str) -> bool:
    return means_none(text) and not any(map(str.isalnum, text))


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
        linked = [row for row in rows if tidy(row.text(name)) in self._mentioned or self._names_a_task(row)]
        self._linked = {row.number for row in linked}
        self._last_timed = timed[-1].number if timed else 0
        self._last_linked = linked[-1].number if linked else self._last_timed
        models = [row for row in timed if row.number <= self._last_linked] if linked else timed[:-1] or timed
        self._shapes = {_shape(row.text(name)) for row in models if not _is_summary([row.text(name)])}

    def tasks(self, durations: Durations) -> list[Row]:
        """`durations` is only for adding up, and reports nothing that matters."""
        tasks: list[Row] = []
        total, in_footer = Fraction(0), False
        for index, row in enumerate(self.rows):
            name, timed = tidy(row.text(self.name)), is_time(row.cells.get(self.time))
            seconds = durations.seconds_or_none(row.cells[self.time]) if timed else None
            if row.number not in self._linked:
                is_below = row.number > self._last_linked and bool(tasks)
                in_footer = is_below and (in_footer or tasks[-1].number < row.number - 1)
                adds_up = len(tasks) > 1 and seconds is not None and abs(seconds - total) <= total / 1000
                stands_out = bool(name) and _shape(name) == "words" and "words" not in self._shapes
                if self._is_total(row, name, adds_up):
                    self.totals.append(row.number)
                    continue
                if (in_footer and stands_out) if timed else self._is_remark(row, name, index):
                    self._warn(row, "this row is unlike the tasks, and is taken for a remark")
                    continue
                if adds_up and len(tasks) > 3 and row.number == self._last_timed:
                    self._warn(row, f"{shown(name)} is read as a task, but its time is the sum of those above it")
                elif timed and is_below and (stands_out or (in_footer and _shape(name) == "words")):
                    self._warn(row, f"{shown(name)} is read as a task, but may be a remark under the table")
            if self._is_whole(row, name):
                tasks.append(row)
                total += seconds or 0
            if len(tasks) > limits.MAX_OPERATIONS:
                raise too_many_tasks(row)
        return tasks

    def _names_a_task(self, row: Row) -> bool:
        texts = [row.text(column) for column in self.lists if column in row.cells]
        # A row of totals may add up a column of numbered predecessors too.
        is_total = _is_summary([row.text(self.name)])
        return any(self._names.split(text)[0] for text in texts if not (is_total and re.fullmatch(r"[\d.]+", text)))

    def _is_total(self, row: Row, name: str, adds_up: bool) -> bool:
        if not adds_up:
            return _is_summary([name] if name else [cell.text for cell in row.cells.values()])
        says_total = any(known.TOTAL.intersection(words_of(cell.text)) for cell in row.cells.values())
        unlike_the_rest = "words" not in self._shapes and _shape(name) not in self._shapes
        return not name or says_total or _is_summary([name]) or unlike_the_rest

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


def _is_summary(labels: list[str]) -> bool:
    """Whether one of them reads like `Total time`, `Subtotal station 2` or `Takt`."""
    every = (set(words_of(label)) for label in labels)
    return any(words <= _IN_A_SUMMARY and words & (known.TOTAL | known.SUMMARY) for words in every)


def _shape(name: str) -> str:
    """What sets a remark apart from the names around it."""
    if re.fullmatch(r"[\d.]+", name):
        return "number"
    return "code" if re.fullmatch(r"\w{1,2}|\S*\d\S*", name) else "words"
