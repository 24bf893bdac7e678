"""OR-Tools CP-SAT: solves a model's goals in order, each hinted with the design of the one before."""

from __future__ import annotations

import time

from ortools.sat.python import cp_model

from benchmarks.peers import Answer
from benchmarks.peers.cpsat_models import MODELS
from benchmarks.spec import Spec

WORKERS = 8
"""With fewer, CP-SAT leaves most of its strategies out. They share the two cores that every solver gets."""


def solve(spec: Spec, kind: str, deadline: float) -> Answer:
    model = cp_model.CpModel()
    goals, read_design = MODELS[kind](model, spec)
    stations = None
    bounds: list[int] = []
    for goal in goals:
        model.minimize(goal)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.01, deadline - time.monotonic())
        solver.parameters.num_workers = WORKERS
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(stations, bounds, False)
        stations = read_design(solver.value)
        bounds.append(round(solver.best_objective_bound))
        if status != cp_model.OPTIMAL or len(bounds) == len(goals):
            break
        model.add(goal <= round(solver.objective_value))
        model.clear_hints()
        for index in range(len(model.proto.variables)):
            variable = model.get_int_var_from_proto_index(index)
            model.add_hint(variable, solver.value(variable))
    return Answer(stations, bounds, status == cp_model.OPTIMAL)
