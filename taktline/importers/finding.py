"""Chooses the table of tasks among a file's sheets or separators, its regions and their two orientations."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from taktline.importers.choices import EXAMPLE, ROLE_OF_KEY, Choices, column_number, columns_called, without_share
from taktline.importers.durations import is_time
from taktline.importers.grids.grid import Grid
from taktline.importers.headers import NAMING, end_columns, role_of
from taktline.importers.layout import Layout, layout_of, roles_in
from taktline.importers.orientation import turned
from taktline.importers.regions import regions, stacking
from taktline.importers.wording import LAYOUT, runs, shown
from taktline_dsl.diagnostics import InputError, file_error
from taktline_dsl.suggestions import listed


class Found(NamedTuple):
    source: Grid
    layout: Layout
    blocks: list[Grid]
    """The other regions of the same grid."""
    is_named: bool
    tasks: int
    """Of the first rows, those that look like tasks."""

    @property
    def rank(self) -> tuple[int, ...]:
        header = self.layout.header
        as_wide = sum(row.width == header.width for row in self.layout.body if len(row.cells) > 1) if header else 0
        is_upright = not self.layout.grid.turned
        chosen = sum(len(self.layout.having(role)) for role in self.layout.given if role != "ignore")
        return bool(self.tasks), chosen, self.is_named, self.tasks, is_upright, len(self.layout.roles), as_wide


def find_table(grids: list[Grid], is_workbook: bool, choices: Choices, file: str, sheets: list[str]) -> Found:
    found, failures = [], []
    for grid in grids:
        try:
            found += [_best_in(grid, choices)] if grid.head else []
        except InputError as error:
            if is_workbook:
                raise
            failures.append((grid, error))
    tables = [each for each in found if each.tasks]
    for grid, failure in failures:
        if not tables or _has_header_before_failing(grid):
            raise failure
    if not found:
        raise file_error(file, "the table is empty")
    if is_workbook:
        tables = [each for each in tables if not each.source.hidden] or tables
        tables = [each for each in tables if not _is_of_arcs(each.layout)] or tables
        tables = [each for each in tables if each.is_named] or tables
        if len(tables) > 1:
            names = listed([shown(each.source.sheet) for each in tables])
            raise file_error(file, f"the sheets {names} each hold tasks", "choose one with --sheet")
    elif separated := [each for each in tables if each.source.separator != " " and each.is_named]:
        # Words split at spaces can pass for a few more rows or headers than the cells that they stand in.
        most = max(each.tasks for each in tables)
        tables = [each for each in separated if each.layout.header and each.tasks >= 0.8 * most] or tables
    if tables := tables or [each for each in found if _is_header_alone(each.layout)]:
        best = max(tables, key=lambda each: each.rank)
        _check_choices(best.layout, choices, sheets)
        _check_shape(best)
        return best
    nearest = max(found, key=lambda each: (len(each.layout.roles), _regularity(each.source)))
    _check_choices(nearest.layout, choices, sheets)
    raise _no_table(nearest.layout)


def _best_in(grid: Grid, choices: Choices) -> Found:
    """A cut that leaves no table was a mistake."""
    by_number = any(column_number(item) for key in ("time", "models") for item in choices.items(key))

    def best_of(region: Grid, blocks: list[Grid]) -> Found:
        readings = filter(None, [region, None if by_number else turned(region)])
        return max((_found(grid, each, blocks, choices) for each in readings), key=lambda each: each.rank)

    best = best_of(*regions(grid))
    return best if best.tasks or not best.blocks else best_of(grid, [])


def _found(source: Grid, region: Grid, blocks: list[Grid], choices: Choices) -> Found:
    layout = layout_of(region, choices)
    names = layout.name_columns
    timed = [row for row in layout.body if (c := layout.time_cell(row)) and (is_time(c) or c.kind == "formula")]
    if named := sum(any(column in row.cells for column in names) for row in timed):
        return Found(source, layout, blocks, True, named)
    # With no names to go by, a label and its figure must not pass for a header.
    is_figure = layout.header and any(map(is_time, layout.header.cells.values())) and "time" not in choices.columns
    is_doubtful = "identifier" in layout.given or is_figure or (region.turned and len(timed) < 3)
    return Found(source, layout, blocks, False, 0 if is_doubtful else len(timed))


def _is_of_arcs(layout: Layout) -> bool:
    """With `--columns` by number, two columns of numbered tasks look like names and times."""
    over_times = role_of(layout.heading(layout.time_columns[0]))
    return over_times in ("predecessors", "successors") or bool(layout.header and all(end_columns(layout.header)))


def _is_header_alone(layout: Layout) -> bool:
    """With no task under it, a header is believed only if it does not look like a task itself."""
    return bool(layout.name_columns and layout.time_columns) and not re.match(
        r"\d", layout.heading(layout.time_columns[0])
    )


def _has_header_before_failing(grid: Grid) -> bool:
    """Then the separator is the right one, and the failure is the file's."""
    with suppress(InputError):
        return any(len(roles_in(row)) > 1 for row in islice(grid.rows(), 20))
    return False


