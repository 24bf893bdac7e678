"""Reads a table of tasks in five steps: grid, orientation, regions, roles, cells."""

from __future__ import annotations

import os
import re
from pathlib import Path

from taktline.importers import unused
from taktline.importers import vocabulary as known
from taktline.importers.choices import Choices, parse_choices, sheets_called
from taktline.importers.columns import Columns
from taktline.importers.durations import NO_UNIT, Durations, is_time
from taktline.importers.finding import Found, find_table
from taktline.importers.grids import grids_of, read_grids
from taktline.importers.grids.grid import Grid
from taktline.importers.headers import unit_in, unit_in_title
from taktline.importers.models import read_models
from taktline.importers.naming import Naming, key_column
from taktline.importers.precedence.links import place_of
from taktline.importers.precedence.sources import Sources
from taktline.importers.resources import with_resources
from taktline.importers.rows import Sorter, body_of
from taktline.importers.takt_cells import TaktCells
from taktline.importers.task_list import Model, Task, TaskList
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import note, runs, shown
from taktline_dsl.diagnostics import Diagnostic, Report, file_error
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import listed


def read_table(
    data: bytes, file: str, columns: str | None, sheet: str | None, arcs: str | None, resources: str | None
) -> TaskList:
    """`resources` is a file, or a sheet of this workbook."""
    choices = parse_choices(columns, file)
    grids, is_workbook, code_page, stray_bytes = grids_of(data, file)
    if sheet is not None and not is_workbook:
        raise file_error(file, "--sheet is for workbooks, and this is a text file")
    chosen = sheets_called(sheet, grids, file) if sheet is not None else []
    is_sheet = (
        is_workbook
        and resources is not None
        and not os.path.exists(resources)
        and not Path(resources).suffix[1:].isalpha()
    )
    skills = sheets_called(resources, grids, file)[:1] if resources and is_sheet else []
    open_grids = [grid for grid in grids if grid not in skills and not choices.ignores(grid.sheet)]
    found = find_table(chosen[:1] or open_grids, is_workbook, choices, file, [grid.sheet for grid in grids])
    others = [grid for grid in grids if is_workbook and grid is not found.source and grid not in skills]
    searched = chosen[1:] or [grid for grid in others if grid in open_grids and not grid.hidden]
    reader = _Reader(
        file, found, choices, Sources(found.layout, choices, found.blocks, searched, arcs, len(chosen) > 1)
    )
    if code_page:
        reader.remarks.append(f"the text is taken to be in code page {code_page}")
    if stray_bytes:
        reader.report.warn("encoding", stray_bytes)
    is_same_file = bool(resources and is_workbook and os.path.realpath(resources) == os.path.realpath(file))
    source, naming = reader.read([] if is_same_file else others)
    if resources is None:
        return source
    if skills or is_same_file:
        rest = [grid for grid in searched if grid not in reader.sources.used_grids]
        return with_resources(source, naming, skills or rest, True, choices, file)
    return with_resources(source, naming, *read_grids(resources)[:2], choices, resources)


