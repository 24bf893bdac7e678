"""The user's text and times in messages."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Context
from fractions import Fraction

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.source import Span
from taktline_dsl.suggestions import listed

UNCALCULATED = "the formula has no stored result; open the workbook and save it again"
LAYOUT = "a layout that works has a row for each task, under a header: `Task,Time (s),Predecessors`, `A,12,`, `B,30,A`"


def shown(text: str) -> str:
    """In backticks, on one line, and not too long."""
    text = " ".join(text[:200].split())
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def decimal(seconds: int | Fraction) -> str:
    """Exact, for a time that was read from collections.abc import Iterable
    from decimals."""
    return f"{Context(prec=120).divide(seconds.numerator, seconds.denominator):f}"


def time_text(seconds: int | Fraction, in_minutes: bool) -> str:
    """As `.line` text. A time that is no short decimal in minutes stays in seconds."""
    minutes = Fraction(seconds) / 60
    return f"{decimal(minutes)} min" if in_minutes and (minutes * 10**6).denominator == 1 else f"{decimal(seconds)} s"


def runs(word: str, numbers: Iterable[int]) -> str:
    """Such as `row 4` or `rows 1-3 and 9`."""
    found: list[list[int]] = []
    for number in sorted(set(numbers)):
        if found and found[-1][1] == number - 1:
            found[-1][1] = number
        else:
            found.append([number, number])
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in found]
    return f"{word}{'' if len(found) == 1 and texts[0].isdigit() else 's'} {listed(texts)}"


def note(file: str, message: str) -> Diagnostic:
    """Tells how a file was read."""
    return Diagnostic(Span(file, 1, 1, 1, 1), message, severity="note")


def stations_text(ranges: Iterable[tuple[int, int]]) -> str:
    """As after `at station`."""
    return ", ".join(str(first) if first == last else f"{first}..{last}" for first, last in ranges)
