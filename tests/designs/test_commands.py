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
    assert {
        "b station 2 -> 1",
        "d station 3 -> 2",
        "station 3 removed",
        "stations 3 2 -1",
        "cycle time 9 s 10 s +1 s",
    } <= rows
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


def diff_rows(tmp_path, before, after, *flags):
    files = written(tmp_path, before, "a.design"), written(tmp_path, after, "b.design")
    rows = {" ".join(row.split()) for row in taktline("diff", *files, *flags).out.splitlines()}
    return rows, taktline("diff", *files, *flags, "--json").json


def test_diff_reports_an_inserted_station_as_that(tmp_path):
    before = "station: a, b, c\nstation: d\nstation: e"
    rows, answer = diff_rows(tmp_path, before, "station: a, b\nstation: c\nstation: d\nstation: e")
    assert {"1 operation moved", "station 2 inserted", "Stations 2 to 3 are now 3 to 4."} <= rows
    assert answer["matching"] == [[1, 1], [None, 2], [2, 3], [3, 4]]
    assert [[move["operation"] for move in answer[key]] for key in ("moves", "reassignments")] == [list("cde"), ["c"]]
    rows, _ = diff_rows(tmp_path, before, "station: a, b, c, d\nstation: e")
    assert {"d station 2 -> 1", "old station 2 removed", "Station 3 is now station 2."} <= rows


def test_diff_shows_resources_workers_and_buffers(tmp_path):
    before = "station resource ann: a, b\nworker 1 side left"
    after = "station resource bob buffer 2: a\nworker 1 side left\nworker 2 side right does b"
    assert [change["text"] for change in diff_rows(tmp_path, before, after)[1]["changes"]] == [
        "resource ann -> bob",
        "workers 1 -> 2",
        "sides left -> left and right",
        "buffer none -> 2",
        "b from worker 1 to worker 2",
    ]


def test_diff_speaks_in_the_lines_words(tmp_path):
    text = 'takt 2 min\noperation 10 "Fit the seal" time 1.5 min\noperation 20 time 0.5 min\nminimize takt'
    rows, _ = diff_rows(tmp_path, "station: 20, 10", "station: 20\nstation: 10", line := written(tmp_path, text))
    assert {'10 "Fit the seal" station 1 -> 2', "cycle time 2 min 1.5 min -0.5 min", "workers 1 2 +1"} <= rows
    assert f"Both designs are valued by {line} as it is today, at its times and prices." in rows


def test_verify_names_resources_and_sides_that_the_line_lacks(tmp_path):
    line = written(tmp_path, SMALL + "resource ann\nside left reaches a\nside right reaches b")
    design = written(tmp_path, "station 1 resource anne\n worker 1 side lift does a, b, c, d", "a.design")
    out = taktline("verify", line, design).out
    assert f"{design}:1:20: the line has no resource anne (station 1); did you mean `ann`?" in out
    assert f"{design}:2:16: the line has no side lift (station 1); did you mean `left`?" in out


def test_report_draws_an_invalid_design_and_its_changes(tmp_path):
    import taktline as api

    line, page = written(tmp_path), tmp_path / "a.html"
    old, new = written(tmp_path, LOOSE, "a.design"), written(tmp_path, "station: a, b, c\nstation: d", "b.design")
    outcome = taktline("report", line, new, "-o", page, "--from", old)
    assert (outcome.status, outcome.out) == (0, f"Wrote {page}: {new} breaks 1 rule.\n")
    assert all(text in page.read_text() for text in ("What changes", "has a load of 15 s"))
    api.report(api.load(line), api.load_design(new), tmp_path / "b.html", start=api.load_design(old))
    assert (tmp_path / "b.html").read_text() == page.read_text()


def test_solve_reports_the_changes_from_the_earlier_design(tmp_path):
    old, page = written(tmp_path, LOOSE, "a.design"), tmp_path / "a.html"
    assert taktline("solve", written(tmp_path), "--from", old, "--report", page).status == 0
    assert "What changes" in page.read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("report small.line a.design -o a.design", "already an input"),
        ("solve small.line --from a.design --report a.design", "already an input"),
        ("solve small.line --color-by kind", "goes with --report"),
        ("solve small.line --report a.html --colour-by kind", "kind"),
        ("report small.line a.design -o a.html --color-by kind", "kind"),
    ],
)
def test_a_report_that_cannot_be_made_writes_nothing(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    files = {written(tmp_path): SMALL, written(tmp_path, LOOSE, "a.design"): LOOSE}
    outcome = taktline(*words.split())
    assert (outcome.status, message in outcome.err) == (2, True)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == files


def test_buffers_stay_with_their_stations(tmp_path):
    import taktline as api

    old = api.load_design(written(tmp_path, "station buffer 3: a, b\nstation buffer 2: c\nstation: d", "a.design"))
    assert [each.buffer for each in api.solve(api.loads(SMALL), start=old).stations] == [3, None]


@pytest.mark.parametrize(
    ("takt", "said"), [("200", "241.54 s, over the 200 s"), ("241.538", "241.5385 s, over the 241.538 s")]
)
def test_verify_shows_no_more_digits_than_it_takes(tmp_path, takt, said):
    line = written(tmp_path, f"takt {takt}\noperation a time 314\nresource fast speed 130%")
    assert said in taktline("verify", line, written(tmp_path, "station resource fast: a", "a.design")).out


def test_a_description_that_repeats_the_name_is_shown_once(tmp_path):
    line, page = (
        written(tmp_path, 'takt 9\noperation pack "Pack" time 5\noperation lid "Fit lid" time 4'),
        tmp_path / "a.html",
    )
    assert '"Pack"' not in taktline("solve", line, "--report", page).out
    assert ">Pack<" in page.read_text() and "pack Pack" not in page.read_text()
    assert ">Fit lid<" in page.read_text() and "lid Fit" not in page.read_text()
