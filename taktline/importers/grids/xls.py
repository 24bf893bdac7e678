"""Reads `.xls` workbooks with xlrd."""

from __future__ import annotations

import datetime
import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.grids.workbook import Guard, content, hidden_by
from taktline_dsl.source import Span


def sheets(data: bytes, file: str) -> list[Grid]:
    import xlrd

    guard = Guard(file, "this workbook is damaged, or is one with a password")
    with guard.reading():
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
        guard.count_sheets(book.nsheets)
        grids = []
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            for number in range(sheet.nrows):
                guard.count_row(sheet.row_len(number))
            grids.append(Grid(partial(_guarded, sheet, guard), sheet=sheet.name, hidden=bool(sheet.visibility)))
        return grids


def _guarded(sheet: Any, guard: Guard) -> Iterator[Row]:
    return guard.rows(_rows(sheet, guard.file))


def _rows(sheet: Any, file: str) -> Iterator[Row]:
    book = sheet.book
    merged = {(top + 1, left + 1): (end - top, right - left) for top, end, left, right in sheet.merged_cells}
    hidden_rows, hidden_columns = (
        {index + 1 for index, line in lines.items() if line.hidden} for lines in (sheet.rowinfo_map, sheet.colinfo_map)
    )
    for number, stored in enumerate(sheet.get_rows(), 1):
        cells = {}
        for column, cell in enumerate(stored, 1):
            if cell.value == "":
                continue
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
            text, kind = content(_value(cell, number_format, book.datemode), number_format)
            if text:
                span = Span(file, number, column, number, column + 1)
                hidden = hidden_by(number, column, number in hidden_rows, column in hidden_columns)
                cells[column] = Cell(text, span, kind, *merged.get((number, column), (1, 1)), hidden)
        if cells:
            yield Row(number, cells, max(cells))


def _value(cell: Any, number_format: str, date_mode: int) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype != xlrd.XL_CELL_DATE:
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    if cell.value < 1 or any(elapsed in number_format.lower() for elapsed in ("[h", "[m", "[s")):
        return datetime.timedelta(milliseconds=round(cell.value * 86_400_000))
    return xlrd.xldate_as_datetime(cell.value, date_mode)
