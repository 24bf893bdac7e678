"""A lower bound for each goal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from taktline_compiler.bits import members
from taktline_compiler.line import Goal, Value
from taktline_compiler.passes.changes import least_changes
from taktline_compiler.passes.counting import Counting, Least, least_ticks, longest_ticks, sole_shares, workloads
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.fit import times_add_up
from taktline_compiler.passes.measures import chain_weights, least_shares
from taktline_compiler.passes.packing import least_room
from taktline_compiler.primitives import Charge
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def bound_goals(problem: Problem) -> Problem:
    """Bound each goal from below by the work, sizes and chains that every design must hold."""
    counting = Counting(problem)
    least = counting.whole()
    sole = (
        sole_shares([mode.operations * (mode.most != 0) for mode in problem.modes]) if "mode" in problem.kinds else []
    )
    by_mode = [counting.holding(operations).machines for operations in sole]
    for mode, operations, machines in zip(problem.modes, sole, by_mode, strict=False):
        if mode.most is not None and machines > mode.most:
            return problem.refuted("the only resource that does {} has too few machines", operations)
    bounds: dict[Goal, Value] = {}
    for goal in dict.fromkeys(("stations", "machines", "cost", "activation", *problem.line.goals, *problem.ceilings)):
        if goal == "takt":
            bounds[goal] = least_takt(problem, least.stations)
        elif goal in ("moves", "reassignments"):
            bounds[goal] = least_changes(problem, counting.measures, by_number=goal == "moves")
        else:
            bounds[goal] = _least_price(counting, problem.charges[goal], least, by_mode)
    bounds = {**problem.bounds} | {goal: max(bound, problem.bounds.get(goal, 0)) for goal, bound in bounds.items()}
    limits: dict[Goal, Value] = {**problem.ceilings, "stations": problem.max_stations, "machines": problem.max_machines}
    for goal, limit in limits.items():
        if bounds[goal] > limit:
            return problem.refuted(f"the line needs more {goal} than it may have")
    return replace(problem, bounds=bounds)


def _least_price(counting: Counting, terms: Sequence[Charge], least: Least, by_mode: Sequence[int]) -> int:
    problem, paid = counting.problem, dict[str, int]()
    for tally, price, item, free, _ in terms:
        if tally == "touching stations":
            count = max(counting.holding(item).stations, counting.stations_along_chains(item))
        else:
            count = counting.holding(item).machines if tally == "touching machines" else getattr(least, tally, 0)
        paid[tally] = paid.get(tally, 0) + price * max(0, count - free)
    if "mode" in paid:
        by_count = paid.get("machines", 0) + _modes_by_count(problem, terms, least.machines, by_mode)
        paid["machines"] = max(by_count, _modes_by_work(problem, terms, least.stations))
    return sum(paid.values()) + least_tool_price(problem, terms)


def _modes_by_count(problem: Problem, terms: Sequence[Charge], machines: int, by_mode: Sequence[int]) -> int:
    """The machines that only one mode can be, then the cheapest first, while their modes last."""
    charged = {term.item: term for term in terms if term.tally == "mode"}
    offers, price = [], 0
    for index, (mode, needed) in enumerate(zip(problem.modes, by_mode, strict=True)):
        each, free = (charged[index].price, charged[index].free) if index in charged else (0, 0)
        spare = machines if mode.most is None else mode.most - needed
        price += each * max(0, needed - free)
        free = min(spare, max(0, free - needed))
        offers += [(0, free), (each, spare - free)]
    machines = max(0, machines - sum(by_mode))
    for each, count in sorted(offers):
        price, machines = price + each * min(count, machines), max(0, machines - count)
    return price


def _modes_by_work(problem: Problem, terms: Sequence[Charge], stations: int) -> int:
    """The price of machines and their modes, if each tick is bought from the best buy that can do it."""
    if not (problem.takt and problem.count and times_add_up(problem)):
        return 0
    prices = {(term.tally, term.item): term.price for term in terms if not term.free}
    fastest = max(mode.speed for mode in problem.modes)
    buys = sorted(
        ((prices.get(("machines", 0), 0) + prices.get(("mode", index), 0)) * fastest / mode.speed, mode.operations)
        for index, mode in enumerate(problem.modes)
        if mode.most != 0
    )
    best = 0
    for work, load in zip(problem.works, workloads(problem, range(problem.count)), strict=True) if buys else ():
        rows = range(min(stations, problem.count), problem.count + 1)
        price = buys[0][0] * (min(map(load.over, rows if load.has_setups else rows[:1])) - load.work)
        left = problem.everything
        for each, operations in buys:
            price += each * sum([work.shares[item] * problem.times[item] for item in members(operations & left)])
            left &= ~operations
        best = max(best, ceil(price / (work.rate * problem.takt * problem.workers_per_station)))
    return best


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


def least_takt(problem: Problem, stations: int = 1) -> Value:
    """For designs of at least so many stations."""
    if not problem.count:
        return 0
    each, crew = problem.machines_per_station, problem.workers_per_station
    takt = max(longest_ticks(problem) / each, least_ticks(problem, stations) / problem.max_machines)
    most_rows = max(1, min(problem.count, problem.max_stations * crew))
    for load in workloads(problem, range(problem.count)) if times_add_up(problem) else ():
        takt = max(takt, (least_room(load.weights, most_rows) + load.handling) / load.rate / each)
        if load.has_setups:
            rows = range(min(stations, most_rows), most_rows + 1)
            shared = (Fraction(load.over(count), min(count * each, problem.max_machines * crew)) for count in rows)
            takt = max(takt, min(shared) / load.rate)
    whole = all(gauge.scale == 1 for gauge in problem.gauges) and all(mode.speed == 1 for mode in problem.modes)
    return ceil(takt) if whole and each == 1 else takt
