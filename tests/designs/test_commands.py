"""--save, verify and diff."""

import pytest

from cli.running import EXAMPLES, SMALL, taktline, written

BEST = "taktline design 1\n\nstation 1\n  a\n  b\n\nstation 2\n  c\n  d\n"
LOOSE = "station 1: a\nstation 2: b, c\nstation 3: d\n"


@pytest.mark.parametrize("before", ["", LOOSE, "station 1: a, b, c, d\n", BEST + "  gone\n"])
def test_save_replaces_a_worse_or_invalid_design(tmp_path, before):
    design = written(tmp_path, before, "a.design")
    assert taktline("solve", written(tmp_path), "--save", design).status == 0
    assert design.read_text() == BEST


def test_save_leaves_an_equal_design_alone(tmp_path):
    design = written(tmp_path, text := "# ours\nstation 1: a, b\nstation 2: c, d", "a.design")
    assert "as good" in taktline("solve", written(tmp_path), "--save", design).err
    assert design.read_text() == text


def test_only_force_replaces_a_better_design(tmp_path):
    import taktline as api

    line, path = api.loads(SMALL), written(tmp_path, BEST, "a.design")
    worse = api.load_design(written(tmp_path, LOOSE, "b.design"))
    assert not api.save_design(line, worse, path)
    assert path.read_text() == BEST
    assert api.save_design(line, worse, path, force=True)
    assert api.load_design(path) == worse


@pytest.mark.parametrize("before", ["my notes", "taktline design 2\n"])
def test_only_force_replaces_what_is_no_design(tmp_path, before):
    line, path = written(tmp_path), written(tmp_path, before, "a.design")
    assert (taktline("solve", line, "--save", path).status, path.read_text()) == (2, before)
    assert (taktline("solve", line, "--save", path, "--force").status, path.read_text()) == (0, BEST)


def test_no_design_leaves_the_file_alone(tmp_path):
    path = written(tmp_path, BEST, "a.design")
    assert taktline("solve", written(tmp_path), "--takt", 1, "--save", path, "--force").status == 1
    assert path.read_text() == BEST


@pytest.mark.parametrize("name", ["mixed_model", "spindle_heads", "equipment", "multi_part"])
def test_a_saved_design_verifies_with_the_same_values(tmp_path, name):
    line, path = EXAMPLES / f"{name}.line", tmp_path / "a.design"
    goals = taktline("solve", line, "--backend", "heuristic", "--save", path, "--json").json["objectives"]
    outcome = taktline("verify", line, path, "--json")
    assert outcome.status == 0
    assert outcome.json["values"] == {goal["name"]: goal["value"] for goal in goals}


def test_verify_lists_every_broken_rule(tmp_path):
    line, design = written(tmp_path), written(tmp_path, "station 1: b, a, c\nstation 2: dd\n", "a.design")
    outcome = taktline("verify", line, design)
    assert outcome.status == 1
    assert outcome.out.splitlines() == [
        f"{design}:2:12: the line has no operation dd (station 2); did you mean `d`?",
        f"{line}:6:1: d is in no station",
        "  breaks: operation d time 5",
        f"{design}:1:1: station 2 is empty",
        f"{line}:2:1: station 1 has a load of 15 s, over the 10 s that it has",
        "  breaks: takt 10",
        f"{line}:7:1: a (station 1) does not come before b (station 1)",
        "  breaks: a precedes b precedes c precedes d",
        f"{design}: not valid, 5 broken rules; stations 2",
    ]


def test_verify_counts_moves_only_from_a_design(tmp_path):
    line = written(tmp_path, SMALL + "minimize stations then moves\n")
    best, loose = written(tmp_path, BEST, "a.design"), written(tmp_path, LOOSE, "b.design")
    assert taktline("verify", line, best, "--json").json["values"] == {"stations": 2}
    assert taktline("verify", line, best, "--from", loose, "--json").json["values"] == {"stations": 2, "moves": 2}


def test_diff_shows_moves_and_the_goals(tmp_path):
    before, after = written(tmp_path, LOOSE, "a.design"), written(tmp_path, BEST, "b.design")
    outcome = taktline("diff", before, after, written(tmp_path), "--minimize", "takt")
    rows = {" ".join(row.split()) for row in outcome.out.splitlines()}
    assert outcome.status == 0
    assert {"b station 2 -> 1", "d station 3 -> 2", "station 3 removed", "stations 3 2 -1", "takt 9 s 10 s +1"} <= rows
    assert taktline("diff", before, after, "--exit-code").status == 1
    assert taktline("diff", before, before, "--exit-code").status == 0


def test_diff_shows_machines_positions_tools_and_order(tmp_path):
    before = "station 1 position up\n block B1 does a, b\nstation 2: c, d, old\n"
    after = "station 1 machines 2 position down\n block B2 does a, b\nstation 2: d, c, new\n"
    answer = taktline(
        "diff", written(tmp_path, before, "a.design"), written(tmp_path, after, "b.design"), "--json"
    ).json
    assert [tuple(change.values()) for change in answer["changes"]] == [
        (1, "machines 1 -> 2"),
        (1, "position up -> down"),
        (1, "loses block B1"),
        (1, "gains block B2"),
        (2, "steps in another order"),
    ]
    assert [tuple(move.values()) for move in answer["moves"]] == [("old", 2, None), ("new", None, 2)]
