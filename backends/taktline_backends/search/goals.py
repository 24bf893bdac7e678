"""Takes the goals in order, and shares each one's lanes among the threads."""

from __future__ import annotations

import threading
from itertools import cycle, islice

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.search import _kernel as kernel
from taktline_backends.search.lanes import Lane, PriceLane, TaktLane
from taktline_backends.search.question import Question
from taktline_backends.search.translation import untimed_model, with_takt
from taktline_backends.stages import stages
from taktline_backends.threads import Cores, run_side_by_side
from taktline_compiler.problem import Problem

_MOST_LANES = 16
_BEAMS = (kernel.Strategy.forward, kernel.Strategy.backward)


def search_goals(problem: Problem, board: Board, settings: Settings, cores: Cores | None = None) -> None:
    """Returns when the board is over, or with a notice if the line's costs are too large for the kernel."""
    if not problem.count:
        board.offer(())
    beams_only = settings.options.get("general")
    while not board.over:
        for stage in stages(problem, board, settings):
            before = board.standing
            question = Question(stage, board, settings)
            if not question.fits_kernel:
                board.notice(f"the line's costs are too large for the search to optimise {stage.goal} exactly")
                return
            strategies = [each for each in question.strategies if each in _BEAMS or not beams_only]
            _answer(question, strategies, cores or Cores(settings.threads))
            if before.design is None or board.standing.values[: len(stage.given)] != stage.given:
                break


def has_own_search(problem: Problem) -> bool:
    """Whether the line is of a kind for which the kernel has a faster search than its general one."""
    model = untimed_model(problem, dict.fromkeys(problem.line.goals, 1))
    return kernel.has_own_space(with_takt(model, problem, problem.takt))


def _answer(question: Question, strategies: list[kernel.Strategy], cores: Cores) -> None:
    settings = question.settings
    threads = min(settings.threads, _MOST_LANES)
    kind = TaktLane if question.stage.goal == "takt" else PriceLane
    idle: list[Lane] = [
        kind(question, strategy, settings.seed * _MOST_LANES + number)
        for number, strategy in enumerate(islice(cycle(strategies), max(threads, len(strategies))))
    ]
    lock = threading.Lock()

    def work() -> None:
        while not question.settled and cores.take():
            with lock:
                lane = min(idle, key=lambda lane: lane.work)
                idle.remove(lane)
            try:
                lane.advance()
            finally:
                cores.give_back()
            with lock:
                idle.append(lane)

    run_side_by_side(question.board, [work] * threads)
