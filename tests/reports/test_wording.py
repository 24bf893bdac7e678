from xml.etree import ElementTree

import pytest

import taktline
from cli.running import SMALL, written
from cli.running import taktline as command
from taktline.api.lines import unwrapped
from taktline.reports.wording import Wording


def wording(text):
    return Wording(unwrapped(taktline.loads(text)))


def test_times_are_in_the_unit_of_the_file():
    say = wording("demand 450 per 7.5 h\navailability 90%\noperation a time 0.5 min\n")
    assert (say.time(100), say.time(90), say.amount("takt", 54)) == ("1.67 min", "1.5 min", "0.9 min")
    assert say.rate(54) == "60 parts an hour"  # the demand: 450 in 7.5 h
    assert say.figures([600, 90, None]) == ["10.0", "1.5", ""]


def test_large_figures_have_thousands_marks():
    assert (Wording().amount("cost", 4740000), Wording().time(10816.543)) == ("4,740,000", "10,816.5 s")


@pytest.mark.parametrize(
    ("statement", "size"),
    [
        ("", "1 station, 2 workers"),
        ("resource anna count 1", "1 station, 2 workers"),
        ("resource mill cost 9", "1 station, 2 machines"),
        ("position up reaches a, b, c, d", "1 station, 2 machines"),
        ("max machines per station 2", "1 station, 2 machines"),
        ("max machines per station 2\nworker cost 5", "1 station, 2 machines, 2 workers"),
    ],
)
def test_a_line_has_workers_unless_it_speaks_of_machines(statement, size):
    station = taktline.Station(machines=2, steps=(taktline.Step(("a",)),))
    assert wording(SMALL + statement).size([station]) == size


def test_a_sweep_plot_joins_no_points(tmp_path):
    command("sweep", written(tmp_path), "--takt", "10,20", "--jobs", 1, "--plot", plot := tmp_path / "runs.svg")
    picture = ElementTree.parse(plot)
    assert (len(picture.findall("{*}circle")), picture.findall("{*}path")) == (2, [])
