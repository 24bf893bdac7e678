"""Reads a skill or machine matrix: for each task and resource a time, a percentage of the usual pace, or a tick."""

from __future__ import annotations

import os
from contextlib import suppress
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.choices import Choices
from taktline.importers.durations import Durations, is_time, is_unclear_number, number_in, to_microseconds
from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.headers import NAMING, role_of, unit_among
from taktline.importers.layout import Layout
from taktline.importers.names import MOSTLY, Names, means_none, tick_in, tidy
from taktline.importers.naming import Naming
from taktline.importers.orientation import turned
from taktline.importers.task_list import Resource, Seconds, TaskList
from taktline.importers.wording import UNCALCULATED, note, shown
from taktline.importers.words import words_of
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError, Report, file_error
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import did_you_mean, listed

_FACTS = {"cost": known.COST, "speed": known.SPEED, "count": known.QUANTITY | {"number", "available"}}
_MILLISECOND = Fraction(1, 1000)


class Skills(NamedTuple):
    layout: Layout
    key: int
    """The column that names each row's task."""
    names: Names
    columns: list[int]
    fit: tuple[int, bool]

    @property
    def titles(self) -> list[str]:
        return [text for row in self.layout.titles for text in row.texts]


def find_skills(grid: Grid, naming: Naming) -> Skills | None:
    """With the tasks down or across, whichever names more of them."""
    readings = [each for each in (grid, turned(grid)) if each]
    found = [skills for each in readings for names in naming.candidates() if (skills := _find(each, names))]
    return max(found, key=lambda skills: skills.fit, default=None)


def _find(grid: Grid, names: Names) -> Skills | None:
    for key in sorted({column for row in grid.head for column in row.cells})[:3]:
        tasks = [names.find(row.text(key)) for row in grid.head]
        start = next((index for index, task in enumerate(tasks) if task is not None), 0)
        above = [row for row in grid.head[:start] if not _fact(row, key) and max(row.cells) > key]
        count = len(set(tasks) - {None})
        if above and count >= MOSTLY * min(len(names.names), 90):
            header = above[-1]
            columns = [column for column, cell in header.cells.items() if column > key and _is_resource(cell.text)]
            names_tasks = role_of(header.text(key)) in NAMING and not grid.turned
            fit = count, names_tasks or bool(grid.turned and _kind_named([header.text(key)]))
            return Skills(Layout(grid, header, header.number, {}), key, names, columns, fit) if columns else None
    return None


def _is_resource(heading: str) -> bool:
    """A matrix may repeat the table's columns. But `Sam` is a person, where `SAM` is a time."""
    if len(heading) < 3 or (len(heading) == 3 and heading.istitle()) or any(map(str.isdigit, heading)):
        return True
    is_of_tasks = role_of(heading) in (*NAMING, "time", "predecessors", "successors", "station", "unit")
    return not is_of_tasks and not known.TOTAL.intersection(words_of(heading))


def _fact(row: Row, key: int) -> str | None:
    """What a row that is no task's says of each resource."""
    words = set(words_of(row.text(key) or row.texts[0]))
    return next((fact for fact, spellings in _FACTS.items() if words & spellings and len(words) <= 3), None)


def _kind_named(texts: list[str]) -> str | None:
    words = {word for text in texts for word in words_of(text)}
    kinds = [kind for kind, said in (("people", known.PEOPLE), ("machines", known.MACHINES)) if words & said]
    return kinds[0] if len(kinds) == 1 else None


def with_resources(
    source: TaskList, naming: Naming, grids: list[Grid], is_workbook: bool, choices: Choices, file: str
) -> TaskList:
    found: list[Skills] = []
    for grid in grids:
        with suppress(*([] if is_workbook else [InputError])):
            found += filter(None, [find_skills(grid, naming)])
    if not found:
        hint = "give each task a row, and each resource a column under its name: `Task,Ana,Ben`, `A,x,`, `B,x,x`"
        raise file_error(file, "this is not a matrix of these tasks by resources", hint)
    if is_workbook and len(found) > 1:
        titles = listed([shown(skills.layout.grid.sheet) for skills in found])
        raise file_error(file, f"the sheets {titles} each hold a matrix", "save the right one as a file of its own")
    return _Reader(source, max(found, key=lambda skills: (skills.fit, len(skills.columns))), choices, file).read()


