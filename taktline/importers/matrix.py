"""Finds a matrix of tasks by tasks, as setups and precedence are given."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.durations import is_time
from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.names import Names, means_none
from taktline.importers.wording import shown
from taktline.importers.words import words_of
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.suggestions import did_you_mean


class Matrix(NamedTuple):
    grid: Grid
    above: int
    source: int | None
    """The column that names each row's task; none where rows are in the order of the tasks."""
    targets: dict[int, Cell | int]
    """By column, the cell that names its task, or the task itself."""
    target: int | None = None
    """In a list, the column that names each row's second task."""
    corner: str = ""
    fit: int = 0

    @property
    def is_transposed(self) -> bool:
        words = words_of(self.corner)
        return self.target is None and len(words) > 1 and words[0] in known.TO and words[1] in known.FROM

    @property
    def titles(self) -> list[str]:
        return [text for row in self.grid.head if row.number < self.above for text in row.texts]

    def entries(self, names: Names, report: Report) -> Iterator[tuple[int, int, Cell]]:
        """The cells that say something, each with the task that it leads from and the one that it leads to."""

        def task(label: Cell | int | None, row: Row) -> int | None:
            found = names.find(label.text) if isinstance(label, Cell) else label
            if isinstance(label, Cell) and found is None:
                hint = did_you_mean(label.text, names.names)
                report.error(Diagnostic(label.span, f"there is no task {shown(label.text)}", hint))
            elif found is None:
                report.error(Diagnostic(row.span, "this row has a cell with no task named for it"))
            return found

        targets = {column: task(label, self.grid.head[0]) for column, label in self.targets.items()}
        count, transposed = 0, self.is_transposed
        for index, row in enumerate(self.grid.rows_after(self.above)):
            if (count := count + len(row.cells)) > limits.MAX_MATRIX_CELLS:
                raise report.fatal(Diagnostic(row.span, limits.too_many("cells in a matrix", limits.MAX_MATRIX_CELLS)))
            first = task(row.cells.get(self.source) if self.source else index, row)
            if self.target is not None:
                targets = dict.fromkeys(targets, task(row.cells.get(self.target), row))
            elif self.grid.separator == " " and len(row.cells) < len(targets) + bool(self.source):
                report.error(Diagnostic(row.span, "this row lacks a cell", "write 0 in an empty one"))
            for column, cell in row.cells.items():
                if column in (self.source, self.target) or means_none(cell.text):
                    continue
                second = targets[column] if column in targets else task(None, row)
                if first is not None and second is not None:
                    yield (second, first, cell) if transposed else (first, second, cell)


def find_matrix(grid: Grid, names: Names) -> Matrix | None:
    return _labelled(grid, names) or _bare(grid, len(names.names))


def _labelled(grid: Grid, names: Names) -> Matrix | None:
    for index, (row, below) in enumerate(zip(grid.head[:20], grid.head[1:], strict=False)):
        source, cells = min(below.cells), row.cells
        corner = row.text(source)
        if names.find(corner) is not None and row.width == below.width - 1:  # the empty corner was left out
            cells, corner = {column + 1: cell for column, cell in cells.items()}, ""
        targets: dict[int, Cell | int] = {column: cell for column, cell in cells.items() if column > source}
        across = {names.find(cells[column].text) for column in targets} - {None}
        down = {names.find(other.text(source)) for other in grid.head[index + 1 :]} - {None}
        is_data = is_time(row.cells.get(source)) and corner and len(targets) != len(names.names)
        if len(across) > max(1, len(targets) * 0.6) and 2 * len(across & down) > min(len(across), 99) and not is_data:
            return Matrix(grid, row.number, source, targets, None, corner, len(across))
    return None


def _bare(grid: Grid, count: int) -> Matrix | None:
    rows = [row for row in grid.head if any(map(is_time, row.cells.values()))]
    if (
        rows
        and max(row.width for row in rows) == count
        and sum(1 for _ in grid.rows_after(rows[0].number - 1)) == count
    ):
        return Matrix(grid, rows[0].number - 1, None, {task + 1: task for task in range(count)}, fit=1)
    return None
