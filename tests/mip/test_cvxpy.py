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
from taktline_compiler.frontend import line_from_text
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


def test_scip_agrees_with_enumeration():
    for seed in range(20):
        line = random_line(seed, count=(3, 4))
        assert_is_the_optimum(line, solve_with(line, "cvxpy", solver="scip", presolve=False, warm_start=seed % 2 == 0))


def test_scipy_finds_designs_and_proves_nothing():
    line = line_from_text("takt 10\noperation a time 6\noperation b time 6")
    standing = solve_with(line, "cvxpy", solver="SCIPY", presolve=False, warm_start=False)
    assert (standing.status, standing.values, standing.bounds) == ("feasible", (2,), (0,))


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


NEAR_TIE = """
operation o0 time 40.001 with tool = x
operation o1 time 180 with face = x
operation o2 time 180.001 with tool = x, face = z
operation o3 time 80.001 with tool = z, face = x
max machines 5
max machines per station 3
o2 precedes o3
o0, o2 precedes o1
part v0 activation 80001 needs o2, o3, o0
part v1 activation 79999 needs o0
setup from o0 to o1 in 40.001, o3 in 39.999
setup from o1 to o3 in 39.999
setup from o2 to o0 in 39.999
setup from o3 to o1 in 40.001
setup 60 when tool changes
setup 79.999 when face changes
same station o1, o2
takt 209.999
minimize activation
"""


@pytest.mark.parametrize("solver", solvers.SHIPPED)
def test_a_near_tie_gives_no_false_proof(solver):
    """The optimum is 80001 + 79999, with one station for each part type. SCIPY has called twice that optimal."""
    standing = solve_with(line_from_text(NEAR_TIE), "cvxpy", solver=solver, warm_start=False)
    assert standing.bounds[0] <= 160_000 <= standing.values[0]
    assert standing.status == "optimal" or solver not in solvers.PROVING
