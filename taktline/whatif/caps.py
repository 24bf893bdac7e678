"""Upper limits on a goal, for trade-off curves."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil

from taktline_compiler.line import Goal, Limit, Takt, Value
from taktline_compiler.line import Line as Model
from taktline_dsl.source import Origin

CAPPED_BY_PREFERENCE: tuple[Goal, ...] = ("takt", "stations", "machines", "moves", "activation", "cost")
"""The first three are limits of the line itself, which the passes and every method already exploit."""


def just_below(model: Model, goal: Goal, value: Value) -> Value:
    """The largest value that the goal can take below `value`; a takt is whole ticks over a number of machines."""
    most = model.machines_per_station.value if goal == "takt" and model.machines_per_station else 1
    return max(Fraction(ceil(value * machines) - 1, machines) for machines in range(1, most + 1))


def capped(model: Model, goal: Goal, cap: Value) -> Model:
    """The cap is at most the value of some design, so it is within any limit that the line has."""
    origin = Origin.outside_text(model.file, f"the cap on {goal}")
    if goal == "takt":
        most = model.machines_per_station.value if model.machines_per_station else 1
        # A takt must be positive, and under this one only a load of zero fits.
        return replace(model, takt=Takt(Fraction(cap) or Fraction(1, most + 1), origin))
    if goal == "stations":
        return replace(model, max_stations=Limit(int(cap), origin))
    if goal == "machines":
        return replace(model, max_machines=Limit(int(cap), origin))
    return replace(model, caps={**model.caps, goal: int(cap)})
