"""Goals in strict order: one stage for each, with the goals before it held at their values."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import NamedTuple

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler.line import Goal, Value
from taktline_compiler.presolve import tighten
from taktline_compiler.problem import Problem

SHARE_OF_OPEN_GOAL = 0.75
"""Of the time left, what an unproven goal may take before the goals after it get their turn."""


class Stage(NamedTuple):
    goal: Goal
    given: tuple[Value, ...]
    """The values of the goals before it, which a backend must hold as upper limits. Post bounds under this key."""
    problem: Problem
    """Tightened by `given` and by the best design's value of the goal."""
    deadline: float

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())


def stages(problem: Problem, board: Board, settings: Settings) -> Iterator[Stage]:
    """The goals that are still open, in order. A stage that starts with no design may use all the time."""
    goals = problem.line.goals
    for index, goal in enumerate(goals):
        values = board.standing.values
        if board.over or (index and not values):
            return
        given, staged = values[:index], problem
        if values and board.standing.bounds[index] >= values[index]:
            continue
        if values and settings.presolve:
            staged = tighten(problem, dict(zip(goals[: index + 1], values, strict=False)))
            board.prove(given, staged.bounds.get(goal, 0))
            if board.standing.bounds[index] >= board.standing.values[index]:
                continue
        share = SHARE_OF_OPEN_GOAL if values and index + 1 < len(goals) else 1.0
        yield Stage(goal, given, staged, time.monotonic() + share * board.seconds_left)
