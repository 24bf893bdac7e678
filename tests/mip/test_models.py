"""The public models: add a constraint, solve, decode."""

import cvxpy
import pytest

import taktline
from taktline import cvxpy_model, scip_model
from taktline_backends.mip.methods import GENERAL, MIP_METHODS

LINE = """
takt 10
station cost 2.5
minimize cost then takt
operation a time 6
operation b time 4
operation c time 5
operation d time 5
"""


def solve_scip(mip, constraints, goal="cost"):
    mip.model.addConss(constraints)
    mip.model.setObjective(mip.goals[goal])
    mip.model.optimize()
    return mip.model.getObjVal() if mip.model.getNSols() else None


def solve_cvxpy(mip, constraints, goal="cost"):
    problem = cvxpy.Problem(cvxpy.Minimize(mip.goals[goal]), [*mip.model.constraints, *constraints])
    return problem.solve("HIGHS", threads=1)


both = pytest.mark.parametrize(("make", "solve"), [(scip_model, solve_scip), (cvxpy_model, solve_cvxpy)])


@both
def test_a_users_constraint_shapes_the_verified_design(make, solve):
    # Only a with b and c with d fill two stations, so a with nothing but itself in station 1 needs three.
    mip = make(taktline.loads(LINE))
    at = mip.variables["at"]
    assert solve(mip, [at["a", 1] == 1, at["b", 1] == 0]) == pytest.approx(7.5)
    result = mip.decode()
    assert (result.status, result.values["cost"]) == ("feasible", 7.5)
    assert [step.operations for step in result.stations[0].steps] == [("a",)]


@both
def test_a_later_goal_can_be_minimised_under_a_limit_on_the_first(make, solve):
    mip = make(taktline.loads(LINE))
    assert solve(mip, [mip.goals["cost"] <= 7.5], "takt") == pytest.approx(9)
    assert mip.decode().values == {"cost": 7.5, "takt": 9}


@both
def test_decoding_without_a_solution_says_so(make, solve):
    mip = make(taktline.loads(LINE))
    with pytest.raises(ValueError, match="no solution"):
        mip.decode()
    solve(mip, [mip.goals["cost"] <= 2.5])
    with pytest.raises(ValueError, match="no solution"):
        mip.decode()


def test_the_models_minimise_the_first_goal_as_they_come():
    scip, convex = scip_model(taktline.loads(LINE)), cvxpy_model(taktline.loads(LINE))
    scip.model.optimize()
    assert scip.model.getObjVal() == convex.model.solve("HIGHS", threads=1) == pytest.approx(5)


def test_values_that_break_a_rule_do_not_decode():
    mip = cvxpy_model(taktline.loads(LINE))
    cvxpy.Problem(mip.model.objective, [mip.variables["at"][name, 1] == 1 for name in "abcd"]).solve("HIGHS", threads=1)
    with pytest.raises(ValueError, match="load of 20 s"):
        mip.decode()


def test_a_method_outside_its_scope_or_without_a_whole_model_is_refused():
    line = taktline.loads(LINE)
    assert "place" in scip_model(line.override(minimize="machines"), method="places").variables
    with pytest.raises(taktline.OptionError, match="`minimize cost then takt`"):
        scip_model(line, method="places")
    with pytest.raises(taktline.OptionError, match="partition"):
        scip_model(line, method="partition")


@both
def test_a_stations_resource_is_a_variable_by_its_name(make, solve):
    # At twice the speed, one station does all 20 s.
    mip = make(taktline.loads(LINE + "resource slow cost 1\nresource fast cost 9 speed 200%\n"))
    assert solve(mip, [mip.variables["resource"][1, "fast"] == 1]) == pytest.approx(11.5)
    assert [station.resource for station in mip.decode().stations] == ["fast"]


def test_a_model_is_refused_a_kind_that_its_method_does_not_declare(monkeypatch, tmp_path):
    line = taktline.loads(LINE + "handling time 1\n")
    monkeypatch.setitem(MIP_METHODS, "general", GENERAL._replace(handles=GENERAL.handles - {"visit"}))
    for make in (scip_model, cvxpy_model):
        with pytest.raises(taktline.OptionError, match="`handling time`"):
            make(line)
    with pytest.raises(taktline.InputError, match="`handling time`"):
        taktline.compile(line).write_model(tmp_path / "model.lp")
