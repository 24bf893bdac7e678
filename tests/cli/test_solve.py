import pytest

from cli.running import EXAMPLES, SMALL, taktline, written


def test_json_follows_the_contract(tmp_path):
    outcome = taktline("solve", written(tmp_path), "--json")
    answer = outcome.json
    assert outcome.status == 0
    assert list(answer)[:7] == ["format", "line", "status", "objectives", "stations", "conflict", "seconds"]
    assert (answer["format"], answer["line"], answer["status"], answer["conflict"]) == (1, "Small", "optimal", [])
    assert answer["objectives"] == [{"name": "stations", "value": 2, "bound": 2}]
    steps = [{"operations": [name], "block": None, "equipment": None, "worker": 1} for name in "ab"]
    shop = {"resource": None, "workers": 1, "sides": []}
    assert answer["stations"][0] == {"machines": 1, "position": None, "load": 10, "steps": steps, **shop}
    assert set(answer) == set(taktline("schema").json["properties"])


def test_the_table_shows_load_idle_time_and_efficiency(tmp_path):
    rows = [" ".join(row.split()) for row in taktline("solve", written(tmp_path), "--takt", "12").out.splitlines()]
    assert "2 stations, 2 workers, takt 12 s (300 parts an hour), efficiency 83.3%" in rows  # 20 s of 24
    assert "1 10 ██████████░░ 2 a, b" in rows
    assert "stations 2 2 proven" in rows


def test_flags_override_the_file(tmp_path):
    flags = ("--takt", "0.5 min", "--max-stations", 3, "--minimize", "takt,stations", "--json")
    objectives = taktline("solve", written(tmp_path), *flags).json["objectives"]
    assert [(goal["name"], goal["value"]) for goal in objectives] == [("takt", 9), ("stations", 3)]  # a | b c | d


@pytest.mark.parametrize("flag", ["--no-presolve", "--no-warm-start"])
def test_comparison_flags_keep_the_optimum(tmp_path, flag):
    assert taktline("solve", written(tmp_path), flag, "--json").json["objectives"][0]["value"] == 2


def test_an_infeasible_line_names_its_conflict(tmp_path):
    path = written(tmp_path, SMALL + "same station a, b\na excludes b\n")
    outcome = taktline("solve", path, "--json")
    assert (outcome.status, outcome.json["status"], outcome.json["conflict_is_minimal"]) == (1, "infeasible", True)
    assert outcome.json["conflict"] == [
        {"file": str(path), "line": 8, "text": "same station a, b"},
        {"file": str(path), "line": 9, "text": "a excludes b"},
    ]
    assert f"{path}:9  a excludes b" in taktline("solve", path).out


def test_an_infeasible_line_offers_relaxations(tmp_path):
    outcome = taktline("solve", written(tmp_path), "--max-stations", 1)
    assert outcome.status == 1
    assert "a takt of 20 s" in outcome.out


def test_table_flags_reach_the_reader(tmp_path):
    path = written(tmp_path, "6,a,\n4,b,a\n5,c,b\n", "tasks.csv")
    outcome = taktline("solve", path, "--takt", 10, "--columns", "name=2,time=1,predecessors=3", "--json")
    assert outcome.json["objectives"][0]["value"] == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--backend", "serch"], "did you mean `search`"),
        (["--method", "nothing"], "no method `nothing`"),
        (["--backend", "scip", "--method", "construct"], "belongs to the backend heuristic"),
        (["--backend", "search", "--solver", "HIGHS"], "cvxpy backend only"),
        (["--method", "construct", "--option", "atempts=3"], "did you mean `attempts`"),
        (["--method", "construct", "--option", "attempts=0"], "at least 1"),
        (["--method", "construct", "--option", "attempts=nan"], "at least 1"),
        (["--option", "attempts"], "NAME=NUMBER"),
        (["--takt", "2,5"], "write `2.5`"),
        (["--takt", "0"], "above zero"),
        (["--max-stations", "0"], "at least 1"),
        (["--minimize", "costs"], "did you mean `cost`"),
        (["--minimize", "cost,cost"], "twice"),
        (["--minimize", "moves"], "--from"),
        (["--time-limit", "nan"], "time limit"),
        (["--threads", "0"], "threads"),
        (["--memory-limit", "lots"], "500MB"),
        (["--export", "plan.pdf"], ".xlsx or .csv"),
        (["--report", "no/such/folder/x.html"], "no folder"),
        (["--save", "small.line"], "already an input"),
        (["--from", "missing.design"], "missing.design:1:1: error: cannot read"),
        (["--no-such-flag"], "--no-such-flag"),
    ],
)
def test_bad_usage_is_status_2(tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    outcome = taktline("solve", written(tmp_path), *flags)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_method_out_of_scope_names_the_statement(tmp_path):
    text = "stations simultaneous\noperation a\noperation b\nsame station a, b\n"
    outcome = taktline("solve", path := written(tmp_path, text), "--method", "two-stage")
    assert outcome.status == 2
    assert outcome.err.startswith(f"{path}:4:1: error: the method `two-stage` cannot solve this line")


def test_methods_lists_those_that_apply_and_explains_the_rest():
    path = EXAMPLES / "multi_part.line"
    listed = {(each["backend"], each["method"], each["exact"]) for each in taktline("methods", path, "--json").json}
    assert {("scip", "two-stage", True), ("heuristic", "subset-sum", False)} <= listed
    assert "graph" not in {method for _, method, _ in listed}
    assert any("graph" in row and "`block`" in row for row in taktline("methods", path).out.splitlines())


def test_check_reports_every_file(tmp_path):
    bad = written(tmp_path, SMALL + "a precedes e\n", "bad.line")
    outcome = taktline("check", bad, good := written(tmp_path))
    assert outcome.status == 2
    assert outcome.err.startswith(f"{bad}:8:12: error:")
    assert outcome.out == f"{good}: ok (4 operations, takt 10 s; minimize stations)\n"
    assert taktline("check", good).status == 0


def test_help_lists_every_command():
    from taktline.cli import COMMANDS

    assert set(COMMANDS) <= set(taktline("--help").out.split())


def test_each_command_has_a_clock_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr("taktline.cli.started", -1e9)
    assert taktline("solve", written(tmp_path)).status == 0
