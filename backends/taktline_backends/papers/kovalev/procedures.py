"""The two ways of Kovalev et al. through their models: sections 4 and 5."""

from __future__ import annotations

import time
from dataclasses import replace

from taktline_backends.board import Board
from taktline_backends.mip.attempt import Outcome, attempt
from taktline_backends.mip.job import Engine
from taktline_backends.mip.procedures import start, through_the_goals
from taktline_backends.papers.kovalev import HEURISTICS
from taktline_backends.papers.kovalev.bounds import with_paper_bounds
from taktline_backends.protocol import Settings
from taktline_backends.stages import Stage
from taktline_compiler.formulations import Formulate
from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.presolve import tighten
from taktline_compiler.problem import Problem


def two_stage(formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    """Min# has the heuristics' number of stations, and MinAct has that of Min#."""

    def within_best(staged: Problem, budget: Budget) -> tuple[Draft, Goals]:
        return formulate(replace(staged, max_stations=_most_stations(staged, board)), budget)

    _start(problem, board, settings)
    through_the_goals(within_best, problem, board, settings, engine)


def bisect(formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    """MinAct alone, for the middle of each range of station counts that is left."""

    def probe(count: int, seconds: float) -> Outcome:
        deadline = time.monotonic() + seconds
        held = tighten(problem, {"stations": count}) if settings.presolve else replace(problem, max_stations=count)
        if held.contradiction:
            return "infeasible"
        return attempt(Stage("activation", (count,), held, deadline), board, settings, engine, formulate)

    _start(problem, board, settings)
    seconds = settings.options.get("probe-seconds", 0)
    ranges = [(1, problem.max_stations)]
    while not board.over:
        least, most = max(1, int(board.standing.bounds[0])), _most_stations(problem, board)
        ranges = [(max(low, least), min(high, most)) for low, high in ranges if max(low, least) <= min(high, most)]
        if not ranges and (seconds or least > most):
            return
        # With no limit of their own, the probes that ran out of time share what the others left.
        low, high = ranges.pop() if ranges else (least, most)
        middle = (low + high + 1) // 2
        share = board.seconds_left / ((high - low + 1).bit_length() + len(ranges))
        outcome = probe(middle, min(seconds or share, board.seconds_left))
        if outcome == "given up":
            return
        if outcome == "infeasible" and middle == problem.max_stations:
            board.prove_infeasible()
        elif outcome == "infeasible":
            board.prove((), middle + 1)
        ranges += [(middle + 1, high), (low, middle - 1)]


def _start(problem: Problem, board: Board, settings: Settings) -> None:
    """LB1 and LB2, then the heuristics."""
    bounded = with_paper_bounds(problem)
    if bounded.contradiction:
        board.prove_infeasible()
    else:
        board.prove_floors([bounded.bounds[goal] for goal in board.line.goals])
    start(problem, board, settings, HEURISTICS)


def _most_stations(problem: Problem, board: Board) -> int:
    design = board.standing.design
    return problem.max_stations if design is None else min(problem.max_stations, len(design))
