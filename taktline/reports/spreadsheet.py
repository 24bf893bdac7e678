"""Tables as CSV and XLSX, in which text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence

from taktline.reports.words import cells, printable

Cell = str | float | None
Rows = Sequence[Sequence[Cell]]
"""The first is the header."""

# A spreadsheet may split at a semicolon instead of a comma, which makes the text after one a cell of its own.
_FORMULA_START = re.compile(r"(^|;)(?=[\s\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")
WIDEST_COLUMN = 60


def csv_text(rows: Rows) -> str:
    """An apostrophe goes before text that a spreadsheet would run as a formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_FORMULA_START.sub(r"\1'", printable(cell)) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def csv_bytes(rows: Rows) -> bytes:
    """Excel reads UTF-8 only after a byte-order mark, which other readers are spared where all is ASCII."""
    text = csv_text(rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row_number, row in enumerate(rows, 1):
            for column_number, value in enumerate(row, 1):
                cell = sheet.cell(row_number, column_number, printable(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    if _FORMULA_START.match(value):
                        cell.quotePrefix = True  # it stays text when someone edits the cell
        for heading, column in zip(sheet[1], zip(*rows, strict=True), strict=True):
            heading.font = Font(bold=True)
            widest = max(cells(str(value)) for value in column)
            sheet.column_dimensions[heading.column_letter].width = min(widest + 2, WIDEST_COLUMN)
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
