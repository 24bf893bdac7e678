"""Reads time cells: decimal points or commas, thousands marks, units, mm:ss, and a spreadsheet's own times."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

from taktline.importers import vocabulary as known
from taktline.importers.grids.grid import Cell
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import UNCALCULATED, shown
from taktline.importers.words import folded
from taktline_dsl.diagnostics import Diagnostic, Report

_NUMBER = r"\+?(?:\d{1,3}(?:[ '\u2019]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e[-+]?\d{1,2})?"
_AMOUNT = rf"""({_NUMBER}) ?([^\W\d]+\.?|''|['"])?"""
_AMOUNTS = re.compile(rf"{_AMOUNT}(?:(?<![\d., ]) ?{_AMOUNT})?")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)(?: ?min)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_UNITS = known.UNITS | {"'": known.MINUTES, '"': known.SECONDS, "''": known.SECONDS}
NO_UNIT = "seconds (no unit is given)"
_LONGEST = 60
_FINEST = Fraction(1, 10**6)
_KIND_HINTS = {
    "date": "the spreadsheet took it for a date; format the column as numbers and type it again",
    "formula": UNCALCULATED,
}


class _Unreadable(Exception):
    """Holds a message and a hint."""


def is_time(cell: Cell | None) -> bool:
    """Whether it has the form of a time."""
    if cell is None or cell.kind in _KIND_HINTS:
        return False
    text = _plain(cell.text)
    found = _AMOUNTS.fullmatch(text)
    return bool(_CLOCK.fullmatch(text) or (found and all(u.rstrip(".") in _UNITS for u in found.groups()[1::2] if u)))


def number_in(text: str) -> Fraction | None:
    """A count, a share or a price: `8`, `8x`, `0,5`, `1/10`, `60%`, `380,000`. A percentage is in hundredths."""
    found = re.fullmatch(
        r"[x\u00d7$€£]? ?(\d[\d., ]*?)(?:/([1-9]\d*))? ?(%|[x\u00d7$€£]|pcs?)?", _plain(text), re.ASCII
    )
    digits = found[1].replace(" ", "") if found else ""
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}(\.\d{3}){2,}", digits):
        digits = re.sub("[.,]", "", digits)
    if not found or not re.fullmatch(r"\d+([.,]\d+)?", digits):
        return None
    return Fraction(digits.replace(",", ".")) / int(found[2] or 1) / (100 if found[3] == "%" else 1)


def is_unclear_number(cell: Cell) -> bool:
    """Whether its mark may be one of decimals or of thousands."""
    return (
        cell.kind == "text"
        and bool(_EITHER_WAY.search(cell.text))
        and bool(re.fullmatch(r"\D*\d+[.,]\d{3}\D*", cell.text))
    )


