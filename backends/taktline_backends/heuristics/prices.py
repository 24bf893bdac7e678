"""What a station costs in a construction: the goals' charges, blended into one number."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping

from taktline_compiler.drafts import Draft
from taktline_compiler.line import Goal
from taktline_compiler.primitives import Charge, Tally
from taktline_compiler.problem import Problem

_FREE_SHARE = 0.02
"""Of its price, what a thing within its allowance counts, so that allowances are not squandered."""


class Prices:
    def __init__(self, problem: Problem, weights: Mapping[Goal, float]) -> None:
        """A usual station costs about its weight in each goal."""
        self.by_tally: defaultdict[Tally, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
        self._allowances: list[tuple[Charge, float]] = []
        self._used: Counter[tuple[Tally, int]] = Counter()
        for goal, weight in weights.items():
            terms = problem.charges[goal]
            choices: Counter[Tally] = Counter(term.tally for term in terms if term.tally != "touching stations")
            usual = sum(term.price / (choices[term.tally] or 1) for term in terms)
            for term in terms:
                price = weight * term.price / usual
                self.by_tally[term.tally][term.item] += price * _FREE_SHARE if term.free else price
                if term.free:
                    self._allowances.append((term, price * (1 - _FREE_SHARE)))
        self.tools = self.by_tally["tool"]
        self._modes, self._values = self.by_tally["mode"], self.by_tally["touching machines"]
        self._parts = self.by_tally["touching stations"]
        self._refresh()

    def _refresh(self) -> None:
        self.station, self.machine = self.by_tally["stations"][0], self.by_tally["machines"][0]
        self._worker = self.by_tally["workers"][0]

    def of(self, draft: Draft, machines: int) -> float:
        price, each = self.station, self.machine + self._modes[draft.pace.mode] + self._worker * draft.workers
        if draft.tools:
            each += sum([self.tools[step.tool or 0] for step in draft.steps])
        if self._values:
            each += sum([amount for operations, amount in self._values.items() if operations & draft.held])
        if self._parts:
            price += sum([amount for operations, amount in self._parts.items() if operations & draft.held])
        return price + machines * each

    def pay(self, draft: Draft, machines: int) -> None:
        """Count a finished station against the allowances. What has none left takes its full price."""
        if not self._allowances:
            return
        self._used.update({("stations", 0): 1, ("machines", 0): machines, ("mode", draft.pace.mode): machines})
        self._used.update(("tool", step.tool) for step in draft.steps * machines if step.tool is not None)
        self._used.update({("touching machines", each): machines for each in self._values if each & draft.held})
        for term, rest in list(self._allowances):
            if self._used[term.tally, term.item] >= term.free:
                self._allowances.remove((term, rest))
                self.by_tally[term.tally][term.item] += rest
        self._refresh()
