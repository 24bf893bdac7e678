"""Every exact backend on the lines whose optima are known from enumeration."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from support.solving import solve_with
from taktline_compiler.frontend import load_line

FOLDER = Path(__file__).parents[1] / "cases" / "mixed"
EXPECTED = {row["file"]: row["best"] for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())}


@pytest.mark.parametrize("warm_start", [True, False], ids=["warm", "cold"])
@pytest.mark.parametrize("presolve", [True, False], ids=["presolved", "unreduced"])
@pytest.mark.parametrize("backend", ["scip", "cvxpy", "search"])
def test_every_mixed_line_gets_its_known_answer(backend, presolve, warm_start):
    assert len(EXPECTED) == 80
    for file, best in EXPECTED.items():
        line = load_line(FOLDER / file)
        standing = solve_with(line, backend, presolve=presolve, warm_start=warm_start)
        values = [line.in_user_units(*pair) for pair in zip(line.goals, standing.values, strict=False)]
        if best == "infeasible":
            assert standing.status == "infeasible", file
        else:
            assert standing.status == "optimal", file
            assert values == pytest.approx([Fraction(word) for word in best.split()], rel=1e-5), file
