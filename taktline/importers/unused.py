"""Tells what was not read, and objects where it looks as if it would change the answer."""

from __future__ import annotations

from collections.abc import Iterator

from taktline.importers import vocabulary as known
from taktline.importers.columns import attribute_key
from taktline.importers.durations import is_time, number_in
from taktline.importers.grids.grid import Cell, Grid
from taktline.importers.headers import role_of, unit_among
from taktline.importers.layout import Layout
from taktline.importers.names import MOSTLY, Names, means_none, tick_in
from taktline.importers.naming import Naming
from taktline.importers.precedence.arcs import could_be_arcs
from taktline.importers.precedence.links import place_of
from taktline.importers.resources import find_skills
from taktline.importers.wording import shown
from taktline.importers.words import words_of
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.suggestions import listed

_NO_TASK_TIMES = known.OTHER_TIME.union(known.COST, known.PEOPLE, known.DEMAND, ["number", "rank", "manpower"])


def warn_of_columns(naming: Naming, columns: list[int], report: Report) -> None:
    layout = naming.layout
    looks: dict[str, list[int]] = {}
    for column in columns[:500]:
        cells = [row.cells[column] for row in naming.rows if column in row.cells]
        if look := _look(layout, column, [cell for cell in cells if not means_none(cell.text)], len(naming.rows)):
            looks.setdefault(look, []).append(column)
    for look, found in looks.items():
        for group in [found] if look in ("time", "ticks") else ([column] for column in found):
            what, use = _advice(layout, look, group)
            verb = "is not used, but looks" if len(group) == 1 else "are not used, but look"
            message = f"{listed([layout.called(column) for column in group])} {verb} like {what}"
            hint = f"{use}; to dismiss this, --columns ignore={','.join(map(layout.choice, group))}"
            place = (layout.header.cells.get(group[0]) if layout.header else None) or naming.rows[0]
            report.warn("column", Diagnostic(place.span, message, hint))


def _look(layout: Layout, column: int, cells: list[Cell], tasks: int) -> str | None:
    heading = layout.heading(column)
    words, role = set(words_of(heading)), role_of(heading)
    numbers = [number_in(cell.text) for cell in cells]
    are_times = sum(is_time(cell) or cell.kind == "formula" for cell in cells) >= MOSTLY * len(cells)
    if not cells or (role in ("identifier", "label", "description", "station") and not words & known.ZONE):
        return None
    if words & known.FIXED and (words & known.STATION or words <= known.FIXED):
        return "fixed"
    are_numbers = sum(number is not None for number in numbers) >= MOSTLY * len(cells)
    if words & known.QUANTITY and (are_times or are_numbers) and role not in ("time", "some time"):
        is_of_arcs = any(role_of(word) in ("predecessors", "successors") for word in words)
        return None if is_of_arcs or set(numbers) == {1} else "quantity"
    if role in ("side", "deviation", "predecessors", "successors"):
        return role
    if words & known.ZONE:
        return "zone"
    if words & _NO_TASK_TIMES and role not in ("time", "some time"):
        return "setup" if are_times and words & {"setup", "changeover"} else None
    if all(tick_in(cell.text) for cell in cells) and len(cells) < tasks:
        return "ticks"
    is_counter = (
        numbers == sorted(set(filter(None, numbers))) and len(cells) > 3 and all(cell.text.isdigit() for cell in cells)
    )
    is_timed = role in ("time", "some time") or unit_among(heading, [])
    return "time" if are_times and (is_timed or not is_counter) else None


