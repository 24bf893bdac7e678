"""Tells the rows of tasks from totals, section titles, remarks and repeated headers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.durations import Durations, is_time
from taktline.importers.grids.grid import Row
from taktline.importers.headers import is_only_a_unit
from taktline.importers.layout import Layout
from taktline.importers.names import Names, means_none, tidy
from taktline.importers.wording import UNCALCULATED, shown
from taktline.importers.words import words_of
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError, Report

_IN_A_SUMMARY = known.BESIDE_TOTAL.union(
    known.TOTAL, known.SUMMARY, known.TIME, known.TASK, known.STATION, known.FILLER, known.UNITS
)
_OF_SHARES = known.SHARE.union(known.FILLER, known.PERIOD, ["model", "product", "production"])


class Body(NamedTuple):
    rows: list[Row]
    units: Row | None
    """A row of units under the header."""
    shares: Row | None
    """A row that gives each model's share."""


def body_of(layout: Layout) -> Body:
    """The rows under the header, without its repeats and without comments."""
    header = layout.header.texts if layout.header else []
    rows: list[Row] = []
    units, cells, items = None, 0, 0
    shares = next((row for row in layout.titles if layout.having("models") and _gives_shares(row)), None)
    lists, time = layout.having("predecessors", "successors"), layout.time_columns[0]
    for count, row in enumerate(layout.grid.rows_after(layout.above)):
        if count > limits.MAX_TABLE_ROWS:
            raise too_many_tasks(row)
        cells += len(row.cells)
        items += sum(text.count(",") + text.count(";") or text.count(" ") for text in map(row.text, lists))
        for what, found, most in (("cells", cells, limits.MAX_MATRIX_CELLS), ("arcs", items, limits.MAX_LIST_ITEMS)):
            if found > most:
                raise InputError([Diagnostic(row.span, limits.too_many(what, most))])
        texts = row.texts
        if not count and is_only_a_unit(row.text(time)):
            units = row
            if layout.header and time + 1 not in layout.header.cells and is_only_a_unit(row.text(time + 1)):
                raise layout.unclear("the time is spread over two columns", "add them up in one column")
        elif (layout.having("models") or row.text(time).endswith("%")) and _gives_shares(row):
            shares = row
        elif rows and _is_merged_into(rows[-1], row, layout):
            rows[-1] = _joined(rows[-1], row)
        elif texts != header and not all(map(_is_filler, texts)) and not re.match(r"(#|//)(\s|$)", texts[0]):
            rows.append(row)
    return Body(rows, units, shares)


def _gives_shares(row: Row) -> bool:
    """`Mix` alone may be a task."""
    words = words_of(row.texts[0])
    is_clear = words != ["mix"] or any("%" in text for text in row.texts)
    return is_clear and bool(known.SHARE.intersection(words)) and _OF_SHARES.issuperset(words)


def _is_merged_into(above: Row, row: Row, layout: Layout) -> bool:
    """A task whose name and time are merged over several rows is one task."""
    columns = [*layout.name_columns, layout.time_columns[0]]
    cells = [(above.cells.get(column), row.cells[column]) for column in columns if column in row.cells]
    return len(cells) > 1 and columns[-1] in row.cells and all(a and a.span == b.span for a, b in cells)


def _joined(above: Row, row: Row) -> Row:
    cells = dict(above.cells)
    for column, cell in row.own.items():
        old = cells.get(column)
        cells[column] = old._replace(text=f"{old.text}\n{cell.text}", kind="text") if old else cell
    return above._replace(cells=dict(sorted(cells.items())))


def _is_filler(text: str) -> bool:
    return means_none(text) and not any(map(str.isalnum, text))


def too_many_tasks(row: Row) -> InputError:
    return InputError([Diagnostic(row.span, limits.too_many("operations", limits.MAX_OPERATIONS))])


