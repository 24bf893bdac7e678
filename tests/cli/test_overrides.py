"""--demand, --max-machines-per-station and --without."""

import pytest

import taktline
from cli.running import SMALL, written
from cli.running import taktline as command
from taktline.cli import COMMANDS

HALF_AVAILABLE = SMALL.replace("takt 10", "demand 300 per 1 h\navailability 50%")


def test_they_stand_wherever_takt_does():
    helps = [text for name in COMMANDS if "--takt" in (text := command(name, "--help").out)]
    assert len(helps) >= 9
    assert all(flag in text for text in helps for flag in ("--demand", "--max-machines-per-station", "--without"))


def test_a_demand_keeps_the_availability(tmp_path):
    path = written(tmp_path, HALF_AVAILABLE)
    assert command("solve", path, "--demand", "180 per 2 h", "--json").json["takt"] == 20
    assert taktline.load(path, demand="180 per 2 h").takt == 20
    runs = command("sweep", path, "--demand", "180,360 per 2 h", "--jobs", 1, "--json").json["runs"]
    assert [run["takt"] for run in runs] == [20, 10]


def test_more_machines_carry_an_operation_longer_than_the_takt():
    line = taktline.loads(SMALL).override(takt=5, max_machines_per_station=2)
    assert taktline.solve(line).values == {"machines": 4}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--demand", "480"], "bad demand"),
        (["--demand", "0 per 8 h"], "bad demand"),
        (["--demand", "480 per 8 h", "--takt", 5], "one of the two"),
        (["--max-machines-per-station", 0], "at least 1"),
        (["--without", "ann,bbo"], "did you mean `bob`"),
        (["--minimize", "output"], "minimize takt"),
    ],
)
def test_a_bad_one_is_named(tmp_path, flags, message):
    outcome = command("check", written(tmp_path, SMALL + "resource ann\nresource bob\n"), *flags)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err
