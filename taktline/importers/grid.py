"""A sheet or a text table as rows of filled cells. Rows are read on demand, so a huge table is refused early."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.source import Span
from taktline_dsl.text import read_bytes

HEAD_ROWS = 100
"""The filled rows among which the header is looked for."""
_HEAD_CELLS = 20_000
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")

Kind = Literal["text", "number", "clock", "hours and minutes", "date", "formula"]
"""Kinds other than text come from a workbook. The text of the two kinds of time cell is in seconds."""


class Cell(NamedTuple):
    text: str
    span: Span
    kind: Kind = "text"


class Row(NamedTuple):
    number: int
    cells: dict[int, Cell]
    """The filled ones, by column number from 1. There is at least one."""
    width: int
    """For text, the number of fields, empty ones included."""

    def text(self, column: int | None) -> str:
        return self.cells[column].text if column in self.cells else ""

    @property
    def span(self) -> Span:
        first, last = self.cells[min(self.cells)].span, self.cells[max(self.cells)].span
        return first._replace(end_line=last.end_line, end_column=last.end_column)


class Grid:
    def __init__(
        self, rows: Callable[[], Iterator[Row]], *, sheet: str = "", hidden: bool = False, separator: str = ""
    ) -> None:
        self.rows, self.sheet, self.hidden, self.separator = rows, sheet, hidden, separator

    @cached_property
    def head(self) -> list[Row]:
        rows, cells = [], 0
        for row in islice(self.rows(), HEAD_ROWS):
            rows.append(row)
            if (cells := cells + len(row.cells)) > _HEAD_CELLS:
                break
        return rows

    def rows_after(self, number: int) -> Iterator[Row]:
        is_all = len(self.head) < HEAD_ROWS and sum(len(row.cells) for row in self.head) <= _HEAD_CELLS
        return (row for row in (self.head if is_all else self.rows()) if row.number > number)


class Grids(NamedTuple):
    """A workbook's sheets, or the ways in which one text can be split into cells."""

    grids: list[Grid]
    is_workbook: bool
    code_page: str | None = None
    stray_bytes: Diagnostic | None = None


def read_grids(file: str) -> Grids:
    """By content, since a workbook is sometimes saved under a text's suffix."""
    data = read_bytes(file)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")) or file.lower().endswith((".xlsx", ".xlsm")):
        from taktline.importers.workbook import sheets

        return sheets(data, file)
    from taktline.importers.text_table import splittings

    return splittings(data, file)


def cleaned(text: str) -> str:
    """Without invisible characters, odd spaces, and the `="..."` that keeps a spreadsheet from reading a number."""
    if not (text.isascii() and text.isprintable()) or "_x" in text:
        text = unicodedata.normalize("NFC", re.sub(r"[^\S\n]", " ", _INVISIBLE.sub("", text)))
    text = text.strip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text
