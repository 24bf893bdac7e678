"""What flags and keywords change in a line."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from taktline.errors import OptionError
from taktline.lines.plausibility import with_doubts
from taktline_compiler.frontend import UnknownGoalError, goal_named, override
from taktline_compiler.line import GOALS, Goal, Line
from taktline_dsl.quantities import parse_demand, parse_time

Time = str | float | Fraction
"""Seconds, or text with a unit such as `"1.5 min"`."""
Names = str | Sequence[str]
"""Of goals or resources; or one text with commas between them."""


def overridden(
    line: Line,
    takt: Time | None = None,
    max_stations: int | None = None,
    minimize: Names | None = None,
    demand: str | None = None,
    max_machines_per_station: int | None = None,
    without: Names | None = None,
) -> Line:
    for what, most in (("stations", max_stations), ("machines per station", max_machines_per_station)):
        if most is not None and (not isinstance(most, int) or most < 1):
            raise OptionError(f"max {what} must be a whole number of at least 1, not {most!r}")
    if demand is not None:
        if takt is not None:
            raise OptionError("a demand sets the takt: give one of the two")
        try:
            parse_demand(str(demand))
        except ValueError as error:
            raise OptionError(f"bad demand: {error}") from None
    changed = override(
        line,
        takt=None if takt is None else parse_takt(takt),
        demand=demand,
        max_stations=max_stations,
        max_machines_per_station=max_machines_per_station,
        without=_resource_names(line, without or ()),
        goals=None if minimize is None else _goals(minimize),
    )
    return with_doubts(changed, line)


def parse_takt(takt: Time, what: str = "takt") -> Fraction:
    try:
        # Through text, a float is the decimal that the caller typed rather than its binary neighbour.
        seconds = parse_time(takt) if isinstance(takt, str) else Fraction(str(takt))
    except ValueError as error:
        raise OptionError(f"bad {what}: {error}") from None
    if seconds <= 0:
        raise OptionError(f"the {what} must be above zero, not {takt}")
    return seconds


def _goals(names: Names) -> list[Goal]:
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    try:
        goals = [goal_named(word) for word in words if word.lower() != "then"]
    except UnknownGoalError as error:
        raise OptionError(str(error)) from None
    if not goals:
        raise OptionError(f"name at least one goal to minimize: {', '.join(GOALS)}")
    if twice := [goal for goal in goals if goals.count(goal) > 1]:
        raise OptionError(f"the goal `{twice[0]}` is named twice")
    return goals


def _resource_names(line: Line, names: Names) -> list[str]:
    """A comma parts two names, unless it is in one."""
    known = {resource.name for resource in line.resources}
    texts = [names] if isinstance(names, str) else names
    return [name for text in texts for name in ([text] if text in known else map(str.strip, text.split(","))) if name]
