"""Step 4: finds a region's header row, and the role of each column."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from taktline.importers.choices import ROLE_OF_KEY, Choices, column_number, columns_called, without_share
from taktline.importers.durations import is_time
from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.headers import NAMING, Role, is_only_a_unit, role_of
from taktline.importers.wording import shown
from taktline.importers.words import words_of
from taktline_dsl.diagnostics import Diagnostic, InputError
from taktline_dsl.suggestions import listed

_WIDEST = 500
"""Headers further right are not looked at."""


class Layout(NamedTuple):
    grid: Grid
    header: Row | None
    above: int
    """The number of the last row above the tasks."""
    roles: dict[Role, list[int]]
    """The columns that could have each role."""
    given: tuple[Role, ...] = ()
    """The roles that `--columns` settled."""

    def having(self, *roles: Role) -> list[int]:
        return [column for role in roles for column in self.roles.get(role, [])]

    @property
    def name_columns(self) -> list[int]:
        if "identifier" in self.given:
            return self.having("identifier")
        # A data frame is saved with no header over its index.
        is_unheaded = self.header and min(self.header.cells) == 2 and any(1 in row.cells for row in self.body)
        return self.having(*NAMING) or ([1] if is_unheaded else [])

    @property
    def time_columns(self) -> list[int]:
        return self.having("time") or self.having("models") or self.having("some time")

    @property
    def body(self) -> list[Row]:
        """The first rows under the header."""
        return [row for row in self.grid.head if row.number > self.above]

    @property
    def titles(self) -> list[Row]:
        start = self.header.number if self.header else self.above + 1
        return [*self.grid.titles, *(row for row in self.grid.head if row.number < start)]

    def time_cell(self, row: Row) -> Cell | None:
        """With a column for each model, the first that has a time."""
        cells = [row.cells[column] for column in self.time_columns + self.having("models") if column in row.cells]
        return next(filter(is_time, cells), cells[0]) if len(cells) > 1 else cells[0] if cells else None

    def heading(self, column: int) -> str:
        return self.header.text(column) if self.header else ""

    def called(self, column: int) -> str:
        place = f"{self.grid.words[1]} {column}"
        return f"{shown(self.heading(column))} ({place})" if self.heading(column) else place

    def unclear(self, message: str, hint: str) -> InputError:
        """A refusal that shows the headers."""
        row = self.header or _widest_row(self.grid)
        cells = listed([f"{column} {shown(cell.text)}" for column, cell in row.cells.items()], most=30)
        sheet = f" of sheet {shown(self.grid.sheet)}" if self.grid.sheet else ""
        return InputError([Diagnostic(row.span, f"{message}; the {self.grid.words[1]}s{sheet} are {cells}", hint)])

    def only(self, key: str, columns: list[int]) -> int | None:
        if len(columns) > 1:
            rivals = listed([self.called(column) for column in columns], "or")
            hint = f"say which, such as --columns {key}={self.choice(columns[0])}"
            models = f"; if each is a model's, --columns models={','.join(map(self.choice, columns))}"
            raise self.unclear(f"the {key} could be {rivals}", hint + models * (key == "time"))
        return columns[0] if columns else None

    def choice(self, column: int) -> str:
        """What names the column in `--columns`, with no need for quotes."""
        text = self.heading(column)
        is_plain = text.isidentifier() and columns_called(text, self.header) == [column]
        if self.grid.turned and not is_plain:
            return f'"{text}"'
        return text if is_plain else str(column)

    def list_columns(self, role: Role) -> list[int]:
        """Several columns are one list if their headers differ only by a number, as `Pred 1` and `Pred 2`."""
        columns = self.having(role)
        if len({tuple(words_of(self.heading(column))) for column in columns}) != 1 or not self.header:
            self.only(role, columns)
        return columns


def layout_of(grid: Grid, choices: Choices) -> Layout:
    header, above = _find_header(grid, choices)
    roles = roles_in(header) if header else {}
    chosen = {
        role: [
            column for item in choices.items(key, header) for column in columns_called(without_share(item)[0], header)
        ]
        for key, role in ROLE_OF_KEY.items()
        if key in choices.columns
    }
    # A column may be an attribute beside its other role.
    taken = {column for role, columns in chosen.items() if role != "with" for column in columns}
    roles = {role: [column for column in columns if column not in taken] for role, columns in roles.items()}
    denied = [column for role, columns in chosen.items() if not columns for column in roles.get(role, [])]
    if "predecessors" in chosen or "successors" in chosen:
        roles |= {"predecessors": [], "successors": []}
    if "description" in chosen and "identifier" in chosen:
        roles["label"] = []
    if "time" in chosen or "models" in chosen:
        roles["some time"] = []
    roles = {role: found for role, found in (roles | chosen).items() if found}
    if denied:
        roles["ignore"] = roles.get("ignore", []) + denied
    return Layout(grid, header, above, roles, tuple(chosen))


def roles_in(header: Row) -> dict[Role, list[int]]:
    roles: dict[Role, list[int]] = {}
    for column, cell in header.cells.items():
        if column <= _WIDEST and not is_time(cell) and (role := role_of(cell.text)):
            roles.setdefault(role, []).append(column)
    # Among the labels that head a matrix, `N` is no number and `T1` no time.
    for label, most in ((r"[A-Za-z]", 8), (r"[Tt]\d+", 2)):
        if len(labels := {c for c, cell in header.cells.items() if re.fullmatch(label, cell.text)}) > most:
            roles = {role: [c for c in columns if c not in labels] for role, columns in roles.items()}
    return {role: columns for role, columns in roles.items() if columns}


def _find_header(grid: Grid, choices: Choices) -> tuple[Row | None, int]:
    """The row with the most known headers. Of two such in a row, the upper one names groups of columns."""
    given = [without_share(item)[0] for key in ROLE_OF_KEY if key != "ignore" for item in choices.items(key)]
    texts = [choice for choice in given if column_number(choice) is None]
    times = choices.items("time") + choices.items("models")
    time = column_number(without_share(times[0])[0]) if times else None
    name = column_number(choices.columns.get("name", ""))
    is_one_column = 2 * sum(len(row.cells) == 1 for row in grid.head) > len(grid.head)
    best: Row | None = None
    best_score = (0, 0, 0)
    for row in grid.head:
        is_task = time and is_time(row.cells.get(time)) and row.text(name or min(row.cells))
        if time and is_task and (best or not texts) and not _is_title(row, grid, time):
            break
        if len(row.cells) > 1 or is_one_column:
            numbers = sum(is_time(cell) for column, cell in row.cells.items() if column <= _WIDEST)
            named = sum(bool(columns_called(text, row)) for text in texts)
            over_times = bool(time and row.text(time) and not row.text(time)[0].isdigit() and not is_task)
            roles = roles_in(row)
            score = (named, len(roles) + over_times + ("time" in roles and is_one_column), -numbers)
            follows = best is not None and row.number == best.number + 1
            if score[:2] > (0, 0) and (best is None or score > best_score or (score == best_score and follows)):
                best, best_score = row, score
    if best is None and time:
        timed = (row for row in grid.head if row.text(time).lstrip("+-.,")[:1].isdigit())
        return None, next(timed, grid.head[0]).number - 1
    return _with_second_row(best, grid) if best else (None, 0)


def _is_title(row: Row, grid: Grid, time: int) -> bool:
    """A row such as `Takt, 56` is a title if a header follows it before long."""
    below = [other for other in grid.head[:10] if other.number > row.number]
    return len(row.cells) == 2 and any(role_of(other.text(time)) == "time" for other in below)


def _with_second_row(header: Row, grid: Grid) -> tuple[Row, int]:
    """A header of two rows, such as `Time` over `Model A` and `Model B`, is read as one."""
    rows = {row.number: row for row in grid.head}
    for upper, lower in ((header, rows.get(header.number + 1)), (rows.get(header.number - 1), header)):
        if upper and lower and _divides(upper, lower):
            cells = dict(upper.cells)
            for column, cell in lower.own.items():
                group = max((start for start in upper.cells if start <= column), default=None)
                cells[column] = cell._replace(text=f"{upper.text(group)} {cell.text}".strip())
            return Row(upper.number, dict(sorted(cells.items())), max(upper.width, lower.width)), lower.number
    return header, header.number


def _divides(upper: Row, lower: Row) -> bool:
    own, roles = lower.own, roles_in(upper)
    naming = [column for role in NAMING for column in roles.get(role, [])]
    is_words = not any(is_time(cell) or cell.kind == "formula" for cell in own.values())
    is_units = all(is_only_a_unit(cell.text) for cell in own.values())
    spreads = any(column + 1 in own and column + 1 not in upper.cells for column in own.keys() & upper.cells.keys())
    return bool(naming) and not own.keys() & naming and is_words and spreads and not is_units


def _widest_row(grid: Grid) -> Row:
    """The first row that is as full as most."""
    usual = Counter(len(row.cells) for row in grid.head).most_common(1)[0][0]
    return next(row for row in grid.head if len(row.cells) >= usual)
