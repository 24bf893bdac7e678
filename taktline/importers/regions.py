"""Step 3: blocks of arcs and matrices are cut from a grid, which leaves the region of the tasks."""

from __future__ import annotations

from itertools import groupby, pairwise

from taktline.importers import vocabulary as known
from taktline.importers.durations import is_time
from taktline.importers.grids.grid import Grid, Row
from taktline.importers.headers import NAMING, role_of
from taktline.importers.pairs import ARROW, chain_in, ends_under
from taktline.importers.wording import runs
from taktline.importers.words import words_of

Block = list[Row]


def regions(grid: Grid) -> tuple[Grid, list[Grid]]:
    """The region of the tasks, and those that were cut from it."""
    rows, beside = _cut_beside(grid.whole or [])
    blocks = _blocks(rows)
    kept: Block = []
    cut: list[Block] = []
    for index, block in enumerate(blocks):
        if len(blocks) > 1 and (_has_arc_heading(block) or _is_matrix(block)):
            cut.append(list(block))
        elif 1 < len(blocks) <= 50 and _pairs_the_rest(block, blocks):
            if index and cut and cut[-1][-1] is blocks[index - 1][-1]:  # the same header holds after a gap
                cut[-1] += block
            else:
                cut.append(list(block))
        else:
            kept += block
    if not kept or not (cut or beside):
        return grid, []
    return grid.holding(kept), [grid.holding(block) for block in (*cut, beside) if block]


def stacking(grid: Grid) -> str | None:
    """What shows that the columns stand one under another, if they seem to."""
    found = [
        (has_numbers, [row.number for row in rows])
        for has_numbers, rows in groupby(grid.head, lambda row: any(map(is_time, row.cells.values())))
    ]
    for pair in pairwise(found):
        (_, texts), (_, numbers) = sorted(pair)
        if min(len(numbers), len(texts)) >= 4 and abs(len(texts) - len(numbers)) <= 2:
            return f"{runs('row', texts)} hold only text, and {runs('row', numbers)} numbers"
    return None


def _blocks(rows: list[Row]) -> list[Block]:
    """One starts after a gap, and at a heading. A title stays with what follows it."""
    blocks: list[Block] = []
    for row in rows:
        last = blocks[-1] if blocks else []
        follows_title = len(last) == 1 and _is_title(last[0])
        if not last or (not follows_title and (last[-1].number < row.number - 1 or _is_heading(row))):
            blocks.append([])
        blocks[-1].append(row)
    return blocks


def _is_words(row: Row) -> bool:
    return not any(text[0].isdigit() for text in row.texts)


def _is_title(row: Row) -> bool:
    return _is_words(row) and (len(row.cells) == 1 or _is_arc_title(row)) and not ARROW.search(row.texts[0])


def _is_arc_title(row: Row) -> bool:
    words = words_of(" ".join(row.texts[:5]))
    return bool(known.ARCS.intersection(words)) and (len(row.cells) == 1 or known.ARCS.issuperset(words))


def _is_heading(row: Row) -> bool:
    return _is_words(row) and (_is_arc_title(row) or _is_arc_header(row) or _names_a_time(row.texts))


def _is_arc_header(row: Row) -> bool:
    ends = ends_under(row) if len(row.cells) <= 6 and _is_words(row) else None
    # `OP-1` is a task, though its letters are a header's.
    labels = [text for text in row.texts if role_of(text) in NAMING] if ends else []
    is_known = ends and all(column in ends[:2] or cell.text in labels for column, cell in row.cells.items())
    return bool(is_known) and not any(map(str.isdigit, "".join(labels)))


def _names_a_time(texts: list[str]) -> bool:
    return any(role_of(text) in ("time", "some time") for text in texts[:50])


def _has_arc_heading(block: Block) -> bool:
    body = block[1:] if _is_title(block[0]) else block
    if len(body) > 1 and _is_arc_header(body[0]):
        return True
    is_announced = _is_arc_title(block[0]) or all(ARROW.search(" ".join(row.texts)) for row in body)
    return bool(body) and is_announced and all(map(chain_in, body)) and not _names_a_time(body[0].texts)


def _is_matrix(block: Block) -> bool:
    """A square of 0 and 1; or one with the same labels across and down, and no times of tasks in it."""
    header, *body = block[1:] if _is_title(block[0]) and len(block) > 1 else block
    down = [row.texts[0] for row in body]
    if len(down) > 1 and all(
        len(row.cells) == len(down) + 1 and set(row.texts) <= {"0", "1"} for row in [header, *body]
    ):
        return True
    is_square = len(down) > 2 and header.texts[-len(down) :] == down and len(header.cells) <= len(down) + 1
    return is_square and not _names_a_time(down)


def _pairs_the_rest(block: Block, blocks: list[Block]) -> bool:
    """Whether each of its rows is two of the names that begin the other rows, or of their numbers if they have none."""
    body = block[1:] if _is_title(block[0]) or block[0].texts == [str(len(block) - 1)] else block
    if len(body) < 2 or not all(map(chain_in, body)):
        return False
    rest = [row for other in blocks if other is not block for row in other]
    names = {row.texts[0] for row in rest} | {"-1"}
    if all(len(row.cells) == 1 for row in rest):
        names = {str(number) for number in range(-1, len(rest) + 1)}
    ends = [[cell.text for cell in chain_in(row)] for row in body]
    return all(names.issuperset(pair) and (pair[0] != pair[1] or pair[0] == "-1") for pair in ends)


def _cut_beside(rows: list[Row]) -> tuple[list[Row], Block]:
    """Pairs may stand to the right of the tasks, beyond an empty column."""
    filled = sorted({column for row in rows for column in row.cells})
    for gap in [left + 1 for left, right in pairwise(filled) if right > left + 1][:3]:
        right = _part(rows, range(gap, filled[-1] + 1))
        if _has_arc_heading(right) and all(chain_in(row) for row in right[2:]) and chain_in(right[-1]):
            first = right[2 if _is_title(right[0]) and _is_arc_header(right[1]) else 1]
            if chain_in(first) and len(right[0].cells) <= 2:
                return _part(rows, range(gap)), right
    return rows, []


def _part(rows: list[Row], columns: range) -> Block:
    parts = ((row, {column: cell for column, cell in row.cells.items() if column in columns}) for row in rows)
    return [Row(row.number, cells, min(row.width, columns.stop - 1)) for row, cells in parts if cells]
