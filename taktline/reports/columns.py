"""Plain-text tables."""

from __future__ import annotations

from collections.abc import Sequence

from taktline.reports.words import cells, printable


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


def bar(share: float, width: int, unicode: bool) -> str:
    """Only a share of 1 fills it."""
    full = width if share >= 1 else min(width - 1, round(share * width))
    used, free = "█░" if unicode else "#."
    return used * full + free * (width - full)
