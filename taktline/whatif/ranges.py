"""The values of a sweep, from text such as `40..80` or `45,50,60`."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from taktline.errors import OptionError
from taktline.lines.overrides import parse_takt
from taktline.reports.words import round_step
from taktline_dsl.quantities import FINE, fine_number

MOST_RUNS = 10_000
USUAL_STEPS = 10


def takts(text: str, step: str | None) -> list[Fraction]:
    """In seconds. In `1..2 min`, the unit of the end is that of the start and of a bare step too."""
    unit = text.rpartition("..")[2].lstrip("0123456789. ") if ".." in text and "," not in text else ""
    return _values(text, step, lambda each, what: parse_takt(each + unit * each.strip()[-1:].isdigit(), what), "takt")


def demands(text: str, step: str | None) -> list[Fraction]:
    def parse(each: str, what: str) -> Fraction:
        try:
            demand = Fraction(fine_number(each.strip()), FINE)
        except ValueError as error:
            raise OptionError(f"bad {what}: {error}") from None
        if not demand:
            raise OptionError(f"the {what} must be above zero, not {each}")
        return demand

    return _values(text, step, parse, "demand")


def _values(text: str, step: str | None, parse: Callable[[str, str], Fraction], what: str) -> list[Fraction]:
    values: list[Fraction] = []
    for item in text.split(","):
        start, dots, end = item.partition("..")
        first = parse(start, what)
        last = parse(end, what) if dots else first
        if last < first:
            raise OptionError(f"the range {item} runs backwards; write {end}..{start}")
        stride = parse(step, "step") if step is not None else round_step((last - first) / USUAL_STEPS or first)
        count = (last - first) // stride + 1
        if len(values) + count > MOST_RUNS:
            raise OptionError(f"a sweep has at most {MOST_RUNS:,} runs; choose a larger --step")
        values += [first + index * stride for index in range(count)]
    return list(dict.fromkeys(values))
