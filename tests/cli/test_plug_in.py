"""A backend from an entry point, and what the command line does when a method misbehaves."""

import json
import os

import pytest

from cli import plug_in, terminal
from cli.running import COMMAND, process, taktline, written


@pytest.fixture
def line(tmp_path, monkeypatch):
    plug_in.install(tmp_path, monkeypatch)
    monkeypatch.delenv("TAKTLINE_DEBUG", raising=False)
    return written(tmp_path)


def test_a_plug_in_solves_with_the_settings_given(line):
    flags = ("--threads", 3, "--memory-limit", "0.5GB", "--option", "knob=7", "--json")
    outcome = taktline("solve", line, "--backend", "tiny", *flags)
    assert outcome.json["objectives"] == [{"name": "stations", "value": 4, "bound": 2}]
    assert (outcome.status, outcome.json["status"]) == (0, "feasible")
    assert outcome.err == "note: threads 3, memory 512, knob 7.0\n"


def test_a_plug_in_is_listed_and_a_broken_one_is_reported(line):
    outcome = taktline("methods", line, "--json")
    assert ("tiny", "one-each") in {(each["backend"], each["method"]) for each in outcome.json}
    assert "the backend `broken` failed to load" in outcome.err
    assert taktline("solve", line, "--backend", "broken").status == 2


@pytest.mark.parametrize(
    ("method", "status", "exit_status", "bound"),
    [
        ("idle", "unknown", 3, 2),
        ("crashing", "feasible", 0, 2),
        ("lying", "unknown", 3, 0),
        ("cheating", "unknown", 3, 0),
    ],
)
def test_a_failing_method_gives_no_false_answer(line, method, status, exit_status, bound):
    outcome = taktline("solve", line, "--method", method, "--json")
    assert (outcome.status, outcome.json["status"], outcome.json["objectives"][0]["bound"]) == (
        exit_status,
        status,
        bound,
    )
    assert ("failed" in outcome.err) == (method != "idle")


def test_the_process_ends_though_a_method_is_stuck_in_native_code(line):
    seconds = 30 if os.name == "nt" else 3  # starting counts against the limit, and is slow under wine
    outcome = process("solve", line, "--method", "stuck", "--time-limit", seconds, "--json")
    assert (outcome.status, outcome.json["status"]) == (0, "feasible")


def test_ctrl_c_prints_the_best_design_so_far(line, tmp_path):
    command = [
        *COMMAND,
        "solve",
        line,
        "--method",
        "stuck",
        "--time-limit",
        "600",
        "--json",
        "--save",
        tmp_path / "a.design",
    ]
    with terminal.started(command) as child:
        assert child.stderr.readline().rstrip() == b"stuck"
        terminal.press_ctrl_c(child)
        out, _ = child.communicate(timeout=30)
    answer = json.loads(out)
    assert (child.returncode, answer["interrupted"], len(answer["stations"])) == (0, True, 4)
    assert "station 4" in (tmp_path / "a.design").read_text()
