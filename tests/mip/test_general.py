"""The general formulation against enumeration, over all kinds of line, statements and goals."""

from itertools import islice

import pytest

from mip.lines import assert_is_the_optimum
from support import exhaustive
from support.random_lines import random_line
from support.solving import solve_with
from taktline_compiler.formulations import estimate_size, general, model_size, rules
from taktline_compiler.formulations.decode import decode, pick
from taktline_compiler.formulations.linear import Abandoned, Budget, TooLarge
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values
from taktline_compiler.presolve import presolve
from taktline_compiler.verifier import violations

SMALL = (2, 3, 4, 4, 5)


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
@pytest.mark.parametrize("simultaneous", [False, True])
@pytest.mark.parametrize("tooling", ["plain", "blocks", "equipment"])
def test_it_agrees_with_enumeration(backend, tooling, simultaneous):
    for seed in range(16):
        line = random_line(seed + 100 * (backend == "scip"), tooling=tooling, simultaneous=simultaneous, count=SMALL)
        assert_is_the_optimum(line, solve_with(line, backend, presolve=seed % 4 == 0, warm_start=seed % 3 == 0))


@pytest.mark.parametrize("goal", ["takt", "cost", "moves"])
def test_goals_with_parallel_machines_and_each_part_types_setups(goal):
    wanted = ["machines_per_station", "max_machines", "parts", "setups", "return_setups", "machine_cost"]
    for seed in range(8):
        line = random_line(seed, simultaneous=False, count=4, goals=(goal, "stations"), require=wanted)
        assert_is_the_optimum(line, solve_with(line, "scip", presolve=False, warm_start=False))


def test_the_compact_form_of_precedence_is_as_right_as_the_strong_one(monkeypatch):
    monkeypatch.setattr(rules, "MOST_STRONG_ENTRIES", -1)
    for seed in range(25):
        line = random_line(seed, count=SMALL, require=["precedence"])
        assert_is_the_optimum(line, solve_with(line, "scip", presolve=False, warm_start=False))


def test_a_design_is_a_solution_that_decodes_to_one_as_good():
    checked = 0
    for seed in range(150):
        line = random_line(seed, count=(3, 4))
        draft, goals = general.formulate(lower(line), Budget())
        objectives = [goals.objective(goal) for goal in line.goals]
        for design in islice(exhaustive.designs(line), 0, 200, 17):
            if violations(line, design) or max(station.machines for station in design) > draft.most_machines:
                continue
            values = draft.encode(design)
            sums = tuple(
                unit * sum(values[column] * weight for column, weight in terms) for terms, unit, *_ in objectives
            )
            assert draft.model.matrix.admits(values), seed
            decoded = decode(draft, pick(draft, values))
            assert not violations(line, decoded), seed
            assert goal_values(line, decoded) <= sums <= goal_values(line, design), seed
            checked += 1
    assert checked > 300


def many_operations(count):
    return line_from_text("takt 10\n" + "".join(f"operation o{index} time {1 + index % 7}\n" for index in range(count)))


def test_building_stops_at_its_budget():
    problem = lower(many_operations(100))
    with pytest.raises(TooLarge):
        general.formulate(problem, Budget(entries=estimate_size(problem) // 2 + 1))
    with pytest.raises(Abandoned):
        general.formulate(problem, Budget(stop=lambda: True))
    assert model_size(lower(many_operations(3000))) is None


def test_the_estimate_is_of_the_order_of_the_size():
    for seed in range(60):
        problem = presolve(lower(random_line(seed, count=7)))
        if not problem.contradiction:
            assert 1 / 6 < estimate_size(problem) / model_size(problem).nonzeros < 6, seed
