import shutil

import pytest

import taktline as api
from cli.running import EXAMPLES, taktline, written
from reports.pages import Tags
from simulation.lines import serial

LINE = """demand 55 per 1 h
operation a time 55
operation b time 55
a precedes b
variation 40%
"""
DESIGN = "taktline design 1\nstation 1\n  a\nstation 2\n  b\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def simulate(*flags, line=LINE, design=DESIGN):
        written(tmp_path, line, "x.line")
        written(tmp_path, design, "x.design")
        return taktline("simulate", "x.line", "x.design", *flags)

    return simulate


def test_the_json_has_the_output_and_each_stations_time(run):
    outcome = run("--json")
    answer = outcome.json
    assert outcome.status == 0
    assert answer["low"] < answer["parts_per_hour"] < answer["high"] < answer["demand"] == 55
    assert (answer["demand_met"], answer["precise"]) == (False, True)
    for station in answer["stations"]:
        assert sum(station[state] for state in ("working", "blocked", "starved", "broken")) == pytest.approx(1)


def test_saved_buffers_are_used_and_win_over_the_lines(run, tmp_path):
    assert "an estimate, not a proof" in run("--buffers", "--save").out
    saved = (tmp_path / "x.design").read_text()
    assert "station 1 buffer 1\n" in saved
    answer = run("--json", line=LINE + "buffer 7", design=saved).json
    assert (answer["demand_met"], answer["stations"][0]["places"]) == (True, 1)


def test_buffers_can_be_saved_in_a_copy_but_not_over_another_file(run, tmp_path):
    assert run("--buffers", "--save", "new.design").status == 0
    assert ((tmp_path / "x.design").read_text(), api.load_design("new.design")[0].buffer) == (DESIGN, 1)
    notes = written(tmp_path, "my notes", "notes.txt")
    assert (run("--buffers", "--save", notes).status, notes.read_text()) == (2, "my notes")


def test_an_overloaded_design_is_simulated_and_no_buffers_help_it(run, tmp_path):
    outcome = run("--takt", 50)
    assert outcome.status == 0
    assert "overloaded: station 1 has a load of 55 s" in outcome.err
    outcome = run("--takt", 50, "--buffers", "--save")
    assert (outcome.status, (tmp_path / "x.design").read_text()) == (1, DESIGN)
    assert "No buffers can meet the demand" in outcome.out


@pytest.mark.parametrize(
    ("more", "demand", "note"),
    [
        ("", 55 / 0.88, "is compared with 13.6% more than the demand"),
        ("breakdown every 1 h for 1 min", 55, "the breakdowns take the place of availability 88%"),
    ],
)
def test_availability_is_counted_once(run, more, demand, note):
    outcome = run("--json", line=f"{LINE}availability 88%\n{more}")
    assert outcome.json["demand"] == pytest.approx(demand)
    assert note in outcome.err


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ((), {"line": LINE + "breakdown every 0 s for 1 min"}, "x.line:6:17: error: the time between breakdowns"),
        ((), {"line": LINE + "breakdown every 1 h for 0 s"}, "x.line:6:25: error: the time of a repair"),
        ((), {"line": LINE + "buffer -1"}, "x.line:6:8: error:"),
        ((), {"design": DESIGN.replace("station 1", "station 1 buffer -1")}, "expected a number of places"),
        ((), {"line": LINE + "same station a, b"}, "x.line:6:1: error: cannot simulate a design that breaks a rule"),
        ((), {"design": DESIGN + "  c\n"}, "x.design:6:3: error: cannot simulate a design that breaks a rule"),
        ((), {"line": "stations simultaneous\noperation a\noperation b"}, "no step takes any time"),
        (("--buffers",), {"line": "max stations 2\nminimize takt\noperation a time 1\noperation b time 1"}, "has none"),
        (("--save",), {}, "give both"),
        (("other.design",), {}, "goes with --save"),
        (("--report", "x.design"), {}, "already an input"),
        (("--time-limit", -1), {}, "0 seconds or more"),
    ],
)
def test_bad_input_is_named(run, flags, files, message):
    outcome = run(*flags, **files)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_negative_buffer_from_a_program_is_refused():
    with pytest.raises(api.OptionError, match="the buffer of station 1"):
        api.simulate(*serial([1, 1], places=[-1]))


def test_ctrl_c_gives_the_estimate_so_far():
    def interrupt(text):
        assert "parts an hour" in text
        raise KeyboardInterrupt

    found = api.simulate(*serial([60], "breakdown every 10 h for 5 h"), progress=interrupt)
    assert (found.interrupted, found.precise) == (True, False)
    assert found.low < 40 < found.high


def test_the_report_stacks_the_states_and_draws_the_curve(run, tmp_path):
    answer = run("--report", "x.html", "--json").json
    page = Tags((tmp_path / "x.html").read_text(encoding="utf-8"))
    for state in ("working", "blocked", "starved"):
        heights = [float(box["height"]) / 200 for box in page.of_class(state)]
        assert heights == pytest.approx([station[state] for station in answer["stations"]], abs=0.001)
    (curve,) = (attributes for tag, attributes in page.tags if tag == "polyline" and "stroke-width" in attributes)
    assert len(curve["points"].split()) == len(answer["curve"]) > 2
    assert "The demand of 55 parts an hour is not met" in page.words


def test_a_sweep_adds_the_output_of_each_design(tmp_path):
    file = shutil.copy(EXAMPLES / "pump_housing.line", tmp_path)
    flags = "--takt", "20,65,130", "--simulate", "--jobs", 1, "-o", tmp_path / "x.csv", "--plot", tmp_path / "x.svg"
    none, fast, slow = (run["simulation"] for run in taktline("sweep", file, *flags, "--json").json["runs"])
    assert none is None
    assert fast["parts_per_hour"] > slow["high"]
    assert "design" not in fast
    assert str(fast["parts_per_hour"]) in (tmp_path / "x.csv").read_text(encoding="utf-8")
    assert "simulated parts an hour" in (tmp_path / "x.svg").read_text(encoding="utf-8")
