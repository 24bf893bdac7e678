"""The choices that differ from one construction to the next."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from taktline_compiler.line import Goal
from taktline_compiler.problem import Problem

_RETREATS = 6
_LOCAL_TRAPS = {"distance", "domain", "mode"}
"""With these, a dead end may come from the last few stations, which on a long line are worth a second try."""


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
    loyalty: float = 1.0
    """How many times more a unit is worth in that station."""
    spill: float = 0.0
    """If not 0, stations are matched with the earlier ones, and one is inserted once so much work is left behind."""
    aptitude: float = 1.0
    """How far a mode takes first what it does quickly."""
    thrift: float = 1.0
    """How far a unit that brings a new tool, or a wait, lets others go first."""
    caution: float = 1.3
    whim: float = 0.0
    """How far chance may raise a station's price."""
    retreats: int = 0
    """How often a dead end takes back some stations."""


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
    staying = max(prices.get("moves", 0.0), prices.get("reassignments", 0.0))
    style = Style(
        prices,
        patient=bool(staying) and (staying == 1.0 if attempt % 3 == 0 else attempt % 3 == 1),
        loyalty=1 + 4 * staying,
        spill=0.3 * (prices.get("reassignments", 0.0) > prices.get("moves", 0.0)),
        retreats=min(_RETREATS, problem.count // 8) if struggling and problem.kinds & _LOCAL_TRAPS else 0,
    )
    if not attempt:
        return style

    terms = (term for goal in prices for term in problem.charges[goal])
    has_friction = problem.kinds & {"family", "crew"} or any(term.tally == "touching machines" for term in terms)

    def pick(applies: object, *choices: float) -> float:
        return rng.choice(choices) if applies else choices[0]

    return style._replace(
        noise=rng.choice([0.05, 0.3, 1.0, 3.0]),
        bulk=rng.choice([0.0, 1.0, 3.0, 10.0]),
        urgency=rng.choice([0.0, 0.3, 1.0, 4.0]),
        spill=pick(style.spill, style.spill, 0.001, 0.6, 30.0),
        aptitude=pick("mode" in problem.kinds, 0.3, 1.0, 3.0, 10.0),
        thrift=pick(has_friction, 0.1, 1.0, 3.0, 10.0),
        caution=pick(problem.distances, 1.0, 1.3, 2.0),
        whim=pick(struggling and attempt > 2, 0.0, 0.3, 10.0),
    )
