"""A linear model as a CVXPY problem: one vector of variables and two sparse constraints."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cvxpy
import numpy
from scipy.sparse import csr_array

from taktline_compiler.formulations.linear import Matrix


def emit(matrix: Matrix) -> tuple[Any, Any]:
    """The problem, and the vector of its variables in the matrix's order."""
    count = len(matrix.lower)
    bounds = [numpy.array(matrix.lower, float), numpy.array(matrix.upper, float)]
    whole = numpy.flatnonzero(matrix.integer)
    variables = cvxpy.Variable(count, name="x", integer=(whole,) if len(whole) else False, bounds=bounds)
    senses = numpy.array(matrix.senses, str)
    signs = numpy.where(senses == ">=", -1.0, 1.0)
    entries = numpy.array(matrix.coefficients, float) * numpy.repeat(signs, numpy.diff(matrix.starts))
    rows = csr_array((entries, matrix.columns, matrix.starts), shape=(len(senses), count))
    sides = signs * numpy.array(matrix.sides, float)
    equal, constraints = senses == "=", []
    if equal.any():
        constraints.append(rows[equal] @ variables == sides[equal])
    if not equal.all():
        constraints.append(rows[~equal] @ variables <= sides[~equal])
    return cvxpy.Problem(cvxpy.Minimize(weighted_sum(variables, matrix.objective)), constraints), variables


def weighted_sum(variables: Any, weights: Mapping[int, int]) -> Any:
    dense = numpy.zeros(variables.size)
    dense[list(weights)] = list(weights.values())
    return dense @ variables
