"""Reads setup times: a matrix from each row's task to each column's, or a list of from, to and time."""

from __future__ import annotations

from taktline.importers.durations import Durations, is_time
from taktline.importers.grids import read_grids
from taktline.importers.grids.grid import Grid
from taktline.importers.headers import end_columns, unit_among
from taktline.importers.matrix import Matrix, find_matrix
from taktline.importers.names import Names
from taktline.importers.task_list import Seconds, SetupTimes, TaskList
from taktline.importers.wording import note, shown
from taktline_dsl.diagnostics import Diagnostic, InputError, Report, file_error
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import listed

_NO_SETUP = frozenset("xX*\u00d7")


def with_setups(source: TaskList, file: str) -> TaskList:
    if source.setups:
        raise file_error(source.file, "this file has setup times of its own", "leave out --setups")
    names, report = Names([task.name for task in source.tasks]), Report()
    shape = _find_shape(file, names)
    entries = [entry for entry in shape.entries(names, report) if entry[2].text not in _NO_SETUP]
    unit = unit_among(shape.corner, shape.titles) or source.unit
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


def _described(shape: Matrix, names: Names) -> str:
    if shape.target is not None:
        return f"from the task in column {shape.source} to that in column {shape.target}"
    way = "from each column's task to each row's" if shape.is_transposed else "from each row's task to each column's"
    if shape.source is None:
        return f"{way}, in the order of the tasks"
    missing = len(names.names) - len(shape.targets)
    return way + (f"; {missing} tasks have no column, and no setup" if missing else "")


def _find_shape(file: str, names: Names) -> Matrix:
    grids, is_workbook, *_ = read_grids(file)
    shapes: list[Matrix] = []
    for grid in grids:
        try:
            shapes += filter(None, [_listed(grid) or find_matrix(grid, names)])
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


def _listed(grid: Grid) -> Matrix | None:
    for row in grid.head[:20]:
        sources, targets = end_columns(row)
        if len(row.cells) == 3 and len(sources) == len(targets) == 1:
            (time,) = row.cells.keys() - {*sources, *targets}
            fit = sum(is_time(other.cells.get(time)) for other in grid.head)
            return Matrix(grid, row.number, sources[0], {time: 0}, targets[0], row.text(time), fit) if fit else None
    return None
