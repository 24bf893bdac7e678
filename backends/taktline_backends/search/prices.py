"""Goals as the one price that the kernel minimises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import gcd

from taktline_backends.search import _kernel as kernel
from taktline_compiler.line import Goal, Value
from taktline_compiler.primitives import Charge
from taktline_compiler.problem import Problem

_STOCKED = {"touching machines": "set"}


class Inventory:
    """Numbers the things that some goals charge for, or that the line limits, as the kernel knows them."""

    def __init__(self, problem: Problem, goals: Iterable[Goal]) -> None:
        self._problem = problem
        terms = [term for goal in goals for term in problem.charges[goal]]
        self._tools = {tool: index for index, tool in enumerate(problem.tools)}
        self.sets = [each for family in problem.families for each in family.sets]
        limited = set(self.sets)
        self.sets += dict.fromkeys(t.item for t in terms if t.tally == "touching machines" and t.item not in limited)
        self._sets = {operations: index for index, operations in enumerate(self.sets)}
        self._allowances = [term for term in terms if term.free and self._item(term) is not None]
        self._scarce = [(index, mode.most) for index, mode in enumerate(problem.modes) if mode.most is not None]

    def stocks(self) -> list[kernel.Stock]:
        return [
            *(
                kernel.Stock(
                    kernel.Stocked[_STOCKED.get(term.tally, term.tally)], self._item(term) or 0, term.free, False
                )
                for term in self._allowances
            ),
            *(kernel.Stock(kernel.Stocked.mode, mode, most, True) for mode, most in self._scarce),
        ]

    def prices(self, weights: Mapping[Goal, int]) -> kernel.Prices:
        """Prices by which a design costs the weighted sum of its goals' values, each in its `unit`."""
        problem, linear = self._problem, Counter[tuple[str, int | None]]()
        rebates = [0] * (len(self._allowances) + len(self._scarce))
        for goal, weight in weights.items():
            each = unit(problem, goal)
            for term in problem.charges[goal]:
                linear[term.tally, self._item(term)] += weight * term.price // each
            for index, term in enumerate(self._allowances):
                rebates[index] += weight * term.price // each * (term in problem.charges[goal])

        alone = problem.workers_per_station == 1

        def listed(tally: str, count: int) -> list[int]:
            return [linear[tally, index] for index in range(count)]

        return kernel.Prices(
            linear["stations", 0],
            linear["machines", 0] + linear["workers", 0] * alone,
            linear["workers", 0] * (not alone),
            weights.get("moves", 0),
            weights.get("reassignments", 0),
            listed("tool", len(self._tools)),
            listed("touching stations", len(problem.needs)),
            listed("mode", len(problem.modes)),
            listed("touching machines", len(self.sets)),
            rebates,
        )

    def _item(self, term: Charge) -> int | None:
        """None for a tool that the passes dropped."""
        if term.tally == "touching stations":
            return self._problem.needs.index(term.item)
        return {"tool": self._tools, "touching machines": self._sets}.get(term.tally, {term.item: term.item}).get(
            term.item
        )


def unit(problem: Problem, goal: Goal) -> int:
    """Every value of the goal is a multiple of this, which keeps prices small and rounds bounds up."""
    return gcd(*(term.price for term in problem.charges[goal])) or 1


def dearest_design(problem: Problem, weights: Mapping[Goal, int]) -> int:
    """No design is priced higher: each operation may bring a station, a tool and every other charge."""
    total = 0
    for goal, weight in weights.items():
        terms = problem.charges[goal]
        once = sum(term.price for term in terms if term.tally.endswith("stations"))
        chosen = sum(max((t.price for t in terms if t.tally == tally), default=0) for tally in ("tool", "mode"))
        each = chosen + sum(term.price for term in terms if term.tally.endswith(("machines", "workers")))
        total += weight * ((once + problem.machines_per_station * each) // unit(problem, goal) + (not terms))
    return problem.count * total


class Ranking:
    """Weights under which a design priced below the best one is better on the leading goals, taken in order."""

    def __init__(self, problem: Problem, goals: Sequence[Goal], best: Sequence[Value]) -> None:
        self._goals = goals
        self.units = [unit(problem, goal) for goal in goals]
        self.weights: dict[Goal, int] = {}
        weight = 1
        for index, goal in reversed(list(enumerate(goals))):
            if goal != "takt":
                self.weights[goal] = weight
                weight *= int(best[index]) // self.units[index] + 1 if best else 1

    def price(self, values: Sequence[Value]) -> int:
        """The price of the leading goals, as many as have values."""
        triples = zip(self._goals, values, self.units, strict=False)
        return sum(self.weights[goal] * (int(value) // unit) for goal, value, unit in triples if goal != "takt")
