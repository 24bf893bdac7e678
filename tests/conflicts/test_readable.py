"""Conflicts are short, lead with figures, and do not depend on threads, seeds or the order of the file."""

import math
import random
from pathlib import Path

import pytest

from cli.running import taktline
from taktline.conflicts import explain, relaxations
from taktline.conflicts.oracle import contradiction_in
from taktline_backends.protocol import Settings
from taktline_compiler.frontend import line_from_text

LINES = Path(__file__).parent / "lines"


def texts(text, **settings):
    return sorted(origin.text for origin in explain(line_from_text(text), Settings(**settings), math.inf).conflict)


def shuffled(text, seed):
    statements = text.splitlines()
    return "\n".join(random.Random(seed).sample(statements, len(statements)))


def operations(count, rest="time 10"):
    return "".join(f"operation o{index} {rest.format(index)}\n" for index in range(count))


def chain(count):
    return "".join(f"o{index} precedes o{index + 1}\n" for index in range(count - 1))


@pytest.mark.parametrize("seed", range(3))
def test_a_small_fault_in_a_tight_line_is_found_in_any_order(seed):
    text = (LINES / "long_conflict.line").read_text()
    assert texts(shuffled(text, seed) if seed else text, threads=seed + 1, seed=seed) == sorted(text.splitlines()[-4:])


def test_too_much_work_is_one_sentence_and_three_rows(monkeypatch):
    monkeypatch.setattr(relaxations, "QUESTION", 1)
    monkeypatch.setattr(relaxations, "RELAXATION", 1)
    path = LINES / "too_few_workers.line"
    rows = taktline("solve", path).out.split("Any one of")[0].strip().splitlines()
    assert rows[1] == "Cause: 1,047.5 s of work; 19 machines hold 990.3 s."
    assert [row.split(None, 1)[1][:21] for row in rows[4:]] == [
        "demand 518 per 7.5 h",
        "52 operations: 10, 20",
        "max machines 19",
    ]
    listed = [each["text"] for each in taktline("solve", path, "--json").json["conflict"]]
    times = [float(text.split(" time ")[1].split()[0]) for text in listed[1:-1]]
    assert sum(times) > 19 * 7.5 * 3600 / 518


@pytest.mark.parametrize(
    ("flags", "listed"),
    [
        ((), ["demand 480 per 8 h", "availability 85%", "operation a time 55 s"]),
        (("--demand", "450 per 8 h"), ['--demand "450 per 8 h"', "availability 85%", "operation a time 55 s"]),
        (("--takt", "50"), ["--takt 50", "operation a time 55 s"]),
    ],
)
def test_availability_is_listed_where_it_shortens_the_takt(flags, listed):
    conflict = taktline("solve", LINES / "availability.line", "--json", *flags).json["conflict"]
    assert [each["text"] for each in conflict] == listed


@pytest.mark.parametrize("seed", range(3))
def test_the_shorter_of_two_conflicts_is_shown(seed):
    long_way = operations(12) + chain(12) + "o0 at station 2\no11 at station 1\n"
    assert texts(shuffled(long_way + "o0 precedes o11", seed)) == [
        "o0 at station 2",
        "o0 precedes o11",
        "o11 at station 1",
    ]
    too_much = operations(30) + "takt 10\nmax stations 29\n"
    assert texts(shuffled(too_much + "same station o3, o4\no3 excludes o4", seed)) == [
        "o3 excludes o4",
        "same station o3, o4",
    ]


def test_a_long_chain_is_folded(tmp_path):
    (path := tmp_path / "a.line").write_text(operations(9) + chain(9) + "stations simultaneous\nmax stations 8")
    out = taktline("solve", path).out
    assert "9 stations for the chain from o0 to o8; it can have 8" in out
    assert "8 precedences: o0 precedes o1; o1 precedes o2;" in out


FIGURES = {
    "takt 25\nmax stations 2": "60 s of work; 2 stations hold 50 s",
    "takt 12\nmax stations 2\nmax machines per station 2": "60 s of work; 4 machines hold 48 s",
    "takt 9": "10 s of work in o5 alone; 1 station holds 9 s",
    "takt 15\nsame station o1, o2": "20 s of work in o1, o2, which share a station; 1 station holds 15 s",
    "takt 15\no0, o1, o2 precedes o3\no3 at station 1..2": "40 s of work bound to stations 1..2; 2 stations hold 30 s",
    "takt 31\nmax stations 2\nhandling time 2": "60 s of work; 2 stations hold 58 s besides handling",
    "takt 30\nmax stations 2\nsetup 1 when tool changes": "at least 66 s of work and setups; 2 stations hold 62 s",
    "max operations per station 2\nmax stations 2": "6 operations; 2 stations hold 4",
    "max size per station 5\nmax stations 2": "a size of 12; 2 stations hold 10",
    "max total strain per station 4\nmax stations 2": "a total strain of 9; 2 stations hold 8",
    "max different tool per station 2\nmax stations 2": "6 tools; 2 stations hold 4",
    "takt 20\nresource ann count 1 speed 150%\nresource bo count 1": "60 s of work; 2 stations hold 50 s",
    "takt 15\nresource any does o2, o3, o4, o5\nresource fine count 1": (
        "20 s of work that only fine can do; 1 station holds 15 s"
    ),
    "resource some does o0, o1, o2, o3, o4": "no resource at hand does o5",
    "takt 14\nmax stations 2\nmax workers per station 2": "60 s of work; 2 stations of 2 workers hold 56 s",
    "takt 25\nmax stations 1\nmax workers per station 3\no0 precedes o1 precedes o2": (
        "30 s of work along a chain of 3 operations; 1 station holds 25 s"
    ),
    "takt 24\nmax stations 2\npart big needs o0\npart small needs o1 in 2": (
        "50 s of work for big; 2 stations hold 48 s"
    ),
    "takt 22\nmax stations 2\npart big needs o0\npart small needs o1 in 2\nbalance average": (
        "46 s of work on average; 2 stations hold 44 s"
    ),
    "takt 10\nmax stations 6\no0 at least 51 s before o1": "8 stations for the chain from o0 to o1; it can have 6",
}


@pytest.mark.parametrize(("text", "reason"), FIGURES.items())
def test_a_count_is_given_in_figures(text, reason):
    line = line_from_text(operations(6, "time 10 size 2 with tool = t{}, strain = 1.5") + text)
    assert contradiction_in(line).message == reason