class Sorter:
    """A row that takes part in precedence is always a task. Any other that is left out is told to the user."""

    def __init__(
        self, layout: Layout, rows: list[Row], key: int | None, mentions: Sequence[str], report: Report
    ) -> None:
        self.layout, self.rows, self.key, self.report = layout, rows, key, report
        self.lists = layout.having("predecessors", "successors")
        self.totals: list[int] = []
        self.titles: list[int] = []
        """Section titles and sign-off rows: what has neither a task's name nor its time."""
        self._names = names = Names([self._name(row) for row in rows])
        mentioned = {names.names[index] for text in set(mentions) for index in names.split(text)[0]}
        timed = [row for row in rows if (key is None or key in row.cells) and is_time(layout.time_cell(row))]
        linked = [row for row in rows if self._name(row) in mentioned or self._names_a_task(row)]
        self._linked = {row.number for row in linked}
        timed = [row for row in timed if row.number in self._linked or not self._is_total(row, self._name(row), False)]
        self._last_timed = timed[-1].number if timed else 0
        self._last_linked = linked[-1].number if linked else self._last_timed
        models = [row for row in timed if row.number <= self._last_linked] if linked else timed[:-1] or timed
        models = [row for row in models if not _is_summary([self._name(row)])]
        self._shapes = {_shape(self._name(row)) for row in models}
        self._has_more = all(len(row.cells) > (2 if key else 1) for row in models)
        self._in_capitals = any(self._name(row).isupper() for row in models)
        self._has_sections = bool(rows) and len(rows[0].own) == 1 and sum(len(row.own) == 1 for row in rows) > 1

    def tasks(self, durations: Durations) -> list[Row]:
        """`durations` is only for adding up, and reports nothing that matters."""
        tasks: list[Row] = []
        total, in_footer, headings = Fraction(0), False, self._outline_sums(durations)
        for row in self.rows:
            name, cell = self._name(row), self.layout.time_cell(row)
            timed = is_time(cell)
            seconds = durations.seconds_or_none(cell) if cell and timed else None
            if name in headings:
                fate = "is read as a task too" if row.number in self._linked else "is left out"
                self._warn(row, f"the time of {shown(name)} is the sum of the tasks numbered under it; it {fate}")
                if row.number not in self._linked:
                    continue
            if row.number not in self._linked:
                is_below = row.number > self._last_linked and bool(tasks)
                is_apart = bool(tasks) and tasks[-1].number < row.number - 1
                in_footer = is_below and (in_footer or is_apart)
                adds_up = len(tasks) > 1 and seconds is not None and abs(seconds - total) <= total / 1000
                stands_out = bool(name) and _shape(name) == "words" and "words" not in self._shapes
                if self._is_total(row, name, adds_up):
                    self.totals.append(row.number)
                    continue
                if self._is_title(row, name, seconds):
                    self.titles.append(row.number)
                    continue
                if self._is_figure(row, name, in_footer, stands_out) if timed else self._is_remark(row, name, is_apart):
                    self._warn(row, f"this {self.layout.grid.words[0]} is unlike the tasks, and is taken for a remark")
                    continue
                called = shown(name or row.texts[0])
                if adds_up and len(tasks) > 3 and row.number == self._last_timed:
                    self._warn(row, f"{called} is read as a task, but its time is the sum of those above it")
                elif timed and is_below and (stands_out or (in_footer and _shape(name) == "words")):
                    self._warn(row, f"{called} is read as a task, but may be a remark under the table")
                elif self.key is None and self._has_more and len(row.cells) == 1:
                    self._warn(row, f"{called} is read as the time of a task, but stands alone")
            if self._is_whole(row, name):
                tasks.append(row)
                total += seconds or 0
            if len(tasks) > limits.MAX_OPERATIONS:
                raise too_many_tasks(row)
        return tasks

    def _outline_sums(self, durations: Durations) -> set[str]:
        """The names such as `2` whose time only adds up those of `2.1`, `2.2` and so on."""
        names = [self._name(row) for row in self.rows]
        if not any(name.endswith(".1") for name in names):
            return set()
        cells = zip(names, map(self.layout.time_cell, self.rows), strict=True)
        times = {name: durations.seconds_or_none(cell) or Fraction(0) for name, cell in cells if name and cell}
        parts: dict[str, list[Fraction]] = {}
        for name, seconds in times.items():
            parts.setdefault(name.rpartition(".")[0], []).append(seconds)
        sums = {
            name
            for name, own in times.items()
            if own and abs(own - sum(parts.get(name, ()), Fraction(0))) <= own / 1000
        }
        return sums if any(len(parts[name]) > 1 for name in sums) else set()

    def _name(self, row: Row) -> str:
        return tidy(row.text(self.key))

    def _names_a_task(self, row: Row) -> bool:
        texts = [cell.text for column, cell in row.own.items() if column in self.lists]
        # A row of totals may add up a column of numbered predecessors too.
        is_total = _is_summary([self._name(row)])
        return any(self._names.split(text)[0] for text in texts if not (is_total and re.fullmatch(r"[\d.]+", text)))

    def _is_total(self, row: Row, name: str, adds_up: bool) -> bool:
        if not adds_up:
            return _is_summary([name] if name else row.texts)
        says_total = any(known.TOTAL.intersection(words_of(text)) for text in row.texts)
        if self.key is None:
            return says_total or _is_summary(row.texts) or (self._has_more and len(row.cells) == 1)
        unlike_the_rest = "words" not in self._shapes and _shape(name) not in self._shapes
        return not name or says_total or _is_summary([name]) or unlike_the_rest

    def _is_title(self, row: Row, name: str, seconds: Fraction | None) -> bool:
        cell, is_below = self.layout.time_cell(row), row.number > self._last_timed > 0
        if name:
            return is_below and not seconds and _shape(name) == "words" and _signs_off(name)
        if cell and (cell.kind == "formula" or seconds or (seconds is None and not is_below)):
            return cell.kind != "formula" and _signs_off(row.texts[0])
        return all(means_none(row.text(column)) for column in self.lists) and (
            self.key is not None or (is_below and seconds is None)
        )

    def _is_figure(self, row: Row, name: str, in_footer: bool, stands_out: bool) -> bool:
        """A number set apart under the table."""
        is_below = row.number > self._last_timed > 0
        return (in_footer and stands_out) or (in_footer and is_below and not name and len(row.cells) <= 2)

    def _is_remark(self, row: Row, name: str, is_apart: bool) -> bool:
        cell = self.layout.time_cell(row)
        if not name:
            return self.key is None and cell is None
        below = row.number > self._last_timed > 0
        if cell and ((cell.kind == "formula" and not is_apart) or (re.match(r"\W?\d", cell.text) and not below)):
            return False
        alone = len(row.own) == 1
        unlike = _shape(name) not in self._shapes and "words" not in self._shapes and (cell is None or below)
        is_prose = bool(re.search(r":|^[*#(]|(\S+ ){4}", name)) or bool(known.STATION.intersection(words_of(name)))
        is_set_off = next(iter(row.cells.values())).width > 1 or (name.isupper() and not self._in_capitals)
        heads_section = alone and not below and (self._has_more or self._has_sections or is_set_off)
        is_set_apart = below and is_apart and not (cell and cell.kind == "formula" and "words" in self._shapes)
        return (
            unlike or ((alone or below) and is_prose) or ((is_set_apart or heads_section) and _shape(name) == "words")
        )

    def _is_whole(self, row: Row, name: str) -> bool:
        word = self.layout.grid.words[1]
        if self.key is None:
            return True
        if not name:
            self.report.error(Diagnostic(row.span, "this row has no name", f"put one in {word} {self.key}"))
        elif len(name) > limits.MAX_NAME_LENGTH:
            self.report.error(Diagnostic(row.span, limits.too_many("characters in a name", limits.MAX_NAME_LENGTH)))
        elif (cell := row.cells[self.key]).kind in ("date", "formula"):
            hint = UNCALCULATED if cell.kind == "formula" else "format the column as text, and type the name again"
            self.report.error(Diagnostic(cell.span, f"the name {shown(name)} is a {cell.kind}", hint))
        elif self.layout.time_cell(row) is None:
            hint = f"put one in {word} {self.layout.time_columns[0]}; it may be 0"
            self.report.error(Diagnostic(row.span, f"task {shown(name)} has no time", hint))
        return bool(name)

    def _warn(self, row: Row, message: str) -> None:
        self.report.warn("row", Diagnostic(row.span, message))


def _signs_off(label: str) -> bool:
    return bool(known.SIGN_OFF.intersection(words_of(label)[:1]))


def _is_summary(labels: list[str]) -> bool:
    """Whether one of them reads like `Total time`, `Subtotal station 2` or `Takt`."""
    every = (set(words_of(label)) for label in labels)
    return any(words <= _IN_A_SUMMARY and words & (known.TOTAL | known.SUMMARY) for words in every)


def _shape(name: str) -> str:
    """What sets a remark apart from the names around it."""
    if re.fullmatch(r"[\d.]+", name):
        return "number"
    return "code" if re.fullmatch(r"\w{1,2}|\S*\d\S*", name) else "words"
