"""A lane works on a question with one strategy, in passes of growing width."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

from taktline_backends.search import _kernel as kernel
from taktline_backends.search.question import PassResult, Question
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem

_MOST_ENGINES = 4
_SHARE_FOR_THE_BOUND = 0.2
"""A proof comes from the takt just below the best design's, so a lane spends little on raising the bound."""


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
    """Closes in on the takt from both sides, asking each time for any design that keeps the earlier goals' values.

    From the best design it steps down, and from the bound it steps up. A step doubles while its passes decide, and
    shrinks when one does not. The passes widen once both sides are stuck.
    """

    def __init__(self, question: Question, strategy: kernel.Strategy, seed: int) -> None:
        super().__init__(question, strategy, seed)
        self._engines: dict[Fraction | None, kernel.Engine] = {}
        self._steps: dict[bool, Fraction] = {}
        self._is_lowering = True
        self._work_on_bound = 0

    def advance(self) -> None:
        question, problem = self.question, self.question.stage.problem
        question.board.prove(question.stage.given, _above(problem, _below(problem, question.bound)))
        if (best := question.value) is None:
            result, _ = self._ask(question.takt, is_first=True)
            if result.exhausted and question.value is None:
                question.board.prove_infeasible()
            self.width = result.next_width if question.value is None else self.width
            return
        low, high, lowering = Fraction(question.bound), _below(problem, best), self._is_lowering
        step = min(self._steps.get(lowering, high), (high - low) / 2)
        takt = _below(problem, _above(problem, high - step if lowering else low + step))
        takt = high if lowering and step < 3 * (high - _below(problem, high)) else max(Fraction(0), low, takt)
        result, is_decided = self._ask(takt, is_first=False)
        self._work_on_bound += result.work * (not lowering)
        self._steps[lowering] = (
            max(2 * step, _above(problem, takt) - takt) if is_decided else step / (4 if lowering else 3)
        )
        if is_decided or (lowering and takt < high):
            return
        self._is_lowering = not lowering or low >= high or self._work_on_bound > _SHARE_FOR_THE_BOUND * self.work
        self.width = result.next_width if self._is_lowering else self.width

    def _ask(self, takt: Fraction | None, is_first: bool) -> tuple[PassResult, bool]:
        """Also returns whether the takt is decided by now, here or in another lane."""
        question = self.question
        if len(self._engines) > _MOST_ENGINES:
            del self._engines[next(iter(self._engines))]
        engine = self._engines.pop(takt, None) or question.engine(takt, self.strategy, self.seed + self.width)
        self._engines[takt] = engine
        wanted = question.ranking.price(question.stage.given) + 1

        def cutoff() -> int | None:
            value = question.value
            if is_first or takt is None:
                return wanted if value is None else None
            return wanted if value is not None and question.bound <= takt < value else None

        result = question.run_pass(engine, takt, self.width, cutoff)
        self.work += result.work
        is_refuted = result.bound >= wanted
        if is_refuted and not is_first and takt is not None:
            question.board.prove(question.stage.given, _above(question.stage.problem, takt))
        return result._replace(exhausted=is_refuted), cutoff() is None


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