def _check_choices(layout: Layout, choices: Choices, sheets: list[str]) -> None:
    """The header stands over the cells, and each column of `--columns` is there and has one role."""
    filled = {column for row in layout.grid.head for column in row.cells}
    if layout.header and layout.grid.separator == " " and column_number(choices.columns.get("time", "")) is None:
        widest = max((row.width for row in layout.body), default=0)
        if 0 < widest < max(layout.having("predecessors", "successors") + layout.time_columns, default=0):
            hint = f"put two spaces between the columns, or number them: {EXAMPLE}"
            raise layout.unclear(f"the rows have at most {widest} cells, and the header has more words", hint)
    seen: dict[int, str] = {}
    ignorable = {"takt", *(piece.strip().casefold() for sheet in sheets for piece in sheet.split(","))}
    for key in (key for key in choices.columns if key in ROLE_OF_KEY):
        for item in choices.items(key, layout.header):
            if key == "ignore" and item.casefold() in ignorable:
                continue
            column = layout.only(key, columns_called(without_share(item)[0], layout.header))
            if column is None or column not in filled:
                raise layout.unclear(f"there is no column {shown(item)}", f"correct `{key}` in --columns")
            if key != "with" and seen.setdefault(column, key) != key and {key, seen[column]} != {"time", "models"}:
                both = " and ".join(sorted((seen[column], key)))
                raise layout.unclear(f"column {column} cannot hold both {both}", "correct --columns")


def _check_shape(found: Found) -> None:
    """Refuses the layouts of which a part would pass for the whole table."""
    layout = found.layout
    roles = roles_in(layout.header) if layout.header else {}
    headings = Counter(layout.heading(column) for role in (*NAMING, "time") for column in roles.get(role, []))
    if sum(count > 1 for count in headings.values()) > 1:
        way = "one under another" if layout.grid.turned else "side by side"
        raise layout.unclear(f"the headers repeat, as if several tables stood {way}", "join them into one table")
    if len(roles) > 1:
        return
    if refusal := _stacked(layout):
        raise refusal
    if len(layout.titles) >= max(4, found.tasks - 1):
        skipped = runs("row", [row.number for row in layout.titles])
        raise layout.unclear(f"{skipped} would be left out, above the times", LAYOUT)
    widths = [len(row.cells) for row in layout.body]
    if not layout.header and 0 < len(widths) <= 4 and min(widths[:2]) > len(widths) + 3:
        raise layout.unclear("the tasks seem to run across", "start their rows with the headers `Task` and `Time`")


def _stacked(layout: Layout) -> InputError | None:
    seen = stacking(layout.grid)
    message = f"the columns seem to stand one under another: {seen}"
    return file_error(layout.grid.head[0].span.file, message, f"put them side by side; {LAYOUT}") if seen else None


def _no_table(layout: Layout) -> InputError:
    if "time" in layout.given and layout.time_columns:
        message = f"no task with a time was found in {layout.called(layout.time_columns[0])}"
    else:
        missing = "time" if layout.name_columns else "name or the time"
        message = f"no header says which column holds the {missing} of a task"
    timed = sum(any(text[0].isdigit() for text in row.texts) for row in layout.grid.head)
    if 2 * timed < len(layout.grid.head) or 3 * _regularity(layout.grid) < len(layout.grid.head):
        hint = LAYOUT
    elif max(len(row.cells) for row in layout.grid.head) == 1:
        hint = f"if each line is the time of one task, add --columns time=1; {LAYOUT}"
    else:
        hint = f"name the columns by number or header, such as {EXAMPLE}; {LAYOUT}"
        hint += "; a time for each model needs --columns models=..."
    return _stacked(layout) or layout.unclear(message, hint)


def _regularity(grid: Grid) -> int:
    """How many rows have the usual number of cells. Rows of one cell count only where there are no others."""
    widths = Counter(row.width for row in grid.head)
    return max((count for width, count in widths.items() if width > 1), default=0) or (widths[1] + 2) // 3
