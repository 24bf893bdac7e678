"""Precedence as a matrix of marks: in columns of the table itself, or apart from it."""

from __future__ import annotations

from taktline.importers import vocabulary as known
from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.headers import role_of
from taktline.importers.layout import Layout
from taktline.importers.matrix import Matrix, find_matrix
from taktline.importers.names import MOSTLY, Names, tick_in
from taktline.importers.precedence.arcs import Arcs
from taktline.importers.wording import shown
from taktline.importers.words import words_of
from taktline_dsl.diagnostics import Diagnostic, InputError, Report


def matrix_in_table(layout: Layout, rows: list[Row], free: list[int], names: Names) -> Matrix | None:
    """The columns that are headed by the names of the tasks."""
    targets: dict[int, Cell | int] = {c: task for c in free if (task := names.find(layout.heading(c))) is not None}
    if len(set(targets.values())) < max(2, MOSTLY * len(rows)):
        return None
    parts = [Row(row.number, {c: cell for c, cell in row.cells.items() if c in targets}, row.width) for row in rows]
    return _of_marks(Matrix(layout.grid.holding(parts), 0, None, targets), names)


def matrix_apart(grid: Grid, candidates: list[Names]) -> tuple[Matrix, Names] | None:
    for names in candidates:
        if matrix := _of_marks(find_matrix(grid, names), names):
            return matrix, names
    return None


def _of_marks(matrix: Matrix | None, names: Names) -> Matrix | None:
    """Other numbers are setups, and marks that go both ways say which tasks must stay apart."""
    if matrix is None or known.OTHER_TIME.intersection(words_of(matrix.grid.sheet)):
        return None
    try:
        cells = {(a, b): cell.text for a, b, cell in matrix.entries(names, Report()) if a != b}
    except InputError:
        return None
    marked = {pair for pair, text in cells.items() if tick_in(text)}
    unclear = sum(tick_in(text) is None and text != "-1" for text in cells.values())
    return matrix if len(marked) > 2 * unclear and any((b, a) not in marked for a, b in marked) else None


def read_marks(matrix: Matrix, names: Names, first: str | None, arcs: Arcs) -> str:
    """`first` is `rows` or `columns`, if the user said which precedes. Returns how it was read."""
    turned = matrix.grid.turned != matrix.is_transposed
    entries = [(b, a, cell) if turned else (a, b, cell) for a, b, cell in matrix.entries(names, arcs.report) if a != b]
    marks = {(row, column): cell for row, column, cell in entries if tick_in(cell.text)}
    for row, column, cell in entries:
        if tick_in(cell.text) is None and not (cell.text == "-1" and (column, row) in marks):
            hint = "write 1 or x for an arc, and 0 or nothing elsewhere"
            arcs.report.error(Diagnostic(cell.span, f"{shown(cell.text)} is no mark of a precedence matrix", hint))
    first = first or _stated(matrix)
    if first is None:
        first = "columns" if all(row > column for row, column in marks) else "rows"
        if any(row > column for row, column in marks):
            other = "rows" if first == "columns" else "columns"
            message = f"the matrix does not say which way it goes; the tasks of its {first} are taken to come first"
            hint = f"confirm it with --columns matrix={first}, or turn it with matrix={other}"
            arcs.report.warn("arc", Diagnostic(next(iter(marks.values())).span, message, hint))
    for (row, column), cell in marks.items():
        arcs.state([row], [column], cell, are_predecessors=first == "columns")
    return "each row's task before each column's" if first == "rows" else "each column's task before each row's"


def _stated(matrix: Matrix) -> str | None:
    """By a corner such as `from/to` or `Predecessor \\ Successor`."""
    words = words_of(matrix.corner)
    sides = [word in known.FROM or role_of(word) == "predecessors" for word in words if _is_a_side(word)]
    return None if len(set(sides)) != 2 else "rows" if sides[0] else "columns"


def _is_a_side(word: str) -> bool:
    return word in known.FROM | known.TO or role_of(word) in ("predecessors", "successors")
