"""Finds the table of tasks in a file: its sheet or separator, its header row, and what each column holds."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from taktline.importers.choices import EXAMPLE, TASK_KEYS, Choices, column_number, columns_called
from taktline.importers.durations import is_time
from taktline.importers.grid import Grid, Row
from taktline.importers.headers import NAMING, Role, end_columns, role_of, words_of
from taktline.importers.wording import shown
from taktline_dsl.diagnostics import Diagnostic, InputError, file_error
from taktline_dsl.suggestions import listed

_WIDEST = 500
"""Headers further right are not looked at."""
_ROLE_OF_KEY: dict[str, Role] = {
    "name": "identifier",
    "time": "time",
    "predecessors": "predecessors",
    "successors": "successors",
    "description": "description",
    "station": "station",
}


class Layout(NamedTuple):
    grid: Grid
    header: Row | None
    above: int
    """The number of the last row above the tasks."""
    roles: dict[Role, list[int]]
    """The columns that could have each role."""
    name_is_given: bool = False

    def having(self, *roles: Role) -> list[int]:
        return [column for role in roles for column in self.roles.get(role, [])]

    @property
    def name_columns(self) -> list[int]:
        if self.name_is_given:
            return self.having("identifier")
        # A data frame is saved with no header over its index.
        return self.having(*NAMING) or ([1] if self.header and min(self.header.cells) == 2 else [])

    @property
    def time_columns(self) -> list[int]:
        return self.having("time") or self.having("some time")

    @property
    def fit(self) -> tuple[int, int, int]:
        """The rows that look like tasks, those of them that are as wide as the header, and the roles found."""
        names, times = self.name_columns, self.time_columns
        rows = [
            row
            for row in self.grid.head
            if row.number > self.above
            and any(column in row.cells for column in names)
            and any(is_time(row.cells.get(column)) for column in times)
        ]
        as_wide = sum(row.width == self.header.width for row in rows) if self.header else 0
        return len(rows), as_wide, len(self.roles)

    @property
    def is_of_arcs(self) -> bool:
        """With `--columns` by number, two columns of numbered tasks look like names and times."""
        if self.header is None:
            return False
        over_times = role_of(self.header.text(self.time_columns[0]))
        return over_times in ("predecessors", "successors") or all(end_columns(self.header))

    def called(self, column: int) -> str:
        text = self.header.text(column) if self.header else ""
        return f"{shown(text)} (column {column})" if text else f"column {column}"

    def unclear(self, message: str, hint: str) -> InputError:
        """A refusal that shows the headers."""
        row = self.header or _widest_row(self.grid)
        cells = listed([f"{column} {shown(cell.text)}" for column, cell in row.cells.items()], most=30)
        sheet = f" of sheet {shown(self.grid.sheet)}" if self.grid.sheet else ""
        return InputError([Diagnostic(row.span, f"{message}; the columns{sheet} are {cells}", hint)])

    def only(self, key: str, columns: list[int]) -> int | None:
        if len(columns) > 1:
            rivals = listed([self.called(column) for column in columns], "or")
            raise self.unclear(f"the {key} could be {rivals}", f"say which, such as --columns {key}={columns[0]}")
        return columns[0] if columns else None

    def list_columns(self, role: Role) -> list[int]:
        """Several columns are one list if their headers differ only by a number, as `Pred 1` and `Pred 2`."""
        columns = self.having(role)
        headers = [self.header.text(column) for column in columns] if self.header else []
        if len({tuple(words_of(text)) for text in headers}) != 1:
            self.only(role, columns)
        return columns


def find_layout(grids: list[Grid], is_workbook: bool, choices: Choices, file: str) -> Layout:
    layouts, failures = [], []
    for grid in grids:
        try:
            layouts += [_layout(grid, choices)] if grid.head else []
        except InputError as error:
            if is_workbook:
                raise
            failures.append((grid, error))
    whole = [layout for layout in layouts if layout.name_columns and layout.time_columns]
    tables = [layout for layout in whole if layout.fit[0]]
    for grid, failure in failures:
        if not tables or _has_header_before_failing(grid):
            raise failure
    if not layouts:
        raise file_error(file, "the table is empty")
    if is_workbook:
        tables = [layout for layout in tables if not layout.grid.hidden] or tables
        tables = [layout for layout in tables if not layout.is_of_arcs] or tables
        if len(tables) > 1:
            names = listed([shown(layout.grid.sheet) for layout in tables])
            raise file_error(file, f"the sheets {names} each hold tasks", "choose one with --sheet")
    # With no task under it, a header is believed only if it does not look like a task itself.
    if tables := tables or [layout for layout in whole if not re.search(r"`\d", layout.called(layout.time_columns[0]))]:
        return _checked(max(tables, key=lambda layout: layout.fit), choices)
    nearest = max(layouts, key=lambda layout: (len(layout.roles), _regularity(layout.grid)))
    _checked(nearest, choices)
    missing = [key for key, found in (("name", nearest.name_columns), ("time", nearest.time_columns)) if not found]
    message = f"no header says which column holds the {' or the '.join(missing)} of a task"
    raise nearest.unclear(message, f"name the columns by number or header, such as {EXAMPLE}")


def _has_header_before_failing(grid: Grid) -> bool:
    """Then the separator is the right one, and the failure is the file's."""
    with suppress(InputError):
        return any(len(_roles(row)) > 1 for row in islice(grid.rows(), 20))
    return False


