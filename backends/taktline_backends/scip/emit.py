"""A linear model as a PySCIPOpt model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

from pyscipopt import Expr, ExprCons, Model
from pyscipopt.scip import Term

from taktline_backends.mip.precision import feasibility_tolerance
from taktline_compiler.formulations.linear import Matrix


def emit(matrix: Matrix, column_names: Iterable[str] = (), row_names: Iterable[str] = ()) -> tuple[Any, list[Any]]:
    """The model, set to prove its optimum exactly, and its variables in the matrix's order."""
    model = Model("taktline")
    model.hideOutput()
    tolerance = feasibility_tolerance(matrix.magnitude())
    model.setParams({"limits/gap": 0.0, "limits/absgap": 0.0, "numerics/feastol": tolerance})
    variables = []
    columns = zip(matrix.lower, matrix.upper, matrix.integer, column_names or repeat(""), strict=False)
    for index, (lower, upper, integer, name) in enumerate(columns):
        kind = "C" if not integer else "B" if upper == 1 else "I"
        variables.append(model.addVar(name, kind, lower, upper, matrix.objective.get(index, 0)))
    terms = [Term(variable) for variable in variables]
    for (row, sense, side), name in zip(matrix.rows(), row_names or repeat(""), strict=False):
        expression = Expr({terms[column]: float(weight) for column, weight in row})
        model.addCons(ExprCons(expression, None if sense == "<=" else side, None if sense == ">=" else side), name)
    return model, variables


def solution_from(model: Any, variables: Sequence[Any], values: Sequence[float], create: Callable[[], Any]) -> Any:
    """A new solution is all zeros, so this sets every variable: SCIP drops a start that leaves most unset."""
    solution = create()
    for variable, value in zip(variables, values, strict=True):
        if value:
            model.setSolVal(solution, variable, value)
    return solution


def best_values(model: Any, variables: Sequence[Any]) -> list[float] | None:
    """The status does not say whether there is a solution; their number does."""
    if not model.getNSols():
        return None
    solution = model.getBestSol()
    return [model.getSolVal(solution, variable) for variable in variables]
