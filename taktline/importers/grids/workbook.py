"""What the workbook formats share: their limits, and how a stored value and its number format become a cell."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache

from taktline.importers import vocabulary as known
from taktline.importers.grids.grid import Kind, Row, cleaned
from taktline.importers.words import words_of
from taktline_dsl import limits
from taktline_dsl.diagnostics import InputError, file_error

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|([^\x00-\x7f])')


class Guard:
    """Keeps the reading of one workbook within the limits, and turns a library's failure into a diagnostic."""

    def __init__(self, file: str, fault: str) -> None:
        self.file, self.fault, self._space = file, fault, 0

    @contextmanager
    def reading(self) -> Iterator[None]:
        """A damaged file fails in more ways than can be listed, and libraries warn of features that they skip."""
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except Exception:
            hint = "open it in a spreadsheet program, and save it as .xlsx or .csv"
            raise file_error(self.file, self.fault, hint) from None

    def rows(self, rows: Iterator[Row]) -> Iterator[Row]:
        while True:
            with self.reading():
                row = next(rows, None)
            if row is None:
                return
            yield row

    def archive(self, data: bytes) -> zipfile.ZipFile:
        """No more is ever unpacked than the archive declares."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_FILE_BYTES:
            message = f"the workbook unpacks to more than the limit of {limits.MAX_FILE_BYTES >> 20} MB"
            raise file_error(self.file, message)
        return archive

    def count_sheets(self, count: int) -> None:
        if count > limits.MAX_SHEETS:
            raise file_error(self.file, limits.too_many("sheets", limits.MAX_SHEETS))

    def count_row(self, cells: int) -> None:
        self._space += 5 + cells
        if self._space > limits.MAX_WORKBOOK_CELLS:
            hint = "delete the empty rows and columns between the table and the last cell in use"
            raise file_error(self.file, limits.too_many("cells, counting empty ones,", limits.MAX_WORKBOOK_CELLS), hint)


def content(value: object, number_format: str) -> tuple[str, Kind]:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10], "date"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        shows_seconds = "s" in re.sub(r'"[^"]*"|\[\$[^\]]*\]', "", number_format).lower()
        return _decimal(value.total_seconds()), "clock" if shows_seconds else "hours and minutes"
    if isinstance(value, int | float) and not isinstance(value, bool):
        unit = _unit_shown(number_format)
        return _decimal(value * 100 if unit == "%" else value) + unit.replace("\\", ""), "number"
    return cleaned(str(value)), "text"


def hidden_by(row: int, column: int, row_is_hidden: bool, column_is_hidden: bool) -> str:
    return f"row {row}" if row_is_hidden else f"column {column}" if column_is_hidden else ""


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> str:
    """Of a format such as `0.0 "min"`. A percent sign that is only text, and so does not scale, is escaped."""
    positive = number_format[:255].split(";")[0]
    if "%" in _LITERAL.sub("", positive):
        return "%"
    text = "".join(map("".join, _LITERAL.findall(positive))).strip()
    if text in ("'", "''", '"', "%"):
        return f"\\{text}"
    return next((f" {word}" for word in words_of(text) if word in known.UNITS), "")


def _decimal(number: float) -> str:
    """To the 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3."""
    return str(number) if isinstance(number, int) else f"{Decimal(f'{number:.15g}'):f}"
