"""Each goal as a linear sum, to minimise or to hold within a limit."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple

from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.linear import Terms, merge, total
from taktline_compiler.formulations.stations import limit_loads
from taktline_compiler.formulations.tallies import priced
from taktline_compiler.line import Goal, Value
from taktline_compiler.measure import station_loads

TAKT = "takt()"
PACE = "pace(station,count)"
"""A station's load for each of its machines, if it has that many."""


class Objective(NamedTuple):
    """The goal's value is `unit` times the terms, whose sum is a fraction with a denominator up to `denominator`."""

    terms: Terms
    unit: int = 1
    denominator: int = 1

    def at_least(self, bound: Fraction) -> Value:
        """The least value that the goal can take where its terms sum to `bound` or more."""
        least = self.unit * min(Fraction(ceil(bound * count), count) for count in range(1, self.denominator + 1))
        return least.numerator if least.denominator == 1 else least

    def below(self, value: Value) -> Value:
        """The greatest value under this one that the goal can take."""
        units = Fraction(value, self.unit)
        return self.unit * max(Fraction(ceil(units * count) - 1, count) for count in range(1, self.denominator + 1))


class Goals:
    """Builds a goal's variables when it is first used."""

    def __init__(self, draft: Draft, **sums: Callable[[Draft], Terms]) -> None:
        """`sums` replaces the way in which some goals are counted."""
        self._draft, self._sums = draft, {"moves": _moves, **sums}
        self._objectives: dict[Goal, Objective] = {}

    def minimize(self, goal: Goal) -> Objective:
        objective = self.objective(goal)
        self._draft.model.minimize(objective.terms)
        return objective

    def hold(self, goal: Goal, limit: Value) -> None:
        draft = self._draft
        if goal != "takt":
            terms, unit, _ = self.objective(goal)
            if limit // unit < sum(weight * draft.model.matrix.upper[variable] for variable, weight in terms):
                draft.model.row((f"{goal}_held(number)", len(draft.model.row_names)), terms, "<=", limit // unit)
        elif limit < 0:
            draft.model.row(("takt_held()",), [], "<=", -1)
        elif draft.problem.takt is None or limit < draft.problem.takt:
            limit_loads(draft, limit, "held_")

    def objective(self, goal: Goal) -> Objective:
        if goal not in self._objectives:
            draft = self._draft
            if draft.problem.contradiction:
                self._objectives[goal] = Objective([])
            elif goal == "takt":
                self._objectives[goal] = _takt(draft)
            else:
                terms = self._sums[goal](draft) if goal in self._sums else priced(draft, draft.problem.charges[goal])
                self._objectives[goal] = in_lowest_terms(terms)
        return self._objectives[goal]


def in_lowest_terms(terms: Terms) -> Objective:
    merged = merge(terms)
    unit = gcd(*set(merged.values())) or 1
    return Objective([(variable, weight // unit) for variable, weight in merged.items()], unit)


def _moves(draft: Draft) -> Terms:
    return [
        (variable, 1)
        for operation, earlier in (draft.line.reference or {}).items()
        for station, variables in draft.at[operation].items()
        if station != earlier
        for variable in variables
    ]


def _takt(draft: Draft) -> Objective:
    model, problem, ruler = draft.model, draft.problem, draft.scale.time
    most = ruler.room if problem.takt is None else min(ruler.room, ceil(problem.takt / ruler.unit))
    least = min(most, problem.bounds.get("takt", 0) // ruler.unit)
    takt = model.variable((TAKT,), most, lower=least, integer=draft.most_machines == 1)
    available = {station: [(takt, -1)] for station in draft.stations}
    for station in draft.stations if draft.most_machines > 1 else ():
        paces = {
            count: model.variable((PACE, station, count), most, integer=False) for count in draft.machines[station]
        }
        for count, pace in paces.items():
            row = [(pace, 1), (draft.machines[station][count], -most)]
            model.row(("pace_has_machines(station,count)", station, count), row, "<=", 0)
        model.row(("pace_in_takt(station)", station), [*total(paces.values()), (takt, -1)], "<=", 0)
        available[station] = [(pace, -count) for count, pace in paces.items()]
    for (signature, *indices), station, terms, heaviest in draft.loads:
        if heaviest > least:
            model.row((f"takt_{signature}", *indices), terms + available[station], "<=", 0)

    def encode(design: Design) -> Facts:
        loads = zip(station_loads(draft.line, design), design, strict=True)
        paces = [Fraction(load, ruler.unit * station.machines) for load, station in loads]
        yield (TAKT,), max(paces, default=0)
        for number, (station, pace) in enumerate(zip(design, paces, strict=True), 1):
            yield (PACE, number, station.machines), pace

    draft.encoders.append(encode)
    return Objective([(takt, 1)], ruler.unit, draft.most_machines)
