"""Solves a CP-SAT model's goals in order, each hinted with the design of the one before."""

from __future__ import annotations

import math
import time
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

WORKERS = 8
"""With fewer, CP-SAT leaves most of its strategies out. They share the two cores that every solver gets."""


class Outcome(NamedTuple):
    solver: Any
    """The one that holds the best design, or None."""
    bounds: list[int]
    closed: bool
    """Every goal is proven, or the model has no design."""


def minimize_in_order(model: Any, goals: list[Any], deadline: float) -> Outcome:
    best = None
    bounds: list[int] = []
    for goal in goals:
        model.minimize(goal)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.01, deadline - time.monotonic())
        solver.parameters.num_workers = WORKERS
        status = solver.solve(model)
        if status == cp_model.MODEL_INVALID:
            raise ValueError(f"CP-SAT refuses the model: {model.validate()}")
        if status == cp_model.UNKNOWN and 0 < solver.best_objective_bound < math.inf:
            bounds.append(round(solver.best_objective_bound))
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Outcome(best, bounds, not best and status == cp_model.INFEASIBLE)
        best = solver
        bounds.append(round(solver.best_objective_bound))
        if status != cp_model.OPTIMAL or len(bounds) == len(goals):
            break
        model.add(goal <= round(solver.objective_value))
        hint_all(model, solver)
    return Outcome(best, bounds, status == cp_model.OPTIMAL)


def hint_all(model: Any, solver: Any) -> None:
    model.clear_hints()
    for index, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(index), value)
