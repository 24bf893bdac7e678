"""Step 5: reads the cells of the tasks' rows, column by column."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from fractions import Fraction

from taktline.importers import vocabulary as known
from taktline.importers.durations import Durations, is_unclear_number, number_in, to_microseconds
from taktline.importers.grids.grid import Cell, Row
from taktline.importers.headers import Role, unit_among
from taktline.importers.layout import Layout
from taktline.importers.names import means_none, tidy
from taktline.importers.naming import Naming
from taktline.importers.task_list import Seconds, Task
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import UNCALCULATED, shown, stations_text, time_text
from taktline.importers.words import folded, words_of
from taktline_compiler.line import StationList
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.names import quote
from taktline_dsl.source import Origin

_RANGE = re.compile(r"(\d{1,9})(?:\.0)?(?: *(?:\.\.+|[-\u2013~]|to|bis) *(\d{1,9}))?")
_BETWEEN_STATIONS = known.STATION | known.AND | {"s", "st", "or", "oder", "ou", "o"}


class Columns:
    def __init__(self, naming: Naming, unit: Unit | None, decimal_mark: str, report: Report) -> None:
        self.naming, self.layout, self.rows = naming, naming.layout, naming.rows
        self.unit, self.decimal_mark, self.report = unit, decimal_mark, report
        self.used: set[int] = set()
        self.told: list[str] = []
        self.quantities = [self._quantity(cell) for cell in self._cells("quantity", "quantities")]
        self.forms: dict[str, None] = {}
        """How the tasks' times were understood."""

    def times(self, column: int, unit: Unit | None, cells: list[Cell | None]) -> list[Seconds | None]:
        """Each is multiplied by its task's quantity."""
        durations = self._durations(cells, unit)
        self.used.add(column)
        found: list[Seconds | None] = []
        for row, cell, quantity in zip(self.rows, cells, self.quantities, strict=True):
            if cell and not cell.height:
                message = "this time is merged over several tasks, and each is given the whole of it"
                self.report.warn("time", Diagnostic(cell.span, message))
            seconds = durations.seconds(cell, None if unit else self._unit_of(row)) if cell else None
            found.append(seconds if seconds is None or quantity == 1 else to_microseconds(seconds * quantity))
        self.forms |= durations.forms
        return found

    def tasks(self, times: list[Seconds]) -> tuple[Task, ...]:
        naming, stations = self.naming, [c for c in self.layout.having("station") if c != self.naming.key]
        station = stations[0] if len(stations) == 1 else None
        in_minutes = list(self.forms) == [known.MINUTES.name]
        tasks = []
        details = zip(self.quantities, self._attributes(), self._sides(), self._deviations(times), strict=True)
        for row, name, seconds, more in zip(self.rows, naming.names, times, details, strict=True):
            span = row.cells[naming.key].span if naming.key else row.span
            origin = Origin(span, f"operation {quote(name)} time {time_text(seconds, in_minutes)}")
            tasks.append(Task(name, seconds, origin, naming.description(row), tidy(row.text(station)), *more))
        return tuple(tasks)

    def fixed(self) -> Iterator[StationList]:
        for task, cell in enumerate(self._cells("fixed", "fixed stations")):
            if cell and not means_none(cell.text) and folded(cell.text) not in known.EITHER:
                if ranges := _station_ranges(cell):
                    text = f"{quote(self.naming.names[task])} at station {stations_text(ranges)}"
                    yield StationList((task,), ranges, Origin(cell.span, text))
                else:
                    self._fault(cell, "a list of stations", "write numbers from 1, such as `4` or `1; 3; 5..7`")

    def _cells(self, role: Role, called: str) -> list[Cell | None]:
        column = self.layout.only(role, self.layout.having(role))
        if column:
            self.used.add(column)
            self.told.append(f"{called} from {self.layout.called(column)}")
        return [row.cells.get(column or 0) for row in self.rows]

    def _fault(self, cell: Cell, what: str, hint: str) -> None:
        hint = UNCALCULATED if cell.kind == "formula" else hint
        self.report.error(Diagnostic(cell.span, f"{shown(cell.text)} is not {what}", hint))

    def _durations(self, cells: list[Cell | None], unit: Unit | None) -> Durations:
        return Durations(filter(None, cells), unit, self.layout.grid.separator, self.decimal_mark, self.report)

    def _unit_of(self, row: Row) -> Unit | None:
        """From a column of units, unless the time's own header has one: that column may count pieces."""
        column = next(iter(self.layout.having("unit")), 0)
        unit = known.UNITS.get(folded(row.text(column)).rstrip("."))
        if unit:
            self.used.add(column)
        return unit

    def _quantity(self, cell: Cell | None) -> int | Fraction:
        quantity = 1 if cell is None or (means_none(cell.text) and cell.text[0] != "0") else number_in(cell.text)
        if cell and (quantity is None or is_unclear_number(cell)):
            self._fault(cell, "a clear quantity", "write it like 8, 0.5 or 1/10")
        return 1 if quantity is None else quantity

    def _attributes(self) -> list[dict[str, str]]:
        found: list[dict[str, str]] = [{} for _ in self.rows]
        keys: list[str] = []
        for column in dict.fromkeys(self.layout.having("with")):
            key = attribute_key(self.layout, column)
            keys.append(f"{key}_{column}" if key in keys else key)
            self.used.add(column)
            self.told.append(f"the attribute `{keys[-1]}` from {self.layout.called(column)}")
            for attributes, cell in zip(found, (row.covering(column) for row in self.rows), strict=True):
                if cell and (cell.kind == "formula" or len(cell.text) > limits.MAX_NAME_LENGTH):
                    self._fault(cell, "a value", limits.too_many("characters in it", limits.MAX_NAME_LENGTH))
                elif cell and (any(map(str.isalnum, cell.text)) or not means_none(cell.text)):
                    has_comma = self.layout.grid.separator == ";" and re.fullmatch(r"\d+,\d+", cell.text)
                    attributes[keys[-1]] = cell.text.replace(",", ".") if has_comma else tidy(cell.text)
        return found

    def _sides(self) -> list[str]:
        """A column that is only headed like one of sides, such as that of a part's faces, is left unused."""
        columns = self.layout.having("side")
        sides = [_side(row.text(columns[0])) for row in self.rows] if len(columns) == 1 else []
        is_clear = None not in sides and bool({"left", "right"}.intersection(sides))
        letters = {folded(row.text(columns[0])) for row in self.rows} if sides else set()
        # In Portuguese, `E` beside `D` is the left.
        if "d" in letters and "e" in letters and "left" not in sides:
            sides = [
                "left" if folded(row.text(columns[0])) == "e" else s for row, s in zip(self.rows, sides, strict=True)
            ]
        if not is_clear and "side" not in self.layout.given:
            return [""] * len(self.rows)
        for cell, side in zip(self._cells("side", "the sides of a two-sided line"), sides, strict=False):
            if cell and side is None:
                self._fault(cell, "a side", "write L, R, or E for either")
        return [side or "" for side in sides] or [""] * len(self.rows)

    def _deviations(self, times: list[Seconds]) -> list[Seconds | None]:
        """That of a quantity is the deviation of so many independent repeats."""
        columns = self.layout.having("deviation")
        if len(columns) != 1:
            return [None] * len(self.rows)
        cells = [
            c if c and (c.text[0] == "0" or not means_none(c.text)) else None
            for c in self._cells("deviation", "deviations")
        ]
        heading = self.layout.heading(columns[0])
        unit = unit_among(heading, []) or self.unit
        if unit is None and list(self.forms) == [known.MINUTES.name]:
            unit = known.MINUTES
        durations = self._durations(cells, unit)
        found: list[Seconds | None] = []
        for row, cell, seconds, quantity in zip(self.rows, cells, times, self.quantities, strict=True):
            share = number_in(f"{cell.text.rstrip('%')}%") if cell and "%" in heading + cell.text else None
            if share is not None:
                found.append(to_microseconds(share * seconds / math.sqrt(quantity or 1)))
            elif cell:
                own = durations.seconds(cell, None if unit else self._unit_of(row))
                found.append(own if quantity == 1 else to_microseconds(own * math.sqrt(quantity)))
            else:
                found.append(None)
        return found