class _Reader:
    def __init__(self, source: TaskList, skills: Skills, choices: Choices, file: str) -> None:
        self.source, self.skills, self.layout, self.choices, self.file = source, skills, skills.layout, choices, file
        self.report = Report()
        self.rows: dict[int, Row] = {}
        self.facts: dict[str, Row] = {}
        if len(skills.columns) > limits.MAX_RESOURCES:
            raise file_error(file, limits.too_many("resources", limits.MAX_RESOURCES))
        if len(skills.columns) * len(source.tasks) > limits.MAX_MATRIX_CELLS:
            raise file_error(file, limits.too_many("cells in a matrix", limits.MAX_MATRIX_CELLS))
        self._sort_rows()
        rows = {task: row.spread(skills.columns) for task, row in sorted(self.rows.items())}
        self.cells = {
            column: {
                task: cell
                for task, row in rows.items()
                if (cell := row.get(column)) and tick_in(cell.text) is not False
            }
            for column in skills.columns
        }
        self.every = [cell for cells in self.cells.values() for cell in cells.values()]
        self.unit = unit_among(self.layout.heading(skills.key), skills.titles)

    def _sort_rows(self) -> None:
        key, names = self.skills.key, self.skills.names
        for count, row in enumerate(self.layout.grid.rows_after(self.layout.above)):
            if count > limits.MAX_TABLE_ROWS:
                raise self.report.fatal(Diagnostic(row.span, limits.too_many("rows", limits.MAX_TABLE_ROWS)))
            text = row.text(key)
            if (task := names.find(text)) is not None:
                if self.rows.setdefault(task, row) is not row or task in names.twins:
                    self.report.error(Diagnostic(row.span, f"task {shown(text)} is listed twice"))
            elif fact := _fact(row, key):
                self.facts[fact] = row
            elif row.own.keys() & self.skills.columns and not known.TOTAL.intersection(words_of(row.texts[0])):
                self.report.error(
                    Diagnostic(row.span, f"there is no task {shown(text)}", did_you_mean(text, names.names))
                )
        self.report.raise_if_failed()
        if missing := [shown(task.name) for index, task in enumerate(self.source.tasks) if index not in self.rows]:
            raise self.layout.unclear(f"the matrix lacks {listed(missing)}", "say for every task what can do it")

    def read(self) -> TaskList:
        layout, content, kind = self.layout, self._content(), self._kind()
        names = [tidy(layout.heading(column))[: limits.MAX_NAME_LENGTH] for column in self.cells]
        if len(set(names)) < len(names):
            raise layout.unclear("two resources have the same name", "give each a header of its own")
        resources = [
            self._resource(name, column, content, kind) for name, column in zip(names, self.cells, strict=True)
        ]
        for index, task in enumerate(self.source.tasks):
            if not any(index in resource.seconds for resource in resources):
                self.report.warn("undone", Diagnostic(self.rows[index].span, f"no resource does {shown(task.name)}"))
        self.report.raise_if_failed()
        unit = self.unit or self.source.unit or known.SECONDS
        cells = {"times": f"times in {unit.name}", "percent": "percentages of the usual pace"}.get(content, content)
        told = [
            f"the cells are {cells}",
            *(f"each {fact} is from {shown(row.texts[0])}" for fact, row in self.facts.items()),
        ]
        if "count" not in self.facts:
            told.append("each is one person" if kind == "people" else "there may be any number of each")
        header = layout.header.cells if layout.header else {}
        idle = [column for column in header if column != self.skills.key and not self.cells.get(column)]
        told += [f"not used: {listed([layout.called(column) for column in idle])}"] * bool(idle)
        kept = tuple(resource for resource in resources if resource.seconds)
        if not kept:
            raise layout.unclear("the matrix is empty", "mark what each resource can do")
        place = f" from sheet {shown(layout.grid.sheet)}" if layout.grid.sheet else ""
        summary = note(self.file, f"read {len(kept)} resources{place}: {'; '.join(told)}")
        return self.source._replace(resources=kept, warnings=(*self.source.warnings, summary, *self.report.warnings))

    def _content(self) -> str:
        """Bare numbers are times only if they are like the tasks' own. Small ones may be levels of skill."""
        words = [self.layout.heading(self.skills.key), *self.skills.titles]
        numbers = [cell for cell in self.every if is_time(cell)]
        if stated := self.choices.settings.get("skills"):
            return stated
        if any("%" in text for text in words) or any(cell.text.endswith("%") for cell in self.every):
            return "percent"
        if all(tick_in(cell.text) for cell in numbers):
            return "ticks"
        values = [number_in(cell.text) for cell in numbers]
        if self.unit or None in values:
            return "times"
        scale = (self.source.unit or known.SECONDS).seconds or 1
        ratios = [
            float((number_in(cell.text) or 0) * scale / usual)
            for cells in self.cells.values()
            for task, cell in cells.items()
            if is_time(cell) and (usual := self.source.tasks[task].seconds / (self.source.tasks[task].quantity or 1))
        ]
        hint = "say which with --columns skills=times, skills=percent or skills=ticks"
        message = "the numbers of the matrix may be times, percentages or levels of skill"
        if not ratios or not 1 / 3 <= median(ratios) <= 2 or set(values) <= {1, 2, 3, 4, 5}:
            raise self.layout.unclear(message, hint)
        if 100 in values or max(filter(None, values)) <= 2:
            self.report.warn("content", Diagnostic(numbers[0].span, f"{message}; they are read as times", hint))
        return "times"

    def _kind(self) -> str | None:
        layout = self.layout
        labels = [
            [layout.heading(self.skills.key)],
            [layout.heading(column) for column in self.cells],
            self.skills.titles,
        ]
        labels += [[layout.grid.sheet], [os.path.basename(self.file)]]
        kind = self.choices.settings.get("resources") or next(filter(None, map(_kind_named, labels)), None)
        if kind is None and not self.facts.keys() & {"count", "cost"}:
            message = "nothing says how many there are of each resource, so any number may be used"
            hint = "add --columns resources=people for one of each, or resources=machines; or give a row `Count`"
            self.report.warn("count", Diagnostic((layout.header or layout.grid.head[0]).span, message, hint))
        return kind

    def _resource(self, name: str, column: int, content: str, kind: str | None) -> Resource:
        facts = {
            fact: cell
            for fact, row in self.facts.items()
            if (cell := row.covering(column)) and (cell.text == "0" or not means_none(cell.text))
        }
        count = self._number(facts["count"], "a count") if "count" in facts else 1 if kind == "people" else None
        if count is not None and count.denominator != 1:
            self._fault(facts["count"], "a whole number")
        cost = self._number(facts["cost"], "a cost") if "cost" in facts else Fraction(0)
        speed = self._pace(facts["speed"]) if "speed" in facts else Fraction(1)
        cells, tasks = self.cells[column], self.source.tasks
        does: dict[int, Seconds | None] = dict.fromkeys(cells)
        numbers = {task: cell for task, cell in cells.items() if is_time(cell) or not tick_in(cell.text)}
        if content == "percent":
            paces = dict.fromkeys(cells, Fraction(1)) | {task: self._pace(cell) for task, cell in numbers.items()}
            if len(set(paces.values())) == 1:
                speed *= paces.popitem()[1]
            else:
                does |= {
                    t: round(tasks[t].seconds / pace / _MILLISECOND) * _MILLISECOND
                    for t, pace in paces.items()
                    if pace != 1
                }
        elif content == "times":
            unit = unit_among(self.layout.heading(column) if "(" in name else "", []) or self.unit or self.source.unit
            durations = Durations(
                numbers.values(), unit, self.layout.grid.separator, self.choices.decimal_mark, self.report
            )
            does |= {
                task: to_microseconds(durations.seconds(cell) * tasks[task].quantity) for task, cell in numbers.items()
            }
        else:
            for cell in (cell for cell in numbers.values() if not is_time(cell)):
                self._fault(cell, "a tick")
        span = (self.layout.header.cells[column] if self.layout.header else self.rows[0]).span
        origin = Origin(span, f"resource {quote(name)}{'' if count is None else f' count {count}'} does ...")
        return Resource(name, does, origin, None if count is None else int(count), cost, speed)

    def _pace(self, cell: Cell) -> Fraction:
        """`80%`, `80` or `0.8`."""
        pace = self._number(cell, "a percentage")
        if not pace:
            self._fault(cell, "a pace above 0")
        return (pace / 100 if pace > 5 and "%" not in cell.text else pace) or Fraction(1)

    def _number(self, cell: Cell, what: str) -> Fraction:
        number = number_in(cell.text)
        is_doubtful = is_unclear_number(cell) and ("." in cell.text or self.layout.grid.separator == ";")
        if number is None or "/" in cell.text or is_doubtful:
            self._fault(cell, what)
        return Fraction(1) if number is None else number

    def _fault(self, cell: Cell, what: str) -> None:
        hint = (
            UNCALCULATED if cell.kind == "formula" else "write plain numbers, with no thousands mark, and x for a tick"
        )
        self.report.error(Diagnostic(cell.span, f"{shown(cell.text)} is not {what}", hint))
