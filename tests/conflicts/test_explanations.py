import math
import time

import pytest

from taktline.conflicts import explain
from taktline_backends.protocol import Settings
from taktline_compiler.frontend import line_from_text

OPERATIONS = "operation a time 10\noperation b time 20\noperation c time 41\n"
CASES = {
    "too long": (
        "takt 40\na precedes b precedes c",
        ["operation c time 41", "takt 40"],
        ["a takt of 41 s", "2 machines per station", "a time of 40 s for c"],
    ),
    "too long for its machines": (
        "takt 10\nmax machines per station 3",
        ["operation c time 41", "takt 10", "max machines per station 3"],
        ["a takt of 13.667 s", "5 machines per station", "a time of 30 s for c"],
    ),
    "too few stations": (
        "takt 50\nmax stations 1",
        ["operation b time 20", "operation c time 41", "takt 50", "max stations 1"],
        ["a takt of 71 s", "2 machines per station", "one more station (2 in all)", "a time of 20 s for c"],
    ),
    "together and apart": (
        "takt 99\nsame station a, c\na precedes b precedes c\nb excludes c",
        ["same station a, c", "a precedes b precedes c", "b excludes c"],
        ["dropping `a precedes b precedes c`", "dropping `b excludes c`", "dropping `same station a, c`"],
    ),
    "positions": (
        "same station a, b\nposition p reaches a\nposition q reaches b\nposition r reaches c",
        ["same station a, b", "position p reaches a", "position q reaches b"],
        ["dropping `same station a, b`"],
    ),
    "no block": ("block x does a, b", ["operation c time 41"], []),
    "no exact cover": ("block x does a, b\nblock y does b, c", ["block x does a, b", "block y does b, c"], []),
    "slow equipment": (
        "takt 9\nequipment e does a in 1, c in 12\nequipment f does b in 1\nequipment g does c in 10",
        ["takt 9", "equipment e does a in 1, c in 12", "equipment g does c in 10"],
        ["a takt of 10 s", "2 machines per station"],
    ),
    "a distance in one block": (
        "block x does a, b, c\na at least 1 station before b",
        ["block x does a, b, c", "a at least 1 station before b"],
        ["dropping `a at least 1 station before b`"],
    ),
    "two faults": ("takt 40\nsame station a, b\na excludes b", None, []),
}


@pytest.mark.parametrize(("text", "conflict", "relaxations"), CASES.values(), ids=CASES)
def test_what_an_engineer_is_told(text, conflict, relaxations):
    found = explain(line_from_text(OPERATIONS + text), Settings(), math.inf)
    assert conflict is None or [origin.text for origin in found.conflict] == conflict
    assert [relaxation.text for relaxation in found.relaxations] == relaxations
    assert found.minimal


def test_with_no_time_left_the_set_is_whole_and_not_called_minimal():
    found = explain(line_from_text(OPERATIONS + "takt 40\na precedes b"), Settings(), time.monotonic())
    assert (len(found.conflict), found.minimal, found.relaxations) == (5, False, ())


def test_each_published_step_holds_the_conflict_and_the_caller_can_end_the_work():
    line, steps = line_from_text(OPERATIONS + "takt 40\na precedes b"), []

    def publish(found):
        steps.append(found)
        if found.relaxations:
            raise KeyboardInterrupt

    last = explain(line, Settings(), math.inf, publish)
    assert all({"takt 40", "operation c time 41"} <= {origin.text for origin in step.conflict} for step in steps)
    assert (last, last.minimal, len(last.relaxations)) == (steps[-1], False, 1)
    assert "c" in last.reason.split()
