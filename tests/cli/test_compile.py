from cli.running import EXAMPLES, SMALL, taktline, written


def test_it_tells_what_the_passes_did(tmp_path):
    answer = taktline("compile", written(tmp_path, SMALL + "a precedes d\n"), "--json").json
    changes = {each["name"]: each["changes"] for each in answer["presolved"]["passes"]}
    assert changes["reduce_precedence"] == ["precedence arcs: 4 -> 3"]
    assert answer["presolved"]["bounds"] == answer["warm_start"] == {"stations": 2}
    # c follows 10 s of work, so it is in station 2 or later; with two stations a and b have only the first.
    assert answer["presolved"]["operations"][2]["stations"][0] == 2
    assert [each["stations"] for each in answer["tightened"]["operations"]] == [[1, 1], [1, 1], [2, 2], [2, 2]]
    assert [each["places"] for each in answer["tightened"]["operations"]] == [[1, 2], [1, 2], [3, 4], [3, 4]]
    assert answer["tightened"]["model"]["variables"] < answer["model_without_passes"]["variables"]


def test_the_text_has_every_section():
    text = taktline("compile", EXAMPLES / "spindle_heads.line").out
    for heading in ("narrow_ranges", "Tightened stations", "\nTool ", "Lower bound", "without the passes"):
        assert heading in text


def test_a_contradiction_is_status_1(tmp_path):
    outcome = taktline("compile", written(tmp_path), "--takt", 5)
    assert outcome.status == 1
    assert "Infeasible: " in outcome.out


def test_it_writes_the_model(tmp_path):
    line = written(tmp_path)
    assert taktline("compile", line, "-o", tmp_path / "m.lp").status == 0
    assert taktline("compile", line, "-o", tmp_path / "raw.lp", "--no-presolve").status == 0
    assert taktline("compile", line, "-o", tmp_path / "m.mps").status == 0
    assert 0 < (tmp_path / "m.lp").stat().st_size < (tmp_path / "raw.lp").stat().st_size
    assert "ENDATA" in (tmp_path / "m.mps").read_text()


def test_it_refuses_a_model_that_would_be_wrong(tmp_path):
    line = written(tmp_path)
    for flags in (["m.txt"], ["m.lp", "--method", "blocks"], ["m.lp", "--method", "partition"]):
        outcome = taktline("compile", line, "-o", tmp_path / flags[0], *flags[1:])
        assert (outcome.status, outcome.out) == (2, "")
    assert list(tmp_path.iterdir()) == [line]
