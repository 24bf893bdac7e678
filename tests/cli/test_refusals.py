"""A method that cannot solve a line points at the statement in its way."""

import pytest

from cli.running import taktline, written

PLAIN = "operation a time 1\n"
EQUIPMENT = "operation a\nequipment unit cost 3 does a in 1\n"


@pytest.mark.parametrize(
    ("method", "text", "statement"),
    [
        ("places", PLAIN, "stations simultaneous"),
        ("places", PLAIN, "minimize takt"),
        ("two-stage", PLAIN, "stations sequential"),
        ("bisect", PLAIN + "stations simultaneous\n", "minimize stations"),
        ("branch", EQUIPMENT, "station cost 5"),
        ("branch", EQUIPMENT, "machine cost 5"),
        ("general", EQUIPMENT, "station cost 70000000"),
    ],
)
def test_a_setting_is_refused_at_its_line(tmp_path, method, text, statement):
    path = written(tmp_path, text + statement)
    outcome = taktline("solve", path, "--method", method)
    assert outcome.status == 2
    assert outcome.err.startswith(f"{path}:{len(text.splitlines()) + 1}:1: error: the method `{method}` cannot")


def test_a_goal_from_a_flag_is_not_blamed_on_the_file(tmp_path):
    path = written(tmp_path, PLAIN + "minimize stations")
    outcome = taktline("solve", path, "--method", "places", "--minimize", "takt")
    assert outcome.err.startswith(f"{path}:1:1:")
