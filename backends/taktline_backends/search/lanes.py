"""A lane works on a question with one strategy, in passes of growing width."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

from taktline_backends.search import _kernel as kernel
from taktline_backends.search.question import Question
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem


class Lane:
    def __init__(self, question: Question, strategy: kernel.Strategy, seed: int) -> None:
        self.question, self.strategy, self.seed = question, strategy, seed
        self.width = 1
        self.work = 0

    def advance(self) -> None:
        raise NotImplementedError


class PriceLane(Lane):
    """For a goal that adds up over stations."""

    _engine: kernel.Engine | None = None

    def advance(self) -> None:
        question = self.question
        self._engine = self._engine or question.engine(question.takt, self.strategy, self.seed)
        result = question.run_pass(self._engine, question.takt, self.width, self._cutoff)
        self.width, self.work = result.next_width, self.work + result.work
        given, ranking = question.stage.given, question.ranking
        if given or result.bound < kernel.UNLIMITED:
            bound: Value = (result.bound - ranking.price(given)) * ranking.units[-1]
            question.board.prove(given, bound if question.limit is None else min(bound, question.limit))
        else:
            question.board.prove_infeasible()

    def _cutoff(self) -> int:
        question = self.question
        value = question.value
        return kernel.UNLIMITED if value is None else question.ranking.price((*question.stage.given, value))


class TaktLane(Lane):
    """Bisects the takt, asking each time for any design that keeps the earlier goals' values.

    A takt that a pass can neither reach nor refute is passed over until the passes are wider.
    """

    _undecided: Fraction | None = None
    _engines: dict[Fraction | None, kernel.Engine] | None = None
    _next_width = 2

    def advance(self) -> None:
        question, problem = self.question, self.question.stage.problem
        question.board.prove(question.stage.given, _above(problem, _below(problem, question.bound)))
        found_before = question.value
        takt = question.takt if found_before is None else self._next_takt(found_before)
        engines = self._engines = self._engines or {}
        if len(engines) > 16:
            engines.clear()
        if takt not in engines:
            engines[takt] = question.engine(takt, self.strategy, self.seed + self.width)
        wanted = question.ranking.price(question.stage.given) + 1

        def cutoff() -> int | None:
            value = question.value
            if found_before is None or takt is None:
                return wanted if value is None else None
            return wanted if value is not None and question.bound <= takt < value else None

        result = question.run_pass(engines[takt], takt, self.width, cutoff)
        self.work += result.work
        self._next_width = result.next_width
        if result.bound >= wanted:
            if found_before is None or takt is None:
                question.board.prove_infeasible()
            else:
                question.board.prove(question.stage.given, _above(problem, takt))
        elif question.value is None:
            self.width = result.next_width
        elif cutoff() is not None:
            self._undecided = takt

    def _next_takt(self, best: Value) -> Fraction:
        problem, low = self.question.stage.problem, Fraction(self.question.bound)
        highest = _below(problem, best)
        if self._undecided is not None and self._undecided >= highest:
            self._undecided, self.width = None, self._next_width
        if self._undecided is not None:
            low = max(low, _above(problem, self._undecided))
        middle = _below(problem, _above(problem, (low + highest) / 2))
        return max(Fraction(0), min(highest, max(middle, _above(problem, _below(problem, low)))))


def _above(problem: Problem, takt: Value) -> Fraction:
    """The next value that the goal can have."""
    return min((takt * divisor // 1 + 1) / divisor for divisor in _divisors(problem))


def _below(problem: Problem, takt: Value) -> Fraction:
    return max((-(-takt * divisor // 1) - 1) / divisor for divisor in _divisors(problem))


def _divisors(problem: Problem) -> set[Fraction]:
    """A takt is a whole number of ticks over one of these."""
    scales, speeds = {gauge.scale for gauge in problem.gauges}, {mode.speed for mode in problem.modes}
    return {
        scale * speed * machines
        for scale, speed, machines in product(scales, speeds, range(1, problem.machines_per_station + 1))
    }
