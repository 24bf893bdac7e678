"""Re-solving windows of a design. The boards verify every design, a window's and the whole line's."""

import os
import random
from dataclasses import replace
from itertools import combinations, islice

import pytest

from benchmarks.families import generate
from support import exhaustive
from support.shop_lines import shop_line
from support.solving import find_method, solve_with
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.windows.sliding import improve_by_windows
from taktline_compiler.design import Station, Step
from taktline_compiler.excerpt import Excerpt
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_value, goal_values
from taktline_compiler.verifier import violations

SWEEP = int(os.environ.get("TAKTLINE_SWEEP", "1"))


def poor_design(line):
    """A long design, found with no regard for the goals."""
    designs = list(islice(exhaustive.designs(line), 40))
    return max(designs, key=lambda design: (len(design), goal_values(line, design)), default=None)


def improved(line, design, backend="search", operations=1):
    board = Board(line)
    board.offer(design)
    improve_by_windows(board, Settings(), find_method(backend), operations, seconds=30)
    return board.standing


def test_an_excerpt_has_exactly_the_designs_that_fit_in_its_place():
    compared = 0
    for seed in range(40 * SWEEP):
        line = replace(shop_line(seed, count=4), caps={})
        if not (design := poor_design(line)) or len(design) < 3:
            continue
        start = random.Random(seed).randrange(len(design) - 1)
        excerpt = Excerpt(lower(line), design, range(start, start + 2), 2)
        assert excerpt.spliced(excerpt.stations) == design
        own = [stations for stations in exhaustive.designs(excerpt.line) if len(stations) == 2]
        assert not violations(excerpt.line, excerpt.stations), seed
        for stations in own[:: 1 + len(own) // 10]:
            whole = excerpt.spliced(stations)
            assert not violations(line, whole), seed
            for goal in set(line.goals) - {"takt", "reassignments"}:
                gain = goal_value(excerpt.line, stations, goal) - goal_value(excerpt.line, excerpt.stations, goal)
                assert goal_value(line, whole, goal) - goal_value(line, design, goal) == gain, seed
        rest = design[:start], design[start + 2 :]
        fitting = [each for each in islice(exhaustive.designs(line), 300) if (each[:start], each[start + 2 :]) == rest]
        assert sum(len(each) == len(design) for each in fitting) <= len(own), seed
        compared += 1
    assert compared > 10


KINDS = {
    "blocks": {"tooling": "blocks"},
    "equipment": {"tooling": "equipment"},
    "simultaneous": {"simultaneous": True},
    "setups": {"require": {"setups", "positions", "machines_per_station"}},
    "resources": {"require": {"resources", "prices", "max_different"}},
    "places": {"require": {"within", "gaps"}},
    "mix": {"require": {"average", "part_times", "handling"}},
    "crews": {"require": {"crews", "sides"}},
    "takt": {"goals": [("takt", "cost"), ("machines", "takt")]},
    "changes": {"goals": {"moves", "reassignments", "investment"}},
    "caps": {"require": {"caps"}},
}


@pytest.mark.parametrize("kind", KINDS)
def test_never_worsens_and_often_improves_a_poor_design(kind):
    poor = better = 0
    for seed in range(8 * SWEEP):
        line = shop_line(seed, count=5, **KINDS[kind])
        if design := poor_design(line):
            before, standing = goal_values(line, design), improved(line, design)
            assert standing.values <= before and not violations(line, standing.design), seed
            poor, better = poor + (before > exhaustive.optimum(line)), better + (standing.values < before)
    assert better >= poor / 2 > 0


def in_stations(*stations):
    return tuple(Station(tuple(Step((operation,)) for operation in held)) for held in stations)


@pytest.mark.parametrize("backend", ["search", "scip"])
def test_idle_time_is_gathered_until_a_station_goes(backend):
    # Six stations of 5 s at a takt of 6 s: no window short of the whole line has the 6 s of idle time that it takes.
    operations = "".join(f"operation o{index} time 1\n" for index in range(30))
    line = line_from_text(f"takt 6\n{operations}{' precedes '.join(f'o{index}' for index in range(30))}\n")
    design = in_stations(*(range(start, start + 5) for start in range(0, 30, 5)))
    assert improved(line, design, backend, operations=15).values == (5,)


def test_later_stations_keep_their_numbers_for_a_pin():
    operations = "".join(f"operation o{index} time 1\n" for index in range(6))
    line = line_from_text(f"takt 9\n{operations}o3 at station 4\n")
    assert improved(line, in_stations(*combinations(range(6), 1))).values == (4,)


def test_returns_when_told_to():
    line = line_from_text(generate("plain-60-20-s1"))
    design, board = in_stations(*combinations(lower(line).order, 1)), Board(line)
    board.offer(design)
    board.listen(lambda: board.over or board.stop())
    improve_by_windows(board, Settings(), find_method("search"), 4, seconds=30)
    assert 56 <= board.standing.values[0] < 60


@pytest.mark.parametrize(("backend", "lines"), [("search", 20), ("scip", 4), ("cvxpy", 2)])
def test_the_method_ends_with_a_proof(backend, lines):
    for seed in range(lines):
        line = shop_line(seed, count=(4, 5))
        standing = solve_with(line, backend, "windows", warm_start=bool(seed % 2), options={"window-operations": 1})
        best = exhaustive.optimum(line)
        assert (standing.status, standing.values) == (("optimal", best) if best else ("infeasible", ())), seed
