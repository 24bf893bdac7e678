"""One invented line of five tasks: turned, unnamed, in blocks, and with its arcs in a second file."""

import pytest

TIMES = [14, 42, 21, 38, 12]
ARCS = {(1, 2), (1, 3), (2, 4), (3, 4), (4, 5)}
WORDS = ["Seat base", "Fit hinge", "Press bush", "Route lead", "Clip shade"]
LISTS = ["", "1", "1", "2 3", "4"]
PAIRS = [list(pair) for pair in sorted(ARCS)]
MARKS = [[int((a, b) in ARCS) for b in range(1, 6)] for a in range(1, 6)]
MATRIX = [[None, 1, 2, 3, 4, 5], *([n, *row] for n, row in enumerate(MARKS, 1))]
TASKS = [["Task", "Time"], *([n, time] for n, time in enumerate(TIMES, 1))]
NAMED = [["Task", "Time"], *map(list, zip(WORDS, TIMES, strict=True))]
FULL = [[*row, listed or None] for row, listed in zip(TASKS, ["Predecessors", *LISTS], strict=True)]
BY_WORDS = [[WORDS[a - 1], WORDS[b - 1]] for a, b in PAIRS]


def text(rows, separator=","):
    return "".join(separator.join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def beside(left, right):
    return [[*a, *b] for a, b in zip(left, right, strict=True)]


def shape(tables, line):
    number = {each.name: index for index, each in enumerate(line.operations, 1)}
    return list(tables.seconds(line).values()), {(number[a], number[b]) for a, b in tables.arcs(line)}


ONE_FILE = {
    "turned": text(turned(FULL), ";"),
    "turned, under a title with a known word": [["Task times"], ["Cycle time", 50], [], *turned(FULL)],
    "turned, with a total": turned([*FULL, ["Total", 127, None]]),
    "turned, lists first": turned([row[::-1] for row in FULL]),
    "turned, with codes": [
        ["Task", *(f"OP-{n}" for n in range(1, 6))],
        ["Pred", None, "OP-1", "OP-1", "OP-2, OP-3", "OP-4"],
        ["Time", *TIMES],
    ],
    "turned, tabs and spaces": text([["Qty", 1, 2, 1, 1, 4], ["Time per piece", *TIMES], *turned(FULL)[::2]], "\t"),
    "turned, spaces": "Task 1 2 3 4 5\nTime (s) 14 42 21 38 12\nPredecessors - 1 1 2,3 4\n",
    "turned, pairs under it": [*turned(TASKS), [], ["From", "To"], *PAIRS],
    "turned, matrix under it": [*turned(TASKS), [], ["Precedence"], *MATRIX],
    "matrix in the table": text(beside(TASKS, [row[1:] for row in MATRIX])),
    "matrix of crosses by name": beside(NAMED, [WORDS, *([(m and "x") or None for m in row] for row in MARKS)]),
    "matrix of what a row needs": beside(TASKS, [MATRIX[0][1:], *turned(MARKS)]),
    "matrix on a sheet": {"Tasks": TASKS, "Order": MATRIX},
    "matrix under the table": text([*TASKS, [], *MATRIX]),
    "pairs under the table": text([*TASKS, [], *PAIRS]),
    "pairs under a title": text([*TASKS, ["Precedence relations"], *PAIRS], "\t"),
    "pairs with no gap": text([*NAMED, ["From", "To"], *BY_WORDS]),
    "pairs above, turned round": text(
        [["To", "From"], *(p[::-1] for p in PAIRS[:3]), [], *(p[::-1] for p in PAIRS[3:]), [], *TASKS]
    ),
    "pairs with another separator": text(TASKS, " ") + "\n" + text(PAIRS),
    "pairs beside the table": beside(TASKS, [[None, *row] for row in [["Predecessor", "Successor"], *PAIRS]]),
    "arrows under the table": text(NAMED, "\t") + "\n" + text(BY_WORDS, " -> "),
    "lists above the table": text([*(row[::2] for row in FULL), [], *TASKS]),
    "pairs in one cell": {"Arcs": [[f"({a}, {b})"] for a, b in PAIRS], "Tasks": NAMED},
    "pairs in a column of the table": beside(TASKS, [["Arcs"], *([f"{a};{b}"] for a, b in PAIRS)]),
    "counted pairs in one cell": {
        "T": TASKS,
        "Order": [["No.", "Pair"], *([n, f"{a};{b}"] for n, (a, b) in enumerate(PAIRS, 1))],
    },
    "bare matrix under the table": text([*TASKS, [], *MARKS], " "),
    "bare times, then pairs": text([["Time"], *([time] for time in TIMES), [], *PAIRS]),
    "lettered sections": [["No.", "Text", *FULL[0][1:]], ["A", "Base"], *([n, "x", *rest] for n, *rest in FULL[1:])],
    "lists after an empty column": [[a, b, None, c] for a, b, c in FULL],
    "no names": text(row[1:] for row in FULL),
    "names that are not referred to": beside(NAMED, [row[2:] for row in FULL]),
    "codes under an odd header": "Task;Xx;Time;Pred\n"
    + text(
        (
            [w, f"K{n}", t, " ".join(f"K{p}" for p in lists.split())]
            for w, (n, t), lists in zip(WORDS, TASKS[1:], LISTS, strict=True)
        ),
        ";",
    ),
    "sections": [FULL[0], ["BASE"], *FULL[1:3], ["Shade"], *FULL[3:]],
    "signed off": [
        *FULL,
        ["Total", 127],
        ["Prepared by", "Checked by", "Approved by"],
        [None, "________"],
        [],
        [None, 0.85],
    ],
}
HEADERS = {
    "İş Elemanı No;Süre (sn);Öncül İşlemler": "cp1254",  # noqa: RUF001
    "Operasyon;Standart Zaman (saniye);Önceki Operasyon": "utf-8",
    "작업번호;작업시간(초);선행작업": "cp949",
    "공정;소요 시간;선행 공정": "cp949",
    "工序编号;标准工时（秒）;紧前工序": "gb18030",  # noqa: RUF001
    "作業;作業時間(秒);前置作業": "cp950",
    "要素作業;作業時間【秒】;先行作業": "cp932",
    "Elemen Kerja;Waktu Baku (detik);Pendahulu": "utf-8",
    "Công việc;Thời gian (giây);Công việc trước": "utf-8",
}


@pytest.mark.parametrize("content", ONE_FILE.values(), ids=ONE_FILE)
def test_the_form_does_not_change_the_line(tables, content):
    assert shape(tables, tables.load(content)) == (TIMES, ARCS)


@pytest.mark.parametrize(("header", "encoding"), HEADERS.items(), ids=range(len(HEADERS)))
def test_headers_in_other_languages(tables, header, encoding):
    line = tables.load(f"{header}\n{text(FULL[1:], ';')}".encode(encoding))
    assert (shape(tables, line), tables.said(line)) == ((TIMES, ARCS), "")
    assert header.split(";")[2] in tables.said(line, "note")


@pytest.mark.parametrize(
    "header", ["Süre (dk)", "시간(분)", "工时/分钟", "時間(分)", "Waktu (menit)", "Thời gian (phút)"]
)
def test_minutes_in_other_languages(tables, header):
    line = tables.load(f"Task;{header};Pred\na;2;无\nb;1分30秒;없음\nc;30 giây;a、b\n")
    assert (list(tables.seconds(line).values()), len(tables.arcs(line))) == ([120, 90, 30], 2)


SECOND_FILES = {
    "spaces, a count and an end": "5\n" + text(PAIRS, " ") + "-1 -1\n",
    "dashes": text(PAIRS, "-"),
    "unknown headers": text([["Qq", "Ww"], *PAIRS], ";"),
    "turned headers": text([["Task", "Predecessor"], *(pair[::-1] for pair in PAIRS)]),
    "lists": "Task Predecessors\n1\n2 1\n3 1\n4 2 3\n5 4\n",
    "lists in columns": [["Task", "Next 1", "Next 2"], [1, 2, 3], [2, 4], [3, 4], [4, 5], [5]],
    "bare predecessors": "1:\n2: 1\n3: 1\n4: 2, 3\n5: 4\n",
    "bare successors": "1,2,3\n2,4\n3,4\n4,5\n",
    "bare matrix": text(MARKS, " "),
    "matrix with a corner": text([["to/from", *MATRIX[0][1:]], *turned(MATRIX)[1:]]),
    "signed matrix": [[a - b for a, b in zip(*rows, strict=True)] for rows in zip(MARKS, turned(MARKS), strict=True)],
    "chains": "graph TD\n1 --> 2 --> 4 --> 5\n1 --> 3\n3 --> 4\n",
    "graphviz": '/* 5 -> 1 */ strict digraph "a b" { rankdir=LR; node [shape=box]\n1 [label="1\\n14 s"]\n'
    '1 -> {2 3} -> "4" [label="5 -> 1"] // 5 -> 2\nsubgraph cluster_a { label="x"; 4:e -> 5 } }',
}


@pytest.mark.parametrize("table", [TASKS, NAMED], ids=["by name", "by row"])
@pytest.mark.parametrize("content", SECOND_FILES.values(), ids=SECOND_FILES)
def test_arcs_from_a_second_file(tables, table, content):
    assert shape(tables, tables.load(text(table), arcs=tables.save(content, "arcs"))) == (TIMES, ARCS)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (text(BY_WORDS), ""),
        (
            "digraph {"
            + "".join(f'n{n} [label="{w}"];' for n, w in enumerate(WORDS, 1))
            + text((f"n{a}", f"n{b}") for a, b in PAIRS).replace(",", "->")
            + "}",
            "",
        ),
        (text([a - 1, b - 1] for a, b in PAIRS), "count them in order, from 0"),
    ],
    ids=["words", "labels", "from zero"],
)
def test_other_ways_to_refer_to_tasks(tables, content, warning):
    line = tables.load(text(NAMED), arcs=tables.save(content, "arcs"))
    assert shape(tables, line) == (TIMES, ARCS)
    assert warning in tables.said(line) and bool(warning) == bool(tables.said(line))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "no arcs were found"),
        ("1,2,7\n2,4,7\n", "layouts that work"),
        ("Task,Needs\n2,1\n3,1\n", "--columns from=1,to=2"),
        ("1,2\n2,9\n", "arcs.csv:2:3: error: there is no task `9`"),
        (text([a - 1, b - 1] for a, b in PAIRS), "count the tasks from 0"),
        ("3: 1 5\n4: 2\n", "predecessors or successors"),
        ("graph { 1 -- 2 }", "is not expected in a graph"),
        ("digraph { 1 -> 2", "the end of the file"),
        ("digraph {" + "{" * 5000, "is not expected in a graph"),
    ],
    ids=lambda value: value[:20],
)
def test_a_second_file_that_is_unclear_is_refused(tables, content, expected):
    assert expected in tables.refusal(text(TASKS), arcs=tables.save(content, "arcs"))


