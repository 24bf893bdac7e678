"""Kovalev's heuristics and worked examples."""

from graphlib import TopologicalSorter
from random import Random

import pytest

from support import exhaustive
from support.random_lines import random_line
from support.solving import find_method, solve_with
from taktline_backends.papers.kovalev.fills import orient_exclusions
from taktline_compiler.bits import members
from taktline_compiler.design import Station, Step
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values

METHODS = ["subset-sum", "random-fill", "knapsack"]
SECTION_2_5 = """stations simultaneous
max size per station 4
operation 1 size 1
operation 2 size 2
operation 3 size 3
operation 4 size 2
operation 5 size 1
1 excludes 3, 4
1 precedes 2, 3
3 precedes 4, 5
4 precedes 5
"""
FIGURE_3 = (
    "stations simultaneous\nmax size per station 2\n"
    + "".join(f"operation {number}\n" for number in range(1, 7))
    + "part one activation 5 needs 1, 2, 3\npart two activation 2 needs 4, 5, 6\n"
)


def in_scope(seed):
    features = {"precedence", "exclusions", "not_all_together", "parts", "sizes", "max_stations", "no_takt", "zeros"}
    goals = [("stations",), ("stations", "activation")]
    return random_line(seed, tooling="plain", simultaneous=True, goals=goals, features=features, require={"sizes"})


def names(line, design):
    return [sorted(line.operations[item].name for item in station.operations) for station in design]


@pytest.mark.parametrize("reduced", [True, False])
def test_worked_example_of_section_2_5_ends_at_station_4(reduced):
    line = line_from_text(SECTION_2_5)
    standing = solve_with(line, "heuristic", "subset-sum", presolve=reduced, options={"attempts": 1})
    assert names(line, standing.design) == [["1"], ["3"], ["2", "4"], ["5"]]


def test_the_two_assignments_of_figure_3():
    line = line_from_text(FIGURE_3)

    def design(*stations):
        return tuple(Station(tuple(Step((number - 1,)) for number in held)) for held in stations)

    assert goal_values(line, design((1, 2), (3, 4), (5, 6))) == (3, 2 * 5 + 2 * 2)
    assert goal_values(line, design((1, 4), (2, 5), (3, 6))) == (3, 3 * 5 + 3 * 2)
    assert exhaustive.optimum(line) == (3, 14)
    assert solve_with(line, "heuristic", "knapsack", options={"attempts": 1}).values == (3, 14)


def test_knapsack_and_subset_sum_fill_by_their_own_measures():
    line = line_from_text(
        "stations simultaneous\nmax size per station 4\noperation big size 4\noperation dear size 3\n"
        "part cheap activation 1 needs big\npart costly activation 9 needs dear\n"
    )
    assert names(line, solve_with(line, "heuristic", "subset-sum").design) == [["big"], ["dear"]]
    assert names(line, solve_with(line, "heuristic", "knapsack").design) == [["dear"], ["big"]]


def test_orienting_exclusions_closes_no_cycle_and_orders_a_pair_of_each_set():
    for seed in range(150):
        line = random_line(seed, count=7, features={"precedence"}, require={"exclusions", "not_all_together"})
        arcs = orient_exclusions(lower(line), Random(seed))
        before = {}
        for item in TopologicalSorter(dict(enumerate(map(members, arcs)))).static_order():
            before[item] = set(members(arcs[item])).union(*(before[other] for other in members(arcs[item])))
        pairs = [(first, second) for rule in line.exclusions for first in rule.left for second in rule.right]
        for items in [*pairs, *(rule.items for rule in line.not_all_together)]:
            assert any(before[item].intersection(items) for item in items), seed


@pytest.mark.parametrize("method", METHODS)
def test_designs_verify_and_claim_nothing_false(method):
    for seed in range(120):
        line = in_scope(seed)
        best = exhaustive.optimum(line)
        standing = solve_with(line, "heuristic", method, presolve=bool(seed % 2), options={"attempts": 10})
        assert bool(standing.design) == bool(best) or (best and line.max_stations), seed
        assert standing.status != "optimal" or standing.values == best, seed


@pytest.mark.parametrize("method", METHODS)
def test_refuses_a_statement_outside_the_paper(method):
    refusal = find_method("heuristic", method).refusal(line_from_text(SECTION_2_5 + "same station 2, 4\n"))
    assert refusal.origin.text == "same station 2, 4"
