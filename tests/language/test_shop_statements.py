"""Resources, places, mixes, crews and reliability, from text to `Line`."""

from fractions import Fraction

import pytest

from language.reading import ABC, meaning, seconds
from taktline_compiler.frontend import line_from_text, override, stated_demand
from taktline_dsl.diagnostics import InputError


def test_resources():
    line = line_from_text(
        ABC
        + """
        resource robot speed 130% count 2 cost 7.5 does all with face = top, b in 0.25 s
        resource person
        handling time 0.1 min
        """
    )
    robot, person = line.resources
    assert (line.ticks_per_second, line.units_per_money, line.handling.value) == (4, 2, 24)
    assert robot[:5] == ("robot", 15, 2, Fraction(13, 10), {0: None, 1: 1})
    assert person[:5] == ("person", 0, None, 1, None)


def test_limits_and_prices_of_keys():
    line = line_from_text("""
        operation a with tool = drill, mass = 1.5
        operation b with tool = tap
        max different tool per station 1
        max total mass per station 2.25
        cost 10 per tool
        cost 0.5 per tool = tap
    """)
    assert meaning(line.max_different + line.max_totals) == [["tool", 1], ["mass", Fraction(9, 4)]]
    assert meaning(line.prices) == [["tool", None, 20], ["tool", "tap", 1]]


def test_a_list_of_stations_without_holes_is_a_pin():
    line = line_from_text(ABC + "a at station 7, 1, 3..5, 4..6\nb at station 3, 1..2")
    assert meaning(line.station_lists) == [[[0], [[1, 1], [3, 7]]]]
    assert meaning(line.pins) == [[[1], 1, 3]]


def test_distances():
    line = line_from_text(ABC + "takt 9\na, b at least 1 station before c\na at least 0.5s before b")
    assert meaning(line.gaps + line.waits) == [[[0, 1], [2], 1], [[0], [1], 1]]
    assert (line.ticks_per_second, line.precedences) == (2, ())
    assert meaning(line_from_text(ABC + "a within 0 stations of b, c").within) == [[[0], [1, 2], 0]]


def test_a_mix():
    line = line_from_text(
        ABC + "part x activation 2 share 30% needs a in 1.5, b\npart y share 70 needs a\nbalance average peak 120%"
    )
    assert (line.shares, line.average.peak) == ((30, 70), Fraction(6, 5))
    assert meaning(line.part_times) == [[0, {0: 3}]]
    assert [part.operations for part in line.parts] == [(0, 1), (0,)]
    assert line_from_text(ABC + "balance average").average.peak is None
    assert line_from_text(ABC + "balance heaviest").average is None


@pytest.mark.parametrize(
    "text",
    [
        "resource r does a in 2\nresource q does a in 3",
        "part x needs a in 2\npart y needs a in 3",
        "resource r\npart x needs a in 2",
    ],
)
def test_an_operation_needs_no_time_if_it_always_gets_one(text):
    assert line_from_text(f"takt 9\noperation a\n{text}").operations[0].time is None


@pytest.mark.parametrize(
    ("text", "goals"),
    [
        ("max workers per station 2", ("workers", "stations")),
        ("side l reaches a\nside r reaches b\nmax machines per station 2", ("workers", "stations")),
        ("side l reaches a\nside r reaches b\nmax workers per station 1", ("stations",)),
        ("max workers per station 2\npart x activation 1 needs a", ("workers", "stations", "activation")),
        ("max workers per station 2\nworker cost 0", ("cost",)),
        ("resource r cost 1", ("cost",)),
        ("resource r", ("stations",)),
        ("cost 1 per face", ("cost",)),
        ("minimize investment then Reassignments then workers", ("investment", "reassignments", "workers")),
    ],
)
def test_goals(text, goals):
    assert line_from_text(ABC + text).goals == goals


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (ABC, "s"),
        ("operation a time 1 min\noperation b time 2MIN\noperation c time 3", "min"),
        ("operation a\nresource r does a in 2 h", "h"),
        ("operation a", "s"),
    ],
)
def test_the_unit_of_time_is_that_of_most_operations(text, unit):
    assert line_from_text(text).time_unit == unit


def test_reliability_is_in_seconds_and_changes_nothing_else():
    plain = "resource q\nresource r\noperation a time 30 s"
    line = line_from_text(f"""{plain} deviation 0.25 s
        breakdown every 8 h for 0.5 s on r
        breakdown every 100 for 2 min
        variation 12.5%
        buffer 3
    """)
    assert meaning(line.reliability) == [[[28800, 0.5, 1], [100, 120, None]], 0.125, {0: 0.25}, 3]
    assert meaning(line) | {"reliability": None} == meaning(line_from_text(plain))


def test_features_add_to_resources_sides_and_parts_and_repeat_no_price():
    line = line_from_text("""
        template seam(by, from, takes, price = 5)
            operation sew time 9 with machine = lock
            operation press time 1
            resource by does sew in takes, press
            side from reaches sew
            sew at least price stations before press
            cost price per machine
            max different machine per station 1
            max total strain per station 1
        end
        resource ann count 1
        feature x, y = seam(by = ann, from = left, takes = 7 s)
    """)
    assert meaning(line.resources) == [["ann", 0, 1, 1, {0: 7, 1: None, 2: 7, 3: None}]]
    assert meaning(line.sides) == [["left", [0, 2]]]
    assert meaning(line.gaps) == [[[0], [1], 5], [[2], [3], 5]]
    assert (len(line.prices), len(line.max_different), line.max_totals, line.warnings) == (1, 1, (), ())


def test_a_demand_from_outside_keeps_the_files_availability():
    line = override(line_from_text(ABC + "demand 100 per 1 h\navailability 90%"), demand="480  per 8 h")
    assert (seconds(line, line.takt.ticks), stated_demand(line)) == (54, 480)
    assert line.takt.origin.text == '--demand "480 per 8 h"'


def test_a_limit_on_machines_from_outside_changes_only_default_goals():
    assert override(line_from_text(ABC), max_machines_per_station=2).goals == ("machines",)
    assert override(line_from_text(ABC + "minimize stations"), max_machines_per_station=2).goals == ("stations",)
    line = override(line_from_text(ABC + "max machines per station 3"), max_machines_per_station=1)
    assert (line.goals, line.machines_per_station.origin.text) == (("stations",), "--max-machines-per-station 1")


def test_an_absent_resource_keeps_its_place():
    anna, bert = override(line_from_text(ABC + "resource anna\nresource bert count 1"), without=["anna"]).resources
    assert (anna.most, anna.origin.text, bert.most) == (0, "--without anna", 1)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"without": ["ana"]}, "did you mean `anna`?"),
        ({"demand": "480"}, "is not a demand"),
        ({"demand": "0 per 8 h"}, "must be more than 0"),
        ({"demand": "4 per 8 days"}, "not a unit of time"),
        ({"demand": "4 per 8 h", "takt": Fraction(3)}, "keep one"),
        ({"max_machines_per_station": 0}, "1 or more"),
        ({"max_machines_per_station": 1001}, "limit of 1,000"),
        ({"goals": ["output"]}, "minimize takt"),
    ],
)
def test_bad_overrides(changes, said):
    with pytest.raises(InputError) as caught:
        override(line_from_text(ABC + "resource anna"), **changes)
    (error,) = caught.value.diagnostics
    assert said in f"{error.message} {error.hint}"
