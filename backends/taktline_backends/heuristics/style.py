"""The choices that differ from one construction to the next."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from taktline_compiler.line import Goal
from taktline_compiler.problem import Problem


class Style(NamedTuple):
    prices: dict[Goal, float]
    """How much each goal counts in a station's price. A station is judged by the work it holds for its price."""
    noise: float = 0.0
    """In stations: how far chance may shift a unit's priority."""
    bulk: float = 1.0
    """How far large units go first."""
    urgency: float = 0.3
    """How much more the most urgent work is worth."""
    patient: bool = False
    """Whether a unit waits for its station in the earlier design."""


def draw_style(problem: Problem, rng: Random, attempt: int, struggling: bool) -> Style:
    """The first attempt has no noise. While there is no design, every other one aims at the line's limits."""
    line = problem.line
    prices: dict[Goal, float] = {}
    weight = 1.0
    for goal in (*line.caps, *line.goals):
        if goal != "takt":
            prices.setdefault(goal, weight)
            weight *= rng.uniform(0.02, 0.5) if attempt else 0.1
    if not prices or (struggling and attempt % 2):
        limits: list[Goal] = ["stations", "machines"] if problem.machines_per_station > 1 else ["stations"]
        prices = {limits[(attempt // 2 + 1) % len(limits)]: 1.0}
    pressure = rng.choice([0.01, 0.1, 0.3, 1.0]) if attempt else 0.2
    prices["stations"] = prices.get("stations", 0.0) + pressure * (1 if "machines" in prices else 0.2)
    patient = "moves" in prices and (prices["moves"] == 1.0 if attempt % 3 == 0 else attempt % 3 == 1)
    if not attempt:
        return Style(prices, patient=patient)
    noise, bulk = rng.choice([0.05, 0.3, 1.0, 3.0]), rng.choice([0.0, 1.0, 3.0, 10.0])
    return Style(prices, noise, bulk, rng.choice([0.0, 0.3, 1.0, 4.0]), patient)
