"""Reads OpenDocument spreadsheets. Repeated rows and cells stay folded until they are asked for."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from taktline.importers.grids.grid import Cell, Grid, Kind, Row
from taktline.importers.grids.workbook import Guard, content, hidden_by
from taktline_dsl import limits
from taktline_dsl.diagnostics import file_error
from taktline_dsl.source import Span

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_LAST_COLUMN = 16_384
_MOST_TAGS = 2_000_000


def is_ods(data: bytes) -> bool:
    return b"opendocument.spreadsheet" in data[:200] or b"META-INF/manifest.xml" in data[-20_000:]


def sheets(data: bytes, file: str) -> list[Grid]:
    from defusedxml.ElementTree import fromstring

    guard = Guard(file, "this is not an ODS workbook, or it is damaged, or has a password")
    with guard.reading():
        xml = guard.archive(data).read("content.xml")
        if xml.count(b"<") > _MOST_TAGS:  # the whole document is held in memory
            raise file_error(file, limits.too_many("tags in this workbook", _MOST_TAGS), "save it as .xlsx or .csv")
        document = fromstring(xml)
        tables = document.findall(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
        guard.count_sheets(len(tables))
        hiding = {
            style.get(f"{_STYLE}name")
            for style in document.iter(f"{_STYLE}style")
            if any(part.get(f"{_TABLE}display") == "false" for part in style)
        }
        return [
            Grid(
                partial(_guarded, table, guard),
                sheet=table.get(f"{_TABLE}name", ""),
                hidden=table.get(f"{_TABLE}style-name") in hiding,
            )
            for table in tables
        ]


def _guarded(table: Element, guard: Guard) -> Iterator[Row]:
    return guard.rows(_rows(table, guard))


def _rows(table: Element, guard: Guard) -> Iterator[Row]:
    hidden_columns = {
        number
        for numbers, column in _numbered(table.iter(f"{_TABLE}table-column"), "columns")
        if _is_hidden(column)
        for number in range(numbers.start, min(numbers.stop, _LAST_COLUMN))
    }
    for numbers, row in _numbered(table.iter(f"{_TABLE}table-row"), "rows"):
        filled = [
            (columns, text, kind, _count(cell, "rows-spanned"), _count(cell, "columns-spanned"))
            for columns, cell in _numbered(iter(row), "columns")
            if cell.tag == f"{_TABLE}table-cell"
            for text, kind in [_content(cell)]
            if text
        ]
        for number in numbers if filled else ():
            if filled[-1][0][-1] > _LAST_COLUMN:
                raise ValueError("no spreadsheet has so many columns")
            guard.count_row(filled[-1][0][-1])
            cells = {}
            for columns, text, kind, height, width in filled:
                for column in columns:
                    hidden = hidden_by(number, column, _is_hidden(row), column in hidden_columns)
                    span = Span(guard.file, number, column, number, column + 1)
                    cells[column] = Cell(text, span, kind, height, width, hidden)
            yield Row(number, cells, max(cells))


def _numbered(elements: Iterator[Element], what: str) -> Iterator[tuple[range, Element]]:
    numbers = range(1)
    for element in elements:
        numbers = range(numbers.stop, numbers.stop + _count(element, f"{what}-repeated"))
        yield numbers, element


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _content(cell: Element) -> tuple[str, Kind]:
    """The text that a cell shows stands in for its number format."""
    paragraphs, kind = cell.findall(f"{_TEXT}p"), cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, paragraphs))
    if (formula := cell.get(f"{_TABLE}formula")) and not paragraphs and not cell.get(f"{_OFFICE}value", "").strip("0"):
        return formula.removeprefix("of:"), "formula"
    if kind in ("float", "percentage", "currency"):
        literal = "".join(f"\\{letter}" for letter in shown[:60] if not letter.isdigit() and letter not in ".,;")
        return content(float(cell.attrib[f"{_OFFICE}value"]), "0%" if kind == "percentage" else f"0{literal}")
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"][:10], "date"
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        time = datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        shows_hours = re.fullmatch(rf"0?{int(hours)}:{int(minutes):02}\D*", shown) and not seconds
        return content(time, "h:mm" if shows_hours else "mm:ss")
    return content(shown or cell.get(f"{_OFFICE}string-value") or cell.get(f"{_OFFICE}boolean-value", ""), "")


def _text(element: Element) -> str:
    gaps = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
    return (element.text or "") + "".join(gaps.get(part.tag, _text(part)) + (part.tail or "") for part in element)
