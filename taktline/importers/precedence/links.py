"""Precedence that stands apart from the tasks, in a block, a sheet or a file: pairs, or a list for each task."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.choices import Choices, columns_called
from taktline.importers.grids.grid import Cell, Grid, Row
from taktline.importers.headers import NAMING, end_columns, role_of
from taktline.importers.layout import Layout
from taktline.importers.names import MOSTLY, Names, means_none
from taktline.importers.pairs import ARROW, Ends, chain_in, ends_under
from taktline.importers.wording import runs, shown
from taktline.importers.words import words_of
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError

Link = tuple[Cell | None, Cell]
"""A task, and a list of its neighbours. Without a task, the row is faulty."""


class Links(NamedTuple):
    grid: Grid | None
    each: Callable[[], Iterable[Link]]
    lists_earlier: bool | None
    """None where nothing says which way the lists go."""
    how: str
    are_pairs: bool = True
    is_headed: bool = False
    doubt: Diagnostic | None = None

    def sample(self) -> list[Link]:
        return list(islice(self.each(), 250))

    def mentions(self) -> list[str]:
        return [cell.text for link in self.sample() for cell in link if cell]


def headed_links(grid: Grid, choices: Choices) -> Links | None:
    """Those that `--columns` or their own header announces."""
    if "from" in choices.columns:
        return _chosen(grid, choices)
    for row in grid.head[:20]:
        if any(role_of(text) in ("time", "some time") for text in row.texts) or "setup" in words_of(grid.sheet):
            return None
        if ends := ends_under(row):
            others = [cell.text for column, cell in row.cells.items() if column not in ends[:2]]
            # Pairs with a setup time are not precedence.
            has_values = any(known.OTHER_TIME.intersection(words_of(t)) or "zeit" in t.lower() for t in others)
            return (
                None if has_values and all(end_columns(row)) else _in_columns(Layout(grid, row, row.number, {}), ends)
            )
    return None


def _chosen(grid: Grid, choices: Choices) -> Links | None:
    ends = choices.columns["from"], choices.columns["to"]
    for row in grid.head:
        earlier, later = (columns_called(choice, row) for choice in ends)
        if len(earlier) == len(later) == 1 and earlier[0] in row.cells and later[0] in row.cells:
            by_number = all(choice.isdigit() for choice in ends)
            layout = Layout(grid, None, row.number - 1, {}) if by_number else Layout(grid, row, row.number, {})
            own, listed = sorted((earlier[0], later[0]))
            return _in_columns(layout, Ends(own, listed, listed == earlier[0]))
    return None


def _in_columns(layout: Layout, ends: Ends) -> Links:
    """A list runs on into the columns after it that have no header, or the same one but for a number."""
    header, kind = layout.header, words_of(layout.heading(ends.listed))
    stops = [c for c in (header.cells if header else ()) if c > ends.listed and words_of(layout.heading(c)) != kind]
    runs_on = header is not None or layout.grid.separator == " " or len({len(row.cells) for row in layout.body}) > 1
    listed = range(
        ends.listed, min([*stops, ends.own if ends.own > ends.listed else 10**6]) if runs_on else ends.listed + 1
    )

    def each() -> Iterator[Link]:
        for row in _rows(layout.grid, layout.above):
            if not header or row.texts != header.texts:
                own = row.cells.get(ends.own)
                yield from ((own, cell) for column, cell in row.cells.items() if column in listed)

    first, second = (ends.listed, ends.own) if ends.lists_earlier else (ends.own, ends.listed)
    are_pairs = not header or all(end_columns(header))
    how = f"{layout.called(first)} before {layout.called(second)}"
    return Links(layout.grid, each, ends.lists_earlier, how, are_pairs, header is not None)


def bare_links(grid: Grid, names: Names, is_announced: bool) -> Links | None:
    """Those with no known header. Unless they were announced as arcs, only a pair in one cell is plain enough."""
    start = next((index for index, row in enumerate(grid.head[:20]) if _names_tasks(row, names)), None)
    if start is None:
        return None
    rows, above = [row for row in grid.head[start:] if not _is_filler(row)], grid.head[start].number - 1
    heading = _unknown_header(grid.head[start - 1]) if start else []
    if sum(role_of(text) in NAMING for text in heading) == 1:
        return None  # as under `Task` and `Needs`: the unknown word says which way they go
    chains = [chain_in(row) for row in rows]
    has_arrows = all(ARROW.search(" ".join(row.texts)) for row in rows)
    has_lists = any(len(names.split(cell.text)[0]) > 1 or cell.text[-1:] == ":" for chain in chains for cell in chain)
    if has_arrows or (all(chains) and not has_lists):
        if not (is_announced or has_arrows or all(len(row.cells) == 1 for row in rows)):
            return None
        doubt = _doubt(grid.head[start - 1]) if heading and not has_arrows else None
        return Links(grid, partial(_pairs, grid, above), False, "the first of each pair before the second", doubt=doubt)
    widths = {len(row.cells) for row in rows}
    if is_announced and (len(widths) > 1 or widths == {2}):
        return Links(grid, partial(_lists, grid, above), None, "a list after each task", are_pairs=False)
    return None


def column_of_pairs(grid: Grid, columns: Iterable[int]) -> Grid | None:
    """The one of these columns in which each cell under the first is a pair, such as `1;2`, as a grid of its own."""
    for column in columns:
        rows = [Row(row.number, {column: row.cells[column]}, column) for row in grid.whole or () if column in row.cells]
        if len(rows) > 2 and all(re.search(r"[;,>\u2192]", row.texts[0]) and chain_in(row) for row in rows[1:]):
            return grid.holding(rows)
    return None


def is_labelled_as_arcs(grid: Grid, table: Layout) -> bool | None:
    """By its sheet or its first rows. False where they speak of something else, such as tasks that must stay apart."""
    labels = [grid.sheet] * (grid.sheet != table.grid.sheet) + [text for row in grid.head[:3] for text in row.texts[:2]]
    words = {word for label in labels for word in words_of(label)}
    if words & known.ARCS - {"pair", "pairs"} or any(role_of(word) in ("predecessors", "successors") for word in words):
        return True
    return False if words & (known.ZONE | {"same", "conflict", "conflicts", "negative", "positive"}) else None


def _names_tasks(row: Row, names: Names) -> bool:
    texts = [cell.text.rstrip(":") for cell in chain_in(row) or row.cells.values()]
    is_several = len(texts) > 1 or len(names.split(texts[0])[0]) > 1
    return is_several and not _is_filler(row) and names.share_of(texts) >= 1 - MOSTLY


def _is_filler(row: Row) -> bool:
    """A comment, or the mark that ends a list of arcs."""
    return bool(re.match(r"(#|//|%)(\s|$)|-1[\s,;]+-1$", " ".join(row.texts[:3])))


def _unknown_header(row: Row) -> list[str]:
    """Its two words, unless it is a title such as `Precedence relations`."""
    texts = [cell.text for cell in chain_in(row)]
    is_title = _is_filler(row) or known.ARCS.intersection(words_of(" ".join(texts)))
    return texts if len(texts) == 2 and not is_title else []


def _doubt(header: Row) -> Diagnostic:
    first, second = map(shown, _unknown_header(header))
    message = f"these headers are not known; {first} is taken to precede {second}"
    return Diagnostic(header.span, message, "put `From,To` or `To,From` in their place")


def _pairs(grid: Grid, above: int) -> Iterator[Link]:
    for row in _rows(grid, above):
        chain = chain_in(row)
        yield from pairwise(chain) if chain else [(None, Cell(" ".join(row.texts), row.span))]


def _lists(grid: Grid, above: int) -> Iterator[Link]:
    for row in _rows(grid, above):
        own, *listed = row.cells.values()
        own = own._replace(text=own.text.rstrip(" :"))
        yield from ((own, cell) for cell in listed if cell.text != ":" and not means_none(cell.text))


def _rows(grid: Grid, above: int) -> Iterator[Row]:
    cells = 0
    for count, row in enumerate(grid.rows_after(above)):
        if count == limits.MAX_STATEMENTS or (cells := cells + len(row.cells)) > limits.MAX_LIST_ITEMS:
            raise InputError([Diagnostic(row.span, limits.too_many("arcs", limits.MAX_STATEMENTS))])
        if not _is_filler(row):
            yield row


def place_of(grid: Grid, table: Layout) -> str:
    """Where a second table stands, as seen from that of the tasks."""
    file = grid.head[0].span.file
    if file != table.grid.head[0].span.file:
        return shown(file.replace("\\", "/").rpartition("/")[2])
    if grid.sheet != table.grid.sheet:
        return f"sheet {shown(grid.sheet)}"
    rows = grid.whole or grid.head
    return runs("row", range(rows[0].number, rows[-1].number + 1))