def attribute_key(layout: Layout, column: int) -> str:
    words = re.findall(r"\w+", re.split(r"[(\[]", layout.heading(column)[:100])[0].lower())
    return "_".join(words) or f"column_{column}"


def _side(text: str) -> str | None:
    words = set(words_of(text)) - known.SIDE - {"only", "hand", "or"}
    if re.search(r"\d", text):
        return None
    if words & known.LEFT and words <= known.LEFT:
        return "left"
    if words & known.RIGHT and words <= known.RIGHT:
        return "right"
    return "either" if words <= known.EITHER | known.LEFT | known.RIGHT or means_none(text) else None


def _station_ranges(cell: Cell) -> tuple[tuple[int, int], ...]:
    """In order, with those that touch joined. Empty if the cell is no list of stations."""
    text = folded(cell.text)
    rest = _RANGE.sub(" ", text)
    ranges = sorted((int(first), int(last or first)) for first, last in _RANGE.findall(text))
    is_list = _BETWEEN_STATIONS.issuperset(words_of(rest)) and not re.search(
        r"\d\.\d*[1-9]|[<>=!≤≥-]", f"{rest} {re.sub('[^0-9.]', ' ', text)}"
    )
    if cell.kind not in ("text", "number") or len(cell.text) > 120 or not is_list:
        return ()
    joined: list[tuple[int, int]] = []
    for first, last in ranges:
        if not 1 <= first <= last:
            return ()
        if joined and first <= joined[-1][1] + 1:
            first, last = joined[-1][0], max(last, joined.pop()[1])
        joined.append((first, last))
    return tuple(joined)
