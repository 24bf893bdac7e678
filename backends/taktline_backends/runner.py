"""Runs one method on one line."""

from __future__ import annotations

from taktline_backends.board import Board
from taktline_backends.protocol import Method, Settings
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Problem


def run(method: Method, board: Board, settings: Settings, lowered: Problem | None = None) -> Problem:
    """Compile the board's line and solve it; the answer is on the board. Returns the compiled problem."""
    problem = lowered or lower(board.line)
    problem = presolve(problem) if settings.presolve else problem
    if problem.contradiction:
        board.prove_infeasible()
        return problem
    board.prove_floors([problem.bounds.get(goal, 0) for goal in board.line.goals])
    options = method.defaults | dict(settings.options)
    if not board.over:
        method.solve(problem, board, settings._replace(options=options))
    return problem
