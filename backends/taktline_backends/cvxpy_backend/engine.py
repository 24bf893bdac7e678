"""Solves a job through CVXPY, which reports only when the solver has finished."""

from __future__ import annotations

import math
import time
from typing import Any

import cvxpy

from taktline_backends.cvxpy_backend.emit import emit
from taktline_backends.cvxpy_backend.solvers import OPTIONS, Request
from taktline_backends.mip.job import Job, Link, Report
from taktline_backends.mip.precision import feasibility_tolerance

_LONGEST_SECONDS = 2e6
"""As milliseconds it still fits a 32-bit integer."""
_NO_SOLUTION = (cvxpy.INFEASIBLE, "infeasible_or_unbounded")
"""Every variable has bounds, so neither means unbounded."""


def solve(job: Job, link: Link) -> Report:
    solver, began = job.engine.solver, time.monotonic()
    problem, variables = emit(job.matrix)
    data, chain, inverse = problem.get_problem_data(solver)
    left = min(_LONGEST_SECONDS, job.deadline - time.monotonic())
    # An answer after the deadline is lost, and handing a model over takes about as long as compiling it did.
    seconds = left - min(0.1 * left, 1) - min(0.25 * left, 0.2 + 5 * (time.monotonic() - began))
    if seconds <= 0:
        return Report(ending="stopped")
    request = Request(seconds, feasibility_tolerance(job.matrix.magnitude()), job.seed % 2**30)
    began = time.monotonic()
    raw = chain.solve_via_data(problem, data, False, False, OPTIONS[solver](request) if solver in OPTIONS else {})
    timed_out = time.monotonic() - began >= 0.9 * seconds
    # `Problem.solve` would raise for a time-out without a solution, and lose the bound.
    solution = chain.invert(raw, inverse)
    if solution.status in _NO_SOLUTION and not timed_out:
        return Report(ending="infeasible")
    # After a time-out these may be zeros or a relaxation's; the verifier decides.
    found = (solution.primal_vars or {}).get(variables.id)
    values = None if found is None else [float(value) for value in found]
    if solution.status == cvxpy.OPTIMAL and values is not None and not timed_out:
        return Report(values, sum(values[column] * cost for column, cost in job.matrix.objective.items()), "optimal")
    if timed_out or solution.status in (cvxpy.USER_LIMIT, cvxpy.OPTIMAL_INACCURATE):
        return Report(values, _dual_bound(solver, raw), "stopped")
    return Report(values, ending="failed", fault=f"its status is {solution.status}")


def _dual_bound(solver: str, raw: Any) -> float:
    """CVXPY has no place for a dual bound, so it comes from the solver's own result."""
    bound = None
    if solver == "HIGHS":
        bound = raw["info"].mip_dual_bound
    elif solver == "SCIP" and "model" in raw:  # since CVXPY 1.8
        bound = raw["model"].getDualbound()
    return float(bound) if bound is not None and abs(bound) < 1e19 else -math.inf
