"""From ceilings on the goals to limits on the line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import or_

from taktline_compiler.passes.bounds import least_tool_price
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.primitives import Charge
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def apply_ceilings(problem: Problem) -> Problem:
    """Limit stations, machines and takt to what a design within the goals' ceilings can have."""
    ceilings = problem.ceilings
    stations, machines, takt = problem.max_stations, problem.max_machines, problem.takt
    if all(mode.most is not None for mode in problem.modes):
        machines = min(machines, sum(mode.most or 0 for mode in problem.modes))
    if "takt" in ceilings and (takt is None or ceilings["takt"] < takt):
        takt = Fraction(ceilings["takt"])
    for goal, ceiling in ceilings.items():
        terms = problem.charges[goal]
        station, machine, tool = _least_prices(problem, terms)
        money = int(ceiling) + sum(term.price * term.free for term in terms)
        spare = money - least_tool_price(problem, terms)
        if station + machine:
            stations = min(stations, spare // (station + machine))
        if tool:
            stations = min(stations, money // (station + machine + tool))
        if machine:
            machines = min(machines, (spare - station * int(problem.bounds.get("stations", 0))) // machine)
    stations = min(stations, machines)
    if stations < 1 and problem.count:
        return problem.refuted("the limits leave no room for a station")
    others = max(0, int(problem.bounds.get("stations", 0)) - 1)
    per_station = max(1, min(problem.machines_per_station, machines - others))
    return replace(
        problem,
        takt=takt,
        max_stations=stations,
        max_machines=min(machines, stations * per_station),
        machines_per_station=per_station,
    )


def _least_prices(problem: Problem, terms: Sequence[Charge]) -> tuple[int, int, int]:
    """What every station, every machine and every machine's first tool adds at least."""
    prices = defaultdict[str, dict[int, int]](dict)
    for tally, price, item, *_ in terms:
        prices[tally][item] = prices[tally].get(item, 0) + price
    touched = prices["touching stations"]
    touch = min(touched.values(), default=0) if reduce(or_, touched, 0) == problem.everything else 0
    mode = min(prices["mode"].get(index, 0) for index in range(len(problem.modes)))
    return (
        prices["stations"].get(0, 0) + touch,
        prices["machines"].get(0, 0) + prices["workers"].get(0, 0) + mode,
        min((prices["tool"].get(index, 0) for index in problem.tools), default=0),
    )
