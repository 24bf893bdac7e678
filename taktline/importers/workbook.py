"""Reads an XLSX workbook's sheets as grids, within limits on its unpacked size and on its empty space."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from taktline.importers.grid import Cell, Grid, Grids, Kind, Row, cleaned
from taktline_dsl import limits
from taktline_dsl.diagnostics import InputError, file_error
from taktline_dsl.source import Span

_SAVE_AGAIN = "open it in a spreadsheet program, and save it as .xlsx or .csv"


def sheets(data: bytes, file: str) -> Grids:
    if data.startswith(b"\xd0\xcf"):
        raise file_error(file, "this is an old .xls workbook, or one with a password", _SAVE_AGAIN)
    book = _Workbook(data, file)
    with book.guarded():
        # No more is ever unpacked than the archive declares.
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > limits.MAX_FILE_BYTES:
            raise file_error(file, f"the workbook unpacks to more than the limit of {limits.MAX_FILE_BYTES >> 20} MB")
        if len(book.as_typed.worksheets) > limits.MAX_SHEETS:
            raise file_error(file, limits.too_many("sheets", limits.MAX_SHEETS))
        grids = [
            Grid(partial(book.rows, index), sheet=sheet.title, hidden=sheet.sheet_state != "visible")
            for index, sheet in enumerate(book.as_typed.worksheets)
        ]
    return Grids(grids, True)


class _Workbook:
    def __init__(self, data: bytes, file: str) -> None:
        self.data, self.file, self.space = data, file, 0

    @cached_property
    def as_typed(self) -> Any:
        return self._opened(results=False)

    @cached_property
    def as_calculated(self) -> Any:
        return self._opened(results=True)

    def _opened(self, *, results: bool) -> Any:
        from openpyxl import load_workbook

        book = load_workbook(io.BytesIO(self.data), read_only=True, data_only=results, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the declared size is often wrong, in either direction
        return book

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """openpyxl fails on a damaged file in more ways than can be listed, and warns of features it skips."""
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except Exception:
            raise file_error(self.file, "this is not an XLSX workbook, or it is damaged", _SAVE_AGAIN) from None

    def rows(self, index: int) -> Iterator[Row]:
        rows = self._rows(index)
        while True:
            with self.guarded():
                row = next(rows, None)
            if row is None:
                return
            yield row

    def _rows(self, index: int) -> Iterator[Row]:
        """From the first formula on, the stored results are read in step."""
        results = None
        for number, typed in enumerate(self.as_typed.worksheets[index].iter_rows(), 1):
            self.space += 5 + len(typed)
            if self.space > limits.MAX_WORKBOOK_CELLS:
                hint = "delete the empty rows and columns between the table and the last cell in use"
                raise file_error(
                    self.file, limits.too_many("cells, counting empty ones,", limits.MAX_WORKBOOK_CELLS), hint
                )
            if not typed and results is None:
                continue
            filled = [(column, cell) for column, cell in enumerate(typed, 1) if cell.value is not None]
            if results is None and any(cell.data_type == "f" for _, cell in filled):
                results = self.as_calculated.worksheets[index].iter_rows(min_row=number)
            calculated = next(results) if results else typed
            cells = {}
            for column, cell in filled:
                text, kind = _content(calculated[column - 1], cell)
                if text:
                    cells[column] = Cell(text, Span(self.file, number, column, number, column + 1), kind)
            if cells:
                yield Row(number, cells, max(cells))


def _content(cell: Any, typed: Any) -> tuple[str, Kind]:
    value = cell.value
    if value is None:
        return ("", "text") if cell.data_type == "str" else (str(typed.value), "formula")
    if isinstance(value, datetime.date):
        return value.isoformat()[:10], "date"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        shows_seconds = "s" in re.sub(r'"[^"]*"|\[\$[^\]]*\]', "", cell.number_format).lower()
        return _decimal(value.total_seconds()), "clock" if shows_seconds else "hours and minutes"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _decimal(value), "number"
    return cleaned(str(value)), "text"


def _decimal(number: float) -> str:
    """To the 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3."""
    return str(number) if isinstance(number, int) else f"{Decimal(f'{number:.15g}'):f}"
