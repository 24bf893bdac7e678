"""The user's statements with another amount in them, ready to be typed."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from taktline_compiler.line import Line
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.source import Origin

_NUMBER = r"\d*\.?\d+"
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_MOST_PLACES = 12


def restated(origin: Origin, keywords: str, amount: str) -> str:
    """With that amount after the keyword, a pattern. Empty if the amount is a template's parameter."""
    return _replaced(origin, rf"\b((?:{keywords}) ){_NUMBER}(?: ?(?:%|(?:ms|s|min|h)\b))?", rf"\g<1>{amount}")


def with_spacing(origin: Origin, amount: str | None) -> str:
    return _replaced(origin, r"\bat least .*? before\b", f"at least {amount} before" if amount else "precedes")


def demand_at(takt: Origin, stretch: Fraction) -> str | None:
    """The whole parts in the stated period at a takt so many times as long, if the takt came from a demand."""
    stated = re.search(rf'demand\s+"?({_NUMBER})\s+per\s+({_NUMBER}(?:\s*(?:ms|s|min|h)\b)?)', takt.text, re.IGNORECASE)
    parts = stated and math.floor(Fraction(stated[1]) / stretch)
    return f"{parts} per {stated[2]}" if stated and parts else None


def time_text(line: Line, ticks: Fraction, rounding: Callable[[Fraction], int]) -> str:
    """Exact if it is a short decimal, in the line's unit or in seconds; else rounded the way that still works."""
    seconds = ticks / line.ticks_per_second
    for unit in (line.time_unit, "s"):
        if ((amount := seconds * 1000 / MILLISECONDS[unit]) * 10**_MOST_PLACES).denominator == 1:
            return f"{decimal(amount)} {unit}"
    scale = 10 ** max(3, len(str(line.ticks_per_second)))
    return f"{decimal(Fraction(rounding(seconds * scale), scale))} s"


def decimal(amount: Fraction) -> str:
    return f"{Decimal(amount.numerator) / amount.denominator:f}"


def _replaced(origin: Origin, pattern: str, replacement: str) -> str:
    """The first match outside quotes, in the statement without its comments and line breaks."""
    text = re.sub(rf"({_QUOTED})|(?:\s|#.*)+", lambda found: found[1] or " ", origin.text).strip()
    for found in re.finditer(f"{_QUOTED}|{pattern}", text, re.IGNORECASE):
        if not found[0].startswith('"'):
            return text[: found.start()] + found.expand(replacement) + text[found.end() :]
    return ""
