"""Each goal as a linear sum, to minimise or to hold within a limit."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple

from taktline_compiler.bits import members
from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts, numbered_steps, placements
from taktline_compiler.formulations.linear import Terms, merge, total
from taktline_compiler.formulations.stations import all_machines, limit_loads, machines_in
from taktline_compiler.line import Goal, Value
from taktline_compiler.measure import station_loads

ACTIVE = "active(part,station)"
COPIES = "more_copies(tool,slot)"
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
        self._draft, self._sums = draft, {**_SUMS, **sums}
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
            else:
                self._objectives[goal] = _takt(draft) if goal == "takt" else in_lowest_terms(self._sums[goal](draft))
        return self._objectives[goal]


def in_lowest_terms(terms: Terms) -> Objective:
    merged = merge(terms)
    unit = gcd(*set(merged.values())) or 1
    return Objective([(variable, weight // unit) for variable, weight in merged.items()], unit)


def _cost(draft: Draft) -> Terms:
    line, model, spare = draft.line, draft.model, draft.most_machines - 1
    terms = total(draft.open.values(), line.station_cost)
    terms += [(variable, count * line.machine_cost) for variable, count in all_machines(draft)]
    for tool, slot, mounted in draft.purchases:
        terms += total(mounted.values(), price := line.tools[tool].cost)
        if spare and price:
            terms.append((copies := model.variable((COPIES, tool, slot), spare), price))
            for station, variable in mounted.items():
                row = [*machines_in(draft, station), (draft.open[station], -1), (variable, spare), (copies, -1)]
                model.row(("on_every_machine(tool,slot,station)", tool, slot, station), row, "<=", spare)

    def encode(design: Design) -> Facts:
        for rank, number, step in numbered_steps(design):
            slot = 0 if line.tooling == "blocks" else number if line.simultaneous else rank
            yield (COPIES, step.tool or 0, slot), design[number - 1].machines - 1

    draft.encoders.append(encode)
    return terms


def activations(draft: Draft) -> dict[tuple[int, int], tuple[int, list[int]]]:
    """Per part type that pays and station: the variable that activates it, and the operations that need that."""
    paying = {part: draft.problem.needs[part] for part, each in enumerate(draft.line.parts) if each.activation}
    draft.encoders.append(
        lambda design: (
            ((ACTIVE, part, station), 1)
            for operation, station in placements(design)
            for part, needed in paying.items()
            if needed >> operation & 1
        )
    )
    found = {}
    for part, needed in paying.items():
        wanted = set(members(needed))
        for station, candidates in draft.candidates.items():
            operations = [operation for operation in candidates if operation in wanted]
            found[part, station] = draft.model.variable((ACTIVE, part, station)), operations
    return found


def _activation(draft: Draft) -> Terms:
    model, terms = draft.model, []
    sizes = list(map(draft.scale.size.units, draft.problem.sizes))
    for (part, station), (active, operations) in activations(draft).items():
        terms.append((active, draft.line.parts[part].activation))
        for operation in operations:
            row = [*draft.holds(station, [operation]), (active, -1)]
            model.row(("activates(part,operation,station)", part, operation, station), row, "<=", 0)
        if draft.line.size_per_station:
            row = [*draft.holds(station, operations, sizes), (active, -draft.scale.size.room)]
            model.row(("active_size(part,station)", part, station), row, "<=", 0)
    return terms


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


_SUMS: dict[str, Callable[[Draft], Terms]] = {
    "stations": lambda draft: total(draft.open.values()),
    "machines": all_machines,
    "cost": _cost,
    "activation": _activation,
    "moves": _moves,
}
