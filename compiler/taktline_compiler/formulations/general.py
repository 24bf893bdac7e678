"""The general formulation: every kind of line, every statement and every goal."""

from __future__ import annotations

from taktline_compiler.formulations import (
    blocks,
    crews,
    equipment,
    implied,
    modes,
    operations,
    rules,
    setups,
    stations,
    tallies,
)
from taktline_compiler.formulations.draft import Draft, Family, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.formulations.size import check_size
from taktline_compiler.line import Tooling
from taktline_compiler.problem import Problem

OPERATIONS: tuple[Family, ...] = (
    operations.assign_operations,
    modes.choose_modes,
    crews.assign_workers,
    operations.operation_loads,
)
STEPS: dict[Tooling, tuple[Family, ...]] = {
    "plain": (*OPERATIONS, setups.sequence_with_setups, crews.schedule),
    "blocks": (
        blocks.assign_operations_by_blocks,
        blocks.block_loads,
        blocks.block_exclusion_cliques,
        blocks.blocks_in_sequence,
    ),
    "equipment": (equipment.assign_operations_by_equipment,),
}
RULES: tuple[Family, ...] = (
    rules.each_operation_once,
    rules.distances,
    rules.same_station,
    rules.exclusion_cliques,
    stations.no_empty_station,
    stations.open_for_last_operations,
    stations.closed_stations_are_empty,
    stations.capacities,
    tallies.families,
    stations.limit_tools,
    stations.limit_machines,
    stations.positions,
    operations.handling,
    stations.meet_takt,
    implied.enough_machines,
    implied.work_needs_machines,
)


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    check_size(problem, budget)
    return with_steps(problem, STEPS[problem.line.tooling], budget)


def with_steps(problem: Problem, steps: tuple[Family, ...], budget: Budget) -> tuple[Draft, Goals]:
    draft = compose(problem, (stations.open_stations, *steps, *RULES), budget)
    goals = Goals(draft)
    for goal, cap in problem.line.caps.items():
        goals.hold(goal, cap)
    return draft, goals
