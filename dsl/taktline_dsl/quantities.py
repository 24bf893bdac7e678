"""Exact decimals and times."""

from __future__ import annotations

import re
from fractions import Fraction
from string import ascii_letters

from taktline_dsl.diagnostics import Fix
from taktline_dsl.limits import MAX_DECIMALS

MILLISECONDS = {"ms": 1, "s": 1_000, "min": 60_000, "h": 3_600_000}
FINE: int = 10**MAX_DECIMALS
"""Every decimal is a whole number of 1 / FINE."""
FINE_PER_SECOND = FINE * 1_000

_DECIMAL = re.compile(r"([0-9]*)(?:\.([0-9]+))?")
_MAX_WHOLE_DIGITS = 30


class QuantityError(ValueError):
    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(f"{message}; {hint}" if hint else message)
        self.message, self.hint = message, hint


def parse_time(text: str) -> Fraction:
    """Seconds, from text such as `90`, `1.5 min` or `250ms`."""
    return Fraction(fine_time(text), FINE_PER_SECOND)


def fine_time(text: str) -> int:
    """As `parse_time`, in 1 / FINE_PER_SECOND."""
    text = text.strip()
    number = text.rstrip(ascii_letters)
    unit = text[len(number) :]
    fine = _fine(number.rstrip(), text, "a time", "write a number and a unit, such as 12.5 s or 2 min")
    if unit and unit.lower() not in MILLISECONDS:
        raise QuantityError(f"`{unit}` is not a unit of time", unit_hint(unit))
    return fine * MILLISECONDS[unit.lower() or "s"]


def written_unit(time: str) -> str:
    """In lower case; empty for a bare number."""
    return time[len(time.rstrip(ascii_letters)) :].lower()


def parse_demand(text: str) -> tuple[Fraction, Fraction]:
    """The parts and the seconds of text such as `480 per 8 h`."""
    count, *rest = text.split(None, 2) or [""]
    if len(rest) < 2 or rest[0].lower() != "per":
        raise QuantityError(f"`{text[:60]}` is not a demand", 'write it like "480 per 8 h"')
    parts, period = Fraction(fine_number(count), FINE), parse_time(rest[1])
    if not parts or not period:
        raise QuantityError(f"the {'time for the ' if parts else ''}demand must be more than 0")
    return parts, period


def fine_number(text: str) -> int:
    """A decimal, in 1 / FINE."""
    return _fine(text, text, "a number", "write digits with an optional decimal point, such as 12 or 12.5")


def unit_hint(word: str) -> str:
    word = word.lower()
    starts = (("mil", "ms"), ("ms", "ms"), ("m", "min"), ("se", "s"), ("h", "h"))
    meant = next((unit for start, unit in starts if word.startswith(start)), None)
    units = "the units are ms, s, min and h"
    return Fix.of(f"did you mean `{meant}`? {units}", word, meant) if meant else units


def decimal_comma_hint(whole: str, decimals: str) -> str:
    hint = f"write `{whole}.{decimals}`"
    return f"{hint}, or `{whole}{decimals}` if the comma marks thousands" if len(decimals) == 3 else hint


def _fine(number: str, written: str, what: str, hint: str) -> int:
    match = _DECIMAL.fullmatch(number)
    if not number or match is None:
        if comma := re.fullmatch(r"([0-9]+),([0-9]+)", number):
            hint = decimal_comma_hint(*comma.groups())
        elif number.startswith("-"):
            hint = "it cannot be negative"
        raise QuantityError(f"`{written[:60]}` is not {what}", hint)
    whole, decimals = match[1].lstrip("0"), (match[2] or "").rstrip("0")
    if len(whole) > _MAX_WHOLE_DIGITS:
        raise QuantityError(f"this number is too large: it has {len(whole):,} digits")
    if len(decimals) > MAX_DECIMALS:
        raise QuantityError(f"this number is too fine: it has over the limit of {MAX_DECIMALS} decimals", "round it")
    return int(whole + decimals.ljust(MAX_DECIMALS, "0"))
