"""The packing search with side rules, modes and duals must match the general one, on lines too large to enumerate."""

from dataclasses import replace

import pytest

from search.checks import check_engines
from support.shop_lines import ALL_FEATURES, CREW_FEATURES, shop_line
from support.solving import solve_with

PACKING = {
    "tooling": "plain",
    "simultaneous": False,
    "features": ALL_FEATURES - CREW_FEATURES - {"setups", "return_setups", "no_takt"},
}
GOALS = [("stations",), ("machines",), ("cost",), ("cost",), ("investment",)]
RULES = ["pins", "same_station", "exclusions", "resources", "prices", "max_different", "average", "gaps", "within"]


def by_steps(line):
    standing = solve_with(line, "search", warm_start=False, options={"general": 1})
    assert standing.status in ("optimal", "infeasible")
    return standing.values or None


@pytest.mark.parametrize("rule", RULES)
def test_each_direction_agrees_with_the_general_search(rule, sweep):
    for seed in sweep(12):
        line = shop_line(seed, count=(7, 8, 9), goals=GOALS, require={"precedence", rule}, **PACKING)
        check_engines(line, by_steps)


def test_the_takt_of_named_workers_agrees_with_the_general_search(sweep):
    for seed in sweep(25):
        line = shop_line(seed, count=(6, 7, 8), goals=("takt",), require={"precedence", "resources"}, **PACKING)
        line = replace(line, resources=tuple(each._replace(most=1 + seed % 2) for each in line.resources))
        assert (solve_with(line, "search", warm_start=False).values or None) == by_steps(line)
