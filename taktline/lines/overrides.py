"""What flags and keywords change in a line."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from taktline.errors import OptionError, unknown
from taktline_compiler.line import GOALS, Goal, Line

Time = str | float | Fraction
"""Seconds, or text with a unit such as `"1.5 min"`."""
Goals = str | Sequence[str]
"""Names of goals, or one text with commas between them."""


def overridden(line: Line, takt: Time | None, max_stations: int | None, minimize: Goals | None) -> Line:
    if takt is None and max_stations is None and minimize is None:
        return line
    from taktline_compiler.frontend import override

    if max_stations is not None and (not isinstance(max_stations, int) or max_stations < 1):
        raise OptionError(f"max stations must be a whole number of at least 1, not {max_stations!r}")
    return override(
        line,
        takt=None if takt is None else parse_takt(takt),
        max_stations=max_stations,
        goals=None if minimize is None else parse_goals(minimize),
    )


def parse_takt(takt: Time, what: str = "takt") -> Fraction:
    from taktline_dsl.quantities import parse_time

    try:
        # Through text, a float is the decimal that the caller typed rather than its binary neighbour.
        seconds = parse_time(takt) if isinstance(takt, str) else Fraction(str(takt))
    except ValueError as error:
        raise OptionError(f"bad {what}: {error}") from None
    if seconds <= 0:
        raise OptionError(f"the {what} must be above zero, not {takt}")
    return seconds


def parse_goals(goals: Goals) -> tuple[Goal, ...]:
    words = goals.replace(",", " ").split() if isinstance(goals, str) else goals
    names = [word.lower() for word in words if word.lower() != "then"]
    if not names:
        raise OptionError(f"name at least one goal to minimize: {', '.join(GOALS)}")
    for name in names:
        if name not in GOALS:
            raise unknown("goal", name, GOALS)
        if names.count(name) > 1:
            raise OptionError(f"the goal `{name}` is named twice")
    return cast("tuple[Goal, ...]", tuple(names))
