"""How to ask each of CVXPY's MIP solvers for a time limit and a gap of zero."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

DEFAULT = "HIGHS"
SHIPPED = ("HIGHS", "SCIP", "SCIPY")
"""These come with the package's own dependencies."""
PROVING = ("HIGHS", "SCIP", "COPT", "CPLEX", "GUROBI")
"""Those whose proofs agreed with enumeration, near ties included. SCIPY, GLPK_MI and CBC each proved a falsehood."""


class Request(NamedTuple):
    seconds: float
    tolerance: float
    seed: int


OPTIONS: dict[str, Callable[[Request], dict[str, Any]]] = {
    "HIGHS": lambda request: {
        "time_limit": request.seconds,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "mip_feasibility_tolerance": request.tolerance,
        "random_seed": request.seed,
        "threads": 1,
    },
    "SCIP": lambda request: {
        "scip_params": {
            "limits/time": request.seconds,
            "limits/gap": 0.0,
            "limits/absgap": 0.0,
            "numerics/feastol": request.tolerance,
            "randomization/randomseedshift": request.seed,
            "misc/catchctrlc": False,
        }
    },
    "SCIPY": lambda request: {"scipy_options": {"method": "highs", "time_limit": request.seconds, "mip_rel_gap": 0.0}},
    "GUROBI": lambda request: {
        "TimeLimit": request.seconds,
        "MIPGap": 0.0,
        "MIPGapAbs": 0.0,
        "IntFeasTol": request.tolerance,
        "FeasibilityTol": request.tolerance,
        "Seed": request.seed,
    },
    "CPLEX": lambda request: {
        "cplex_params": {
            "timelimit": request.seconds,
            "mip.tolerances.mipgap": 0.0,
            "mip.tolerances.absmipgap": 0.0,
            "mip.tolerances.integrality": request.tolerance,
            "simplex.tolerances.feasibility": request.tolerance,
            "randomseed": request.seed,
        }
    },
    "COPT": lambda request: {"TimeLimit": request.seconds, "RelGap": 0.0, "AbsGap": 0.0, "IntTol": request.tolerance},
    "XPRESS": lambda request: {"timelimit": request.seconds, "miprelstop": 0.0, "mipabsstop": 0.0},
    "MOSEK": lambda request: {
        "accept_unknown": True,
        "mosek_params": {
            "MSK_DPAR_OPTIMIZER_MAX_TIME": request.seconds,
            "MSK_DPAR_MIO_TOL_REL_GAP": 0.0,
            "MSK_DPAR_MIO_TOL_ABS_GAP": 0.0,
        },
    },
    "CBC": lambda request: {"maximumSeconds": request.seconds, "allowableFractionGap": 0.0, "allowableGap": 0.0},
    "GLPK_MI": lambda request: {
        "tm_lim": int(1000 * request.seconds),
        "mip_gap": 0.0,
        "tol_int": request.tolerance,
        "tol_obj": 1e-10,
    },
}
