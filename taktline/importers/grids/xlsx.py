"""Reads `.xlsx` and `.xlsm` workbooks with openpyxl."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from taktline.importers.grids.grid import Cell, Grid, Kind, Row
from taktline.importers.grids.workbook import Guard, content, hidden_by
from taktline_dsl.source import Span

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
_TRUE = rb"""=["'](?:1|true)["']"""
_LAST_COLUMN = 16_384


def sheets(data: bytes, file: str) -> list[Grid]:
    guard = Guard(file, "this is not an XLSX workbook, or it is damaged")
    with guard.reading():
        book = _Workbook(data, guard)
        guard.count_sheets(len(book.as_typed.worksheets))
        return [
            Grid(partial(book.rows, index), sheet=sheet.title, hidden=sheet.sheet_state != "visible")
            for index, sheet in enumerate(book.as_typed.worksheets)
        ]


class _Workbook:
    def __init__(self, data: bytes, guard: Guard) -> None:
        self.guard, archive = guard, guard.archive(data)
        settings = b"".join(archive.read(name) for name in set(archive.namelist()) if name.endswith("workbook.xml"))
        self.data = _in_usual_namespaces(archive) if _STRICT in settings else data
        # A program that writes formulas without calculating them stores 0, and asks for a calculation on opening.
        self.is_uncalculated = bool(re.search(rb"fullCalcOnLoad" + _TRUE, settings))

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

    def rows(self, index: int) -> Iterator[Row]:
        return self.guard.rows(self._rows(index))

    def _rows(self, index: int) -> Iterator[Row]:
        """From the first formula on, the stored results are read in step."""
        sheet, results = self.as_typed.worksheets[index], None
        with sheet._get_source() as source:
            merged, hidden_rows, hidden_columns = _appearance(source.read())
        for number, typed in enumerate(sheet.iter_rows(), 1):
            self.guard.count_row(len(typed))
            if not typed and results is None:
                continue
            filled = [(column, cell) for column, cell in enumerate(typed, 1) if cell.value is not None]
            if results is None and any(cell.data_type == "f" for _, cell in filled):
                results = self.as_calculated.worksheets[index].iter_rows(min_row=number)
            calculated = next(results) if results else typed
            cells = {}
            for column, cell in filled:
                text, kind = self._content(calculated[column - 1], cell)
                if text:
                    span = Span(self.guard.file, number, column, number, column + 1)
                    hidden = hidden_by(number, column, number in hidden_rows, bool(hidden_columns >> column & 1))
                    cells[column] = Cell(text, span, kind, *merged.get((number, column), (1, 1)), hidden)
            if cells:
                yield Row(number, cells, max(cells))

    def _content(self, cell: Any, typed: Any) -> tuple[str, Kind]:
        if cell.value is None and cell.data_type == "str":
            return ("", "text")
        text, kind = content(cell.value, cell.number_format or "")
        is_zero = kind != "text" and text.split()[0] in ("0", "0%")
        if cell.value is None or (typed.data_type == "f" and self.is_uncalculated and is_zero):
            return str(getattr(typed.value, "text", typed.value)), "formula"
        return text, kind


def _in_usual_namespaces(archive: zipfile.ZipFile) -> bytes:
    """Strict OOXML differs from the usual kind in little else, and openpyxl finds no sheets in it."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as usual:
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            for strict, namespace in _USUAL_NAMESPACES.items():
                part = part.replace(strict, namespace)
            usual.writestr(name, part)
    return packed.getvalue()


def _appearance(xml: bytes) -> tuple[dict[tuple[int, int], tuple[int, int]], set[int], int]:
    """The height and width of each merged cell, the hidden rows, and the hidden columns as bits.

    openpyxl shows these only in the mode that builds every cell of every sheet.
    """
    from openpyxl.utils import range_boundaries

    def tags(name: bytes, having: bytes) -> Iterator[dict[bytes, bytes]]:
        for tag in re.finditer(rb"<(?:\w{1,20}:)?" + name + rb"\s[^<>]*+>", xml) if re.search(having, xml) else ():
            if re.search(having, tag[0]):
                yield dict(re.findall(rb"""\s(\w++)=["']([^"']*+)""", tag[0]))

    merged, columns = {}, 0
    for tag in tags(b"mergeCell", b"mergeCell"):
        left, top, right, bottom = range_boundaries(tag[b"ref"].decode())
        if left and top:
            merged[top, left] = bottom - top + 1, right - left + 1
    for tag in tags(b"col", b"hidden" + _TRUE):
        first, last = (min(int(tag[end]), _LAST_COLUMN) for end in (b"min", b"max"))
        columns |= (2 << last) - (1 << first)
    return merged, {int(tag.get(b"r", 0)) for tag in tags(b"row", b"hidden" + _TRUE)}, columns
