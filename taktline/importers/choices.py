"""The `--columns` and `--sheet` options."""

from __future__ import annotations

import re
from typing import NamedTuple

from taktline.importers.grid import Grid, Row
from taktline.importers.headers import folded, unit_in, words_of
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import shown
from taktline_dsl.diagnostics import file_error
from taktline_dsl.suggestions import did_you_mean, listed

EXAMPLE = "--columns name=1,time=2,predecessors=3"
TASK_KEYS = ("name", "time", "predecessors", "successors", "description", "station")
_KEYS = (*TASK_KEYS, "from", "to", "unit", "decimal")
_SYNONYMS = {"task": "name", "id": "name", "operation": "name", "duration": "time"}
_DECIMAL_MARKS = {"comma": ",", "point": "."}


class Choices(NamedTuple):
    columns: dict[str, str]
    """By key, a number or a header's text; empty for a column that the user says is not there."""
    unit: Unit | None = None
    decimal_mark: str = ""


def parse_choices(text: str | None, file: str) -> Choices:
    columns: dict[str, str] = {}
    for item in re.split(r",(?=\s*\w+\s*=)", text) if text else ():
        key, equals, value = (part.strip() for part in item.partition("="))
        key = _SYNONYMS.get(key.lower(), key.lower())
        key = f"{key}s" if f"{key}s" in _KEYS else key
        if not equals or not value:
            raise file_error(file, f"--columns cannot read {shown(item)}", f"write it like {EXAMPLE}")
        if key not in _KEYS:
            hint = did_you_mean(key, _KEYS) or f"its keys are {listed(_KEYS)}"
            raise file_error(file, f"--columns has no key {shown(key)}", hint)
        if key in columns:
            raise file_error(file, f"--columns gives `{key}` twice")
        columns[key] = "" if value.lower() == "none" and key not in ("name", "time") else value.strip("\"'")
    unit, decimal = columns.pop("unit", ""), columns.pop("decimal", "").lower()
    if unit and (re.search(r"\d", unit) or not unit_in(unit)):
        raise file_error(file, f"--columns has the unknown unit {shown(unit)}", "use ms, s, min, h, cmin, TMU or mm:ss")
    if decimal and decimal not in _DECIMAL_MARKS:
        raise file_error(file, "--columns takes `decimal=comma` or `decimal=point`")
    if ("from" in columns) != ("to" in columns):
        raise file_error(file, "--columns needs `from` and `to` together")
    return Choices(columns, unit_in(unit), _DECIMAL_MARKS.get(decimal, ""))


def column_number(choice: str) -> int | None:
    return int(choice) if re.fullmatch(r"[0-9]{1,6}", choice) else None


def columns_called(choice: str, header: Row | None) -> list[int]:
    """By number; else by the header's whole text, or by its text before the unit."""
    if (number := column_number(choice)) is not None:
        return [number]
    headers = {column: cell.text for column, cell in header.cells.items()} if header else {}
    exact = [column for column, text in headers.items() if folded(text).split() == folded(choice).split()]
    wanted = words_of(choice) if not re.search(r"\d", choice) else None
    return exact or [
        column for column, text in headers.items() if words_of(re.split(r"[(\[]", text)[0]) == wanted != []
    ]


def sheets_called(choice: str, grids: list[Grid], file: str) -> list[Grid]:
    """One sheet, or that of the tasks and that of the arcs with a comma between them."""

    def find(name: str) -> Grid | None:
        named = [grid for grid in grids if grid.sheet.strip().casefold() == name.strip().casefold()]
        number = column_number(name.strip()) or 0
        return named[0] if named else grids[number - 1] if 0 < number <= len(grids) else None

    found = [find(choice)] if find(choice) else [find(name) for name in choice.split(",", 1)]
    if None in found:
        names = listed([shown(grid.sheet) for grid in grids])
        raise file_error(file, f"there is no sheet {shown(choice)}", f"the sheets are {names}")
    return [grid for grid in found if grid]
