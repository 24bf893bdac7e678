"""The block model of Dolgui et al. (2005), (12)-(20), over the ranges of their Algorithm 1."""

from __future__ import annotations

from taktline_compiler.formulations import blocks, rules, stations
from taktline_compiler.formulations.draft import Draft, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, total
from taktline_compiler.formulations.size import check_size
from taktline_compiler.problem import Problem


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    check_size(problem, budget)
    families = (
        stations.open_stations,  # (20)
        blocks.assign_blocks,
        rules.each_operation_once,  # (13)
        _precedence,  # (14)
        rules.same_station,  # (15)
        blocks.block_exclusions,  # (16)
        stations.limit_tools,  # (17)
        _blocks_open_stations,  # (18)
        stations.no_empty_station,  # (19)
        blocks.block_loads,
        stations.meet_takt,
    )
    draft = compose(problem, families, budget)
    return draft, Goals(draft)


def _precedence(draft: Draft) -> None:
    for first, second in draft.problem.arcs:
        for station, variables in draft.at[second].items():
            earlier = (variable for other, each in draft.at[first].items() if other < station for variable in each)
            name = ("precedes(operation,operation,station)", first, second, station)
            draft.model.row(name, total(earlier) + total(variables, -1), ">=", 0)


def _blocks_open_stations(draft: Draft) -> None:
    for block, mounted in draft.purchases:
        for station, variable in mounted.items():
            if station > draft.problem.bounds.get("stations", 0):
                stations.within(draft, ("opens(tool,station)", block, station), station, [(variable, 1)], 1)
