"""Bratcu's branch and bound."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.families import generate
from support import exhaustive
from support.random_lines import random_line
from taktline_backends.board import Board
from taktline_backends.papers import SEARCHES
from taktline_backends.papers.bratcu.dominance import DominanceIndex
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_compiler.frontend import line_from_text

BY_NAME = {method.name: method for method in SEARCHES}


def solve(line, name, **settings):
    assert BY_NAME[name].refusal(line) is None
    board = Board(line)
    run(BY_NAME[name], board, Settings(**settings))
    return board


def in_scope(seed):
    features = {"precedence", "no_takt", "fractional_takt", "zeros", "ties", "tools_per_station"}
    goals = [("cost",), ("cost", "stations")]
    line = random_line(seed, tooling="equipment", simultaneous=False, goals=goals, features=features, count=range(1, 7))
    return replace(line, station_cost=0)


@pytest.mark.parametrize("reduced", [True, False])
def test_branch_proves_the_cost_and_deep_branch_claims_nothing_false(reduced):
    for seed in range(150):
        line = in_scope(seed)
        best, exact = exhaustive.optimum(line), solve(line, "branch", presolve=reduced).standing
        deep = solve(line, "deep-branch", presolve=reduced, options={"k": 1.5}).standing
        if best is None:
            assert exact.status == deep.status == "infeasible", seed
            continue
        assert exact.values[0] == exact.bounds[0] == best[0], seed
        for standing in (exact, deep):
            assert standing.bounds <= best <= standing.values, seed


def test_the_bound_is_valid_where_the_papers_is_not():
    # The paper's LB1 pays for the cheapest kind of each operation: 20.
    line = line_from_text(
        "takt 5\noperation a\noperation b\nequipment e1 cost 10 does a in 1\nequipment e2 cost 10 does b in 1\n"
        "equipment e3 cost 11 does a in 1, b in 1\n"
    )
    standing = solve(line, "branch", presolve=False).standing
    assert (standing.status, standing.values) == ("optimal", (11,))


def test_the_two_stages_do_not_claim_the_fewest_stations():
    # Both kinds cost the same, and only the quick one fits a and b into one station.
    line = line_from_text(
        "takt 10\noperation a\noperation b\na precedes b\nequipment slow cost 1 does a in 9, b in 9\n"
        "equipment quick cost 1 does a in 4, b in 4\nminimize cost then stations\n"
    )
    standing = solve(line, "branch", presolve=False).standing
    assert exhaustive.optimum(line) == (2, 1)
    assert (standing.status, standing.values) == ("feasible", (2, 2))


def test_k_of_zero_is_exact_and_a_large_k_gives_up_cost():
    lines = [line_from_text(generate(f"equipment-30-33-s{seed}")) for seed in range(1, 5)]
    exact = [solve(line, "branch").standing.values[0] for line in lines]
    assert exact[0] == 200500
    assert [solve(line, "deep-branch", options={"k": 0}).standing.values[0] for line in lines] == exact
    assert sum(solve(line, "deep-branch", options={"k": 1.5}).standing.values[0] for line in lines) > sum(exact)


@pytest.mark.parametrize("name", ["branch", "deep-branch"])
def test_the_memory_limit_leaves_a_design_and_no_proof(name):
    board = solve(line_from_text(generate("equipment-60-33-s1")), name, memory_bytes=10_000)
    assert board.standing.status == "feasible"
    assert board.standing.bounds[0] <= 375000 <= board.standing.values[0]
    assert "memory" in board.notices[0]


def test_refuses_costs_that_the_first_stage_cannot_see():
    line = line_from_text("operation a\nequipment e cost 1 does a in 1\nstation cost 5\n")
    assert "`station cost`" in BY_NAME["branch"].refusal(line).reason


def test_dominance_index_agrees_with_a_scan():
    rng, index, nodes = Random(0), DominanceIndex(8, 40), []
    for _ in range(300):
        done, cost = set(rng.sample(range(8), rng.randint(0, 6))), rng.randint(0, 40)
        dominated = any(other >= done and paid <= cost for other, paid in nodes)
        assert index.dominates(done, cost) == dominated
        if not dominated:
            index.add(done, cost)
            nodes.append((done, cost))
