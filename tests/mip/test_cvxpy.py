"""CVXPY's solvers and statuses, and the traps in its interfaces that the backend steps around."""

import random
import time
import warnings

import cvxpy
import numpy
import pytest

from mip.lines import assert_is_the_optimum
from support.random_lines import random_line
from support.solving import solve_with
from taktline_backends.cvxpy_backend import engine, solvers
from taktline_backends.cvxpy_backend.emit import emit
from taktline_backends.mip.job import Engine, Job
from taktline_compiler.formulations.linear import Budget, LinearModel
from taktline_dsl.diagnostics import InputError


def solved(matrix, solver, seconds=30):
    return engine.solve(Job(Engine("", False, solver), matrix, deadline=time.monotonic() + seconds), None)


def market_split():
    """Equations that a hidden choice satisfies and that no solver satisfies in a moment."""
    rng, model = random.Random(1), LinearModel(Budget())
    hidden = [rng.randrange(2) for _ in range(60)]
    columns = [model.variable(("x(number)", index)) for index in range(60)]
    for _ in range(7):
        terms = [(column, rng.randrange(1, 100)) for column in columns]
        model.row(("split()",), terms, "=", sum(hidden[column] * weight for column, weight in terms))
    model.minimize([(column, 1) for column in columns])
    return model.matrix, hidden


@pytest.mark.parametrize("solver", ["scip", "SCIPY"])
def test_other_solvers_agree_with_enumeration(solver):
    for seed in range(20):
        line = random_line(seed, count=(3, 4))
        assert_is_the_optimum(line, solve_with(line, "cvxpy", solver=solver, presolve=False, warm_start=seed % 2 == 0))


@pytest.mark.parametrize("solver", ["no_such", "OSQP"])
def test_a_solver_that_is_missing_or_has_no_integers_is_bad_input(solver):
    with pytest.raises(InputError, match=f"`{solver}` is not an installed MIP solver"):
        solve_with(random_line(0, count=3, features=()), "cvxpy", solver=solver, presolve=False)


def test_trap_a_time_out_without_a_solution_gives_values_or_raises_even_with_a_start():
    matrix, hidden = market_split()
    problem, vector = emit(matrix)
    assert matrix.admits(hidden)
    vector.value = numpy.array(hidden, float)
    with pytest.raises(cvxpy.SolverError):
        problem.solve("SCIP", warm_start=True, scip_params={"limits/time": 0.05})
    with warnings.catch_warnings(action="ignore"):
        problem.solve("HIGHS", warm_start=True, time_limit=0.05, threads=1)
    assert problem.status == cvxpy.USER_LIMIT
    assert not vector.value.any()


@pytest.mark.parametrize("solver", solvers.SHIPPED)
def test_a_time_out_without_a_solution_is_a_stop_with_a_valid_bound(solver):
    matrix, hidden = market_split()
    report = solved(matrix, solver, seconds=0.4)
    assert report.ending == "stopped"
    assert report.bound <= sum(hidden)


def test_trap_the_scip_interface_drops_a_row_without_variables():
    vector = cvxpy.Variable(2, boolean=True)
    problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.sum(vector)), [numpy.zeros((1, 2)) @ vector == 1])
    problem.solve("SCIP")
    assert problem.status == cvxpy.OPTIMAL


@pytest.mark.parametrize("solver", solvers.SHIPPED)
def test_a_row_without_variables_still_makes_the_model_infeasible(solver):
    model = LinearModel(Budget())
    model.minimize([(model.variable(("x()",)), 1)])
    model.row(("never()",), [], "=", 1)
    assert solved(model.matrix, solver).ending == "infeasible"


def test_trap_the_default_gap_calls_a_near_optimum_optimal():
    rng, model = random.Random(3), LinearModel(Budget())
    items = [(model.variable(("x(number)", index)), rng.randrange(1000, 2000)) for index in range(20)]
    need = sum(weight for _, weight in items[::3])
    model.row(("cover()",), items, ">=", need)
    model.minimize([*items, (model.variable(("fixed()",), lower=1), 10**7)])
    problem, _ = emit(model.matrix)
    assert problem.solve("HIGHS", threads=1) > need + 10**7 + 0.5
    assert problem.status == cvxpy.OPTIMAL
    assert solved(model.matrix, "HIGHS").bound == pytest.approx(need + 10**7, abs=0.1)
