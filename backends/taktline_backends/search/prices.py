"""Goals as the one linear price that the kernel minimises."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

from taktline_compiler.line import Goal, Value
from taktline_compiler.problem import Problem


class PriceList(NamedTuple):
    """In the order of the kernel's `Prices`. Tools follow `Problem.tools`."""

    station: int
    machine: int
    move: int
    tools: list[int]
    parts: list[int]

    def dearest_design(self, problem: Problem) -> int:
        machine = self.machine + max(self.tools, default=0)
        return problem.count * (self.station + problem.machines_per_station * machine + self.move + sum(self.parts))


def price_list(problem: Problem, weights: Mapping[Goal, int]) -> PriceList:
    """Prices by which a design costs the weighted sum of its goals' values, each in its `unit`."""
    line, weight = problem.line, weights.get
    cost, cost_unit, activation_unit = weight("cost", 0), unit(problem, "cost"), unit(problem, "activation")
    return PriceList(
        weight("stations", 0) + cost * line.station_cost // cost_unit,
        weight("machines", 0) + cost * line.machine_cost // cost_unit,
        weight("moves", 0),
        [cost * tool.cost // cost_unit for tool in problem.tools.values()],
        [weight("activation", 0) * part.activation // activation_unit for part in line.parts] or [0],
    )


def unit(problem: Problem, goal: Goal) -> int:
    """Every value of the goal is a multiple of this, which keeps prices small and rounds bounds up."""
    line = problem.line
    if goal == "cost":
        return gcd(line.station_cost, line.machine_cost, *(tool.cost for tool in line.tools)) or 1
    if goal == "activation":
        return gcd(*(part.activation for part in line.parts)) or 1
    return 1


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
        self.prices = price_list(problem, self.weights)

    def price(self, values: Sequence[Value]) -> int:
        """The price of the leading goals, as many as have values."""
        triples = zip(self._goals, values, self.units, strict=False)
        return sum(self.weights[goal] * (int(value) // unit) for goal, value, unit in triples if goal != "takt")
