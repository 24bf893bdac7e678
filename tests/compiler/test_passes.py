"""What the passes deduce must hold for every design that enumeration finds."""

import os
from dataclasses import replace
from itertools import pairwise, product

import pytest

from support import exhaustive
from support.random_lines import random_line
from support.shop_lines import shop_line
from taktline_backends.papers.essafi.places import place_ranges
from taktline_compiler.bits import Weights, bits, members
from taktline_compiler.frontend import line_from_text
from taktline_compiler.line import GOALS
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_value, goal_values
from taktline_compiler.passes import PASSES
from taktline_compiler.presolve import presolve, tighten

SWEEP = int(os.environ.get("TAKTLINE_SWEEP", "1"))


def reduced(text):
    return presolve(lower(line_from_text(text)))


def operations(*times):
    return "".join(f"operation {name} time {time}\n" for name, time in zip("abcdefgh", times, strict=False))


def uses_only_kept_tools(problem, design):
    steps = [step for station in design for step in station.steps if step.tool is not None]
    return all(
        step.tool in problem.tools and set(step.operations) <= set(problem.tools[step.tool].times) for step in steps
    )


def check_setups(problem, station):
    for needed, worker in product(problem.needs, range(station.workers)):
        row = [step.operations[0] for step in station.steps if step.worker == worker and needed & bits(step.operations)]
        assert all(problem.setup_into[second] <= problem.line.setup(first, second) for first, second in pairwise(row))
        assert not row or problem.return_into[row[0]] <= problem.line.return_setup(row[-1], row[0])


def check_design(problem, design):
    assert len(design) <= problem.max_stations
    assert sum(station.machines for station in design) <= problem.max_machines
    for number, station in enumerate(design, 1):
        held = bits(station.operations)
        assert station.machines <= problem.machines_per_station
        assert all(group & held in (0, group) for group in problem.together)
        for operation in station.operations:
            assert problem.earliest[operation] <= number <= problem.latest[operation]
            assert not problem.holes.get(operation, 0) >> number & 1
            assert not problem.conflicts[operation] & held
        if problem.setup_into:
            check_setups(problem, station)
    for goal, bound in problem.bounds.items():
        assert bound <= goal_value(problem.line, design, goal), goal


@pytest.mark.parametrize(("draw", "counts", "lines"), [(random_line, (2, 3, 4, 4), 300), (shop_line, (2, 3, 3), 50)])
def test_deductions_hold_for_every_design(draw, counts, lines):
    for seed in range(lines * SWEEP):
        line = draw(seed, count=counts)
        designs = list(exhaustive.designs(line))
        problem = presolve(lower(line))
        if not designs:
            continue
        best = min(goal_values(line, design) for design in designs)
        for ceilings in ({}, {line.goals[0]: best[0]}, dict(zip(line.goals, best, strict=True))):
            tight = tighten(problem, ceilings)
            assert tight.contradiction is None, seed
            within = [
                design
                for design in designs
                if all(goal_value(line, design, goal) <= most for goal, most in ceilings.items())
                and uses_only_kept_tools(tight, design)
            ]
            assert min(goal_values(line, design) for design in within) == best, seed
            for design in within:
                check_design(tight, design)


def test_bounds_of_every_goal_hold_on_larger_lines():
    for seed in range(300):
        line = random_line(seed, goals=(GOALS[seed % len(GOALS)],))
        best, problem = exhaustive.optimum(line), presolve(lower(line))
        if best is not None:
            assert problem.contradiction is None, seed
            assert problem.bounds[line.goals[0]] <= best[0], seed


def test_presolve_ends_at_a_fixed_point():
    for seed, draw in product(range(100), (random_line, shop_line)):
        problem = presolve(lower(draw(seed)))
        assert problem.contradiction or all(reduce(problem) == problem for reduce in PASSES), seed


def test_implied_precedences_go():
    problem = reduced(operations(1, 1, 1) + "a precedes b, c\nb precedes c")
    assert problem.arcs == ((0, 1), (1, 2))


def test_same_station_takes_in_what_lies_between():
    problem = reduced(operations(1, 1, 1, 1) + "a precedes b precedes c precedes d\nsame station a, c")
    assert problem.together == (bits([0, 1, 2]),)


def test_sets_that_wait_for_each_other_merge():
    problem = reduced(operations(1, 1, 1, 1) + "a precedes c\nd precedes b\nsame station a, b\nsame station c, d")
    assert problem.together == (bits(range(4)),)


def test_operations_within_no_stations_of_each_other_share_one():
    assert reduced(operations(1, 1, 1) + "a within 0 stations of c").together == (bits([0, 2]),)


def test_an_exclusion_that_the_takt_enforces_is_dropped_but_still_known():
    problem = reduced(operations(6, 6, 1) + "takt 10\na excludes b, c")
    assert members(problem.excluded[0]) == [2]
    assert members(problem.conflicts[0]) == [1, 2]


def test_ranges_follow_work_and_tighten_with_a_design():
    # 6 + 4 | 5 + 5: with two stations each operation has one place to be.
    problem = reduced(operations(6, 4, 5, 5) + "takt 10\na precedes b precedes c precedes d")
    assert (problem.earliest, problem.latest) == ((1, 1, 2, 2), (3, 3, 4, 4))
    tight = tighten(problem, {"stations": 2})
    assert tight.latest == (1, 1, 2, 2)
    assert place_ranges(tight).of_operation == (range(1, 3), range(1, 3), range(3, 5), range(3, 5))


def test_unusable_and_dominated_blocks_go():
    blocks = "block both cost 1 does a, b\nblock good cost 5 does a\nblock dear cost 6 does a\nblock other does b\n"
    problem = reduced(operations(1, 1) + blocks + "a precedes b")
    assert [tool.name for tool in problem.tools.values()] == ["good", "other"]


def test_a_setup_bound_looks_beyond_the_predecessors():
    # a, c, b takes 3 + 0 + 0: the dear setup from a to b is avoided by an operation that precedes neither.
    line = line_from_text(operations(1, 1, 1) + "takt 3\na precedes b\nsetup from a to b in 9")
    assert presolve(lower(replace(line, goals=("stations",)))).bounds["stations"] == 1


def test_weights_sum_over_a_set():
    assert Weights([5, 0, 12, 7]).total(bits([0, 2, 3])) == 24
