"""Plain-text tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from taktline.reports.words import cells, printable


class Column(NamedTuple):
    title: str
    side: str
    """`<` or `>`."""
    texts: Sequence[str]


def side_by_side(columns: Sequence[Column]) -> list[str]:
    """The titles and then the rows, equally wide."""
    rows = list(zip(*([column.title, *column.texts] for column in columns), strict=True))
    return aligned(rows, "".join(column.side for column in columns))


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """`sides` has `<` or `>` for each column. Rows come back equally wide."""
    texts = [[printable(text) for text in row] for row in rows]
    widths = [max(map(cells, column)) for column in zip(*texts, strict=True)]

    def pad(text: str, width: int, side: str) -> str:
        space = " " * (width - cells(text))
        return text + space if side == "<" else space + text

    return ["  ".join(map(pad, row, widths, sides)) for row in texts]


def table(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    return [row.rstrip() for row in aligned(rows, sides)]


def wrapped(items: Sequence[str], width: int, joint: str = ",") -> list[str]:
    """The items in lines of at most `width` columns. An item is never split, so a longer one sticks out."""
    lines: list[str] = []
    for index, item in enumerate(items, 1):
        text = printable(item) + joint * (index < len(items))
        if lines and cells(lines[-1]) + 1 + cells(text) <= width:
            lines[-1] += f" {text}"
        else:
            lines.append(text)
    return lines


def bar(share: float, width: int, unicode: bool, waiting: float = 0) -> str:
    """Only shares that add up to 1 fill it, and any waiting shows."""
    full = width if share + waiting >= 1 - 1e-9 else min(width - 1, round((share + waiting) * width))
    waits = min(full, max(1, round(waiting * width))) if waiting else 0
    used, held_up, free = "█▒░" if unicode else "#~."
    return used * (full - waits) + held_up * waits + free * (width - full)
