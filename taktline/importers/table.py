"""Reads a table of tasks: CSV, TSV, whitespace-separated text or XLSX."""

from __future__ import annotations

import re
from pathlib import Path

from taktline.importers import vocabulary as known
from taktline.importers.arc_sheets import arc_sheets
from taktline.importers.arcs import Arcs
from taktline.importers.choices import Choices, parse_choices, sheets_called
from taktline.importers.durations import Durations, is_time
from taktline.importers.grid import Grid, Row, read_grids
from taktline.importers.headers import NAMING, unit_in, unit_in_title
from taktline.importers.layout import Layout, find_layout
from taktline.importers.names import Names, tidy
from taktline.importers.precedence import read_lists, refuse_unread_arcs, sheet_of_arcs
from taktline.importers.rows import Sorter, body_rows
from taktline.importers.task_list import Task, TaskList
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import decimal, note, shown
from taktline_dsl.diagnostics import Diagnostic, Report, file_error
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import listed


def read_table(file: str, columns: str | None = None, sheet: str | None = None) -> TaskList:
    choices = parse_choices(columns, file)
    grids, is_workbook, code_page, stray_bytes = read_grids(file)
    if sheet is not None and not is_workbook:
        raise file_error(file, "--sheet is for workbooks, and this is a text file")
    chosen = sheets_called(sheet, grids, file) if sheet is not None else []
    layout = find_layout(chosen[:1] or grids, is_workbook, choices, file)
    others = chosen[1:] or [grid for grid in grids if is_workbook and grid is not layout.grid and not grid.hidden]
    reader = _Reader(file, layout, choices, others, needs_arc_sheet=len(chosen) > 1 or "from" in choices.columns)
    if code_page:
        reader.told.append(f"the text is taken to be in code page {code_page}")
    if stray_bytes:
        reader.report.warn("encoding", stray_bytes)
    return reader.read()


