"""The general formulation on lines with the shop's statements and goals."""

from itertools import islice

import pytest

from mip.lines import assert_is_the_optimum
from support import exhaustive
from support.cases import SHOP_FOLDERS, cases
from support.shop_lines import SHOP_FEATURES, shop_line
from support.solving import solve_with
from taktline_compiler.formulations import general
from taktline_compiler.formulations.decode import decode, pick
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

BARE = {"presolve": False, "warm_start": False}


@pytest.mark.parametrize("feature", sorted(SHOP_FEATURES))
def test_each_statement_agrees_with_enumeration(feature):
    first = 10 * sorted(SHOP_FEATURES).index(feature)
    for seed in range(first, first + 3):
        line = shop_line(seed, count=(3, 4), require=[feature])
        assert_is_the_optimum(line, solve_with(line, "scip", presolve=seed % 10 == 0, warm_start=seed % 10 == 1))


@pytest.mark.parametrize("goal", ["workers", "reassignments", "investment", "takt"])
def test_each_goal_agrees_with_enumeration_with_crews_resources_and_parallel_machines(goal):
    wanted = ["crews", "resources", "machines_per_station", "setups", "return_setups", "average", "prices"]
    for seed in range(3):
        line = shop_line(seed, count=3, goals=(goal, "cost"), require=wanted)
        assert_is_the_optimum(line, solve_with(line, "scip", **BARE))


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_a_sample_of_the_cases_gets_its_known_answers(backend):
    for index, case in enumerate(cases(*SHOP_FOLDERS)[backend == "scip" :: 37]):
        standing = solve_with(case.line(), backend, warm_start=index % 2 == 0)
        assert standing.status in ("optimal", "infeasible"), case.path.name
        assert case.agrees_with(standing.values), case.path.name


def test_a_design_is_a_start_that_decodes_to_one_as_good():
    checked = 0
    for seed in range(120):
        line = shop_line(seed, count=(3, 4))
        draft, goals = general.formulate(lower(line), Budget())
        objectives = [goals.objective(goal) for goal in line.goals]
        for design in islice(exhaustive.designs(line), 0, 120, 23):
            if violations(line, design) or max(station.machines for station in design) > draft.most_machines:
                continue
            values = draft.encode(design)
            sums = (each.unit * sum(values[column] * weight for column, weight in each.terms) for each in objectives)
            assert draft.model.matrix.admits(values), seed
            assert tuple(sums) == goal_values(line, design), seed
            decoded = decode(draft, pick(draft, values))
            assert not violations(line, decoded), seed
            assert goal_values(line, decoded) == goal_values(line, design), seed
            checked += 1
    assert checked > 200


def test_a_second_unit_in_a_simultaneous_station_can_lower_the_mean():
    # One unit takes 9 s for both types. With two, the types take 9 s and 1 s.
    line = line_from_text(
        "stations simultaneous\ntakt 5\nmax stations 1\nbalance average\noperation a\noperation b\n"
        "equipment head cost 1 does a in 9, b in 1\npart x needs a\npart y needs b\n"
    )
    standing = solve_with(line, "scip", **BARE)
    assert (standing.status, standing.values) == ("optimal", (2,))


def test_a_worker_waits_for_a_predecessor_of_a_step_that_the_part_type_skips():
    # Type x skips b, yet its c waits for a: 4 s + 4 s, however many workers there are.
    line = line_from_text(
        "max stations 1\nmax workers per station 3\nminimize takt\noperation a time 4\noperation b time 1\n"
        "operation c time 4\na precedes b precedes c\npart x needs a, c\npart y needs b\n"
    )
    standing = solve_with(line, "scip", **BARE)
    assert (standing.status, standing.values) == ("optimal", (8,))
