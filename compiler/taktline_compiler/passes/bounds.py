"""A lower bound for each goal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from taktline_compiler.line import Goal, Value
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.measures import (
    Measure,
    chain_weights,
    efforts,
    least_shares,
    only,
    station_measures,
    total,
)
from taktline_compiler.primitives import Charge
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def bound_goals(problem: Problem) -> Problem:
    """Bound each goal from below by the work, sizes and chains that every design must hold."""
    measures = station_measures(problem)
    stations = max([_stations_for(problem, problem.everything, measures), *problem.earliest])
    machines = _machines(problem, stations)
    bounds: dict[Goal, Value] = {
        goal: _least_price(problem, problem.charges[goal], stations, machines, measures)
        for goal in ("stations", "machines", "cost", "activation", *problem.line.goals, *problem.ceilings)
    }
    bounds["takt"] = least_takt(problem)
    bounds["moves"] = sum(
        not problem.earliest[operation] <= station <= problem.latest[operation]
        for operation, station in (problem.line.reference or {}).items()
    )
    bounds = {goal: max(bound, problem.bounds.get(goal, 0)) for goal, bound in bounds.items()}
    limits: dict[Goal, Value] = {**problem.ceilings, "stations": problem.max_stations, "machines": problem.max_machines}
    for goal, limit in limits.items():
        if bounds[goal] > limit:
            return problem.refuted(f"the line needs more {goal} than it may have")
    return replace(problem, bounds=bounds)


def _least_price(
    problem: Problem, terms: Sequence[Charge], stations: int, machines: int, measures: list[Measure]
) -> int:
    least = {"stations": stations, "machines": machines, "workers": _workers(problem, machines)}
    price = least_tool_price(problem, terms) + _least_mode_price(problem, terms, machines)
    for term in terms:
        touching = term.tally.startswith("touching")
        count = _stations_for(problem, term.item, measures) if touching else least.get(term.tally, 0)
        price += term.price * max(0, count - term.free)
    return price


def _least_mode_price(problem: Problem, terms: Sequence[Charge], machines: int) -> int:
    """The cheapest machines first, while their modes last."""
    charged = {term.item: term for term in terms if term.tally == "mode"}
    offers = []
    for index, mode in enumerate(problem.modes):
        most = machines if mode.most is None else mode.most
        free = min(most, charged[index].free) if index in charged else most
        offers += [(0, free), (charged[index].price if index in charged else 0, most - free)]
    price = 0
    for each, count in sorted(offers):
        price, machines = price + each * min(count, machines), max(0, machines - count)
    return price


def least_tool_price(problem: Problem, terms: Sequence[Charge]) -> int:
    """Each operation pays its share of a tool; along a chain each pays for a whole one."""
    prices = dict.fromkeys(problem.tools, 0) | {t.item: t.price for t in terms if t.tally == "tool" and not t.free}
    if not any(prices.values()):
        return 0
    cheapest: dict[int, int] = {}
    for index, tool in problem.tools.items():
        for operation in tool.times:
            cheapest[operation] = min(prices[index], cheapest.get(operation, prices[index]))
    chains = chain_weights([cheapest.get(operation, 0) for operation in range(problem.count)], problem.arcs)
    return max(sum(least_shares(problem, prices)), *chains)


def _stations_for(problem: Problem, operations: int, measures: list[Measure]) -> int:
    """The fewest stations that hold these operations (for simultaneous stations, Kovalev's LB1 and LB2)."""
    needed = int(bool(operations))
    for family in problem.families:
        needed = max(needed, -(-sum(bool(each & operations) for each in family.sets) // max(1, family.most)))
    if problem.line.simultaneous:
        measures = [*measures, Measure([1] * problem.count, 1, along_chains=True)]
    for measure in measures:
        weights = measure.weights if operations == problem.everything else only(measure.weights, operations)
        needed = max(needed, -(-total(problem, measure._replace(weights=weights)) // measure.room))
        needed = max(needed, sum(2 * weight > measure.room for weight in weights) * (not measure.along_chains))
    return needed


def _ticks(problem: Problem, stations: int) -> Fraction:
    """A lower bound on machines x takt, summed over at least so many stations."""
    ticks = [
        (total(problem, work) - work.room * (problem.max_stations if work.room > 0 else stations)) / rate
        for work, rate in efforts(problem)
    ]
    if problem.line.simultaneous:
        ticks.append(total(problem, Measure(problem.times, 0, along_chains=True)) / problem.stretch)
    return max(ticks, default=Fraction(0))


def _longest(problem: Problem) -> Fraction:
    """Likewise for the station of the longest operation."""
    return max((max(work.weights, default=0) + work.fixed) / work.rate for work in problem.works)


def _machines(problem: Problem, stations: int) -> int:
    if not problem.takt:
        return stations
    longest = max(1, ceil(_longest(problem) / problem.takt))
    return max(stations + longest - 1, ceil(_ticks(problem, stations) / problem.takt))


def _workers(problem: Problem, machines: int) -> int:
    if not problem.takt or problem.workers_per_station == 1:
        return machines
    return max(machines, *(ceil(sum(work.weights) / work.rate / problem.takt) for work in problem.works))


def least_takt(problem: Problem) -> Value:
    if not problem.count:
        return 0
    takt = max(_longest(problem) / problem.machines_per_station, _ticks(problem, 1) / problem.max_machines)
    whole = all(gauge.scale == 1 for gauge in problem.gauges) and all(mode.speed == 1 for mode in problem.modes)
    return ceil(takt) if whole and problem.machines_per_station == 1 else takt
