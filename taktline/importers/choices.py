"""The `--columns` and `--sheet` options."""

from __future__ import annotations

import re
from typing import NamedTuple

from taktline.importers.grids.grid import Grid, Row
from taktline.importers.headers import Role, unit_in
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import shown
from taktline.importers.words import folded, words_of
from taktline_dsl.diagnostics import file_error
from taktline_dsl.suggestions import did_you_mean, listed

EXAMPLE = "--columns name=1,time=2,predecessors=3"
_ROLES: tuple[Role, ...] = (
    "time", "predecessors", "successors", "description", "station", "quantity", "fixed", "side", "deviation",
    "models", "with", "ignore",
)  # fmt: skip
ROLE_OF_KEY: dict[str, Role] = {"name": "identifier", **{role: role for role in _ROLES}}
SEVERAL = ("models", "with", "ignore")
"""The keys that take a list of columns."""
_SETTINGS = {
    "decimal": ("comma", "point"),
    "matrix": ("rows", "columns"),
    "resources": ("people", "machines"),
    "skills": ("times", "percent", "ticks"),
}
_KEYS = (*ROLE_OF_KEY, "from", "to", "unit", *_SETTINGS)
_SYNONYMS = {"task": "name", "id": "name", "operation": "name", "duration": "time", "qty": "quantity"}


class Choices(NamedTuple):
    columns: dict[str, str]
    """By key, a number or a header's text; empty for a column that the user says is not there."""
    unit: Unit | None
    settings: dict[str, str]

    @property
    def decimal_mark(self) -> str:
        return {"comma": ",", "point": "."}.get(self.settings.get("decimal", ""), "")

    @property
    def wants_no_arcs(self) -> bool:
        return "" in (self.columns.get("predecessors"), self.columns.get("successors"))

    def items(self, key: str, header: Row | None = None) -> list[str]:
        """What the key names. A comma parts a list, unless it is a header's own."""
        choice = self.columns.get(key, "")
        is_one = key not in SEVERAL or (header and choice in header.texts)
        return [item for item in ([choice] if is_one else map(str.strip, choice.split(","))) if item]

    def ignores(self, name: str) -> bool:
        """A comma in a sheet's name has parted it like any other."""
        pieces = {piece.strip().casefold() for piece in name.split(",")}
        return pieces <= set(map(str.casefold, self.items("ignore")))


def _items_of(text: str | None) -> list[str]:
    return re.split(r",(?=\s*\w+\s*=)", text) if text else []


def _key_of(item: str) -> str:
    key = item.partition("=")[0].strip().lower()
    key = _SYNONYMS.get(key, key)
    return f"{key}s" if f"{key}s" in _KEYS else key


def merged(texts: list[str]) -> str:
    """Several `--columns` as one, since each hint shows its own. A later one replaces a key that takes one value."""
    items: list[str] = []
    for text in texts:
        replaced = set(map(_key_of, _items_of(text))).difference(SEVERAL)
        items = [item for item in items if _key_of(item) not in replaced] + _items_of(text)
    return ",".join(items)


def parse_choices(text: str | None, file: str) -> Choices:
    columns: dict[str, str] = {}
    for item in _items_of(text):
        key, value = _key_of(item), item.partition("=")[2].strip()
        if not value:
            raise file_error(file, f"--columns cannot read {shown(item)}", f"write it like {EXAMPLE}")
        if key not in _KEYS:
            hint = did_you_mean(key, _KEYS) or f"its keys are {listed(_KEYS, most=30)}"
            raise file_error(file, f"--columns has no key {shown(key)}", hint)
        if key in columns and key not in SEVERAL:
            raise file_error(file, f"--columns gives `{key}` twice")
        value = "" if value.lower() == "none" and key not in ("name", "time") else value.strip("\"'")
        columns[key] = ",".join(filter(None, (columns.get(key), value)))
    unit, settings = columns.pop("unit", ""), {key: columns.pop(key).lower() for key in _SETTINGS if key in columns}
    if unit and (re.search(r"\d", unit) or not unit_in(unit)):
        raise file_error(file, f"--columns has the unknown unit {shown(unit)}", "use ms, s, min, h, cmin, TMU or mm:ss")
    for key, value in settings.items():
        if value not in _SETTINGS[key]:
            raise file_error(file, f"--columns takes {listed([f'`{key}={each}`' for each in _SETTINGS[key]], 'or')}")
    if ("from" in columns) != ("to" in columns):
        raise file_error(file, "--columns needs `from` and `to` together")
    return Choices(columns, unit_in(unit), settings)


def column_number(choice: str) -> int | None:
    return int(choice) if re.fullmatch(r"[0-9]{1,6}", choice) else None


def columns_called(choice: str, header: Row | None) -> list[int]:
    """By number; else by the header's whole text, by its text before the unit, or by a part of it."""
    if (number := column_number(choice)) is not None:
        return [number]
    headers = {column: cell.text for column, cell in header.cells.items()} if header else {}
    exact = [column for column, text in headers.items() if folded(text).split() == folded(choice).split()]
    wanted = words_of(choice) if not re.search(r"\d", choice) else None
    bare = [column for column, text in headers.items() if words_of(re.split(r"[(\[]", text)[0]) == wanted != []]
    part = re.compile(rf"(?<![^\W_]){re.escape(folded(choice))}(?![^\W_])")
    return exact or bare or [column for column, text in headers.items() if part.search(folded(text))]


def without_share(item: str) -> tuple[str, str]:
    """The column and the share of an item of `models`, such as `Steam:60`."""
    found = re.fullmatch(r"(.*\S)\s*:\s*([\d.]+%?)", item)
    return (found[1], found[2]) if found else (item, "")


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
