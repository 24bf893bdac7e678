"""How the MIP methods go through a line's goals."""

from __future__ import annotations

import time
from dataclasses import replace

from taktline_backends import heuristics
from taktline_backends.board import Board
from taktline_backends.mip.attempt import Outcome, attempt
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Settings
from taktline_backends.stages import Stage, stages
from taktline_compiler.formulations import Formulate, formulation
from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.passes.bounds import bound_goals
from taktline_compiler.presolve import tighten
from taktline_compiler.problem import Problem

_KOVALEV_STARTS = tuple(method.name for method in heuristics.FILLS)
_PAPER_STARTS = {"two-stage": _KOVALEV_STARTS, "bisect": _KOVALEV_STARTS, "partition": ("greedy", "random-greedy")}


def solve(name: str, problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    if name in ("two-stage", "bisect"):
        _post_lb1_and_lb2(problem, board)
    if settings.warm_start:
        heuristics.warm_start(problem, board, settings)
        for method in heuristics.BACKEND.methods:
            if method.name in _PAPER_STARTS.get(name, ()) and not board.over:
                options = {option.name: option.default for option in method.options} | dict(settings.options)
                method.solve(problem, board, settings._replace(options=options))
    if name == "two-stage":
        _two_stage(problem, board, settings, engine)
    elif name == "bisect":
        _bisect(problem, board, settings, engine)
    else:
        _through_the_goals(formulation(name), problem, board, settings, engine)


def _two_stage(problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    """Kovalev et al., section 4: Min# has the heuristics' number of stations, and MinAct has that of Min#."""

    def formulate(staged: Problem, budget: Budget) -> tuple[Draft, Goals]:
        return formulation("two-stage")(replace(staged, max_stations=_most_stations(staged, board)), budget)

    _through_the_goals(formulate, problem, board, settings, engine)


def _bisect(problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    """Kovalev et al., section 5: MinAct alone, for the middle of each range of station counts that is left."""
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
        outcome = _probe(problem, middle, min(seconds or share, board.seconds_left), board, settings, engine)
        if outcome == "given up":
            return
        if outcome == "infeasible" and middle == problem.max_stations:
            board.prove_infeasible()
        elif outcome == "infeasible":
            board.prove((), middle + 1)
        ranges += [(middle + 1, high), (low, middle - 1)]


def _probe(
    problem: Problem, stations: int, seconds: float, board: Board, settings: Settings, engine: Engine
) -> Outcome:
    deadline = time.monotonic() + seconds
    probed = tighten(problem, {"stations": stations}) if settings.presolve else replace(problem, max_stations=stations)
    if probed.contradiction:
        return "infeasible"
    return attempt(
        Stage("activation", (stations,), probed, deadline), board, settings, engine, formulation("two-stage")
    )


def _post_lb1_and_lb2(problem: Problem, board: Board) -> None:
    bounded = bound_goals(problem)
    if bounded.contradiction:
        board.prove_infeasible()
    else:
        board.prove_floors([bounded.bounds[goal] for goal in board.line.goals])


def _most_stations(problem: Problem, board: Board) -> int:
    design = board.standing.design
    return problem.max_stations if design is None else min(problem.max_stations, len(design))


def _through_the_goals(
    formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine
) -> None:
    """If the last goal ends early while one before it is open, the time that is left goes back to that one."""
    outcome: Outcome = "settled"
    while outcome == "settled" and not board.over:
        for stage in stages(problem, board, settings):
            outcome = attempt(stage, board, settings, engine, formulate)
            if outcome == "infeasible":
                board.prove_infeasible()
            elif outcome == "given up":
                return
