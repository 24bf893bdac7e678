"""The exhaustive solver is every other test's oracle, so it is checked against the verifier and known optima."""

import random
from dataclasses import replace

import pytest

from support import exhaustive
from support.cases import SHOP_FOLDERS, cases
from support.random_lines import random_line
from support.shop_lines import SHOP_FEATURES, shop_line
from taktline_compiler.frontend import checked
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

LINES = pytest.mark.parametrize("draw", [random_line, shop_line])


@LINES
def test_values_are_those_of_the_designs_and_each_design_verifies(draw):
    for seed in range(150):
        line = draw(seed, count=(1, 2, 3, 3))
        designs = list(exhaustive.designs(line))
        assert not any(violations(line, design) for design in designs), seed
        values = {goal_values(line, design) for design in designs}
        assert exhaustive.all_values(line) == values, seed
        assert exhaustive.optimum(line) == min(values, default=None), seed


@pytest.mark.parametrize("feature", sorted(SHOP_FEATURES - {"prices", "worker_cost"}))
def test_the_verifier_passes_no_design_that_the_enumeration_leaves_out(feature):
    """The candidates are the designs of the line without its limits."""
    refused = 0
    for seed in range(12):
        line = shop_line(seed, count=3, features={"precedence", "setups", "parts"}, require={feature, "average"})
        resources = tuple(each._replace(most=None, does=None) for each in line.resources)
        sides = tuple(each._replace(operations=()) for each in line.sides)
        rules = dict.fromkeys(("max_different", "max_totals", "station_lists", "gaps", "waits", "within"), ())
        candidates = list(exhaustive.designs(replace(line, takt=None, resources=resources, sides=sides, **rules)))
        valid = set(exhaustive.designs(line))
        for design in random.Random(seed).sample(candidates, min(len(candidates), 30)):
            assert bool(violations(line, design)) == (design not in valid), seed
            refused += design not in valid
    assert refused


@LINES
def test_random_lines_repeat_and_most_have_a_design(draw):
    assert draw(7) == draw(7)
    feasible = sum(exhaustive.optimum(checked(draw(seed))) is not None for seed in range(100))
    assert 65 <= feasible < 100


@pytest.mark.parametrize("folder", ["mixed", *SHOP_FOLDERS])
def test_known_optima(folder):
    for case in cases(folder):
        assert case.agrees_with(exhaustive.optimum(case.line())), case.path
