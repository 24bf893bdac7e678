"""The exhaustive solver is every other test's oracle, so it is checked against the verifier and known optima."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from support import exhaustive
from support.random_lines import random_line
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

MIXED = Path(__file__).parents[3] / "shared" / "cases" / "mixed"


def test_values_are_those_of_the_designs_and_each_design_verifies():
    for seed in range(150):
        line = random_line(seed, count=(1, 2, 3, 3))
        designs = list(exhaustive.designs(line))
        assert not any(violations(line, design) for design in designs), seed
        values = {goal_values(line, design) for design in designs}
        assert exhaustive.all_values(line) == values, seed
        assert exhaustive.optimum(line) == min(values, default=None), seed


def test_random_lines_repeat_and_most_have_a_design():
    assert random_line(7) == random_line(7)
    feasible = sum(exhaustive.optimum(random_line(seed)) is not None for seed in range(100))
    assert 65 <= feasible < 100


@pytest.mark.skipif(not MIXED.is_dir(), reason="the mixed cases are not here")
def test_known_optima():
    from taktline_compiler.frontend import load_line

    for row in csv.DictReader((MIXED / "expected.csv").read_text().splitlines()):
        line = load_line(MIXED / row["file"])
        best = exhaustive.optimum(line)
        found = best and [line.in_user_units(goal, value) for goal, value in zip(line.goals, best, strict=True)]
        assert found == (None if row["best"] == "infeasible" else [*map(Fraction, row["best"].split())]), row["file"]