def _layout(grid: Grid, choices: Choices) -> Layout:
    given = {key: choice for key, choice in choices.columns.items() if key in TASK_KEYS}
    header, above = _find_header(grid, given)
    roles = _roles(header) if header else {}
    chosen = {_ROLE_OF_KEY[key]: columns_called(choice, header) if choice else [] for key, choice in given.items()}
    taken = {column for columns in chosen.values() for column in columns}
    roles = {role: [column for column in columns if column not in taken] for role, columns in roles.items()}
    if "predecessors" in chosen or "successors" in chosen:
        roles |= {"predecessors": [], "successors": []}
    if "description" in chosen and "name" in given:
        roles["label"] = []
    if "time" in chosen:
        roles["some time"] = []
    return Layout(
        grid, header, above, {role: found for role, found in (roles | chosen).items() if found}, "name" in given
    )


def _roles(header: Row) -> dict[Role, list[int]]:
    roles: dict[Role, list[int]] = {}
    for column, cell in header.cells.items():
        if column <= _WIDEST and not is_time(cell) and (role := role_of(cell.text)):
            roles.setdefault(role, []).append(column)
    return roles


def _find_header(grid: Grid, given: dict[str, str]) -> tuple[Row | None, int]:
    """The row with the most known headers. Of two such in a row, the upper one names groups of columns."""
    texts = [choice for choice in given.values() if choice and column_number(choice) is None]
    time, name = column_number(given.get("time", "")), column_number(given.get("name", ""))
    best: Row | None = None
    best_score = (0, 0, 0)
    for row in grid.head:
        is_task = time and is_time(row.cells.get(time)) and row.text(name or min(row.cells))
        if time and is_task and (best or not texts) and not _is_title(row, grid, time):
            break
        if len(row.cells) > 1:
            numbers = sum(is_time(cell) for column, cell in row.cells.items() if column <= _WIDEST)
            named = sum(bool(columns_called(text, row)) for text in texts)
            over_times = bool(time and row.text(time) and not row.text(time)[0].isdigit())
            score = (named, len(_roles(row)) + over_times, -numbers)
            follows = best is not None and row.number == best.number + 1
            if score[:2] > (0, 0) and (best is None or score > best_score or (score == best_score and follows)):
                best, best_score = row, score
    if best is None and time:
        first = next((row for row in grid.head if row.text(time)[:1].isdigit()), grid.head[0])
        return None, first.number - 1
    return best, best.number if best else 0


def _is_title(row: Row, grid: Grid, time: int) -> bool:
    """A row such as `Takt, 56` is a title if a header follows it before long."""
    below = [other for other in grid.head[:10] if other.number > row.number]
    return len(row.cells) == 2 and any(len(other.cells) > 2 and role_of(other.text(time)) == "time" for other in below)


def _checked(layout: Layout, choices: Choices) -> Layout:
    """The header stands over the cells, and each column of `--columns` is there and has one role."""
    filled = {column for row in layout.grid.head for column in row.cells}
    if layout.header and layout.grid.separator == " " and column_number(choices.columns.get("time", "")) is None:
        widest = max((row.width for row in layout.grid.head if row.number > layout.above), default=0)
        if 0 < widest < max(layout.having("predecessors", "successors") + layout.time_columns, default=0):
            hint = f"put two spaces between the columns, or number them: {EXAMPLE}"
            raise layout.unclear(f"the rows have at most {widest} cells, and the header has more words", hint)
    seen: dict[int, str] = {}
    for key, choice in choices.columns.items():
        if key in TASK_KEYS and choice:
            column = layout.only(key, columns_called(choice, layout.header))
            if column is None or column not in filled:
                raise layout.unclear(f"there is no column {shown(choice)}", f"correct `{key}` in --columns")
            if seen.setdefault(column, key) != key:
                raise layout.unclear(f"column {column} cannot hold both {seen[column]} and {key}", "correct --columns")
    return layout


def _regularity(grid: Grid) -> int:
    """How many rows have the usual number of cells."""
    return max(Counter(row.width for row in grid.head if row.width > 1).values(), default=0)


def _widest_row(grid: Grid) -> Row:
    """The first row that is as full as most."""
    usual = Counter(len(row.cells) for row in grid.head).most_common(1)[0][0]
    return next(row for row in grid.head if len(row.cells) >= usual)
