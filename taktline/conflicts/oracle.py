"""The questions that an explanation asks about changed copies of a line."""

from __future__ import annotations

import time
from dataclasses import replace

from taktline_backends.board import Board, Standing
from taktline_backends.protocol import Settings
from taktline_backends.registry import find_backend
from taktline_backends.runner import run
from taktline_compiler.line import Goal, Line, Value
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Contradiction


def share_of_time(deadline: float, share: float, most: float = float("inf")) -> float:
    """The moment at which that share of the time left, or `most` seconds, will have passed."""
    now = time.monotonic()
    return now + min(most, share * (deadline - now))


def contradiction_in(line: Line) -> Contradiction | None:
    """What the compiler alone finds."""
    return presolve(lower(replace(line, goals=("stations",)))).contradiction


def compiled_bound(line: Line, goal: Goal) -> Value:
    return presolve(lower(replace(line, goals=(goal,)))).bounds.get(goal, 0)


def has_design(line: Line, settings: Settings, deadline: float) -> bool | None:
    """None if time ran out."""
    board = Board(replace(line, goals=("stations",)), deadline)

    def stop_at_first_design() -> None:
        if board.standing.design is not None and not board.over:
            board.stop()

    board.listen(stop_at_first_design)
    standing = _solve(board, settings)
    return None if standing.status == "unknown" else standing.design is not None


def least(line: Line, goal: Goal, settings: Settings, deadline: float) -> Standing:
    return _solve(Board(replace(line, goals=(goal,)), deadline), settings)


def _solve(board: Board, settings: Settings) -> Standing:
    auto = find_backend("auto")
    assert auto is not None
    try:
        if not board.over:
            run(auto.methods[0], board, settings._replace(presolve=True, warm_start=True, options={}))
    finally:
        board.stop()
    return board.standing
