"""Essafi's ranges, and the paper's example."""

from dataclasses import replace
from itertools import permutations

from methods.test_mip_methods import in_scope
from mip.lines import assert_is_the_optimum
from support import exhaustive
from support.solving import solve_with
from taktline_backends.mip import procedures
from taktline_backends.papers.essafi.places import place_ranges
from taktline_backends.papers.essafi.ranges import reduce_ranges
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve

CHAIN = "takt 9\noperation a time 3\noperation b time 3\noperation c time 3\na precedes b precedes c\n"


def test_161_units_of_work_need_4_stations_and_11_machines():
    # The paper's own times were in a figure; these fifteen are invented, with the same total.
    times = [12, 9, 14, 8, 11, 10, 13, 7, 12, 11, 9, 15, 10, 8, 12]
    assert sum(times) == 161
    line = line_from_text(
        "takt 16\nmax stations 8\nmax machines per station 3\nmax operations per station 8\n"
        + "".join(f"operation {number} time {time}\n" for number, time in enumerate(times, 1))
        + "minimize machines then stations\n"
    )
    bounds = presolve(lower(line)).bounds
    assert (bounds["stations"], bounds["machines"]) == (4, 11)  # 161 / 48 and 161 / 16, rounded up


def ranges(problem):
    return list(zip(problem.earliest, problem.latest, strict=True))


def test_the_ranges_alone_keep_every_design():
    narrowed = refuted = 0
    for seed in range(250):
        line = in_scope("places", seed, require=["setups"] if seed % 2 else ())
        full = lower(line)
        reduced = reduce_ranges(full)
        narrowed += ranges(reduced) != ranges(full)
        refuted += bool(reduced.contradiction)
        for design in exhaustive.designs(line):
            assert not reduced.contradiction, seed
            assert reduced.bounds["stations"] <= len(design), seed
            assert reduced.bounds["machines"] <= sum(station.machines for station in design), seed
            for number, station in enumerate(design, 1):
                assert all(reduced.earliest[each] <= number <= reduced.latest[each] for each in station.operations), (
                    seed
                )
    assert narrowed > 20
    assert refuted


def test_places_with_the_ranges_alone_agrees_with_enumeration():
    for seed in range(20):
        line = in_scope("places", seed)
        standing = solve_with(line, "scip", "places", presolve=False, warm_start=False, options={"ranges": 1})
        assert_is_the_optimum(line, standing)


def test_the_option_decides_whether_the_model_has_the_ranges(monkeypatch):
    seen, line = [], line_from_text(CHAIN + "a excludes b\n")
    monkeypatch.setattr(procedures, "solve", lambda formulate, problem, *rest: seen.append(ranges(problem)))
    for value in (0, 1):
        solve_with(line, "scip", "places", presolve=False, options={"ranges": value})
    assert seen == [[(1, 3)] * 3, [(1, 2), (2, 3), (2, 3)]]


def test_setups_and_same_station_narrow_the_ranges():
    slow = "".join(f"setup from {one} to {other} in 1\n" for one, other in permutations("abc", 2))
    assert ranges(reduce_ranges(lower(line_from_text(CHAIN)))) == [(1, 3)] * 3
    assert ranges(reduce_ranges(lower(line_from_text(CHAIN + slow)))) == [(1, 2), (1, 3), (2, 3)]
    joined = line_from_text(CHAIN + slow + "same station b, c\n")
    assert ranges(reduce_ranges(lower(joined))) == [(1, 2), (2, 3), (2, 3)]


def test_an_unrelated_operation_may_shorten_the_setups():
    # a, x, b fit one station. Counting only setups between a and b, as the paper does, would put b in the second.
    text = "takt 3\noperation a time 1\noperation b time 1\noperation x time 1\na precedes b\n"
    line = line_from_text(text + "setup from a to b in 9\nsetup from b to a in 9\n")
    assert exhaustive.optimum(line) == (1,)
    assert reduce_ranges(lower(line)).earliest == (1, 1, 1)


def test_rules_that_contradict_one_another_end_the_loop():
    assert reduce_ranges(lower(line_from_text(CHAIN + "a excludes b\nsame station a, c\n"))).contradiction


def test_the_example_has_49_places():
    earliest, latest = (1, 1, 1, 1, 2, 3, 3, 3, 3, 4, 4, 4, 4, 6, 6), (3, 3, 3, 3, 3, 4, 4, 4, 7, 7, 8, 8, 8, 8, 8)
    text = "max stations 8\nmax operations per station 8\n" + "".join(f"operation o{n} time 1\n" for n in range(15))
    places = place_ranges(replace(lower(line_from_text("takt 16\n" + text)), earliest=earliest, latest=latest))
    assert [station[-1] for station in places.of_station] == [4, 9, 17, 25, 30, 37, 44, 49]
    assert (places.of_operation[4], places.of_operation[9]) == (range(5, 18), range(18, 45))
