"""The constructive heuristic. The board verifies each design that it is offered, and raises on a broken one."""

from dataclasses import replace

import pytest

from benchmarks.families import generate
from support import exhaustive
from support.random_lines import random_line
from support.shop_lines import shop_line
from support.solving import solve_with
from taktline_backends.board import Board
from taktline_backends.heuristics import warm_start
from taktline_backends.protocol import Settings
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.verifier import violations

FEW = {"attempts": 8, "trials": 2}


def warm(line, seed=0):
    board = Board(line)
    warm_start(presolve(lower(line)), board, Settings(seed=seed))
    return board.standing


def station_of(line, design):
    return {line.operations[item].name: number for number, each in enumerate(design, 1) for item in each.operations}


def small_shop_line(seed):
    return shop_line(seed, count=(3, 4, 4, 5))


@pytest.mark.parametrize("reduced", [True, False])
@pytest.mark.parametrize(("draw", "lines"), [(random_line, 250), (small_shop_line, 50)])
def test_finds_valid_and_mostly_optimal_designs_of_random_lines(draw, lines, reduced):
    feasible = found = optimal = 0
    for seed in range(lines):
        line = draw(seed)
        best, standing = exhaustive.optimum(line), solve_with(line, "heuristic", presolve=reduced, options=FEW)
        if best is None:
            assert standing.design is None, seed
            continue
        assert standing.status != "infeasible" and (standing.status != "optimal" or standing.values == best), seed
        assert standing.design is None or not violations(line, standing.design), seed
        feasible, found, optimal = feasible + 1, found + bool(standing.design), optimal + (standing.values == best)
    assert found >= 0.97 * feasible
    assert optimal >= 0.8 * feasible


@pytest.mark.parametrize(
    "name", ["cnc-100-25-s1", "cnc-100-40-s2", "parts-80-13-s1", "blocks-50-5-s1", "equipment-60-33-s1"]
)
def test_warm_start_finds_a_design_and_repeats_it(name):
    line = line_from_text(generate(name))
    first = warm(line, seed=3)
    assert first.design is not None
    assert warm(line, seed=3) == first


def test_same_station_set_brings_what_lies_between_its_members():
    # x fits beside a, but then b and c, which a owes, would not.
    line = line_from_text(
        "takt 10\noperation x time 6\noperation a time 3\noperation b time 3\noperation c time 3\n"
        "a precedes b precedes c\nsame station a, c\n"
    )
    board = Board(line)
    warm_start(lower(line), board, Settings())
    where = station_of(line, board.standing.design)
    assert where["a"] == where["b"] == where["c"] != where["x"]


def test_holds_operations_back_for_the_stations_before_a_pin():
    operations = "".join(f"operation o{index} time 1\n" for index in range(12))
    line = line_from_text(f"takt 100\n{operations}o0 at station 11\no1 at station 2\n")
    where = station_of(line, warm(line).design)
    assert (where["o0"], where["o1"]) == (11, 2)


def test_bisects_the_takt():
    # Twelve operations of 5 s on four stations: three each.
    operations = "".join(f"operation o{index} time 5\n" for index in range(12))
    line = line_from_text(f"{operations}max stations 4\nminimize takt\n")
    assert line.in_user_units("takt", warm(line).values[0]) == 15


def test_keeps_an_earlier_design_that_still_holds():
    line = line_from_text(generate("plain-60-20-s1"))
    earlier = solve_with(line, "heuristic", seed=5, options=FEW).design
    reference = {item: number for number, station in enumerate(earlier, 1) for item in station.operations}
    assert warm(replace(line, goals=("moves",), reference=reference)).values == (0,)


def test_inserts_a_station_to_spare_reassignments():
    # Each of six stations held two operations of 5 s. The first grew, so one moves, and only if a station is inserted.
    times = [7, *[5] * 11]
    operations = "".join(f"operation o{index} time {time}\n" for index, time in enumerate(times))
    line = line_from_text(f"takt 10\n{operations}{' precedes '.join(f'o{index}' for index in range(12))}\n")
    line = replace(line, goals=("reassignments",), reference={index: index // 2 + 1 for index in range(12)})
    assert warm(line).values == (1,)


def test_holds_an_operation_back_until_its_partner_can_follow():
    operations = "".join(f"operation o{index} time 5\n" for index in range(40))
    chain, tail = (" precedes ".join(f"o{index}" for index in run) for run in (range(15), range(15, 40)))
    line = line_from_text(f"takt 10\n{operations}{chain}\n{tail}\no15 within 1 station of o14\n")
    where = station_of(line, warm(line).design)
    assert abs(where["o15"] - where["o14"]) <= 1


def test_keeps_a_named_person_for_what_only_they_can_do():
    operations = "operation a time 9\noperation b time 9\na precedes b\n"
    people = "resource quick count 1 does a in 2, b in 9\nresource slow count 1 does a\n"
    line = line_from_text(f"takt 10\n{operations}{people}")
    assert [line.resources[station.resource].name for station in warm(line).design] == ["slow", "quick"]


def test_warm_start_leaves_a_line_with_an_unknown_kind_alone():
    problem = lower(line_from_text("operation a time 1\n"))
    board = Board(problem.line)
    warm_start(replace(problem, kinds=problem.kinds | {"unheard-of"}), board, Settings())
    assert board.standing.design is None


def test_does_nothing_once_the_board_is_over():
    line = line_from_text(generate("plain-60-20-s1"))
    board = Board(line)
    board.stop()
    warm_start(lower(line), board, Settings())
    assert board.standing.design is None