def test_a_direction_that_was_only_assumed_is_doubted(tables):
    backward = tables.save(text(pair[::-1] for pair in PAIRS), "arcs")
    assert "from a later task" in tables.said(tables.load(text(TASKS), arcs=backward))
    matrix = ONE_FILE["matrix of what a row needs"]
    assert "its columns are taken to come first" in tables.said(tables.load(matrix))
    assert shape(tables, tables.load(matrix, columns="matrix=rows"))[1] == {pair[::-1] for pair in ARCS}


@pytest.mark.parametrize(
    ("content", "columns", "expected"),
    [
        (text([*TASKS, *PAIRS]), None, "may be arcs and not tasks"),
        (text([*PAIRS, *TASKS[1:]]), "name=1,time=2", "may be arcs and not tasks"),
        (text([*PAIRS, [4, 9], [], *TASKS[1:]]), "name=1,time=2", "may not all be tasks"),
        (text([*([time] for time in TIMES), *PAIRS]), "time=1", "may be arcs and not tasks"),
        (text(beside(TASKS, TASKS)), "time=2", "side by side"),
        (text([*turned(TASKS), [], *turned(NAMED)]), None, "one under another"),
        (text([range(1, 9), range(11, 19)]), "name=1,time=2", "run across"),
        (text([[5], *([time] for time in TIMES)]), "time=1", "the number of tasks"),
        (text([[5], *([time] for time in TIMES), *PAIRS]), "time=1", "this is an .in2 file"),
        (text([["Task"], *([w] for w in WORDS), ["Time"], *([t] for t in TIMES)]), None, "one under another"),
        ("Task 1 2 3 4\nTime 5 6 7 8\nPredecessors 1 1 2\n", None, "a layout that works"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_part_of_a_layout_never_passes_for_the_whole(tables, content, columns, expected):
    assert expected in tables.refusal(content, columns=columns)


def test_a_repeated_name_is_an_error_only_if_it_is_referred_to(tables):
    rows = "Task,Time,Pred\nLoad,1,\nWipe,2,Load\nMill,3,Load\nWipe,4,Mill\n"
    line = tables.load(rows)
    assert [each.description for each in line.operations] == ["Load", "Wipe", "Mill", "Wipe"]
    assert tables.arcs(line) == {("1", "2"), ("1", "3"), ("3", "4")}
    assert "5:1: error: task `Wipe` is listed twice" in tables.refusal(rows + "Pack,5,Wipe\n")


def test_unnamed_rows_are_tasks_even_where_they_add_up(tables):
    line = tables.load("Station,Time\n1,10\n1,20\n2,30\n2,5\nTotal,65\n")
    assert list(tables.seconds(line).values()) == [10, 20, 30, 5]


def test_sheets_and_columns_that_are_no_arcs_are_named_and_left(tables):
    levels = [["Task", "Ana", "Ben"], [1, 2, 3], [2, 1, 2], [3, 3, 1], [4, 1, 1], [5, 2, 4]]
    apart = [MATRIX[0], *([n, *(int(abs(n - m) == 2) for m in range(1, 6))] for n in range(1, 6))]
    line = tables.load({"Tasks": beside(TASKS, [row[1:2] for row in levels]), "Levels": levels, "Apart": apart})
    assert not line.precedences
    assert "not used: `Ana` (column 3), sheet `Levels` and sheet `Apart`" in tables.said(line, "note")


def test_pairs_that_are_labelled_as_something_else_are_no_arcs(tables):
    cells = [[f"{a};{b}"] for a, b in PAIRS]
    assert not tables.load({"Tasks": TASKS, "Incompatible": cells}).precedences
    assert "it is read as arcs" in tables.said(tables.load({"Tasks": TASKS, "Qq": cells}))
    assert shape(tables, tables.load(text([*FULL, [], ["Incompatible tasks"], [2, 3], [1, 5]]))) == (TIMES, ARCS)
