"""The search on lines with the shop's statements, against the exhaustive solver and the cases with known answers."""

import pytest

from search.checks import check_engines, check_search
from support.cases import SHOP_FOLDERS, cases
from support.shop_lines import SHOP_FEATURES, shop_line
from support.solving import solve_with
from taktline_compiler.line import GOALS

ADDITIVE_GOALS = [(goal,) for goal in (*GOALS, "cost") if goal != "takt"]


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("warm_start", [True, False])
def test_the_cases_get_their_known_answers(presolve, warm_start):
    for case in cases(*SHOP_FOLDERS):
        standing = solve_with(case.line(), "search", presolve=presolve, warm_start=warm_start)
        assert standing.status in ("optimal", "infeasible"), case.path.name
        assert case.agrees_with(standing.values), case.path.name


def test_any_mix(sweep):
    for seed in sweep(200):
        check_search(shop_line(seed))


def test_each_engine_alone_is_exact(sweep):
    for seed in sweep(300):
        check_engines(shop_line(seed, goals=ADDITIVE_GOALS))


@pytest.mark.parametrize("feature", sorted(SHOP_FEATURES))
def test_each_statement_is_met(feature, sweep):
    for seed in sweep(10):
        check_search(shop_line(seed, require={feature}))
        check_engines(shop_line(seed, require={feature}, goals=ADDITIVE_GOALS))


@pytest.mark.parametrize("crew", ["crews", "sides"])
@pytest.mark.parametrize("other", ["setups", "return_setups", "parts", "resources", "machines_per_station", "average"])
def test_crews_with_other_statements(crew, other, sweep):
    for seed in sweep(8):
        check_search(shop_line(seed, require={crew, other}, count=(3, 4)))
