from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taktline
from taktline import Station, Step
from taktline.api.lines import unwrapped
from taktline.designs.reading import parse_design
from taktline.designs.writing import design_text, numbered_design_text

FIXTURE = Path(__file__).with_name("format-1.design")
names = st.text(min_size=1, max_size=6) | st.sampled_from(
    ["station", "Block", "does", "machines", "worker", "side", "1", "a.b", "#"]
)
lists = st.lists(names, min_size=1, max_size=3).map(tuple)
workers = st.sampled_from([1, 1, 1, 2, 3])
steps = (
    st.builds(Step, st.tuples(names), worker=workers)
    | st.builds(Step, lists, block=names, worker=workers)
    | st.builds(Step, lists, equipment=names)
)
stations = st.builds(
    Station,
    machines=st.integers(1, 9),
    position=st.none() | names,
    steps=st.lists(steps, max_size=3).map(tuple),
    resource=st.none() | names,
    sides=st.just(()) | lists,
    buffer=st.none() | st.integers(0, 9),
)


def plain(*operations):
    return tuple(Step((name,)) for name in operations)


def test_format_1_stays_readable():
    assert taktline.load_design(FIXTURE) == (
        Station(machines=2, position="upright", steps=plain("mill_top", "bolt1.drill", 'Drill "deep"', "station")),
        Station(steps=(Step(("10", "20"), block="B1"), Step((), block="B2"))),
        Station(position="on side", steps=(Step(("weld", "prüfen"), equipment="robot"),)),
        Station(steps=plain("a", "b")),
    )


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(st.lists(stations, min_size=1, max_size=3).map(tuple))
def test_any_design_reads_back(design):
    assert parse_design(design_text(design), "x.design").stations == design


def test_format_2_stays_readable_and_is_written_alike():
    crew = (Step(("hinge",)), Step(("mirror",), worker=2), Step(("worker",)))
    design = (
        Station(machines=2, position="up", resource="fast", buffer=0, steps=plain("mill", "worker")),
        Station(resource="night shift", sides=("left", "right"), steps=crew),
    )
    path = FIXTURE.with_name("format-2.design")
    assert (taktline.load_design(path), design_text(design)) == (design, path.read_text())
    assert [station.workers for station in design] == [1, 2]
    typed = parse_design("station: worker 1 side left does a, b\nworker 2 side right does c", "x").stations[0]
    assert (typed.sides, [step.worker for step in typed.steps]) == (("left", "right"), [1, 1, 2])


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.sampled_from("12"), st.integers(0, 300), st.integers(0, 20), st.text('station 19"\\,:#.\n²', max_size=5))
def test_a_damaged_design_is_read_or_refused(version, at, cut, insert):
    text = FIXTURE.with_name(f"format-{version}.design").read_text(encoding="utf-8")
    try:
        assert parse_design(text[:at] + insert + text[at + cut :], "x.design").stations
    except taktline.InputError as error:
        assert str(error).startswith("x.design:")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("taktline design 3\nstation 1\n a", "1:17: error: this design is in format 3"),
        ("station 1\n worker 0 does a", "2:9: error: workers count from 1"),
        ("station 1\n worker 1 a", "2:11: error: expected `does`"),
        ("station 1\n worker 1", "2:9: error: expected `does`"),
        ("station 1\n worker 2 side left", "2:9: error: the side of worker 1 must be given first"),
        ("station 1\n worker 1 side left\n worker 1 side right", "3:9: error: worker 1 has another side"),
        ("station 1 resorce a", "1:11: error: expected `machines`, `position`, `resource`"),
        ("# nothing", "no stations"),
        ("a\nb", "1:1: error: expected `station 1`"),
        ("station 1\n a\n\nstation 3\n b", "4:9: error: expected station 2"),
        ("station 1 machines two", "1:20: error: expected a number of machines"),
        ("station 1\n Drill top\n equipment robot", "2:8: error: expected the end.*\n.*3:12: error: expected `does`"),
        ("station 1\n<<<<<<< HEAD", "2:1: error: expected the name of an operation"),
    ],
)
def test_errors_name_the_place(text, message):
    with pytest.raises(taktline.InputError, match=message):
        parse_design(text, "x.design")


def test_station_numbers_become_a_design():
    model = unwrapped(taktline.loads("operation a\noperation b\noperation c\noperation d\na precedes b"))
    text = numbered_design_text(model, {"d": 40, "c": 10, "b": 10, "a": 10})
    assert text == "taktline design 1\n\nstation 1\n  c\n  a\n  b\n\nstation 2\n  d\n"