class Durations:
    """The times of one column or matrix. What its other cells show decides what `1,234` means."""

    def __init__(self, cells: Iterable[Cell], unit: Unit | None, separator: str, mark: str, report: Report) -> None:
        self.unit, self.separator, self.report = unit, separator, report
        texts = {_plain(cell.text) for cell in cells if cell.kind == "text"}
        amounts = [found.groups() for text in texts if (found := _AMOUNTS.fullmatch(text))]
        numbers = [amount[0] for amount in amounts if not _EITHER_WAY.fullmatch(amount[0])]
        self.marks = {mark} if mark else {_decimal_mark(number) for number in numbers} - {""}
        self.units_in_cells = {_UNITS.get(amount[1].rstrip(".")) for amount in amounts if amount[1]} - {None}
        self.forms: dict[str, None] = {}
        """How the cells read so far were understood."""
        self._read: dict[tuple[str, str, Unit | None], Fraction] = {}

    def seconds(self, cell: Cell, unit: Unit | None = None) -> Fraction:
        """Reports a cell that is no time, and gives 0 for it."""
        key = cell.text, cell.kind, unit
        if key not in self._read:
            try:
                self._read[key] = self._rounded(cell, self._exact(cell, unit or self.unit))
            except _Unreadable as fault:
                self.report.error(Diagnostic(cell.span, *fault.args))
                return Fraction(0)
        return self._read[key]

    def seconds_or_none(self, cell: Cell) -> Fraction | None:
        try:
            return self._exact(cell, self.unit)
        except _Unreadable:
            return None

    def _exact(self, cell: Cell, unit: Unit | None) -> Fraction:
        text = _plain(cell.text)
        if not is_time(cell):
            hint = "it cannot be negative" if re.match(r"[-\u2212]\d", text) else "write it like 12.5, 12,5 s or 1:30"
            raise _Unreadable(f"{shown(cell.text)} is not a time", _KIND_HINTS.get(cell.kind, hint))
        if cell.kind in ("clock", "hours and minutes"):
            return self._spreadsheet_time(cell, unit)
        if clock := _CLOCK.fullmatch(text):
            in_hours = not clock[1] and unit in (known.HOURS_MINUTES, known.HOURS)
            self.forms["hh:mm:ss" if clock[1] else "hh:mm" if in_hours else "mm:ss"] = None
            seconds = int(clock[1] or 0) * 3600 + int(clock[2]) * 60 + Fraction(clock[3].replace(",", "."))
            return seconds * 60 if in_hours else seconds
        found = _AMOUNTS.fullmatch(text)
        assert found is not None
        first, first_unit, second, second_unit = found.groups()
        if second and not second_unit:
            raise _Unreadable(f"{shown(cell.text)} lacks its last unit")
        seconds = self._number(first, cell) * self._scale(first_unit, unit, cell)
        return seconds + self._number(second, cell) * self._scale(second_unit, unit, cell) if second else seconds

    def _scale(self, written: str | None, unit: Unit | None, cell: Cell) -> Fraction:
        unit = _UNITS[written.rstrip(".")] if written else unit
        if (unit and not unit.seconds) or (not unit and self.units_in_cells - {known.SECONDS}):
            hint = "write its unit after it, or give one for the column: --columns unit=s"
            hint = f"write {unit.name} with a colon, as 1:30; or {hint}" if unit else hint
            raise _Unreadable(f"it is not clear in what unit {shown(cell.text)} is", hint)
        self.forms[unit.name if unit else NO_UNIT] = None
        return unit.seconds if unit else Fraction(1)

    def _spreadsheet_time(self, cell: Cell, unit: Unit | None) -> Fraction:
        """Typed as 1:30, a time is stored as an hour and a half. From 24:00 on, it is also shown with seconds."""
        seconds = Fraction(cell.text)
        self.forms["time cells"] = None
        if cell.kind == "hours and minutes" or (seconds >= 24 * 3600 and not seconds % 60):
            typed = f"{seconds // 3600}:{seconds // 60 % 60:02}"
            if unit == known.MINUTES_SECONDS:
                self._warn(cell, f"the spreadsheet holds {typed} as hours and minutes; it is read as mm:ss")
                return seconds / 60
            if unit not in (known.HOURS, known.HOURS_MINUTES):
                self._warn(cell, f"{typed} is read as hours and minutes", "if it is mm:ss, add --columns unit=mm:ss")
        return seconds

    def _number(self, text: str, cell: Cell) -> Fraction:
        digits, _, exponent = re.sub(r"[ '\u2019]|^\+", "", text).partition("e")
        if cell.kind == "number":
            mark = "."
        else:
            mark = self._mark_of_unclear(digits, cell) if _EITHER_WAY.fullmatch(text) else _decimal_mark(digits)
        whole, _, decimals = digits.partition(mark or "/")
        if not re.fullmatch(r"\d*|\d{1,3}(,\d{3})+|\d{1,3}(\.\d{3})+", whole) or not re.fullmatch(r"\d*", decimals):
            raise _Unreadable(f"{shown(cell.text)} is not a number")
        return Fraction(f"{re.sub('[.,]', '', whole) or 0}.{decimals or 0}e{exponent or 0}")

    def _mark_of_unclear(self, digits: str, cell: Cell) -> str:
        if len(self.marks) == 1:
            return next(iter(self.marks))
        written, hint = digits[-4], "say which with --columns decimal=comma or --columns decimal=point"
        doubt = f"the `{written}` of {shown(digits)} may mark decimals or thousands"
        if self.marks or written != ("," if self.separator == ";" else "."):
            raise _Unreadable(doubt, hint)
        if self.separator != ",":
            self._warn(cell, f"{doubt}; it is read as decimals", hint)
        return written

    def _rounded(self, cell: Cell, seconds: Fraction) -> Fraction:
        """Calculated cells carry more decimals than exact arithmetic can use."""
        rounded = round(seconds / _FINEST) * _FINEST
        if seconds and not rounded:
            raise _Unreadable(f"{shown(cell.text)} is too fine: the limit for tables is a microsecond")
        if abs(rounded - seconds) > seconds / 10**12:
            self._warn(cell, f"{shown(cell.text)} is rounded to a microsecond")
        return rounded

    def _warn(self, cell: Cell, message: str, hint: str | None = None) -> None:
        self.report.warn("time", Diagnostic(cell.span, message, hint))


def _plain(text: str) -> str:
    return "" if len(text) > _LONGEST else text.lower() if text.isascii() else folded(text)


def _decimal_mark(number: str) -> str:
    """The last mark, unless it repeats."""
    marks = re.findall("[.,]", number)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else ""


def to_microseconds(seconds: int | Fraction | float) -> Fraction:
    """For a time that was multiplied or divided, and must stay a short decimal."""
    return round(Fraction(seconds) / _FINEST) * _FINEST
