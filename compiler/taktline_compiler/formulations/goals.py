"""Each goal as a linear sum, to minimise or to hold within a limit."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import ceil, gcd, lcm
from typing import NamedTuple

from taktline_compiler.design import Design
from taktline_compiler.formulations.changes import moves, reassignments
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.gauges import limit_loads, rates, readings
from taktline_compiler.formulations.linear import Terms, merge, times, total
from taktline_compiler.formulations.scale import takt_rates
from taktline_compiler.formulations.tallies import priced
from taktline_compiler.line import Goal, Value
from taktline_compiler.measure import station_loads

TAKT = "takt()"
PACE = "pace(station,resource,count)"
"""The takt that a station could keep, if it has that outfit."""


class Objective(NamedTuple):
    """The goal's value is `unit` times the terms, whose sum is a whole number over one of the `divisors`."""

    terms: Terms
    unit: int = 1
    denominator: int = 1
    rates: frozenset[Fraction] = frozenset([Fraction(1)])

    @property
    def divisors(self) -> set[Fraction]:
        return {count * rate for count in range(1, self.denominator + 1) for rate in self.rates}

    def at_least(self, bound: Fraction) -> Value:
        """The least value that the goal can take where its terms sum to `bound` or more."""
        least = self.unit * min(ceil(bound * divisor) / divisor for divisor in self.divisors)
        return least.numerator if least.denominator == 1 else least

    def below(self, value: Value) -> Value:
        """The greatest value under this one that the goal can take."""
        units = Fraction(value, self.unit)
        return self.unit * max((ceil(units * divisor) - 1) / divisor for divisor in self.divisors)


class Goals:
    """Builds a goal's variables when it is first used."""

    def __init__(self, draft: Draft, **sums: Callable[[Draft], Terms]) -> None:
        """`sums` replaces the way in which some goals are counted."""
        self._draft, self._sums = draft, {"moves": moves, "reassignments": reassignments, **sums}
        self._objectives: dict[Goal, Objective] = {}

    def minimize(self, goal: Goal) -> Objective:
        objective = self.objective(goal)
        self._draft.model.minimize(objective.terms)
        return objective

    def hold(self, goal: Goal, limit: Value) -> None:
        draft = self._draft
        if goal != "takt":
            terms, unit, *_ = self.objective(goal)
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


def _takt(draft: Draft) -> Objective:
    model, problem, ruler = draft.model, draft.problem, draft.scale.time
    most, steps = draft.scale.longest_takt, takt_rates(problem)
    least = min(most, problem.bounds.get("takt", 0) // ruler.unit)
    takt = model.variable((TAKT,), most, lower=least, integer=draft.most_machines == 1 and steps == {1})
    paces = {station: _paces(draft, station, takt) for station in draft.stations}
    for reading in readings(draft):
        (signature, *indices), station, terms, heaviest = reading.load
        allowed = rates(draft, reading)
        if heaviest > least * min(allowed.values()):
            whole = lcm(*(rate.denominator for rate in allowed.values()))
            available = [(paces[station][outfit], -int(rate * whole)) for outfit, rate in allowed.items()]
            model.row((f"takt_{signature}", *indices), times(terms, whole) + available, "<=", 0)

    def encode(design: Design) -> Facts:
        loads = zip(station_loads(draft.line, design), design, strict=True)
        found = [Fraction(load, ruler.unit * station.machines) for load, station in loads]
        yield (TAKT,), max(found, default=0)
        for number, (station, pace) in enumerate(zip(design, found, strict=True), 1):
            yield (PACE, number, station.resource or 0, station.machines), pace

    draft.encoders.append(encode)
    return Objective([(takt, 1)], ruler.unit, draft.most_machines, steps)


def _paces(draft: Draft, station: int, takt: int) -> dict[tuple[int, int], int]:
    model, outfits, most = draft.model, draft.outfits[station], draft.scale.longest_takt
    if len(outfits) == 1:
        return dict.fromkeys(outfits, takt)
    paces = {outfit: model.variable((PACE, station, *outfit), most, integer=False) for outfit in outfits}
    for outfit, pace in paces.items():
        name = ("pace_has_machines(station,resource,count)", station, *outfit)
        model.row(name, [(pace, 1), (outfits[outfit], -most)], "<=", 0)
    model.row(("pace_in_takt(station)", station), [*total(paces.values()), (takt, -1)], "<=", 0)
    return paces
