"""One invented table of four tasks, laid out in many ways."""

import pytest

SECONDS = {"1": 12.5, "2": 31, "3": 18, "4": 9}
ARCS = {("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")}
BODY = "1;12,5;\n2;31;1\n3;18;1\n4;9;2,3\n"
PLAIN = "Task;Time;Predecessors\n" + BODY
ROWS = [[1, 12.5, None], [2, 31, 1], [3, 18, 1], [4, 9, "2, 3"]]
SHEET = [["Task", "Time", "Predecessors"], *ROWS]
TASKS = [["Task", "Time"], *(row[:2] for row in ROWS)]
PAIRS = [[1, 2], [1, 3], [2, 4], [3, 4]]
NUMBERED = "name=1,time=2,predecessors=3"

SAME = {
    "tabs": PLAIN.replace(";", "\t"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "utf-16": PLAIN.encode("utf-16"),
    "declared separator": "sep=;\n" + PLAIN,
    "spaces around cells": PLAIN.replace(";", " ;\xa0"),
    "quoted": 'task,time,pred\n"1","12,5",""\n2,31,1\n3,18,1\n4,9, "2, 3"\n',
    "unquoted list": "task,time,pred\n1,12.5,\n2,31,1\n3,18,1\n4,9,2,3\n",
    "markdown": "|Task|Time|Pred|\n|--|--:|--|\n|1|12.5|-|\n|2|31|1|\n|3|18|1|\n|4|9|2 and 3|\n",
    "single spaces": "Task Time (s) Immediate predecessors\n1 12.5\n2 31 1\n3 18 1\n4 9 2 3\n",
    "header as a comment": "# a study\n# task time pred\n1 12.5 0\n2 31 1\n3 18 1\n4 9 2, 3\n",
    "aligned, with a gap": "No  Name       Pred  Time\n1   Load it          12.5\n2   Mill face  1     31\n"
    "3   Drill      1     18\n4   Wash off   2 3   9\n",
    "titles, gaps and footers": "Process;Housing\nCycle time;56\n\n"
    + PLAIN.replace("3;18", ";;\n3;18")
    + "Total time (s);70,5;\n\nTakt;56\nSource: a study in May\n",
    "a row of dashes": PLAIN.replace("1;12", "-;\u2013;[-]\n1;12"),
    "figures under the table": PLAIN + "\nOperators;2;\nTarget output;400;\n",
    "successors by another name": "Task;Time;Predecessor of\n1;12,5;2 3\n2;31;4\n3;18;4\n4;9;\n",
    "unlabelled total": PLAIN + ";70,5;\n",
    "total in an unknown language": PLAIN + "Yhteensä;70,5;\n",
    "sections and subtotals": PLAIN.replace("3;18", "Subtotal;43,5;\nFinishing;;\n3;18"),
    "repeated header": PLAIN.replace("3;18", "Task;Time;Predecessors\n3;18"),
    "group headers": "Operation;Time;Order\n" + PLAIN,
    "other times": "Setup time;Takt time;Task;Time;Pred\n" + "".join(f"5;56;{row}\n" for row in BODY.split()),
    "count of predecessors": PLAIN.replace("\n", ";Number of predecessors\n", 1),
    "row counter": "No.;Task;Time;Pred\n" + "".join(f"{n}0;{row}\n" for n, row in enumerate(BODY.split(), 1)),
    "data frame": ",task_id,taskTime,preds\n0,1.0,12.5,nan\n1,2.0,31,1.0\n2,3.0,18,[1]\n3,4.0,9,\"['2', '3']\"\n",
    "numbered lists": "Task;Time;Pred 1;Pred 2\n" + BODY.replace("2,3", "2;3"),
    "successors": "Task;Time;Followed by\n1;12,5;2 3\n2;31;4\n3;18;4\n4;9;\u2014\n",
    "both directions": "Task;Time;Pred;Succ\n1;12,5;;2 3\n2;31;1;4\n3;18;1;4\n4;9;2/3;\n",
    "sheet after notes": {"Notes": [["Task", "Owner"], ["time it", "me"]], "Plan": SHEET},
    "merged header": [*SHEET[:4], [4, 9, 2, 3]],
    "total as a formula": [*SHEET, ["Total", "=SUM(B2:B5)"]],
    "pairs before tasks": {"Arcs": [["Predecessor", "Successor"], *PAIRS], "Tasks": TASKS},
    "pairs, reversed": {"Tasks": TASKS, "Arcs": [["To task", "From task"], *(pair[::-1] for pair in PAIRS)]},
    "pairs, counted": {"T": TASKS, "A": [["No.", "Pred", "Succ"], *([n, *pair] for n, pair in enumerate(PAIRS, 1))]},
    "lists on a sheet": {"Tasks": TASKS, "Arcs": [["Task", "Predecessors"], *(row[::2] for row in ROWS)]},
    "setups on a sheet": {"Tasks": SHEET, "More": [["From", "To", "Setup"], [4, 1, 3]]},
}
HEADERS = [
    "TASK NO.;STANDARD TIME [SEC];PRECEDED BY",
    "Work element;Seconds;Tasks that must precede",
    "Activity;Cycle time;Depends on",
    "Vorgang;Bearbeitungszeit in s;Direkte Vorgaenger",
    "Vorgangsnummer;Dauer;Vorgänger-Nr.",
    "Tâche;Durée (s);Prédécesseurs",
    "N° opération;Temps opératoire;Antériorités",
    "Tarea;Tiempo (seg);Predecesoras",
    "Attività;Durata;Predecessori",
    "Tarefa;Duração;Precedências",
    "Taak;Bewerkingstijd;Voorgangers",
    "Czynność;Czas trwania;Poprzedniki",
    "Operace;Čas;Předchůdci",
    "Moment;Tid;Föregångare",
    "Операция;Время;Предшественники",
]


@pytest.mark.parametrize("content", [*SAME.values(), *(f"{h}\n{BODY}" for h in HEADERS)], ids=[*SAME, *HEADERS])
def test_the_layout_does_not_change_the_line(tables, content):
    line = tables.load(content)
    assert (tables.seconds(line), tables.arcs(line)) == (SECONDS, ARCS)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (BODY, {"columns": NUMBERED}),
        ("A study\n\n" + BODY, {"columns": NUMBERED}),
        ("Takt;56\n" + PLAIN, {"columns": NUMBERED}),
        ("Qq;Ww;Ee\n" + BODY, {"columns": NUMBERED}),
        ("1 12.5 0\n2 31 1\n3 18 1\n4 9 2 3\n", {"columns": NUMBERED}),
        ("A;B;C\nQq;Ww, net (s);Ee\n" + BODY, {"columns": "name=qq, time=Ww, net,predecessor=Ee"}),
        ("Task;Time;Xx\n" + BODY, {"columns": "predecessors=3"}),
        ("Task;Time;Successors\n" + BODY, {"columns": "predecessors=3"}),
        ({"Old": TASKS, "New": SHEET}, {"sheet": "new"}),
        ({"Old": TASKS, "New": SHEET}, {"sheet": "2"}),
        ({"Notes": [["a study"]], "Plan": ROWS}, {"columns": NUMBERED}),
        ({"Tasks": TASKS, "Arcs": PAIRS}, {"columns": "from=1,to=2"}),
        ({"Tasks": TASKS, "Arcs": [["Qq", "Ww"], *PAIRS]}, {"columns": "from=1,to=2"}),
        ({"T": TASKS, "A": [["From", "To"], [4, 1]], "B": [["From", "To"], *PAIRS]}, {"sheet": "T,B"}),
        ({"T": [row[:2] for row in ROWS], "A": [["From", "To"], *PAIRS]}, {"columns": "name=1,time=2"}),
    ],
    ids=lambda value: str(value)[:40],
)
def test_options_settle_the_rest(tables, content, options):
    line = tables.load(content, **options)
    assert (tables.seconds(line), tables.arcs(line)) == (SECONDS, ARCS)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("", {}, "the table is empty"),
        ("Task;Time\n", {}, "there are no tasks"),
        (BODY, {}, "--columns name=1"),
        ("Task 1;5 min\nTask 2;6 min\n", {}, "--columns name=1"),
        ("Work element Time Pred\n1 5 0\n2 6 1\n", {}, "the header has more words"),
        ("Qq;Ww;Ee\n" + BODY, {}, "the columns are 1 `Qq`, 2 `Ww` and 3 `Ee`"),
        ("Task;Time;Xx\n" + BODY, {}, "--columns predecessors=3"),
        ("Task;Time;Time (min)\n1;6;0,1\n", {}, "the time could be `Time` (column 2) or `Time (min)` (column 3)"),
        ("Task;Min time;Max time\n1;6;7\n", {}, "the time could be"),
        ("Task;Time;Pred;All predecessors\n" + BODY, {}, "the predecessors could be"),
        ("No;ID;Time;Pred\n1;2;5;\n2;3;5;\n3;1;5;2\n", {}, "the name could be"),
        ("Task;Time;\n;min;sec\n1;1;30\n", {}, "spread over two columns"),
        ("A 5 -\nB 6 A\nC 7 A Q\n", {"columns": NUMBERED}, "3:7: error: there is no task `Q`"),
        ("Task;Time (10 s)\n1;6\n", {}, "the unit of `Time (10 s)` (column 2) is not known"),
        (PLAIN.replace(";", ","), {}, "a cell too many"),
        ("task,text,time\n1,Mill, 2,31\n", {}, "2:1: error: this row has 4 cells"),
        ('task;time;text\n1;5;"open\n2;6;shut\n', {}, "2:1: error: a quote opens"),
        (PLAIN.replace("3;18", ";18"), {}, "4:2: error: this row has no name"),
        (PLAIN + "5;;\n", {}, "6:1: error: task `5` has no time"),
        (PLAIN + "5;soon;\n", {}, "6:3: error: `soon` is not a time"),
        ("Task;Time\nLoad;5\nWash off;\n", {}, "task `Wash off` has no time"),
        (PLAIN + "2;4;\n", {}, "6:1: error: task `2` is listed twice"),
        (PLAIN.replace("12,5;", "12,5;4"), {}, "precedence cycle"),
        (PLAIN, {"columns": "time=9"}, "there is no column `9`"),
        (PLAIN, {"columns": "name=1,time=1"}, "cannot hold both"),
        (PLAIN, {"columns": "tmie=2"}, "did you mean `time`"),
        (PLAIN, {"columns": "1,2,3"}, "--columns cannot read"),
        (PLAIN, {"sheet": "Plan"}, "--sheet is for workbooks"),
        (SHEET, {"sheet": "Pan"}, "the sheets are `Plan`"),
        ({"Old": SHEET, "New": SHEET}, {}, "`Old` and `New` each hold tasks"),
        ({"Tasks": TASKS, "Arcs": PAIRS}, {}, "--columns from=1,to=2"),
        ({"Tasks": TASKS, "Arcs": [["From", "To"], [1, 7]]}, {}, "2:2: error: there is no task `7` (named on sheet"),
        ([*SHEET, [5, 1, "=A2"]], {}, "the formula has no stored result"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_what_is_unclear_or_wrong_is_refused(tables, content, options, expected):
    assert expected in tables.refusal(content, **options)


def test_the_columns_and_the_unit_are_told(tables):
    line = tables.load("Nr;Text;Zeit [min];Vorgänger\n1;Laden;1;\n2;Fräsen;2;1\n;Summe;3;\n".encode("cp1252"))
    assert tables.said(line) == ""
    assert tables.said(line, "note") == (
        "read 2 tasks: names from `Nr` (column 1); times from `Zeit [min]` (column 3) in minutes; "
        "descriptions from `Text` (column 2); predecessors from `Vorgänger` (column 4); "
        "the text is taken to be in code page cp1252; left out as totals: row 4"
    )
    assert line.operations[1].description == "Fräsen"


def test_a_table_with_no_arcs_is_warned_of_unless_that_is_stated(tables):
    assert "no precedence" in tables.said(tables.load("Task;Time;Qty\n1;5;1\n2;6;1\n"))
    stated = tables.load("Task;Time;Xx\n" + BODY, columns="predecessors=none")
    assert (stated.precedences, tables.said(stated)) == ((), "")


def test_a_row_that_may_be_a_task_or_a_remark_is_kept_with_a_warning(tables):
    line = tables.load("Task;Time;Pred\nLoad;5;\nMill;6;Load\n\nOperators;2;\n")
    assert "Operators" in tables.seconds(line)
    assert "may be a remark" in tables.said(line)


def test_a_task_may_be_called_like_a_total(tables):
    line = tables.load("Task;Time;Pred\nSum;1;\nTotal check;2;\nTotal;4;Sum\nPack;5;\n")
    assert list(tables.seconds(line)) == ["Sum", "Total check", "Total", "Pack"]
    last = tables.load("Task;Time;Pred\nLoad;1;\nMill;2;Load\nTotal;4;Mill\n")
    assert list(tables.seconds(last)) == ["Load", "Mill", "Total"]
