"""A lower bound for each goal."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil

from taktline_compiler.line import Goal, Value
from taktline_compiler.passes.measures import (
    Measure,
    chain_weights,
    least_shares,
    only,
    station_measures,
    total,
    work_measures,
)
from taktline_compiler.problem import Problem


def bound_goals(problem: Problem) -> Problem:
    """Bound each goal from below by the work, sizes and chains that every design must hold."""
    line, measures = problem.line, station_measures(problem)
    stations = max([_stations_for(problem, problem.everything, measures), *problem.earliest])
    machines = _machines(problem, stations)
    bounds: dict[Goal, Value] = {
        "stations": stations,
        "machines": machines,
        "cost": line.station_cost * stations + line.machine_cost * machines + least_tool_cost(problem),
        "activation": sum(
            part.activation * _stations_for(problem, needed, measures)
            for part, needed in zip(line.parts, problem.needs, strict=False)
        ),
        "takt": _takt(problem),
        "moves": sum(
            not problem.earliest[operation] <= station <= problem.latest[operation]
            for operation, station in (line.reference or {}).items()
        ),
    }
    bounds = {goal: max(bound, problem.bounds.get(goal, 0)) for goal, bound in bounds.items()}
    limits: dict[Goal, Value] = {**problem.ceilings, "stations": problem.max_stations, "machines": problem.max_machines}
    for goal, limit in limits.items():
        if bounds[goal] > limit:
            return problem.refuted(f"the line needs more {goal} than it may have")
    return replace(problem, bounds=bounds)


def least_tool_cost(problem: Problem) -> int:
    """Each operation pays its share of a tool; along a chain each pays for a whole one."""
    if not problem.tools:
        return 0
    cheapest: dict[int, int] = {}
    for tool in problem.tools.values():
        for operation in tool.times:
            cheapest[operation] = min(tool.cost, cheapest.get(operation, tool.cost))
    chains = chain_weights([cheapest.get(operation, 0) for operation in range(problem.count)], problem.arcs)
    shares = least_shares(problem, {index: tool.cost for index, tool in problem.tools.items()})
    return max(sum(shares), *chains)


def _stations_for(problem: Problem, operations: int, measures: list[Measure]) -> int:
    """The fewest stations that hold these operations (for simultaneous stations, Kovalev's LB1 and LB2)."""
    needed = int(bool(operations))
    if problem.line.simultaneous:
        measures = [*measures, Measure([1] * problem.count, 1, along_chains=True)]
    for measure in measures:
        weights = measure.weights if operations == problem.everything else only(measure.weights, operations)
        needed = max(needed, -(-total(problem, measure._replace(weights=weights)) // measure.room))
        needed = max(needed, sum(2 * weight > measure.room for weight in weights) * (not measure.along_chains))
    return needed


def _loads(problem: Problem) -> list[int]:
    """Lower bounds on the sum of the stations' loads."""
    loads = [total(problem, work) - work.room * problem.max_stations for work in work_measures(problem)]
    if problem.line.simultaneous:
        loads.append(total(problem, Measure(problem.times, 0, along_chains=True)))
    return loads


def _machines(problem: Problem, stations: int) -> int:
    if not problem.takt:
        return stations
    longest = problem.machines_for(max(problem.times, default=0))
    return max(stations + longest - 1, *(ceil(load / problem.takt) for load in _loads(problem)))


def _takt(problem: Problem) -> Value:
    if not problem.count:
        return 0
    takt = max(
        Fraction(max(problem.times), problem.machines_per_station),
        *(Fraction(load, problem.max_machines) for load in _loads(problem)),
    )
    return ceil(takt) if problem.machines_per_station == 1 else takt
