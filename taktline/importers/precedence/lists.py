"""Precedence that a table's own columns list: each task's predecessors or successors."""

from __future__ import annotations

import re

from taktline.importers.grids.grid import Cell, Row
from taktline.importers.headers import Role, role_of
from taktline.importers.layout import Layout
from taktline.importers.names import Names
from taktline.importers.precedence.arcs import Arcs
from taktline.importers.wording import shown
from taktline_dsl.diagnostics import Diagnostic, Report


def read_lists(layout: Layout, rows: list[Row], names: Names, arcs: Arcs) -> set[int]:
    """Returns the columns with no header into which the lists ran on."""
    stated, spilled = [], set()
    roles: tuple[Role, Role] = ("predecessors", "successors")
    for role in roles:
        start, columns = len(arcs.precedences), layout.list_columns(role)
        if not columns:
            continue
        is_parted = _is_parted(layout, rows, columns[-1])
        more = _continuation(layout, rows, columns[-1], is_parted, names, arcs.report)
        if is_parted:
            message = f"each row has two lists with a mark between them; the first is read as the {role}"
            arcs.report.warn("arc", Diagnostic(rows[0].span, f"{message}, and the second is not read"))
        spilled.update(more)
        for task, row in enumerate(rows):
            cells = [row.cells[column] for column in columns + more if column in row.cells]
            for cell in _first_list(cells) if is_parted else cells:
                arcs.add([task], cell, names, are_predecessors=role == "predecessors")
        stated.append(arcs.precedences[start:])
    _check_widths(layout, rows, spilled, arcs.report)
    if len(stated) == 2 and all(stated):
        pairs = [{(a, b): rule for rule in rules for a in rule.before for b in rule.after} for rules in stated]
        for pair in sorted(pairs[0].keys() ^ pairs[1].keys()):
            first, second = (shown(arcs.tasks[task].name) for task in pair)
            message = f"only one of the two columns has {first} before {second}; the arc is kept"
            arcs.report.warn("arc", Diagnostic((pairs[0].get(pair) or pairs[1][pair]).origin.span, message))
    return spilled


def _is_parted(layout: Layout, rows: list[Row], start: int) -> bool:
    """As in `3 4 ; 1`, where spaces part the names and a mark the lists."""
    rests = (" ".join(cell.text for column, cell in row.cells.items() if column >= start) for row in rows)
    return layout.grid.separator == " " and all(len(re.findall("[;|]", rest)) == 1 for rest in rests)


def _first_list(cells: list[Cell]) -> list[Cell]:
    end = next((index for index, cell in enumerate(cells) if re.search("[;|]", cell.text)), len(cells))
    return [cell._replace(text=re.split("[;|]", cell.text)[0].strip()) for cell in cells[: end + 1]]


def _continuation(
    layout: Layout, rows: list[Row], last: int, is_parted: bool, names: Names, report: Report
) -> list[int]:
    """The columns with no header into which lists run on: under a merged header, or where quotes are missing."""
    used, columns = layout.having(*layout.roles), []
    filled = {column for row in rows for column in row.cells}
    column = last + 1
    while column in filled and column not in used and not (layout.header and column in layout.header.cells):
        columns.append(column)
        column += 1
    if is_parted:
        return columns
    time, longer = layout.time_columns[0], [row for row in rows if last + 1 in row.cells]
    names_tasks = layout.grid.separator == " " or any(names.split(row.text(last + 1))[0] for row in longer)
    if not columns or len(longer) == len(rows) or not names_tasks:
        return []
    whole_times = all(row.text(time).isdigit() for row in rows)
    may_be_decimals = whole_times and all(row.text(time + 1).isdigit() for row in longer)
    too_wide = not layout.header or longer[0].width > layout.header.width
    if layout.grid.separator == "," and may_be_decimals and too_wide:
        message = "this row has a cell too many: a comma in it may be a decimal comma or part of a list"
        raise report.fatal(Diagnostic(longer[0].span, message, 'put the cell in quotes, as "4,6"'))
    if layout.grid.separator != " ":
        message = f"the cells after {layout.called(last)} have no header, and are read as part of its lists"
        report.warn("arc", Diagnostic(longer[0].cells[last + 1].span, message))
    return columns


def _check_widths(layout: Layout, rows: list[Row], spilled: set[int], report: Report) -> None:
    """A comma or space inside a cell shifts all cells after it."""
    if layout.header and layout.grid.separator and not layout.grid.turned:
        lists_last = layout.header.width in layout.having("predecessors", "successors")
        for row in rows:
            if max(row.cells.keys() - spilled) > layout.header.width and not _ends_in_text(layout):
                message = f"this row has {max(row.cells)} cells, and the header has {layout.header.width}"
                hint = "put a cell that holds the separator in quotes, or give the last column a header"
                if layout.grid.separator in ", " or not lists_last:
                    report.error(Diagnostic(row.span, message, hint))
                else:
                    report.warn("row", Diagnostic(row.span, f"{message}; the rest is not read", hint))


def _ends_in_text(layout: Layout) -> bool:
    """Words that run on in a last column of remarks shift nothing."""
    assert layout.header is not None
    return layout.grid.separator == " " and role_of(layout.header.text(layout.header.width)) == "description"
