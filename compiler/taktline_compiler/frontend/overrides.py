"""Replaces some of what a line states, as the flags of the command line do."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from taktline_compiler.frontend.checks import missing_times
from taktline_compiler.frontend.goals import UnknownGoalError, default_goals, goal_named
from taktline_compiler.frontend.magnitudes import beyond_limits
from taktline_compiler.line import Limit, Line, Takt
from taktline_dsl.diagnostics import Report, file_error
from taktline_dsl.limits import MAX_TICKS
from taktline_dsl.names import quote
from taktline_dsl.quantities import QuantityError, parse_demand
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import did_you_mean, listed


def override(
    line: Line,
    *,
    takt: Fraction | None = None,
    demand: str | None = None,
    max_stations: int | None = None,
    max_machines_per_station: int | None = None,
    without: Iterable[str] | None = None,
    goals: Iterable[str] | None = None,
) -> Line:
    """`takt` is in seconds, and `demand` reads like `480 per 8 h`. What is left out stays as the line has it."""
    changed = line
    if takt is not None and demand is not None:
        raise file_error(line.file, "a demand sets the takt, so a takt cannot be given too", "keep one")
    if takt is not None:
        changed = _with_takt(changed, takt, "")
    if demand is not None:
        changed = _with_demand(changed, demand)
    if max_stations is not None:
        changed = replace(changed, max_stations=_limit(line, "stations", max_stations))
    if max_machines_per_station is not None:
        changed = _with_machines(changed, _limit(line, "machines per station", max_machines_per_station))
    for name in without or ():
        changed = _without(changed, name)
    if words := tuple(goals or ()):
        changed = _with_goals(changed, words)
    if changed is not line:
        report = Report()
        for fault in (*beyond_limits(changed), *missing_times(changed)):
            report.error(fault)
        report.raise_if_failed()
    return changed


def stated_demand(line: Line) -> Fraction | None:
    """The N of `demand N per T`. None if the takt came another way, or N is a template's parameter."""
    pattern = r'(?:demand\s+|--demand ")([0-9]*\.?[0-9]+)\s'
    found = line.takt and re.match(pattern, line.takt.origin.text, re.IGNORECASE)
    return Fraction(found[1]) if found else None


def _with_takt(line: Line, seconds: Fraction, flag: str) -> Line:
    if not 0 < seconds <= MAX_TICKS:
        raise file_error(line.file, f"the takt must be more than 0, and at most {MAX_TICKS:,} s")
    origin = Origin.outside_text(line.file, flag or f"--takt {float(seconds):.12g}")
    return replace(line, takt=Takt(Fraction(seconds) * line.ticks_per_second, origin))


def _with_demand(line: Line, demand: str) -> Line:
    try:
        parts, period = parse_demand(demand)
    except QuantityError as error:
        raise file_error(line.file, error.message, error.hint) from None
    return _with_takt(line, period * line.availability / parts, f'--demand "{" ".join(demand.split())}"')


def _limit(line: Line, what: str, most: int) -> Limit:
    if most < 1:
        raise file_error(line.file, f"the limit on {what} must be 1 or more, not {most}")
    return Limit(most, Origin.outside_text(line.file, f"--max-{what.replace(' ', '-')} {most}"))


def _with_machines(line: Line, limit: Limit) -> Line:
    """Goals that follow from the limit follow it here too, as if the file had stated it."""
    changed, has_activation = replace(line, machines_per_station=limit), "activation" in line.goals
    if "minimize" not in line.stated_at and line.goals == default_goals(line, False, has_activation):
        return replace(changed, goals=default_goals(changed, False, has_activation))
    return changed


def _without(line: Line, name: str) -> Line:
    """The resource stays, with a count of 0, so that designs of the whole line keep their indices."""
    names = [resource.name for resource in line.resources]
    if name not in names:
        others = f"the resources are {listed([*map(quote, names)])}" if names else "the line declares none"
        raise file_error(line.file, f"there is no resource `{quote(name)}`", did_you_mean(name, names) or others)
    origin = Origin.outside_text(line.file, f"--without {quote(name)}")
    resources = (each._replace(most=0, origin=origin) if each.name == name else each for each in line.resources)
    return replace(line, resources=tuple(resources))


def _with_goals(line: Line, words: Iterable[str]) -> Line:
    try:
        goals = tuple(dict.fromkeys(map(goal_named, words)))
    except UnknownGoalError as error:
        raise file_error(line.file, error.message, error.hint) from None
    origin = Origin.outside_text(line.file, f"--minimize {','.join(goals)}")
    return replace(line, goals=goals, stated_at={**line.stated_at, "minimize": origin})
