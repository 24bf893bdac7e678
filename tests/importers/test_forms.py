"""Invented files in the forms that real tables have. `forms/truth` has each as a .line file."""

import csv
import json
import shlex
from pathlib import Path

import pytest

import taktline
from taktline.cli import run
from taktline.importers import load_any

FORMS = Path(__file__).parent / "forms"
CASES = list(csv.DictReader((FORMS / "expected.csv").read_text().splitlines()))
# What these warn of, and the flags that the warning offers.
MENDED = {
    "bare_minutes.csv": ("the whole line fits one station", "--columns unit=min"),
    "stations_given.csv": ("no takt", "--minimize takt"),
}


def shape(tables, line):
    number = {each.name: index for index, each in enumerate(line.operations)}
    return list(tables.seconds(line).values()), {(number[a], number[b]) for a, b in tables.arcs(line)}


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["file"] != "stacked.txt"], ids=lambda case: case["file"]
)
def test_each_form_gives_its_line_and_optimum(tables, tmp_path, capsys, monkeypatch, case):
    monkeypatch.chdir(FORMS)
    arguments = [case["file"], *shlex.split(case["flags"])]
    if case["file"] in MENDED:
        warning, flags = MENDED[case["file"]]
        assert run(["check", *arguments]) == 0
        said = capsys.readouterr().err
        assert warning in said and flags in said
        arguments += flags.split()
    assert run(["import", *arguments, "-o", str(tmp_path / "out.line")]) == 0
    times, arcs = shape(tables, load_any(tmp_path / "out.line"))
    assert (times, arcs) == shape(tables, load_any(f"truth/{Path(case['file']).stem}.line"))
    assert (len(times), len(arcs)) == (int(case["operations"]), int(case["arcs"]))
    capsys.readouterr()
    assert run(["solve", *arguments, "--json"]) == 0
    result, said = capsys.readouterr()
    assert len(json.loads(result)["stations"]) == int(case["stations"])
    assert not any(warning in said for warning, _ in MENDED.values())


@pytest.mark.parametrize("columns", ["unit=min", "name=1,time=2", "time=1"])
def test_stacked_columns_are_refused_whatever_the_flags(tables, columns):
    said = tables.refusal((FORMS / "stacked.txt").read_bytes(), columns=columns)
    assert "one under another" in said and "Task,Time (s),Predecessors" in said


def test_korean_text_stays_korean():
    assert load_any(FORMS / "korean_cp949.csv").operations[0].description == "받침 장착"


def test_the_api_takes_arcs_and_has_the_doubts_of_its_flags():
    line = taktline.load(FORMS / "side_pairs.csv", arcs=FORMS / "side_pairs.arcs.txt", max_stations=3)
    assert "arcs from `side_pairs.arcs.txt`" in line.warnings[0] and "no takt" in line.warnings[1]
    assert len(line.override(takt=70).warnings) == len(line.override(minimize="takt").warnings) == 1


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        ("operation a time 5", 1),
        ("operation a", 0),
        ("operation a time 5\ntakt 9", 0),
        ("operation a time 5\nstations simultaneous", 0),
    ],
)
def test_a_line_file_with_stations_but_no_takt_is_doubted(text, doubts):
    assert len(taktline.loads(f"max stations 2\n{text}\n").warnings) == doubts


def test_a_sweep_over_takts_does_not_miss_a_takt(capsys):
    assert run(["sweep", str(FORMS / "stations_given.csv"), "--max-stations", "6", "--takt", "50,60"]) == 0
    assert "no takt" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.dat", "param n := 2;\nparam t := 1 5 2 6;\nset P := (1,2);\n", "a layout that works"),
        ("a.json", '{\n"tasks": [\n{"id": 1}\n]\n}\n', "the formats are"),
        ("a.line", "Task,Time\na,1\nb,2\n", "this is a table"),
        ("a.txt", "takt 9\noperation a time 5\n", "rename it to end in .line"),
        ("a.model", "operation a time 5\na precedes\n", "a.model:2:"),
    ],
)
def test_a_file_is_refused_as_what_it_is(tmp_path, capsys, name, text, expected):
    (tmp_path / name).write_text(text)
    assert run(["check", str(tmp_path / name)]) == 2
    assert expected in capsys.readouterr().err
