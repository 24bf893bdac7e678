"""Step 2: a table whose tasks run across is turned, so that all later steps see a row for each task."""

from __future__ import annotations

from dataclasses import replace

from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.headers import role_of


def turned(grid: Grid) -> Grid | None:
    """Without the titles above it, which would become columns. None if it cannot be such a table."""
    rows = grid.whole or []
    widest = max((len(row.cells) for row in rows), default=0)
    if widest < 3:
        return None
    start = next(index for index, row in enumerate(rows) if len(row.cells) >= max(3, widest / 2))
    while start and _lists_tasks(rows[start - 1]):
        start -= 1
    # Between single spaces an empty cell leaves no trace, and those after it move up.
    if grid.separator == " " and any(_lists_tasks(row) and len(row.cells) == row.width < widest for row in rows):
        return None
    columns: dict[int, dict[int, Cell]] = {}
    for row in rows[start:]:
        for column, cell in row.own.items():
            is_merged = cell.height + cell.width > 2
            cell = cell._replace(height=cell.width, width=cell.height) if is_merged else cell
            columns.setdefault(column, {})[row.number] = cell
    across = [Row(number, cells, max(cells)) for number, cells in sorted(columns.items())]
    return replace(grid.holding(across), turned=True, titles=rows[:start])


def _lists_tasks(row: Row) -> bool:
    return len(row.cells) > 1 and role_of(row.texts[0]) in ("predecessors", "successors")
