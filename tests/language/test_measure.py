"""Loads, timelines, matchings and violations of given designs, against values worked out in the comments."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from language.reading import ABC
from taktline_compiler import measure
from taktline_compiler.design import Station, Step
from taktline_compiler.frontend import line_from_text
from taktline_compiler.verifier import violations


def station(*operations, workers=None, **fields):
    return Station(tuple(Step((each,), None, (workers or {}).get(each, 0)) for each in operations), **fields)


def test_a_worker_waits_for_a_predecessor_beyond_a_step_that_the_type_skips():
    line = line_from_text("""
        operation a time 10
        operation b time 4
        operation c time 6
        operation d time 2
        a precedes b precedes c
        part full share 1 needs a, b
        part light share 3 needs a
        max workers per station 2
        setup from d to c in 3
        return setup from c to d in 1
        handling time 5
        resource r speed 200%
    """)
    crew = station(0, 3, 1, 2, workers={3: 1, 2: 1}, resource=0)
    slots, returns, handling, load = measure.timeline(line, crew, 1)
    # At the usual speed c is ready at 2 + 3, and a ends at 10. Then 6 of work, 1 to return and 5 of handling.
    assert slots[-1][1:] == (Fraction(3, 2), Fraction(5, 2), 5, 3)
    assert (returns, handling, load) == ({0: 0, 1: Fraction(1, 2)}, Fraction(5, 2), 11)
    assert measure.part_loads(line, crew) == [13, 11]
    # A quarter of the parts need b, which adds 4 of work and 4 of waiting.
    assert measure.time_split(line, crew) == (Fraction(19, 2), 2, 5, 3)


def test_the_mean_and_the_peak():
    text = ABC + "part x share 3 needs a in 8\npart y share 1 needs b\nhandling time 2\ntakt 4\n"
    # x takes 8 + 2, and y skips the station.
    for rule, load, machines in (("heaviest", 10, 3), ("average", 7.5, 2), ("average peak 120%", Fraction(25, 3), 3)):
        line = line_from_text(f"{text}balance {rule}")
        assert (measure.station_load(line, station(0)), measure.machines_needed(line, station(0))) == (load, machines)


def test_a_whole_load_is_an_int():
    line = line_from_text(ABC + "resource r speed 150%\npart x needs a\npart y needs a\nbalance average")
    assert repr(measure.station_load(line, station(0, 1, resource=0))) == "2"


def test_only_what_is_not_there_yet_is_an_investment():
    line = line_from_text(
        ABC + "station cost 1000\nmachine cost 100\nworker cost 7\nresource r cost 10\nresource q\ncost 1 per face"
    )
    old = (station(0, resource=1), station(1, 2, resource=0))
    new = (station(0, 1, 2, machines=3, resource=0),)
    # A station is spare. One machine, two of r, one more `top` and two more `left` are bought.
    assert measure.goal_value(replace(line, installed=measure.things_in(line, old)), new, "investment") == 123
    assert measure.goal_value(line, new, "cost") == 1000 + 3 * (100 + 7 + 10 + 2)


def test_the_matching_is_the_best_that_keeps_the_order():
    rng = random.Random(1)
    for _ in range(200):
        places = [(rng.randint(1, 4), rng.randint(1, 4)) for _ in range(rng.randint(0, 10))]
        rows = [row for size in range(5) for row in combinations(range(1, 5), size)]
        matchings = [[*zip(old, new, strict=True)] for old in rows for new in rows if len(old) == len(new)]
        most = max(sum(map(places.count, matching)) for matching in matchings)
        found = measure.matched_stations(places)
        assert found in matchings
        assert sum(map(places.count, found)) == most == len(places) - measure.reassignments(places)


@pytest.mark.parametrize(
    ("statement", "stations", "operations"),
    [
        ("takt 2.5", (2,), ()),
        ("c precedes a", (1, 2), (2, 0)),
        ("b at least 2 stations before c", (1, 2), (1, 2)),
        ("c within 0 stations of a", (1, 2), (2, 0)),
        ("b at station 2, 4", (1,), (1,)),
        ("b excludes a", (1,), (1, 0)),
        ("max stations 1", (), ()),
    ],
)
def test_a_violation_says_where(statement, stations, operations):
    line = line_from_text(ABC.replace("time 2", "time 1") + statement)
    (broken,) = violations(line, (station(1, 0), station(2)))
    assert (broken.origin.text, broken.stations, broken.operations) == (statement, stations, operations)


@pytest.mark.parametrize(
    ("text", "fields", "said"),
    [
        ("", {}, "has 2 workers, and `max workers per station` is 1 by default"),
        ("side l reaches a\nside r reaches b", {"sides": (0,)}, "worker 2 of station 1 has no side"),
        ("side l reaches a, b\nside r reaches b", {"sides": (0, 0)}, "shares side l with worker 1"),
        ("max workers per station 2\nresource r", {}, "has no resource"),
        ("max workers per station 2\nresource r count 0", {"resource": 0}, "over its count of 0"),
    ],
)
def test_what_a_station_lacks(text, fields, said):
    (broken,) = violations(line_from_text(ABC + text), (station(0, 1, 2, workers={1: 1}, **fields),))
    assert said in broken.message
