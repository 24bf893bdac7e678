import csv

import openpyxl

from cli.running import SMALL, taktline, written

NAMES = ["=1+1", "+x", "-x", "@x", " =x", "a;=x", "#N/A", "007", "ü\x07"]
FORMULAS = 'line "=title"\ntakt 99\n' + "".join(f'operation "{name}" time 1\n' for name in NAMES).replace(
    "\x07", "\\u{7}"
)


def exported(folder, text, name):
    assert taktline("solve", written(folder, text), "--export", folder / name).status == 0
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
