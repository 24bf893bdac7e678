"""Precedence that stands on a sheet of its own, as pairs of tasks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.arcs import Arcs
from taktline.importers.choices import Choices, columns_called
from taktline.importers.grid import Grid, Row
from taktline.importers.headers import NAMING, end_columns, role_of, words_of
from taktline.importers.layout import Layout
from taktline.importers.names import Names, means_none
from taktline.importers.wording import shown
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic


class ArcSheet(NamedTuple):
    layout: Layout
    earlier: int
    later: int
    lists_earlier: bool = True
    """Which side is the list; the other names the row's own task."""

    def sample(self) -> list[str]:
        rows = [row for row in self.layout.grid.head if row.number > self.layout.above]
        return [row.text(column) for row in rows for column in (self.earlier, self.later) if column in row.cells]

    def described(self) -> str:
        place = f"sheet {shown(self.layout.grid.sheet)}, " if self.layout.grid.sheet else ""
        return f"arcs from {place}{self.layout.called(self.earlier)} before {self.layout.called(self.later)}"

    def read(self, arcs: Arcs) -> None:
        own, other = (self.later, self.earlier) if self.lists_earlier else (self.earlier, self.later)
        sheet = self.layout.grid.sheet
        for count, row in enumerate(self.layout.grid.rows_after(self.layout.above)):
            if count == limits.MAX_STATEMENTS:
                raise arcs.report.fatal(Diagnostic(row.span, limits.too_many("arcs", limits.MAX_STATEMENTS)))
            if own in row.cells and other in row.cells:
                if self.layout.header or count or arcs.names.split(row.text(own))[0]:
                    tasks = arcs.tasks_in(row.cells[own], sheet)
                    arcs.add(tasks, row.cells[other], are_predecessors=self.lists_earlier, sheet=sheet)
            elif not means_none(row.text(other)):
                message = f"this row of {self.described()} has one task only, and gives no arc"
                arcs.report.warn("arc", Diagnostic(row.span, message))


def arc_sheets(grids: list[Grid], choices: Choices) -> Iterator[ArcSheet]:
    for grid in grids:
        if found := _chosen(grid, choices) if "from" in choices.columns else _recognised(grid):
            yield found


def _recognised(grid: Grid) -> ArcSheet | None:
    for row in grid.head[:20]:
        roles = {column: role_of(cell.text) for column, cell in row.cells.items()}
        if "time" in roles.values() or "some time" in roles.values() or "setup" in words_of(grid.sheet):
            return None
        sources, targets = end_columns(row)
        before, after = ([c for c, role in roles.items() if role == side] for side in ("predecessors", "successors"))
        tasks = [column for naming in NAMING for column, role in roles.items() if role == naming][:1]
        layout = Layout(grid, row, row.number, {})
        for earlier, later in ((sources, targets), (before, tasks), (tasks, after), (before, after)):
            if len(earlier) == len(later) == 1 and not (
                before and after and tasks in (earlier, later) and not _own(row)
            ):
                if _has_values(grid, row, {*earlier, *later}) and earlier is sources:
                    return None
                return ArcSheet(layout, earlier[0], later[0], lists_earlier=earlier is not tasks)
    return None


def _own(header: Row) -> bool:
    """Whether a column names the row's own task. One that only counts the rows of pairs does not."""
    return any(known.TASK.intersection(words_of(c.text)) and role_of(c.text) in NAMING for c in header.cells.values())


def _has_values(grid: Grid, header: Row, ends: set[int]) -> bool:
    """Pairs with a setup time are not precedence."""
    others = [cell.text for column, cell in header.cells.items() if column not in ends]
    return any(known.OTHER_TIME.intersection(words_of(text)) or "zeit" in text.lower() for text in others)


def _chosen(grid: Grid, choices: Choices) -> ArcSheet | None:
    ends = choices.columns["from"], choices.columns["to"]
    for row in grid.head:
        earlier, later = (columns_called(choice, row) for choice in ends)
        if len(earlier) == len(later) == 1 and earlier[0] in row.cells and later[0] in row.cells:
            if all(choice.isdigit() for choice in ends):  # `read` skips the first row if it is a header
                return ArcSheet(Layout(grid, None, row.number - 1, {}), earlier[0], later[0])
            return ArcSheet(Layout(grid, row, row.number, {}), earlier[0], later[0])
    return None


def share_of_names(texts: list[str], names: Names) -> float:
    """Of the cells that say something, the share that hold only tasks."""
    lists = [names.split(text) for text in texts[:200]]
    said = [not strays for tasks, strays in lists if tasks or strays]
    return sum(said) / len(said) if said else 0
