import os
import re
import time
from fractions import Fraction

import pytest

import taktline
from cli.running import EXAMPLES, SMALL, written
from cli.running import taktline as command
from taktline.files import write_atomically
from taktline.solving.supervisor import within


def test_every_public_name_exists_and_is_documented():
    page = (EXAMPLES.parent / "docs" / "api.md").read_text()
    for name in taktline.__all__:
        assert getattr(taktline, name).__name__ == name
        assert re.search(rf"`{name}[`(]", page), name
    with pytest.raises(AttributeError):
        _ = taktline.slove


def test_it_answers_as_the_command_line_does(tmp_path):
    path = written(tmp_path)
    answer = taktline.solve(taktline.load(path, takt="12 s"), threads=1).to_dict()
    assert answer | {"seconds": 0} == command("solve", path, "--takt", 12, "--json").json | {"seconds": 0}
    assert taktline.compile(taktline.load(path)).to_dict() == command("compile", path, "--json").json


@pytest.mark.parametrize("takt", [0.3, "300 ms", Fraction(3, 10)])
def test_a_takt_is_exact_however_it_is_given(takt):
    line = taktline.loads("".join(f"operation {name} time 0.1\n" for name in "abc")).override(takt=takt)
    result = taktline.solve(line)
    assert (line.takt, result.values, result.stations[0].load) == (0.3, {"stations": 1}, 0.3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"timelimit": 3}, "did you mean `time_limit`"),
        ({"threads": "many"}, "threads='many'"),
        ({"time_limit": -1}, "-1"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(taktline.OptionError, match=message):
        taktline.solve(taktline.loads(SMALL), **options)


def test_bad_input_is_placed():
    with pytest.raises(taktline.InputError, match=r"^x\.line:8:12: error"):
        taktline.loads(SMALL + "a precedes e\n", file="x.line")
    with pytest.raises(TypeError, match=r"taktline\.load"):
        taktline.solve("x.line")


def test_progress_can_end_a_run():
    def enough(seconds, goals):
        if goals[0].value is not None:
            raise KeyboardInterrupt

    line = taktline.load(EXAMPLES / "cylinder_head.line")
    result = taktline.solve(line, method="construct", options={"attempts": 1e6}, presolve=False, progress=enough)
    assert result.interrupted
    assert taktline.verify(line, result.stations).values == result.values


def test_work_that_overruns_is_left_behind():
    assert within(time.monotonic(), lambda: time.sleep(0.3) or "late") is None
    assert within(time.monotonic() + 60, lambda: "in time") == "in time"


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = written(tmp_path, "old", "a.txt")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(taktline.InputError, match="No space left"):
        write_atomically(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_write_keeps_links_and_permissions(tmp_path):
    path, link = written(tmp_path, "old", "a.txt"), tmp_path / "link"
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, "new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, "new", 0o640)


MIX = "takt 10\noperation a time 2\npart big share 1 needs a in 8\npart small share 3 needs a\n"


@pytest.mark.parametrize(("more", "handling"), [("", 0), ("handling time 2", 0.2)])
def test_efficiency_is_useful_work_weighted_by_share(more, handling):
    answer = taktline.solve(taktline.loads(MIX + more)).to_dict()
    shares = {"useful": 0.35, "setups": 0, "handling": handling, "waiting": 0, "idle": 0.65 - handling}
    assert (answer["efficiency"], answer["time_shares"]) == (0.35, pytest.approx(shares))
