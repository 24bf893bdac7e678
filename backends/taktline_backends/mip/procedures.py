"""How the MIP methods go through a line's goals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from taktline_backends.board import Board
from taktline_backends.heuristics import warm_start
from taktline_backends.mip.attempt import Outcome, attempt
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Method, Settings
from taktline_backends.stages import Stage, stages
from taktline_compiler.formulations import Formulate, listing, outline
from taktline_compiler.problem import Problem

_SHARE_OF_A_RELAXATION = 0.75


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


def solve_relaxations_first(
    formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine
) -> None:
    start(problem, board, settings, ())
    through_the_goals(formulate, problem, board, settings, engine, _relaxations)


def _relaxations(stage: Stage) -> Iterator[Formulate]:
    """The order of steps makes a model large and weak, and often these settle a goal without it."""
    if listing.suits(stage.problem, stage.problem.line.goals[: len(stage.given) + 1]):
        yield listing.formulate
    if outline.suits(stage.problem):
        yield outline.formulate


def through_the_goals(
    formulate: Formulate,
    problem: Problem,
    board: Board,
    settings: Settings,
    engine: Engine,
    relaxations: Callable[[Stage], Iterable[Formulate]] = lambda stage: (),
) -> None:
    """If the last goal ends early while one before it is open, the time that is left goes back to that one."""
    outcome: Outcome = "settled"
    while outcome == "settled" and not board.over:
        for stage in stages(problem, board, settings):
            for relaxation in relaxations(stage):
                brief = stage._replace(deadline=stage.deadline - (1 - _SHARE_OF_A_RELAXATION) * stage.seconds_left)
                outcome = attempt(brief, board, settings, engine, relaxation, relaxed=True)
                if outcome in ("settled", "infeasible"):
                    break
            else:
                outcome = attempt(stage, board, settings, engine, formulate)
            if outcome == "infeasible":
                board.prove_infeasible()
            elif outcome == "given up":
                return
