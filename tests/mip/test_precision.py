"""No proof rests on a solver's tolerances."""

import time
from fractions import Fraction

import pytest

from mip.lines import assert_is_the_optimum, with_near_ties
from support.random_lines import random_line
from support.shop_lines import shop_line
from support.solving import find_method, solve_with
from taktline_backends.board import Board
from taktline_backends.mip import attempt
from taktline_backends.mip.precision import safe_bound, too_large_numbers
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_compiler.formulations import scale
from taktline_compiler.formulations.goals import Objective
from taktline_compiler.frontend import line_from_text

THREE = "operation a time {}\noperation b time {}\noperation c time {}\n"


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_one_unit_decides_near_the_largest_numbers_allowed(backend):
    lines = [with_near_ties(random_line(seed, count=(3, 4)), 20_000, seed) for seed in range(40)]
    allowed = [line for line in lines if too_large_numbers(line) is None]
    assert len(allowed) > 25
    for line in allowed:
        assert_is_the_optimum(line, solve_with(line, backend, presolve=False, warm_start=False))


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("takt 100\n" + THREE.format(60, "40.00001", 50), "operation b time 40.00001"),
        (THREE.format(1, 1, 1) + "block x cost 20000001 does a, b\nblock y cost 3 does c\n", "block x"),
    ],
)
def test_numbers_too_large_or_fine_are_refused_with_their_statement(text, blamed):
    refusal = find_method("scip").refusal(line_from_text(text))
    assert "1,000,000" in refusal.reason
    assert refusal.origin.text.startswith(blamed)


@pytest.mark.parametrize(
    "text",
    [
        "takt 10000000\n" + THREE.format(6_000_000, 4_000_000, 5_000_000),
        "takt 10\n" + THREE.format(6, 4, 5) + "setup from b to a in 90000000, c in 90000000\n",
    ],
)
def test_a_common_factor_or_a_setup_that_never_fits_is_no_large_number(text):
    standing = solve_with(line_from_text(text), "scip", presolve=False, warm_start=False)
    assert (standing.status, standing.values) == ("optimal", (2,))


def test_a_bound_is_rounded_up_only_beyond_the_solvers_error():
    assert [safe_bound(Objective([], unit=5), bound) for bound in (6.9999, 7.0001, 7.5)] == [35, 35, 40]
    assert safe_bound(Objective([], denominator=3), 7.4) == Fraction(15, 2)
    assert Objective([], denominator=3).below(Fraction(15, 2)) == Fraction(22, 3)


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_a_solution_that_fails_the_verifier_is_cut_off(backend, monkeypatch):
    # The model sees each time one unit short, as a solver may within its tolerance: a and b seem to fit together.
    monkeypatch.setattr(scale.Ruler, "units", lambda ruler, amount: max(0, amount // ruler.unit - 1))
    line = line_from_text("takt 10\n" + THREE.format(6, 5, 9))
    standing = solve_with(line, backend, presolve=False, warm_start=False)
    assert (standing.status, standing.values) == ("optimal", (3,))


def test_a_model_with_too_large_a_total_gives_a_design_and_no_proof(monkeypatch):
    monkeypatch.setattr(attempt, "LARGEST_TOTAL", 5)
    board = Board(line_from_text("takt 10\n" + THREE.format(6, 5, 9)), time.monotonic() + 30)
    run(find_method("scip"), board, Settings(presolve=False, warm_start=False))
    assert (board.standing.status, board.standing.values, board.standing.bounds) == ("feasible", (3,), (0,))
    assert "no proof" in board.notices[0]


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_one_unit_decides_a_takt_with_speeds_and_shares(backend):
    wanted = ["resources", "average", "shares", "handling"]
    lines = [
        with_near_ties(shop_line(seed, goals=("takt",), count=3, require=wanted), 1000, seed) for seed in range(10)
    ]
    allowed = [line for line in lines if too_large_numbers(line) is None]
    assert len(allowed) > 6
    for line in allowed:
        assert_is_the_optimum(line, solve_with(line, backend, presolve=False, warm_start=False))


def test_takts_closer_than_the_solvers_error_are_told_apart_in_whole_numbers():
    # 100 s at 101.01% are 99.0001 s, and a solver may take that for as good as 99 s.
    speeds = Objective([], rates=frozenset([Fraction(1), Fraction(10101, 10000)]))
    assert speeds.below(100 / Fraction(10101, 10000)) == 99
    assert safe_bound(speeds, 100 / 1.0101) <= 99
    text = "minimize takt\noperation a\nresource x does a in 99\nresource y speed 101.01% does a in 100\n"
    standing = solve_with(line_from_text(text), "scip", presolve=False, warm_start=False)
    assert (standing.status, standing.values) == ("optimal", (99,))


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("balance average\npart x share 100001 needs a\npart y share 100000 needs b\n", "part x"),
        ("minimize takt\nresource x\nresource y speed 133.33333%\n", "resource y"),
        ("handling time 1.00001\n", "handling time"),
        ("resource x does a in 1.00001, b, c\n", "resource x"),
        ("cost 1 per mass\ncost 20000001 per mass = 1\n", "cost 20000001"),
        ("max total mass per station 2\n", "max total"),
    ],
)
def test_a_shop_statement_with_too_fine_a_number_is_named(text, blamed):
    operations = THREE.format("60 with mass = 1", "40 with mass = 1.000001", 51)
    assert too_large_numbers(line_from_text("takt 100\n" + operations + text)).origin.text.startswith(blamed)
