"""What a workbook holds beside its values, and what a table holds beside its tasks."""

from pathlib import Path

import pytest
from openpyxl import load_workbook

from taktline.importers import load_any

FAULTS = Path(__file__).parent / "faults"
TREE = {("A", "B"), ("A", "C"), ("B", "D")}


@pytest.mark.parametrize(
    ("name", "times", "arcs", "told"),
    [
        ("merged_pred.xlsx", [30, 20, 30, 15], TREE, ""),
        ("merged_unit.xlsx", [60, 30, 20, 15], TREE, "in minutes and seconds"),
        ("unit_in_format.xlsx", [90, 30, 120], TREE - {("B", "D")}, "in minutes"),
        ("strict.xlsx", [10, 20, 30, 15], TREE, ""),
        ("hidden_row.xlsx", [10, 20, 30, 15], TREE, "hidden, but read like the rest: row 4"),
        *(
            (name, [90, 30, 45, 15], TREE | {("C", "D")}, "rest: row 6; not used: the hidden sheet `Old`")
            for name in ("lamp.xls", "lamp.ods")
        ),
    ],
)
def test_cells_are_read_as_the_workbook_shows_them(tables, name, times, arcs, told):
    line = load_any(FAULTS / name)
    assert (list(tables.seconds(line).values()), tables.arcs(line)) == (times, arcs)
    assert told in tables.said(line, "note")


def test_formulas_that_were_never_calculated_are_refused(tables):
    said = tables.refusal((FAULTS / "stale_formulas.xlsx").read_bytes())
    assert "3:2: error: `=B2*2`" in said and "open the workbook and save it" in said
    assert "3:2: error" in tables.refusal([["Task", "Time"], ["Load the part", 5], ["Wash it off in the sink", "=B2"]])


def merged(tables, rows, *ranges, **options):
    path = tables.save(rows)
    book = load_workbook(path)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(path)
    return load_any(path, **options)


def test_a_task_that_is_merged_over_the_rows_of_its_predecessors_is_one_task(tables):
    rows = [["Task", "Time", "Pred"], [1, 5], [2, 6], [3, 7, 1], [None, None, 2]]
    line = merged(tables, rows, "A4:A5", "B4:B5")
    assert (tables.seconds(line), tables.arcs(line)) == ({"1": 5, "2": 6, "3": 7}, {("1", "3"), ("2", "3")})


def test_merged_cells_hold_across_a_turned_table(tables):
    line = merged(tables, [["Lamp"], ["Task", "a", "b", "c"], ["Time", 1, 2, 3], ["Pred", None, "a"]], "A1:D1", "C4:D4")
    assert tables.arcs(line) == {("a", "b"), ("a", "c")}


def test_a_time_merged_over_two_tasks_is_doubted(tables):
    line = merged(tables, [["Task", "Time"], ["a", 5], ["b"]], "B2:B3")
    assert tables.seconds(line) == {"a": 5, "b": 5} and "merged over several tasks" in tables.said(line)


def test_a_header_of_two_rows_names_the_models(tables):
    rows = [["Task", "Time (min)", None, "Pred"], [None, "Base", "Sport"], ["a", 1, 2], ["b", 3, None, "a"]]
    line = merged(tables, rows, "A1:A2", "B1:C1", "D1:D2", "B4:C4", columns="models=Base,Sport")
    assert [(part.name, part.operations) for part in line.parts] == [("Base", (0, 1)), ("Sport", (0, 1))]
    assert (tables.seconds(line), line.part_times[0].times) == ({"a": 120, "b": 180}, {0: 60})


@pytest.mark.parametrize(
    ("number_format", "seconds"),
    [(r"0.0\ \m\i\n", 120), ('0"분"', 120), ('0" sec/pc"', 2), ("0\\'", 120), ('[Red]0.0_);"min"', 2), ('0 "h"', 7200)],
)
def test_units_in_number_formats(tables, number_format, seconds):
    assert tables.seconds(tables.load([["Task", "Time"], ["a", (2, number_format)]])) == {"a": seconds}


def test_each_unused_column_is_named_with_how_to_use_or_dismiss_it(tables):
    line = load_any(FAULTS / "ignored_columns.csv")
    for heading, flag in {"Steam": "models=3,4", "Dryer": "time=3", "Fixed": "fixed=6", "Zone": "with=Zone"}.items():
        (warning,) = [each for each in line.warnings[1:] if heading in each.message]
        assert heading in tables.said(line, "note") and flag in warning.hint and "ignore=" in warning.hint
    dismissed = load_any(FAULTS / "ignored_columns.csv", columns="ignore=3,4,6,Zone")
    assert tables.said(dismissed) == "" and "`Zone`" in tables.said(dismissed, "note")


def test_a_quantity_multiplies_only_when_asked(tables):
    assert "quantity=Qty" in load_any(FAULTS / "qty.csv").warnings[1].hint
    line = load_any(FAULTS / "qty.csv", columns="quantity=Qty")
    assert (tables.seconds(line), tables.said(line)) == ({"screw": 40, "lid": 10}, "")
    text = "Task;Time;Menge\na;6;2x\nb;6;1/4\nc;6;0,5\nd;6;\ne;6;0\n"
    assert list(tables.seconds(tables.load(text, columns="quantity=3")).values()) == [12, 1.5, 3, 6, 0]
    assert "not a clear quantity" in tables.refusal(text + "f;6;many\n", columns="quantity=3")


TABLE = "Task;Time (s);Pred\na;5;\nb;6;a\n"


@pytest.mark.parametrize(
    ("above", "takt"),
    [
        ("Takt;56", 56),
        ("Takt time (min);;1,5", 90),
        ("Takt: 0.5 min", 30),
        ("Line 4;;Taktzeit;2;min", 120),
        ("Takt\n40", 40),
        ("Cycle time = 45 s\nTakt;50", 50),
        ("节拍（秒）;42", 42),  # noqa: RUF001
        ("Demand;480 per 8 h", 60),
        ("Target per hour;90", 40),
        ("Daily demand;450\nAvailable time (min/day);420", 56),
        ("Demand;400;pcs/shift\nShift length;7,5;h", 67.5),
        ("Demand;480", None),
        ("Demand per day;900\nAvailable time per shift (h);8", None),
        ("Demand;450\nAvailable time (min);480\nBreaks (min);30", None),
        ("Takt;50\nTakt;60", None),
    ],
)
def test_a_takt_or_a_demand_above_the_header(tables, above, takt):
    line = tables.load(f"{above}\n{TABLE}")
    assert tables.seconds(line) == {"a": 5, "b": 6}
    assert (line.takt and line.takt.ticks / line.ticks_per_second) == takt
    assert ("gives no clear takt" in tables.said(line)) == (takt is None)
    assert tables.load(f"{above}\n{TABLE}", columns="ignore=takt").takt is None


def test_a_measured_cycle_under_the_table_and_a_task_called_takt_are_no_takt(tables):
    assert tables.load(TABLE + "\nCycle time;11\n").takt is None
    assert tables.load(TABLE + "Takt;3;b\n").takt is None
