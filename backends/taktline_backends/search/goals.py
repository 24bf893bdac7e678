"""Takes the goals in order, and shares each one's lanes among the threads."""

from __future__ import annotations

import threading
from itertools import cycle, islice

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.search.lanes import Lane, PriceLane, TaktLane
from taktline_backends.search.question import Question
from taktline_backends.stages import stages
from taktline_backends.threads import run_side_by_side
from taktline_compiler.problem import Problem

_MOST_LANES = 16


def search_goals(problem: Problem, board: Board, settings: Settings) -> None:
    if not problem.count:
        board.offer(())
    while not board.over:
        for stage in stages(problem, board, settings):
            before = board.standing
            question = Question(stage, board, settings)
            if not question.fits_kernel:
                board.notice(f"the line's costs are too large for the search to optimise {stage.goal} exactly")
                return
            _answer(question, settings)
            if before.design is None or board.standing.values[: len(stage.given)] != stage.given:
                break


def _answer(question: Question, settings: Settings) -> None:
    strategies, threads = question.strategies, min(settings.threads, _MOST_LANES)
    kind = TaktLane if question.stage.goal == "takt" else PriceLane
    idle: list[Lane] = [
        kind(question, strategy, settings.seed * _MOST_LANES + number)
        for number, strategy in enumerate(islice(cycle(strategies), max(threads, len(strategies))))
    ]
    lock = threading.Lock()

    def work() -> None:
        while not question.settled:
            with lock:
                lane = min(idle, key=lambda lane: lane.work)
                idle.remove(lane)
            lane.advance()
            with lock:
                idle.append(lane)

    run_side_by_side(question.board, [work] * threads)
