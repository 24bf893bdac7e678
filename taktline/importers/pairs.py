"""How a pair of tasks looks: as a header over two columns, and as a row such as `1;2` or `a -> b`."""

from __future__ import annotations

import re
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.grids.grid import Cell, Row
from taktline.importers.headers import NAMING, end_columns, role_of
from taktline.importers.names import means_none
from taktline.importers.words import words_of

ARROW = re.compile(r"(?<!-)-+>|=>|[→⇒≺]")
_BETWEEN = (r"[;,|\t]", r"[<>]| [-\u2013] ", r"\s+", r"[-\u2013/]")
"""Tried in turn, since a name may hold the later ones."""


class Ends(NamedTuple):
    own: int
    """The column that names each row's own task."""
    listed: int
    lists_earlier: bool


def ends_under(header: Row) -> Ends | None:
    """From headers such as `From` and `To`, or `Task` and `Predecessors`."""
    roles = {column: role_of(header.text(column)) for column in list(header.cells)[:50]}
    sources, targets = end_columns(header)
    before, after = ([c for c, role in roles.items() if role == side] for side in ("predecessors", "successors"))
    tasks = [column for naming in NAMING for column, role in roles.items() if role == naming]
    if len(sources) == len(targets) == 1:
        return Ends(targets[0], sources[0], True)
    # A column that only counts the rows of pairs names no task.
    names_own = any(known.TASK.intersection(words_of(header.text(column))) for column in tasks)
    if len(before) == len(after) == 1 and not names_own:
        return Ends(after[0], before[0], True)
    if tasks and (before or after):
        return Ends(tasks[0], (before or after)[0], bool(before))
    return None


def chain_in(row: Row) -> list[Cell]:
    """The two tasks of a row in their order, or more of them between arrows. Empty if it is no such row."""
    cells = list(row.cells.values())
    if any(ARROW.search(cell.text) for cell in cells):
        pieces = [piece.strip(" ;,\"'") for piece in ARROW.split(" ".join(row.texts))]
        return [Cell(piece, row.span) for piece in pieces] if all(pieces) else []
    if len(cells) == 2:
        first, second = cells
        if first.text[0] + second.text.rstrip(",;")[-1:] in ("()", "[]"):
            return [first._replace(text=first.text[1:]), second._replace(text=second.text.rstrip(",;")[:-1])]
        return [] if any(means_none(text) and text != "0" for text in row.texts) else cells
    if len(cells) == 1 and cells[0].kind == "text":
        for between in _BETWEEN:
            pieces = [piece.strip(" \"'") for piece in re.split(between, cells[0].text.strip("()[],; "))]
            if len(pieces) > 1:
                return [cells[0]._replace(text=piece) for piece in pieces] if len(pieces) == 2 and all(pieces) else []
    return []
