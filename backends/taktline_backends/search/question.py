"""One stage, put to the kernel: the link between its passes and the board."""

from __future__ import annotations

import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.search import _kernel as kernel
from taktline_backends.search.prices import Ranking, dearest_design
from taktline_backends.search.translation import design_from, untimed_model, with_takt
from taktline_backends.stages import Stage
from taktline_compiler.line import Goal, Value
from taktline_compiler.problem import Problem

_RESERVED_BYTES = 100 << 20
"""For Python, the line and the kernel's tables."""
_RESERVED_BYTES_PER_PAIR = 4
_LEAST_BYTES = 1 << 20
_WORK_OF_A_SHORT_PASS = 10_000_000
"""Widening fast repeats less work before a proof; widening slowly loses less when the time limit ends a pass."""


class PassResult(NamedTuple):
    bound: int
    """No design is priced below this."""
    exhausted: bool
    """Whether no design is priced below the cutoff."""
    work: int
    next_width: int


class Question:
    def __init__(self, stage: Stage, board: Board, settings: Settings) -> None:
        self.stage, self.board, self.settings = stage, board, settings
        problem, standing, index = stage.problem, board.standing, len(stage.given)
        goals = problem.line.goals[: index + 1]
        self.ranking = Ranking(problem, goals, standing.values and (*stage.given, standing.values[index]))
        self.takt = problem.takt
        if "takt" in goals[:-1]:
            self.takt = Fraction(stage.given[goals.index("takt")])
        self._waits_for_first_design = standing.design is None and len(problem.line.goals) > 1
        self.fits_kernel = dearest_design(problem, self.ranking.weights) < kernel.UNLIMITED
        if not self.fits_kernel:
            return
        self._model = model = untimed_model(problem, self.ranking.weights)
        # Of the board's bounds only the first holds for every design, and only the last goal must get strictly better.
        least = dict(problem.bounds)
        if not _may_rest_on_fillers(problem, goals[0]):
            least[goals[0]] = standing.bounds[0]
        model.least_stations, model.least_machines = int(least.get("stations", 0)), int(least.get("machines", 0))
        self.limit: Value | None = standing.values[index] if index else None
        if self.limit is not None and stage.goal == "stations":
            model.max_stations = min(model.max_stations, int(self.limit) - 1)
        if self.limit is not None and stage.goal == "machines":
            model.max_machines = min(model.max_machines, int(self.limit) - 1)

    @property
    def strategies(self) -> list[kernel.Strategy]:
        # The takt goal is searched under many takts, even on a line that states none.
        takt = Fraction(1) if self.stage.goal == "takt" else self.takt
        return kernel.strategies_for(with_takt(self._model, self.stage.problem, takt))

    @property
    def value(self) -> Value | None:
        """The best design's value of the goal."""
        values = self.board.standing.values
        return values[len(self.stage.given)] if values else None

    @property
    def bound(self) -> Value:
        return self.board.standing.bounds[len(self.stage.given)]

    @property
    def settled(self) -> bool:
        """Whether the stage is answered, out of time, or overtaken by a design that is better on an earlier goal."""
        standing, index = self.board.standing, len(self.stage.given)
        if self.board.over or time.monotonic() >= self.stage.deadline:
            return True
        if standing.design is None:
            return False
        overtaken = self._waits_for_first_design or standing.values[:index] != self.stage.given
        return overtaken or standing.bounds[index] >= standing.values[index]

    def engine(self, takt: Fraction | None, strategy: kernel.Strategy, seed: int) -> kernel.Engine:
        model = with_takt(self._model, self.stage.problem, takt)
        return kernel.make_engine(model, strategy, seed % 2**64, bool(self.settings.options.get("general")))

    def run_pass(
        self, engine: kernel.Engine, takt: Fraction | None, width: int, cutoff: Callable[[], int | None]
    ) -> PassResult:
        """`cutoff` is asked again whenever the board changes; none means that the pass is no longer of use."""

        def post(found: list[list[kernel.Step]]) -> None:
            self.board.offer(design_from(self.stage.problem, takt, found))

        def follow_board() -> None:
            if self.settled or (price := cutoff()) is None:
                control.stop()
            else:
                control.lower_cutoff(price)

        control = kernel.Control(self.stage.seconds_left, post)
        leave = self.board.listen(follow_board)
        try:
            follow_board()
            outcome = engine.run(width, self._bytes_per_thread(), control)
        finally:
            leave()
        self.board.spend(outcome.work + 1)
        exhausted = outcome.bound >= control.cutoff
        if outcome.out_of_memory and not exhausted:
            self.board.notice("the search reached its memory limit, and went on as a heuristic")
        growth = 1 if outcome.out_of_memory else 4 if outcome.work < _WORK_OF_A_SHORT_PASS else 2
        next_width = min(growth * width, 1 << 30)
        return PassResult(min(outcome.bound, control.cutoff), exhausted, outcome.work + 1, next_width)

    def _bytes_per_thread(self) -> int:
        reserved = _RESERVED_BYTES + _RESERVED_BYTES_PER_PAIR * self.stage.problem.count**2
        return max(_LEAST_BYTES, int(0.85 * (self.settings.memory_bytes - reserved)) // self.settings.threads)


def _may_rest_on_fillers(problem: Problem, goal: Goal) -> bool:
    """Whether a proven bound may hold only because no station is empty.

    The search passes through designs with empty stations, and a state that stands in for another may have fewer
    machines, or fewer stations unless they are numbered. Such a bound would overrate it.
    """
    has_gaps = any(least > 0 for _, _, least, _ in problem.distances)
    if "domain" in problem.kinds:
        return goal == "machines" and problem.machines_per_station > 1
    return has_gaps
