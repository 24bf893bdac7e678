"""A lane works on a question with one strategy, in passes of growing width."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

from taktline_backends.search import _kernel as kernel
from taktline_backends.search.question import PassResult, Question
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem

_MOST_ENGINES = 4
_LEAST_GROWN_STEP = Fraction(1, 1000)
"""Of the takt. With fine ticks, smaller steps would crawl."""
_SHARE_FOR_THE_BOUND = 0.25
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
    shrinks when one does not. The passes widen when the takt just below the best design's stays open.
    """

    def __init__(self, question: Question, strategy: kernel.Strategy, seed: int) -> None:
        super().__init__(question, strategy, seed)
        self._engines: dict[Fraction | None, kernel.Engine] = {}
        self._takts = _Takts(question.stage.problem)
        self._steps: dict[bool, Fraction] = {}
        self._is_lowering = True
        self._work_on_bound = 0

    def advance(self) -> None:
        question, takts = self.question, self._takts
        question.board.prove(question.stage.given, takts.above(takts.below(question.bound)))
        if (best := question.value) is None:
            result, _ = self._ask(question.takt, self.width, is_first=True)
            if result.exhausted and question.value is None:
                question.board.prove_infeasible()
            self.width = result.next_width if question.value is None else self.width
            return
        low, high, lowering = Fraction(question.bound), takts.below(best), self._is_lowering
        step = min(self._steps.get(lowering, high), (high - low) / 2)
        takt = takts.below(takts.above(high - step if lowering else low + step))
        takt = high if lowering and step < 3 * (high - takts.below(high)) else max(Fraction(0), low, takt)
        result, is_decided = self._ask(takt, self.width if lowering else -(-self.width // 4))
        grown = max(2 * step, takts.above(takt) - takt, takt * _LEAST_GROWN_STEP)
        self._steps[lowering] = grown if is_decided else step / (4 if lowering else 2)
        self._work_on_bound += result.work * (not lowering)
        may_probe = low < high and self._work_on_bound <= _SHARE_FOR_THE_BOUND * self.work
        if lowering and not is_decided and takt == high:
            self.width, self._is_lowering = result.next_width, not may_probe
        elif not lowering and (not may_probe or (not is_decided and takt == low)):
            self._is_lowering = True

    def _ask(self, takt: Fraction | None, width: int, is_first: bool = False) -> tuple[PassResult, bool]:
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

        result = question.run_pass(engine, takt, width, cutoff)
        self.work += result.work
        is_refuted = result.bound >= wanted
        if is_refuted and not is_first and takt is not None:
            question.board.prove(question.stage.given, self._takts.above(takt))
        return result._replace(exhausted=is_refuted), cutoff() is None


class _Takts:
    """The values that the goal can have: whole numbers of ticks over a gauge's scale, a speed and some machines."""

    def __init__(self, problem: Problem) -> None:
        scales, speeds = {gauge.scale for gauge in problem.gauges}, {mode.speed for mode in problem.modes}
        # What fewer machines can have, a multiple of them can have too.
        machines = range(problem.machines_per_station // 2 + 1, problem.machines_per_station + 1)
        self._divisors = {scale * speed * count for scale, speed, count in product(scales, speeds, machines)}

    def above(self, takt: Value) -> Fraction:
        return min((takt * divisor // 1 + 1) / divisor for divisor in self._divisors)

    def below(self, takt: Value) -> Fraction:
        return max((-(-takt * divisor // 1) - 1) / divisor for divisor in self._divisors)
