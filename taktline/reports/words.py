"""Numbers and users' text, as people read them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

# Control characters, line and direction marks, and code points that no encoding or XML can carry.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def cells(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def number(value: float) -> str:
    """Three decimals, or four significant digits if that is finer, with thousands marks and no trailing zeros."""
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:.4g}" if abs(value) < 1 else f"{value:,.3f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=1024)
def rounded(value: float) -> str:
    return f"{value:,.{decimals_for([value])}f}"


def decimals_for(values: Sequence[float]) -> int:
    """The fewest that are exact, if those are few. Otherwise three digits of the largest, and at least one decimal."""
    largest = max(map(abs, values), default=0)
    usual = max(1, 2 - math.floor(math.log10(largest))) if largest else 0
    finest = [f"{each:.9f}".rstrip("0") for each in values]
    exact = max((len(each) - each.index(".") - 1 for each in finest), default=0)
    return exact if exact <= usual + 1 else usual


def round_step(least: float | Fraction) -> Fraction:
    """The smallest of 1, 2 or 5 times a power of ten that is no less."""
    power: Fraction = Fraction(10) ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


def percent(share: float | Fraction) -> str:
    return "<0.1%" if 0 < share < 0.0005 else f"{float(share):.1%}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