class _Reader:
    def __init__(self, file: str, layout: Layout, choices: Choices, others: list[Grid], needs_arc_sheet: bool) -> None:
        self.file, self.layout, self.choices, self.others = file, layout, choices, others
        self.needs_arc_sheet = needs_arc_sheet
        self.report = Report()
        self.told: list[str] = []
        self.time = layout.only("time", layout.time_columns) or 0
        self.lists = layout.list_columns("predecessors") + layout.list_columns("successors")
        self.rows, units_row = body_rows(layout, self.time)
        self.unit = choices.unit or self._stated_unit(units_row)
        self.wants_no_arcs = "" in (choices.columns.get("predecessors"), choices.columns.get("successors"))
        searched = others or ([layout.grid] if "from" in choices.columns else [])
        self.arc_sheets = [] if self.wants_no_arcs else list(arc_sheets(searched, choices))

    def read(self) -> TaskList:
        layout, report = self.layout, self.report
        mentions = [row.text(column) for row in self.rows for column in self.lists if column in row.cells]
        mentions += [text for sheet in self.arc_sheets for text in sheet.sample()]
        name = self._name_column(mentions)
        times = [row.cells[self.time] for row in self.rows if self.time in row.cells]
        sorter = Sorter(self.rows, name, self.time, self.lists, mentions, report)
        rows = sorter.tasks(Durations(times, self.unit, layout.grid.separator, self.choices.decimal_mark, Report()))
        if not rows:
            report.raise_if_failed()
            raise layout.unclear("there are no tasks under the header", "give each task a row with its name and time")
        durations = Durations(times, self.unit, layout.grid.separator, self.choices.decimal_mark, report)
        description = next((column for column in layout.having("description", "label") if column != name), None)
        tasks = self._tasks(rows, name, description, durations)
        used = [f"names from {layout.called(name)}"]
        used.append(f"times from {layout.called(self.time)} in {listed(list(durations.forms))}")
        used += [f"descriptions from {layout.called(description)}"] if description else []
        arcs = Arcs(Names([task.name for task in tasks]), report)
        used += self._read_arcs(rows, name, arcs)
        precedences = arcs.finish()
        report.raise_if_failed()
        if not precedences and not self.wants_no_arcs:
            known_columns = {name, self.time, *self.lists, *layout.having("station", "some time")}
            refuse_unread_arcs(layout, rows, known_columns, self.others, arcs.names)
            hint = "if a column holds predecessors, name it with --columns predecessors=NUMBER"
            report.warn("arc", Diagnostic((layout.header or rows[0]).span, "the table gives no precedence", hint))
        if sorter.totals:
            self.told.append(f"left out as totals: row {listed([str(number) for number in sorter.totals])}")
        if passed_over := [layout.called(column) for column in layout.having("some time") if column != self.time]:
            self.told.append(f"not used: {listed(passed_over)}")
        place = f" from sheet {shown(layout.grid.sheet)}" if layout.grid.sheet else ""
        summary = note(self.file, f"read {len(tasks)} tasks{place}: {'; '.join(used + self.told)}")
        warnings = (summary, *report.warnings)
        return TaskList(self.file, Path(self.file).stem, tasks, precedences, warnings=warnings, unit=self.unit)

    def _stated_unit(self, units_row: str) -> Unit | None:
        layout = self.layout
        header = layout.header.text(self.time) if layout.header else ""
        try:
            unit = unit_in(header) or unit_in(f"({units_row})")
        except ValueError:
            hint = "give it with --columns unit=s, or convert the times"
            raise layout.unclear(f"the unit of {layout.called(self.time)} is not known", hint) from None
        if unit:
            return unit
        if layout.header and re.search(r"[(\[]", header):
            message = f"{layout.called(self.time)} has no known unit in its brackets"
            self.report.warn("time", Diagnostic(layout.header.span, message, "give one with --columns unit=min"))
        for row in layout.grid.head + self.rows[-3:]:
            if not is_time(row.cells.get(self.time)) and row is not layout.header:
                text = " ".join(cell.text for cell in row.cells.values())
                if unit := unit_in_title(text) or next(
                    filter(None, (unit_in_title(c.text) for c in row.cells.values())), None
                ):
                    self.told.append(f"the unit is from row {row.number}")
                    return unit
        return None

    def _name_column(self, mentions: list[str]) -> int:
        """Of the columns that could name the tasks, the one that the lists refer to."""
        layout, columns = self.layout, self.layout.name_columns
        if len(columns) == 1:
            return columns[0]
        timed = [row for row in self.rows if is_time(row.cells.get(self.time))]
        readings, scores = {}, {}
        for column in columns[:20]:
            names = Names([tidy(row.text(column)) for row in timed])
            readings[column] = [names.split(text) for text in mentions[:500]]
            resolved = sum(bool(tasks) and not strays for tasks, strays in readings[column])
            # A row of totals has a label in one column and none in another.
            scores[column] = resolved, min(len(set(names.names) - {""}), len(timed) - 1)
        best = [column for column in scores if scores[column] == max(scores.values())]
        if scores[best[0]][0]:
            rivals = [column for column in best if readings[column] != readings[best[0]]]
            return layout.only("name", [best[0], *rivals]) or 0
        preferred = next(role for role in NAMING if best[0] in layout.having(role))
        return layout.only("name", [column for column in best if column in layout.having(preferred)]) or 0

    def _tasks(self, rows: list[Row], name: int, description: int | None, durations: Durations) -> tuple[Task, ...]:
        stations = self.layout.having("station")
        station = stations[0] if len(stations) == 1 else None
        as_floats = all(re.fullmatch(r"\d+\.0", row.text(name)) for row in rows)
        tasks: dict[str, Task] = {}
        found = []
        for row in rows:
            called = row.text(name).removesuffix(".0") if as_floats else tidy(row.text(name))
            seconds = durations.seconds(row.cells[self.time], self._unit_of(row)) if self.time in row.cells else 0
            origin = Origin(row.cells[name].span, f"operation {quote(called)} time {decimal(seconds)} s")
            found.append(Task(called, seconds, origin, tidy(row.text(description)), tidy(row.text(station))))
            if (first := tasks.setdefault(called, found[-1])) is not found[-1]:
                notes = ((first.origin.span, "it is first here"),)
                self.report.error(Diagnostic(origin.span, f"task {shown(called)} is listed twice", notes=notes))
        return tuple(found)

    def _unit_of(self, row: Row) -> Unit | None:
        """From a column of units, unless the time's own header has one: that column may count pieces."""
        columns = [] if self.unit else self.layout.having("unit")
        return known.UNITS.get(row.text(columns[0]).lower().rstrip(".")) if columns else None

    def _read_arcs(self, rows: list[Row], name: int, arcs: Arcs) -> list[str]:
        layout = self.layout
        read_lists(layout, rows, self.time, arcs)
        used = [
            f"{role} from {listed([layout.called(column) for column in layout.having(role)])}"
            for role in layout.roles
            if role in ("predecessors", "successors")
        ]
        if sheet := sheet_of_arcs(self.arc_sheets, arcs.names, bool(self.lists), self.file):
            sheet.read(arcs)
            used.append(sheet.described())
        elif self.needs_arc_sheet:
            raise file_error(self.file, "no two columns of arcs were found", "name them with --columns from=1,to=2")
        return used
