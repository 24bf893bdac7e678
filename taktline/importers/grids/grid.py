"""A sheet or a text table as rows of filled cells. Rows are read on demand, so a huge table is refused early."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.limits import MAX_TABLE_ROWS
from taktline_dsl.source import Span

HEAD_ROWS = 100
"""The filled rows among which the header is looked for."""
_HEAD_CELLS = 20_000
_WHOLE_CELLS = 100_000
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")

Kind = Literal["text", "number", "clock", "hours and minutes", "date", "formula"]
"""Kinds other than text come from a workbook. The text of the two kinds of time cell is in seconds."""


class Cell(NamedTuple):
    text: str
    span: Span
    kind: Kind = "text"
    height: int = 1
    """The rows that it is merged over; 0 for its copies in the rows below."""
    width: int = 1
    hidden: str = ""
    """The row or column that hides it, such as `row 4`."""


class Row(NamedTuple):
    number: int
    cells: dict[int, Cell]
    """The filled ones, by column number from 1. There is at least one."""
    width: int
    """For text, the number of fields, empty ones included."""

    def text(self, column: int | None) -> str:
        return self.cells[column].text if column in self.cells else ""

    def covering(self, column: int) -> Cell | None:
        """The cell in this column, or one to its left that is merged over it."""
        merged = (cell for start, cell in self.cells.items() if start < column < start + cell.width)
        return self.cells.get(column) or next(merged, None)

    def spread(self, columns: Sequence[int]) -> dict[int, Cell]:
        """`covering` for many columns at once."""
        merged = self._replace(cells={start: cell for start, cell in self.cells.items() if cell.width > 1})
        return {column: cell for column in columns if (cell := self.cells.get(column) or merged.covering(column))}

    @property
    def own(self) -> dict[int, Cell]:
        """Without those that are merged down from a row above."""
        return {column: cell for column, cell in self.cells.items() if cell.height}

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells.values()]

    @property
    def span(self) -> Span:
        spans = [cell.span for cell in (self.own or self.cells).values()]
        first, last = min(spans), max(spans)
        return first._replace(end_line=last.end_line, end_column=last.end_column)


@dataclass(frozen=True, eq=False)
class Grid:
    read: Callable[[], Iterator[Row]]
    sheet: str = ""
    hidden: bool = False
    separator: str = ""
    turned: bool = False
    """Whether its rows are the file's columns."""
    titles: Sequence[Row] = ()
    """The rows that stood above it before it was turned."""

    def rows(self) -> Iterator[Row]:
        """A merged cell holds for each of its rows."""
        merged: dict[int, tuple[Cell, int]] = {}
        for row in self.read():
            if merged := {column: held for column, held in merged.items() if row.number < held[1]}:
                cells = {column: cell for column, (cell, _) in merged.items()} | row.cells
                row = Row(row.number, dict(sorted(cells.items())), max(row.width, *cells))
            for column, cell in row.cells.items():
                if cell.height > 1:
                    merged[column] = cell._replace(height=0), row.number + cell.height
            yield row

    @property
    def head(self) -> list[Row]:
        return self._head[0]

    @cached_property
    def whole(self) -> list[Row] | None:
        """All rows, unless they are too many to turn or to cut into regions."""
        rows, is_all = self._head if self._head[1] else self._first(MAX_TABLE_ROWS, _WHOLE_CELLS)
        return rows if is_all else None

    def rows_after(self, number: int) -> Iterator[Row]:
        return (row for row in self.whole or self.rows() if row.number > number)

    def holding(self, rows: list[Row]) -> Grid:
        return replace(self, read=lambda: iter(rows))

    @property
    def words(self) -> tuple[str, str]:
        """What its rows and its columns are in the file."""
        return ("column", "row") if self.turned else ("row", "column")

    @cached_property
    def _head(self) -> tuple[list[Row], bool]:
        return self._first(HEAD_ROWS, _HEAD_CELLS)

    def _first(self, most_rows: int, most_cells: int) -> tuple[list[Row], bool]:
        rows, cells = [], 0
        for row in self.rows():
            rows.append(row)
            if (cells := cells + len(row.cells)) > most_cells or len(rows) == most_rows:
                return rows, False
        return rows, True


class Grids(NamedTuple):
    """A workbook's sheets, or the ways in which one text can be split into cells."""

    grids: list[Grid]
    is_workbook: bool
    code_page: str | None = None
    stray_bytes: Diagnostic | None = None


def cleaned(text: str) -> str:
    """Without invisible characters, odd spaces, and the `="..."` that keeps a spreadsheet from reading a number."""
    if not (text.isascii() and text.isprintable()) or "_x" in text:
        text = unicodedata.normalize("NFC", re.sub(r"[^\S\n]", " ", _INVISIBLE.sub("", text)))
    text = text.strip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text
