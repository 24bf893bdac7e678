"""Dolgui's shortest path and decomposition."""

from dataclasses import replace
from itertools import count

import pytest

from benchmarks.families import generate
from methods.test_block_methods import in_scope
from support import exhaustive
from support.solving import find_method, solve_with
from taktline_backends.board import Board
from taktline_backends.papers.dolgui import decompose
from taktline_backends.papers.dolgui.arcs import Multigraph
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_compiler.bits import bits
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values

BARE = {"presolve": False, "warm_start": False}
# The cheapest way to finish a, b and c takes two stations, and leaves too few for the cheap blocks of d, e and f.
DEARER_BUT_SHORTER = """
stations simultaneous
max blocks per station 1
max stations 4
operation a
operation b
operation c
operation d
operation e
operation f
a precedes d, e, f
b precedes d, e, f
c precedes d, e, f
block ab cost 1 does a, b
block C cost 1 does c
block abc cost 5 does a, b, c
block D cost 1 does d
block E cost 1 does e
block F cost 1 does f
block def cost 50 does d, e, f
"""


def test_the_shortest_path_alone_agrees_with_enumeration():
    for seed in range(200):
        line = in_scope(seed, count=(4, 5, 6))
        best, standing = exhaustive.optimum(line), solve_with(line, "search", "graph", **BARE)
        assert (standing.status, standing.values) == (("optimal", best) if best else ("infeasible", ())), seed


def test_every_design_is_a_path_whose_arcs_bound_what_follows():
    arcs_seen = 0
    for seed in range(60):
        line = in_scope(seed, count=(3, 4))
        graph = Multigraph(lower(line))
        for design in exhaustive.designs(line):
            done, (left,) = 0, goal_values(line, design)
            for number, station in enumerate(design, 1):
                arcs = {arc[1]: arc for arc in graph.arcs(done, budget=left + 1) if arc}
                done, _, cost, rest, arcs_to_come = arcs[bits(step.tool for step in station.steps)]
                left -= cost
                assert rest <= left, seed
                assert arcs_to_come <= len(design) - number, seed
                arcs_seen += 1
            assert (done, left) == (graph.problem.everything, 0), seed
    assert arcs_seen > 500


def test_a_cheaper_path_does_not_dominate_a_shorter_one():
    line = line_from_text(DEARER_BUT_SHORTER)
    assert solve_with(line, "search", "graph", **BARE).values == (8,)
    assert solve_with(replace(line, max_stations=None), "search", "graph", **BARE).values == (5,)


def test_the_shortest_path_stops_at_the_memory_limit_with_a_true_bound():
    board = Board(line_from_text(generate("blocks-25-10-s1")))
    run(find_method("search", "graph"), board, Settings(memory_bytes=100_000))
    assert board.notices == ["the shortest path stopped at the memory limit"]
    assert board.standing.status == "feasible"
    assert board.standing.bounds[0] <= 9414 <= board.standing.values[0]


def test_a_stop_inside_one_vertex_ends_the_search_and_proves_nothing(monkeypatch):
    # The first vertex has 2 ** 40 arcs.
    text = "".join(f"operation o{n}\nblock b{n} cost 1 does o{n}\n" for n in range(40))
    board, looks = Board(line_from_text("stations simultaneous\nstation cost 5\n" + text)), count()
    monkeypatch.setattr(Board, "over", property(lambda _: next(looks) > 4))
    run(find_method("search", "graph"), board, Settings(**BARE))
    assert board.standing.status == "unknown"


@pytest.mark.parametrize("seed", [0, 1])
def test_decomposition_starts_from_the_design_of_construct(seed):
    line = line_from_text(generate("blocks-25-5-s1"))
    constructed = solve_with(line, "heuristic", "construct", seed=seed)
    uncut = solve_with(line, "search", "decompose", seed=seed, options={"trials": 1, "window-operations": 1})
    assert uncut.values == constructed.values


@pytest.mark.parametrize(("mip_from", "method"), [(0, "blocks"), (1000, "graph")])
def test_either_exact_method_solves_the_windows(mip_from, method, monkeypatch):
    used = set()
    monkeypatch.setattr(decompose, "run", lambda exact, *rest: used.add(exact.name) or run(exact, *rest))
    line = line_from_text(generate("blocks-25-15-s1"))
    standing = solve_with(line, "search", "decompose", options={"trials": 3, "mip-from": mip_from})
    assert used == {method}
    assert standing.values < solve_with(line, "heuristic", "construct").values


def test_decomposition_goes_on_while_there_is_time(monkeypatch):
    def no_design(search):
        trials.append(search)
        if len(trials) == 100:
            search.board.stop()

    trials, line = [], line_from_text(DEARER_BUT_SHORTER)
    monkeypatch.setattr(decompose._Decomposition, "another_design", no_design)
    solve_with(line, "search", "decompose", presolve=False, options={"window-stations": 1})
    assert len(trials) == 100
    trials.clear()
    solve_with(line, "search", "decompose", seconds=1e9, presolve=False, options={"window-stations": 1})
    assert len(trials) == 15
