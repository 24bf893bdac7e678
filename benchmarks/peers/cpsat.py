"""OR-Tools CP-SAT, with the model for the line's kind."""

from __future__ import annotations

from ortools.sat.python import cp_model

from benchmarks.peers import SHOP, Answer, shop
from benchmarks.peers.cpsat_goals import minimize_in_order
from benchmarks.peers.cpsat_models import MODELS
from benchmarks.spec import Spec


def solve(spec: Spec, kind: str, deadline: float) -> Answer:
    if kind == SHOP:
        return shop.solve(spec, deadline)
    model = cp_model.CpModel()
    goals, read_design = MODELS[kind](model, spec)
    solver, bounds, closed = minimize_in_order(model, goals, deadline)
    return Answer(read_design(solver.value), bounds, closed) if solver else Answer(None, [], False)
