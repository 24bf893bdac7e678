"""Replaces a line's takt, station limit or goals, as the flags of the command line do."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from taktline_compiler.frontend.checks import missing_times
from taktline_compiler.frontend.magnitudes import beyond_limits
from taktline_compiler.line import GOALS, Goal, Limit, Line, Takt
from taktline_dsl.diagnostics import Report, file_error
from taktline_dsl.limits import MAX_TICKS
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import did_you_mean, listed


def override(
    line: Line, *, takt: Fraction | None = None, max_stations: int | None = None, goals: Iterable[str] | None = None
) -> Line:
    """`takt` is in seconds. What is left out stays as the line has it."""
    changed = line
    if takt is not None:
        if not 0 < takt <= MAX_TICKS:
            raise file_error(line.file, f"the takt must be more than 0, and at most {MAX_TICKS:,} s")
        origin = Origin.outside_text(line.file, f"--takt {float(takt):.12g}")
        changed = replace(changed, takt=Takt(Fraction(takt) * line.ticks_per_second, origin))
    if max_stations is not None:
        if max_stations < 1:
            raise file_error(line.file, f"the limit on stations must be 1 or more, not {max_stations}")
        origin = Origin.outside_text(line.file, f"--max-stations {max_stations}")
        changed = replace(changed, max_stations=Limit(max_stations, origin))
    if chosen := tuple(dict.fromkeys(_goal(word, line.file) for word in goals or ())):
        origin = Origin.outside_text(line.file, f"--minimize {','.join(chosen)}")
        changed = replace(changed, goals=chosen, stated_at={**line.stated_at, "minimize": origin})
    if changed is not line:
        report = Report()
        for fault in (*beyond_limits(changed), *missing_times(changed)):
            report.error(fault)
        report.raise_if_failed()
    return changed


def stated_demand(line: Line) -> Fraction | None:
    """The N of `demand N per T`. None if the takt came another way, or N is a template's parameter."""
    found = line.takt and re.match(r"demand\s+([0-9]*\.?[0-9]+)\s", line.takt.origin.text, re.IGNORECASE)
    return Fraction(found[1]) if found else None


def _goal(word: str, file: str) -> Goal:
    for goal in GOALS:
        if goal == word.strip().lower():
            return goal
    raise file_error(file, f"`{word}` is not a goal", did_you_mean(word, GOALS) or f"the goals are {listed(GOALS)}")
