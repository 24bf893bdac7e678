"""Gathers a table's precedence from its columns and sheets, and refuses one whose arcs would be lost unseen."""

from __future__ import annotations

from taktline.importers.arc_sheets import ArcSheet, share_of_names
from taktline.importers.arcs import Arcs
from taktline.importers.grid import Grid, Row
from taktline.importers.headers import Role, role_of
from taktline.importers.layout import Layout
from taktline.importers.names import Names
from taktline.importers.wording import shown
from taktline_dsl.diagnostics import Diagnostic, Report, file_error
from taktline_dsl.suggestions import listed

MOSTLY = 0.7


def read_lists(layout: Layout, rows: list[Row], time: int, arcs: Arcs) -> None:
    stated, spilled = [], set()
    roles: tuple[Role, Role] = ("predecessors", "successors")
    for role in roles:
        start, columns = len(arcs.precedences), layout.list_columns(role)
        more = _continuation(layout, rows, columns[-1], time, arcs) if columns else []
        spilled.update(more)
        for task, row in enumerate(rows):
            for column in (column for column in columns + more if column in row.cells):
                arcs.add([task], row.cells[column], are_predecessors=role == "predecessors")
        stated.append(arcs.precedences[start:])
    _check_widths(layout, rows, spilled, arcs.report)
    if all(stated):
        pairs = [{(a, b): rule for rule in rules for a in rule.before for b in rule.after} for rules in stated]
        for pair in sorted(pairs[0].keys() ^ pairs[1].keys()):
            first, second = (shown(arcs.names.names[task]) for task in pair)
            message = f"only one of the two columns has {first} before {second}; the arc is kept"
            arcs.report.warn("arc", Diagnostic((pairs[0].get(pair) or pairs[1][pair]).origin.span, message))


def _continuation(layout: Layout, rows: list[Row], last: int, time: int, arcs: Arcs) -> list[int]:
    """The columns with no header into which lists run on: under a merged header, or where quotes are missing."""
    used, columns = layout.having(*layout.roles), []
    filled = {column for row in rows for column in row.cells}
    column = last + 1
    while column in filled and column not in used and not (layout.header and column in layout.header.cells):
        columns.append(column)
        column += 1
    longer = [row for row in rows if last + 1 in row.cells]
    names_tasks = layout.grid.separator == " " or any(arcs.names.split(row.text(last + 1))[0] for row in longer)
    if not columns or len(longer) == len(rows) or not names_tasks:
        return []
    whole_times = all(row.text(time).isdigit() for row in rows)
    may_be_decimals = whole_times and all(row.text(time + 1).isdigit() for row in longer)
    too_wide = not layout.header or longer[0].width > layout.header.width
    if layout.grid.separator == "," and may_be_decimals and too_wide:
        message = "this row has a cell too many: a comma in it may be a decimal comma or part of a list"
        raise arcs.report.fatal(Diagnostic(longer[0].span, message, 'put the cell in quotes, as "4,6"'))
    if layout.grid.separator != " ":
        message = f"the cells after {layout.called(last)} have no header, and are read as part of its lists"
        arcs.report.warn("arc", Diagnostic(longer[0].cells[last + 1].span, message))
    return columns


def _check_widths(layout: Layout, rows: list[Row], spilled: set[int], report: Report) -> None:
    """A comma or space inside a cell shifts all cells after it."""
    if layout.header and layout.grid.separator:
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


def sheet_of_arcs(sheets: list[ArcSheet], names: Names, has_lists: bool, file: str) -> ArcSheet | None:
    """The one that is about these tasks. If the tasks have no lists, a lone sheet is theirs whatever it names."""
    fitting = [sheet for sheet in sheets if share_of_names(sheet.sample(), names) >= MOSTLY]
    if len(fitting) > 1:
        titles = listed([shown(sheet.layout.grid.sheet) for sheet in fitting])
        raise file_error(file, f"the sheets {titles} each hold arcs", "choose with --sheet TASKS,ARCS")
    return fitting[0] if fitting else sheets[0] if len(sheets) == 1 and not has_lists else None


def refuse_unread_arcs(layout: Layout, rows: list[Row], used: set[int], others: list[Grid], names: Names) -> None:
    """For a table in which no arc was found."""
    for column in sorted({column for row in rows[:200] for column in row.cells} - used)[:200]:
        texts = [row.text(column) for row in rows]
        names_itself = any(task in names.split(text)[0] for task, text in enumerate(texts[:200]))
        if not names_itself and share_of_names(texts, names) >= MOSTLY:
            hint = f"add --columns predecessors={column} or successors={column}; if it is neither, predecessors=none"
            raise layout.unclear(f"{layout.called(column)} names tasks, but its header does not say why", hint)
    for grid in others:
        columns = sorted({column for row in grid.head for column in row.cells})[:200]
        named = [c for c in columns if share_of_names([row.text(c) for row in grid.head[1:]], names) >= MOSTLY]
        has_times = any(role_of(cell.text) == "time" for row in grid.head[:20] for cell in row.cells.values())
        if len(named) > 1 and not has_times:
            hint = f"add --columns from={named[0]},to={named[1]}; if they are no arcs, predecessors=none"
            raise Layout(grid, None, 0, {}).unclear("this sheet pairs tasks, but its headers do not say how", hint)
