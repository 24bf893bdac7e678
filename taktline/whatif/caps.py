"""Upper limits on a goal, for trade-off curves."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil

from taktline_compiler.line import Goal, Limit, Line, Takt, Value
from taktline_compiler.lowering.times import gauges
from taktline_dsl.source import Origin

CAPPED_BY_PREFERENCE = (
    "takt",
    "stations",
    "machines",
    "workers",
    "moves",
    "reassignments",
    "activation",
    "investment",
    "cost",
)
"""The first three are limits of the line itself, which the passes and every method already exploit."""


def just_below(line: Line, goal: Goal, value: Value) -> Value:
    """The largest value that the goal can take below `value`."""
    return max(Fraction(ceil(value * rate) - 1) / rate for rate in (_rates(line) if goal == "takt" else [1]))


def _rates(line: Line) -> set[Value]:
    """A takt is whole ticks over one of these: machines x speed x the scale of a weighted load."""
    most = line.machines_per_station.value if line.machines_per_station else 1
    speeds = {resource.speed for resource in line.resources} or {Fraction(1)}
    scales = {gauge.scale for gauge in gauges(line)}
    return {machines * speed * scale for machines in range(1, most + 1) for speed in speeds for scale in scales}


def capped(line: Line, goal: Goal, cap: Value) -> Line:
    """The cap is at most the value of some design, so it is within any limit that the line has."""
    origin = Origin.outside_text(line.file, f"the cap on {goal}")
    if goal == "takt":
        if line.takt:  # a wait is counted at the stated takt, as it is under `minimize takt`
            gaps = (wait._replace(value=1 + ceil(wait.value / line.takt.ticks)) for wait in line.waits)
            line = replace(line, gaps=(*line.gaps, *gaps), waits=())
        # A takt must be positive, and under this one only a load of zero fits.
        return replace(line, takt=Takt(Fraction(cap) or Fraction(1, ceil(max(_rates(line))) + 1), origin))
    if goal == "stations":
        return replace(line, max_stations=Limit(int(cap), origin))
    if goal == "machines":
        return replace(line, max_machines=Limit(int(cap), origin))
    return replace(line, caps={**line.caps, goal: int(cap)})
