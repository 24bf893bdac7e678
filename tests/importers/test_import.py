import csv
import json
import shlex
from pathlib import Path

import pytest

from taktline.cli import run
from taktline.importers import load_any
from taktline_dsl.formatter import format_text

FIXTURES = Path(__file__).parent / "tables"
CASES = list(csv.DictReader((FIXTURES / "expected.csv").read_text().splitlines()))
# The times of the one line in all nine files differ from each other, so they identify its operations.
TIMES = [12.5, 31, 18, 26.5, 9, 22, 38, 7.5, 29, 16, 33.5, 11]
ARCS = "1>2 1>3 2>4 3>5 5>6 4>7 6>7 7>9 10>9 4>10 8>10 9>11 10>12 11>12"


def cli(*arguments):
    return run([str(argument) for argument in arguments])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_nine_tables_give_the_same_operations_arcs_and_optimum(tables, tmp_path, capsys, case):
    table, flags, output = FIXTURES / case["file"], shlex.split(case["flags"]), tmp_path / "out.line"
    assert cli("import", table, *flags, "-o", output) == 0
    assert format_text(output.read_text()) == output.read_text()
    line = load_any(output)
    scale = 50 / 60 if "minutes" in case["file"] else 1
    number = {name: TIMES.index(round(time * scale, 6)) + 1 for name, time in tables.seconds(line).items()}
    assert sorted(number.values()) == list(range(1, 13))
    assert {f"{number[first]}>{number[second]}" for first, second in tables.arcs(line)} == set(ARCS.split())
    for arguments in ([table, *flags], [output]):
        capsys.readouterr()
        assert cli("solve", *arguments, "--json") == 0
        assert json.loads(capsys.readouterr().out)["objectives"] == [{"name": "stations", "value": 6, "bound": 6}]


def test_any_name_survives(tables, tmp_path):
    names = ["all", "end", "takt", "precedes", "max", "4.1", "a.b", 'say "hi"', "x\\y", "#1", "=A1", "é ñ", "in", "s"]
    rows = [
        [name.replace("=", " ="), 1, names[index - 1] if 0 < index != 11 else None] for index, name in enumerate(names)
    ]
    table = tables.save([["Task", "Time", "Pred"], *rows])
    matrix = tables.save("From,To,Time\nall,in,2\nin,all,3\n", "setups")
    assert cli("import", table, "--setups", matrix, "-o", tmp_path / "out.line") == 0
    direct, imported = load_any(table, setups=matrix), load_any(tmp_path / "out.line")
    assert list(tables.seconds(imported)) == names
    assert (tables.arcs(imported), imported.setups.stated) == (tables.arcs(direct), direct.setups.stated)


def test_an_alb_file_keeps_its_takt_and_setups(tmp_path, capsys):
    text = "<cycle time>\n9\n<task times>\n1 4\n2 3\n<precedence relations>\n1,2\n<setup times backward>\n2,1:2\n<end>"
    (tmp_path / "a.alb").write_text(text)
    assert cli("import", tmp_path / "a.alb") == 0
    assert capsys.readouterr().out == (
        'line "a"\n\ntakt 9 s\nminimize stations\n\noperation 1 time 4 s\noperation 2 time 3 s\n\n'
        "1 precedes 2\n\nreturn setup from 2 to 1 in 2 s\n"
    )


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["20", "10", "20"], "station 1 b station 2 a c"),
        (["WS 10", "ws9", "WS 10"], "station 1 b station 2 a c"),
        (["B", "A", "B"], "station 1 b station 2 a c"),
        (["Press", "Bench", "Press"], "station 1 a c station 2 b"),
        (["1", "", "2"], "station 1 a b station 2 c"),
        (["1", "", "1"], "station 1 a c"),
    ],
)
def test_current_stations_become_a_design(tables, tmp_path, labels, expected):
    table = tables.save(
        "Task,Time,Station\n" + "".join(f"{n},1,{label}\n" for n, label in zip("abc", labels, strict=True))
    )
    assert cli("import", table, "--save", tmp_path / "today.design") == 0
    assert " ".join((tmp_path / "today.design").read_text().partition("\n")[2].split()) == expected


def test_the_design_goes_beside_the_line_and_never_over_another(tmp_path, capsys):
    line, design = tmp_path / "housing.line", tmp_path / "housing.design"
    assert cli("import", FIXTURES / "title-block.xlsx", "--takt", 56, "-o", line) == 0
    capsys.readouterr()
    # Today's line washes (9) before it deburrs (10) in its table, but both are in station 5, so the order is mended.
    assert cli("verify", line, design) == 0
    design.write_text("mine")
    assert cli("import", FIXTURES / "title-block.xlsx", "-o", line) == 0
    assert design.read_text() == "mine"


def test_import_refuses_to_lose_a_file_or_to_invent_stations(tables, tmp_path):
    table = tables.save("Task,Time\na,1\n")
    assert cli("import", table, "-o", table) == 2
    assert cli("import", table, "--save", tmp_path / "today.design") == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["Task,Time\na,1\n"]
