"""The questions that an explanation asks about changed copies of a line.

Effort is counted in the search's own steps, on one thread, so neither the clock nor the machine changes an answer.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from taktline.conflicts.counts import shortage
from taktline_backends.board import Board, Standing
from taktline_backends.protocol import Settings
from taktline_backends.registry import find_backend
from taktline_backends.runner import run
from taktline_backends.search import has_kernel
from taktline_compiler.design import Design
from taktline_compiler.line import Goal, Line, Value
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Contradiction
from taktline_compiler.verifier import violations

SECOND = 50_000_000
"""The effort that takes about a second."""
_TO_COMPILE_AN_OPERATION = SECOND // 5000
_DESIGNS_KEPT = 6


def contradiction_in(line: Line) -> Contradiction | None:
    """What is found without a search; with figures, if a count shows it."""
    problem = lower(replace(line, goals=("stations",)))
    return shortage(problem) or presolve(problem).contradiction


def compiled_bound(line: Line, goal: Goal) -> Value:
    return presolve(lower(replace(line, goals=(goal,)))).bounds.get(goal, 0)


class Oracle:
    """Raises `TimeoutError` when asked after the deadline."""

    def __init__(self, line: Line, settings: Settings, deadline: float) -> None:
        self._settings, self._deadline = Settings(memory_bytes=settings.memory_bytes), deadline
        self._designs: deque[tuple[int, Design]] = deque(maxlen=_DESIGNS_KEPT)
        """Each with the number of tools that its line had. One often answers a later question too."""
        self._spent, self._to_compile = 0, _TO_COMPILE_AN_OPERATION * (10 + len(line.operations))

    def budget(self, effort: int) -> Callable[[], bool]:
        """Tells whether some of that effort, counted from now, is left. A large line gets more, to compile it."""
        end = self._spent + effort + 40 * self._to_compile
        return lambda: self._spent < end

    def contradiction(self, line: Line) -> Contradiction | None:
        self._begin()
        return contradiction_in(line)

    def has_design(self, line: Line, effort: int) -> bool | None:
        """None if that effort does not tell. With no effort there is no search."""
        if any(tools <= len(line.tools) and not violations(line, design) for tools, design in self._designs):
            self._begin()
            return True
        if not effort:
            return False if self.contradiction(line) else None
        standing = self.least(line, "stations", effort, first_design=True)
        if standing.design is not None:
            self._designs.appendleft((len(line.tools), standing.design))
        return None if standing.status == "unknown" else standing.design is not None

    def least(self, line: Line, goal: Goal, effort: int, first_design: bool = False) -> Standing:
        self._begin()
        # Without the native search no steps are counted, and the clock must do.
        deadline = self._deadline if has_kernel() else min(self._deadline, time.monotonic() + 5 * effort / SECOND)
        board, auto = Board(replace(line, goals=(goal,)), deadline), find_backend("auto")
        assert auto is not None

        def stop_at_enough() -> None:
            if not board.over and (board.work >= effort or (first_design and board.standing.design is not None)):
                board.stop()

        board.listen(stop_at_enough)
        try:
            if shortage(lower(board.line)):
                board.prove_infeasible()
            elif not auto.methods[0].obstacle(board.line):
                run(auto.methods[0], board, self._settings)
        finally:
            board.stop()
        self._spent += board.work or effort * (board.standing.status == "unknown")
        return board.standing

    def _begin(self) -> None:
        if time.monotonic() >= self._deadline:
            raise TimeoutError
        self._spent += self._to_compile
