"""How the MIP methods go through a line's goals."""

from __future__ import annotations

from collections.abc import Iterable

from taktline_backends.board import Board
from taktline_backends.heuristics import warm_start
from taktline_backends.mip.attempt import Outcome, attempt
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Method, Settings
from taktline_backends.stages import stages
from taktline_compiler.formulations import Formulate
from taktline_compiler.problem import Problem


def solve(
    formulate: Formulate,
    problem: Problem,
    board: Board,
    settings: Settings,
    engine: Engine,
    heuristics: Iterable[Method] = (),
) -> None:
    start(problem, board, settings, heuristics)
    through_the_goals(formulate, problem, board, settings, engine)


def start(problem: Problem, board: Board, settings: Settings, heuristics: Iterable[Method]) -> None:
    """The construction's design, and those of a paper's own heuristics."""
    if settings.warm_start:
        warm_start(problem, board, settings)
        for method in heuristics:
            if not board.over:
                method.solve(problem, board, settings._replace(options=method.defaults | dict(settings.options)))


def through_the_goals(formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    """If the last goal ends early while one before it is open, the time that is left goes back to that one."""
    outcome: Outcome = "settled"
    while outcome == "settled" and not board.over:
        for stage in stages(problem, board, settings):
            outcome = attempt(stage, board, settings, engine, formulate)
            if outcome == "infeasible":
                board.prove_infeasible()
            elif outcome == "given up":
                return
