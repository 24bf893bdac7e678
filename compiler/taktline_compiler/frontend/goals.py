"""The names of the goals, and those of a line that states none."""

from __future__ import annotations

from taktline_compiler.line import GOALS, Goal, Line
from taktline_dsl.suggestions import MORE_OUTPUT, did_you_mean, listed

_WORDS_FOR_OUTPUT = ("output", "throughput", "capacity", "rate", "production", "cycle", "cycle_time")


class UnknownGoalError(ValueError):
    def __init__(self, message: str, hint: str) -> None:
        super().__init__(f"{message}; {hint}")
        self.message, self.hint = message, hint


def goal_named(word: str) -> Goal:
    """In any case. The one check for files, flags and the API."""
    name = word.strip().lower()
    for goal in GOALS:
        if goal == name:
            return goal
    hint = MORE_OUTPUT if name in _WORDS_FOR_OUTPUT else did_you_mean(name, GOALS)
    raise UnknownGoalError(f"`{word}` is not a goal", hint or f"the goals are {listed(GOALS)}")


def default_goals(line: Line, has_cost: bool, has_activation: bool) -> tuple[Goal, ...]:
    goals: tuple[Goal, ...]
    if has_cost:
        goals = ("cost",)
    elif line.crew_size > 1:
        goals = ("workers", "stations")
    else:
        goals = ("machines" if line.machines_per_station and line.machines_per_station.value > 1 else "stations",)
    return (*goals, "activation") if has_activation else goals
