import csv

import openpyxl

from cli.running import SMALL, taktline, written
from reports.pages import CREW, CREW_DESIGN, MIX
from taktline import Result, export, loads

NAMES = ["=1+1", "+x", "-x", "@x", " =x", "a;=x", "#N/A", "007", "ü\x07"]
FORMULAS = 'line "=title"\ntakt 99\n' + "".join(f'operation "{name}" time 1\n' for name in NAMES).replace(
    "\x07", "\\u{7}"
)


def exported(folder, text, name, *flags):
    assert taktline("solve", written(folder, text), "--export", folder / name, *flags).status == 0
    return folder / name


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_the_plan_adds_up_to_the_loads(tmp_path):
    text = SMALL.replace("takt 10", "takt 13") + "setup from a to b in 2\nreturn setup from b to a in 0.5\n"
    columns = ("station", "operation", "step time (s)", "setup after (s)", "station load (s)")
    rows = [",".join(row[key] for key in columns) for row in csv_rows(exported(tmp_path, text, "plan.csv"))]
    assert rows == ["1,a,6,2,12.5", "1,b,4,0.5,12.5", "2,c,5,0,10", "2,d,5,0,10"]


def test_names_are_no_formulas_in_csv(tmp_path):
    names = {row["operation"] for row in csv_rows(exported(tmp_path, FORMULAS, "plan.csv"))}
    assert names == {"'=1+1", "'+x", "'-x", "'@x", "' =x", "a;'=x", "#N/A", "007", "ü\\x07"}


def test_names_are_no_formulas_in_xlsx(tmp_path):
    book = openpyxl.load_workbook(exported(tmp_path, FORMULAS, "plan.XLSX"))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert {cell.value for cell in book["Plan"]["F"][1:]} == {*NAMES[:-1], "ü\\x07"}
    assert [cell.value for cell in book["Goals"][2]] == ["=title", "optimal", "stations", 1, 1, 0]


def test_attributes_have_columns_that_displace_none(tmp_path):
    text = "takt 1 min\noperation a time 0.5 min with tool = drill, station = wet, strain = 2.5, code = 007\n"
    (row,) = csv_rows(exported(tmp_path, text, "plan.csv"))
    assert (row["tool"], row["station"], row["step time (s)"]) == ("drill", "1", "30")
    assert list(row.items())[11:] == [
        ("step time (min)", "0.5"),
        ("with station", "wet"),
        ("strain", "2.5"),
        ("code", "007"),
    ]


def test_a_block_keeps_the_tool_column(tmp_path):
    (row,) = csv_rows(exported(tmp_path, "operation a time 5 with tool = drill\nblock head does a\n", "plan.csv"))
    assert (row["tool"], row["with tool"]) == ("head", "drill")


def test_each_worker_has_a_sheet_with_start_times(tmp_path):
    export(loads(CREW), Result(line="", status="feasible", stations=tuple(CREW_DESIGN)), tmp_path / "plan.xlsx")
    assert list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Station 1 worker 2"].values) == [
        ("step", "operation", "description", "start (s)", "time (s)"),
        (None, None, "waiting", 0, 10),
        (2, "door", "Hang the door", 10, 12),
        (None, None, "setup", 22, 2),
        (4, "trim", None, 24, 5),
        (None, None, "handling", 29, 3),
    ]


def test_a_mix_has_each_types_times_and_the_costs(tmp_path):
    book = openpyxl.load_workbook(exported(tmp_path, MIX, "plan.xlsx", "--backend", "heuristic"))
    mill, _, station = (
        dict(zip(next(book[name].values), row, strict=True))
        for name in ("Plan", "Stations")
        for row in list(book[name].values)[1:]
    )
    assert [mill[key] for key in ("resource", "small: time (s)", "large: time (s)", "step time (s)")] == [
        "fast",
        10,
        16,
        16,
    ]
    assert [station[key] for key in ("average load (s)", "peak load (s)", "different tool", "total strain")] == [
        16,
        28,
        2,
        6.5,
    ]
    assert sum(row[-1] for row in list(book["Costs"].values)[1:]) == station["cost"] == 383000