def _advice(layout: Layout, look: str, columns: list[int]) -> tuple[str, str]:
    """What the columns look like, and how to use them."""
    one, every = layout.choice(columns[0]), ",".join(map(layout.choice, columns))
    key = attribute_key(layout, columns[0])
    if look == "time":
        models = every if len(columns) > 1 else f"{layout.choice(layout.time_columns[0])},{one}"
        return "other times", f"use --columns time={one} instead, or models={models} if each is a model's"
    if look == "ticks":
        return "marks on some tasks", f"if a mark says that a model needs a task, add --columns models={every}"
    if look in ("zone", "side"):
        rule = f"import it with --columns with={one}, then state a rule such as `max different {key} per station 1`"
        return ("a zone or a tool", rule) if look == "zone" else ("sides", f"write L, R or E in each cell; or {rule}")
    return {
        "fixed": ("fixed stations", f"to hold the tasks there, add --columns fixed={one}"),
        "quantity": ("a quantity", f"to multiply the times by it, add --columns quantity={one}"),
        "setup": ("a setup time", "add it to the time, or give setups between tasks with --setups"),
    }.get(look, (look, f"to use it, add --columns {look}={one}"))


def warn_of_sheets(naming: Naming, grids: list[Grid], report: Report) -> None:
    for grid in grids:
        if grid.sheet != naming.layout.grid.sheet and (skills := find_skills(grid, naming)) and len(skills.columns) > 1:
            name = grid.sheet if grid.sheet.isidentifier() else f'"{grid.sheet}"'
            message = f"sheet {shown(grid.sheet)} is not used, but has figures for the tasks"
            hint = (
                f"if it says who or what can do each, add --resources {name}; to dismiss this, --columns ignore={name}"
            )
            report.warn("sheet", Diagnostic(grid.head[0].span, message, hint))


def hidden_cells(naming: Naming, columns: set[int]) -> Iterator[str]:
    places = {cell.hidden: None for row in naming.rows for c, cell in row.cells.items() if cell.hidden and c in columns}
    if places:
        yield f"hidden, but read like the rest: {listed(list(places))}"


def refuse_unread_arcs(naming: Naming, columns: list[int], others: list[Grid]) -> None:
    """For a table in which no arc was found."""
    layout = naming.layout
    for column in columns[:200]:
        if could_be_lists(naming, column):
            one = layout.choice(column) if layout.grid.turned else column
            hint = f"add --columns predecessors={one} or successors={one}; if it is neither, predecessors=none"
            raise layout.unclear(f"{layout.called(column)} names tasks, but its header does not say why", hint)
    for grid in others:
        if ends := _paired_columns(grid, naming.keys):
            hint = f"add --columns from={ends[0]},to={ends[1]} or the reverse; if they are no arcs, predecessors=none"
            message = f"{place_of(grid, layout)} pairs tasks, but its headers do not say how"
            raise Layout(grid, None, 0, {}).unclear(message, hint)


def could_be_lists(naming: Naming, column: int) -> bool:
    if set(words_of(naming.layout.heading(column))) & (known.QUANTITY | known.STATION | known.ZONE | known.TIME):
        return False
    texts = [row.text(column) for row in naming.rows]
    names = naming.used_in(texts, quietly=True)
    pairs = ((other, task) for task, text in enumerate(texts) for other in names.split(text)[0])
    is_flags = all(tick_in(text) is not None for text in texts) and "0" in texts and len(texts) > 3
    return names.share_of(texts) >= MOSTLY and not is_flags and could_be_arcs(pairs)


def _paired_columns(grid: Grid, names: Names) -> tuple[int, int] | None:
    """Flags and levels are numbers of tasks too, but few of them, and soon a task's own."""
    if any(role_of(text) == "time" for row in grid.head[:20] for text in row.texts):
        return None
    rows, named = grid.head[1:], {}
    for column in sorted({column for row in rows for column in row.cells})[:30]:
        texts = [row.text(column) for row in rows]
        if names.share_of(texts) >= MOSTLY and not all(tick_in(text) is not None for text in texts):
            named[column] = [names.split(text)[0] for text in texts]
    for first, second in ((a, b) for a in named for b in named if a < b):
        lists = zip(named[first], named[second], strict=True)
        if could_be_arcs((a, b) for left, right in lists for a in left for b in right):
            return first, second
    return None
