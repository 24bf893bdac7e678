"""From ceilings on the goals to limits on the line."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from taktline_compiler.passes.bounds import least_tool_cost
from taktline_compiler.problem import Problem


def apply_ceilings(problem: Problem) -> Problem:
    """Limit stations, machines and takt to what a design within the goals' ceilings can have."""
    line, ceilings = problem.line, problem.ceilings
    stations, machines, takt = problem.max_stations, problem.max_machines, problem.takt
    stations = min(stations, int(ceilings.get("stations", stations)))
    machines = min(machines, int(ceilings.get("machines", machines)))
    if "takt" in ceilings and (takt is None or ceilings["takt"] < takt):
        takt = Fraction(ceilings["takt"])
    if "cost" in ceilings:
        money, fixed = ceilings["cost"], line.station_cost + line.machine_cost
        spare = money - least_tool_cost(problem)
        cheapest = min((tool.cost for tool in problem.tools.values()), default=0)
        if fixed:
            stations = min(stations, spare // fixed)
        if cheapest:
            stations = min(stations, money // (fixed + cheapest))
        if line.machine_cost:
            machines = min(
                machines, (spare - line.station_cost * problem.bounds.get("stations", 0)) // line.machine_cost
            )
    if "activation" in ceilings and (least := min((part.activation for part in line.parts), default=0)):
        stations = min(stations, ceilings["activation"] // least)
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
