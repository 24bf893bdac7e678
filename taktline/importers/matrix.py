"""Reads setup times: a matrix from each row's task to each column's, or a list of from, to and time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.durations import Durations, is_time
from taktline.importers.grid import Cell, Grid, Row, read_grids
from taktline.importers.headers import end_columns, unit_in, unit_in_title, words_of
from taktline.importers.names import Names, means_none
from taktline.importers.task_list import Seconds, SetupTimes, TaskList
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import note, shown
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError, Report, file_error
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import did_you_mean, listed

_NO_SETUP = frozenset("xX*\u00d7")


class _Shape(NamedTuple):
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


def with_setups(source: TaskList, file: str) -> TaskList:
    if source.setups:
        raise file_error(source.file, "this file has setup times of its own", "leave out --setups")
    names, report = Names([task.name for task in source.tasks]), Report()
    shape = _find_shape(file, names)
    entries = list(_entries(shape, names, report))
    unit = _unit(shape) or source.unit
    durations = Durations((cell for *_, cell in entries), unit, shape.grid.separator, "", report)
    times: dict[int, dict[int, Seconds]] = {}
    origins = {}
    for first, second, cell in entries:
        seconds = durations.seconds(cell)
        if first == second:
            if seconds:
                report.warn("diagonal", Diagnostic(cell.span, "a task never follows itself, so this time is not used"))
            continue
        if first not in origins:
            origins[first] = Origin(cell.span, f"setup from {quote(names.names[first])} to ...")
        if times.setdefault(first, {}).setdefault(second, seconds) != seconds:
            pair = f"{shown(names.names[first])} to {shown(names.names[second])}"
            report.error(Diagnostic(cell.span, f"the setup from {pair} is given twice, with different times"))
    report.raise_if_failed()
    kept = {first: {to: time for to, time in sorted(row.items()) if time} for first, row in sorted(times.items())}
    setups = tuple(SetupTimes(first, row, origins[first]) for first, row in kept.items() if row)
    summary = f"read {sum(map(len, kept.values()))} setups in {listed(list(durations.forms)) or 'seconds'}, "
    told = note(file, summary + _described(shape, names))
    return source._replace(setups=setups, warnings=(*source.warnings, told, *report.warnings))


def _described(shape: _Shape, names: Names) -> str:
    if shape.target is not None:
        return f"from the task in column {shape.source} to that in column {shape.target}"
    way = "from each column's task to each row's" if shape.is_transposed else "from each row's task to each column's"
    if shape.source is None:
        return f"{way}, in the order of the tasks"
    missing = len(names.names) - len(shape.targets)
    return way + (f"; {missing} tasks have no column, and no setup" if missing else "")


def _unit(shape: _Shape) -> Unit | None:
    titles = [cell.text for row in shape.grid.head if row.number < shape.above for cell in row.cells.values()]
    for text in (shape.corner, *titles):
        with suppress(ValueError):
            if unit := unit_in_title(text) or (unit_in(text) if text is shape.corner or text[-1] in ")]" else None):
                return unit
    return None


def _find_shape(file: str, names: Names) -> _Shape:
    grids, is_workbook, *_ = read_grids(file)
    shapes: list[_Shape] = []
    for grid in grids:
        try:
            shapes += filter(None, [_listed(grid) or _labelled(grid, names) or _bare(grid, len(names.names))])
        except InputError:
            if is_workbook:
                raise
    if not shapes:
        count = len(names.names)
        hint = f"put the tasks' names in the first row and column, or give {count} rows of {count} times"
        raise file_error(file, "this is not a matrix of setup times for these tasks", hint)
    if is_workbook and len(shapes) > 1:
        titles = listed([shown(shape.grid.sheet) for shape in shapes])
        raise file_error(file, f"the sheets {titles} each hold setup times", "save the right one as a file of its own")
    return max(shapes, key=lambda shape: shape.fit)


def _listed(grid: Grid) -> _Shape | None:
    for row in grid.head[:20]:
        sources, targets = end_columns(row)
        if len(row.cells) == 3 and len(sources) == len(targets) == 1:
            (time,) = row.cells.keys() - {*sources, *targets}
            fit = sum(is_time(other.cells.get(time)) for other in grid.head)
            return _Shape(grid, row.number, sources[0], {time: 0}, targets[0], row.text(time), fit) if fit else None
    return None


def _labelled(grid: Grid, names: Names) -> _Shape | None:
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
            return _Shape(grid, row.number, source, targets, None, corner, len(across))
    return None


def _bare(grid: Grid, count: int) -> _Shape | None:
    rows = [row for row in grid.head if any(map(is_time, row.cells.values()))]
    if (
        rows
        and max(row.width for row in rows) == count
        and sum(1 for _ in grid.rows_after(rows[0].number - 1)) == count
    ):
        return _Shape(grid, rows[0].number - 1, None, {task + 1: task for task in range(count)}, fit=1)
    return None


def _entries(shape: _Shape, names: Names, report: Report) -> Iterator[tuple[int, int, Cell]]:
    def task(label: Cell | int | None, row: Row) -> int | None:
        found = names.find(label.text) if isinstance(label, Cell) else label
        if isinstance(label, Cell) and found is None:
            hint = did_you_mean(label.text, names.names)
            report.error(Diagnostic(label.span, f"there is no task {shown(label.text)}", hint))
        elif found is None:
            report.error(Diagnostic(row.span, "this row has a setup time with no task named for it"))
        return found

    targets = {column: task(label, shape.grid.head[0]) for column, label in shape.targets.items()}
    count, transposed = 0, shape.is_transposed
    for index, row in enumerate(shape.grid.rows_after(shape.above)):
        if (count := count + len(row.cells)) > limits.MAX_MATRIX_CELLS:
            raise report.fatal(Diagnostic(row.span, limits.too_many("cells of setup times", limits.MAX_MATRIX_CELLS)))
        first = task(row.cells.get(shape.source) if shape.source else index, row)
        if shape.target is not None:
            targets = dict.fromkeys(targets, task(row.cells.get(shape.target), row))
        elif shape.grid.separator == " " and len(row.cells) < len(targets) + bool(shape.source):
            report.error(Diagnostic(row.span, "this row lacks a cell", "write 0 where there is no setup"))
        for column, cell in row.cells.items():
            if column in (shape.source, shape.target) or cell.text in _NO_SETUP or means_none(cell.text):
                continue
            second = targets[column] if column in targets else task(None, row)
            if first is not None and second is not None:
                yield (second, first, cell) if transposed else (first, second, cell)