class _Reader:
    def __init__(self, file: str, found: Found, choices: Choices, sources: Sources) -> None:
        self.file, self.found, self.layout, self.choices, self.sources = file, found, found.layout, choices, sources
        self.report = Report()
        self.remarks: list[str] = []
        layout = self.layout
        self.time = layout.only("time", layout.having("time") or layout.having("some time"))
        for role in ("predecessors", "successors"):
            layout.list_columns(role)
        self.body = body_of(layout)
        self.unit = self._unit_of(layout.time_columns[0])

    def read(self, sheets: list[Grid]) -> tuple[TaskList, Naming]:
        """`sheets` are the workbook's others."""
        layout, report, sources = self.layout, self.report, self.sources
        naming = self._task_rows()
        columns = Columns(naming, self.unit, self.choices.decimal_mark, report)
        tasks, models = self._tasks(columns)
        fixed = tuple(columns.fixed())
        lists = layout.having("predecessors", "successors")
        used = {naming.key or 0, *naming.described, *columns.used, *lists}
        filled = sorted({column for row in naming.rows for column in row.cells})
        ignored = layout.having("ignore")
        precedences = sources.read(naming, tasks, [c for c in filled if c not in used and c not in ignored], report)
        report.raise_if_failed()
        used |= sources.used_columns
        unit = known.MINUTES if list(columns.forms) == [known.MINUTES.name] else self.unit
        takt = self._takt_cells(naming, used, unit)
        idle = [
            c
            for c in filled
            if c not in used and any(c in row.cells and row.cells[c].span not in takt.used for row in naming.rows)
        ]
        unread = [
            grid
            for grid in (*self.found.blocks, *sheets)
            if grid not in sources.used_grids and (grid.hidden or grid.head)
        ]
        open_columns = [column for column in idle if column not in ignored]
        open_grids = [grid for grid in unread if not grid.hidden and not self.choices.ignores(grid.sheet)]
        if not precedences and not self.choices.wants_no_arcs:
            unused.refuse_unread_arcs(naming, open_columns, open_grids)
            hint = "name a column of them with --columns predecessors=NUMBER, or a second file with --arcs"
            hint += "; to dismiss this, --columns predecessors=none"
            report.warn(
                "arc", Diagnostic((layout.header or naming.rows[0]).span, "the table gives no precedence", hint)
            )
        if self.choices.wants_no_arcs:  # that dismisses a column of names
            open_columns = [c for c in open_columns if not unused.could_be_lists(naming, c)]
        unused.warn_of_columns(naming, open_columns, report)
        unused.warn_of_sheets(naming, open_grids, report)
        self.remarks += unused.hidden_cells(naming, used)
        self._tell_unused(idle, unread)
        summary = self._summary(naming, columns, [*sources.told, *columns.told, *takt.told])
        bare = Origin(summary.span, "") if NO_UNIT in columns.forms else None
        source = TaskList(self.file, Path(self.file).stem, tasks, precedences, takt.takt, unit=unit, bare_times=bare)
        return source._replace(fixed=fixed, models=models, warnings=(summary, *report.warnings)), naming

    def _task_rows(self) -> Naming:
        layout, rows, word = self.layout, self.body.rows, self.layout.grid.words[0]
        mentions = self.sources.mentions(rows)
        key = key_column(layout, rows, mentions)
        sorter = Sorter(layout, rows, key, mentions, self.report)
        times = filter(None, map(layout.time_cell, rows))
        rows = sorter.tasks(Durations(times, self.unit, layout.grid.separator, self.choices.decimal_mark, Report()))
        if not rows:
            self.report.raise_if_failed()
            raise layout.unclear("there are no tasks under the header", "give each task a row with its name and time")
        above = [
            row.number
            for row in layout.titles
            if layout.header is None
            or (not layout.grid.turned and len(row.cells) > 2 and is_time(layout.time_cell(row)))
        ]
        shares = [self.body.shares.number] if self.body.shares and not layout.having("models") else []
        for what, numbers in (("totals", sorter.totals), ("titles or footers", above + sorter.titles + shares)):
            self.remarks += [f"left out as {what}: {runs(word, numbers)}"] if numbers else []
        return Naming(layout, rows, key, self.report)

    def _tasks(self, columns: Columns) -> tuple[tuple[Task, ...], tuple[Model, ...]]:
        has_models = bool(self.layout.having("models"))
        cells = [row.cells.get(self.time or 0) for row in columns.rows]
        base = columns.times(self.time, self.unit, cells) if self.time else None
        if has_models:
            times, models = read_models(columns, self.choices, base, self.body.shares, self._unit_of_model)
            return columns.tasks(times), models
        return columns.tasks([seconds or 0 for seconds in base or ()]), ()

    def _unit_of_model(self, column: int) -> Unit | None:
        """A model's name, such as `M` or `Model S`, is no unit."""
        has_brackets = re.search(r"[(\[]", self.layout.heading(column))
        return (self._unit_of(column) if has_brackets else None) or self.unit

    def _unit_of(self, column: int) -> Unit | None:
        layout, header = self.layout, self.layout.heading(column)
        if self.choices.unit:
            return self.choices.unit
        if column in layout.having("models") and column != self.time:
            header = " ".join(re.findall(r"[(\[][^)\]%]*[)\]]", header)) or " ".join(
                word for word in header.replace("_", " ").split() if len(word) > 2
            )
        try:
            unit = unit_in(header) or unit_in(f"({self.body.units.text(column) if self.body.units else ''})")
        except ValueError:
            hint = "convert the times to those of one piece, or give their unit; --columns unit=cmin is minutes per 100"
            raise layout.unclear(f"the unit of {layout.called(column)} is not known", hint) from None
        if unit:
            return unit
        if layout.header and re.search(r"[(\[]", header) and column == self.time:
            message = f"{layout.called(column)} has no known unit in its brackets"
            self.report.warn("time", Diagnostic(layout.header.span, message, "give one with --columns unit=min"))
        rows = layout.grid.head + self.body.rows[-3:]
        for row in (
            *layout.grid.titles,
            *(row for row in rows if not is_time(layout.time_cell(row)) and row is not layout.header),
        ):
            if unit := next(filter(None, map(unit_in_title, (" ".join(row.texts), *row.texts))), None):
                if (remark := f"the unit is from row {row.span.line}") not in self.remarks:
                    self.remarks.append(remark)
                return unit
        return None

    def _takt_cells(self, naming: Naming, used: set[int], unit: Unit | None) -> TaktCells:
        """A column that has a cell for most tasks is theirs, whatever its header."""
        layout, rows = self.layout, naming.rows
        own = used | {c for c in rows[-1].cells if 2 * sum(c in row.cells for row in rows) > len(rows)}
        of_tasks = {
            cell.span
            for row in (*rows, *filter(None, [layout.header, self.body.shares]))
            for c, cell in row.cells.items()
            if c in own
        }
        source = self.found.source
        around = [
            row._replace(cells=cells)
            for row in ([] if self.choices.ignores("takt") else source.whole or source.head)
            if (cells := {c: cell for c, cell in row.cells.items() if cell.span not in of_tasks})
        ]
        return TaktCells(around[:200], rows[0].span.line, unit, source.separator, self.report)

    def _tell_unused(self, columns: list[int], grids: list[Grid]) -> None:
        layout = self.layout
        stations = [column for column in columns if [column] == layout.having("station")]
        self.remarks += [f"today's stations, which only `import` uses, from {layout.called(c)}" for c in stations]
        idle = [layout.called(column) for column in columns if column not in stations]
        idle += [
            f"the hidden sheet {shown(grid.sheet)}"
            if grid.hidden and grid.sheet != layout.grid.sheet
            else place_of(grid, layout)
            for grid in grids
        ]
        self.remarks += [f"not used: {listed(idle, most=60)}"] if idle else []

    def _summary(self, naming: Naming, columns: Columns, told: list[str]) -> Diagnostic:
        layout, count = self.layout, len(naming.rows)
        parts = [
            f"numbered from 1 to {count}" if naming.is_numbered else f"names from {layout.called(naming.key or 0)}"
        ]
        parts.append(
            f"times{f' from {layout.called(self.time)}' if self.time else ''} in {listed(list(columns.forms))}"
        )
        parts += [f"descriptions from {listed([layout.called(c) for c in naming.described])}"] * bool(naming.described)
        place = f" from sheet {shown(layout.grid.sheet)}" if layout.grid.sheet else ""
        way = ", one in each column" if layout.grid.turned else ""
        return note(self.file, f"read {count} tasks{place}{way}: {'; '.join(parts + told + self.remarks)}")
