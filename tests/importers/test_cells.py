from datetime import date, time, timedelta

import pytest


def times(header, *cells, separator=";"):
    rows = [("Task", header), *((f"t{index}", cell) for index, cell in enumerate(cells))]
    return "\n".join(separator.join(row) for row in rows) if separator else [list(row) for row in rows]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (times("Time", "12,5", "7.5", ".5", "1E+2", "\uff11\uff12"), [12.5, 7.5, 0.5, 100, 12]),
        (times("Time", "1.234,5", "1 234,5", "1'234.5", "1,234.5"), [1234.5] * 4),
        (times("Time", "1.234", "2,5"), [1234, 2.5]),
        (times("Time", "1,234", "2.5"), [1234, 2.5]),
        (times("Time (min)", "1.125", separator=","), [67.5]),
        (times("Time", "90 s", "1,5 Min.", "1 min 30 s", "1m30s", "1'30''", "0.025h"), [90] * 6),
        (times("Time (min)", "1,5", "90 sec", "1:30"), [90] * 3),
        (times("Time", "1:30", "01:30,5", "0:01:30", "45"), [90, 90.5, 90, 45]),
        (times("Time (hh:mm)", "1:30"), [5400]),
        (times("Std time", "2"), [2]),
        (times("Time (std)", "2"), [2]),
        (times("SMV", "2"), [120]),
        (times("Zeit (Std.)", "2"), [7200]),
        (times("time_ms", "250"), [0.25]),
        (times("Time, min/piece", "2"), [120]),
        (times("Time (TMU)", "1000"), [36]),
        (times("Zeit [1/100 min]", "50"), [30]),
        ("Task;Time\n;min\na;2\n", [120]),
        ("All times in minutes\nTask;Time\na;2\n", [120]),
        ("Takt time in minutes;2\nTask;Time\na;2\n", [2]),
        ("Task;Time;Unit\na;2;min\nb;2;s\n", [120, 2]),
        (times("Time", time(0, 1, 30), (12.5 / 86400, "mm:ss.0"), timedelta(seconds=9), separator=""), [90, 12.5, 9]),
        (times("Time (mm:ss)", (time(1, 30), "h:mm"), timedelta(hours=31), separator=""), [90, 1860]),
        (times("Time (min)", 12.5 / 60, 0.1 + 0.2, separator=""), [12.5, 18]),
    ],
    ids=lambda value: str(value)[:50],
)
def test_times_in_seconds(tables, content, expected):
    assert list(tables.seconds(tables.load(content)).values()) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (times("Time", "1.234", "2"), "may mark decimals or thousands"),
        (times("Time", "1,234", separator="\t"), "--columns decimal=comma"),
        (times("Time", "5", "-3"), "it cannot be negative"),
        (times("Time", "5", "1.2.3"), "is not a number"),
        (times("Time", "5", "NaN"), "is not a time"),
        (times("Time", "5", "1:75"), "is not a time"),
        (times("Time", "2 min", "3"), "in what unit `3` is"),
        (times("Time (mm:ss)", "1:30", "3"), "in what unit `3` is"),
        (times("Time", "1e-20"), "too fine"),
        (times("Time", "1e30"), "too large"),
        (times("Time", 5, date(2024, 5, 12), separator=""), "took it for a date"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_times_that_are_refused(tables, content, expected):
    assert expected in tables.refusal(content)


def test_options_give_the_unit_and_the_decimal_mark(tables):
    assert tables.seconds(tables.load(times("Time", "1.250"), columns="decimal=point,unit=min")) == {"t0": 75}
    assert tables.seconds(tables.load(times("Time", "1.250"), columns="decimal=comma")) == {"t0": 1250}


def test_doubtful_times_are_warned_of(tables):
    assert "rounded" in tables.said(tables.load(times("Time", 100 / 3, separator="")))
    assert "hours and minutes" in tables.said(tables.load(times("Time", (time(1, 30), "h:mm"), separator="")))
    assert "no known unit" in tables.said(tables.load(times("Time (ZE)", "4")))


def listing(names, cell):
    return [["Task", "Time", "Predecessors"], *([name, 1] for name in names), ["last", 1, cell]]


@pytest.mark.parametrize(
    ("names", "cell", "expected"),
    [
        *((["A"], none, []) for none in ("-", "\u2013", "--", 0, "None", "n/a", "keine", "[]", " ")),
        ([0, 1], 0, ["0"]),
        ([0, 1], "0;1", ["0", "1"]),
        (["none", "-"], "none", ["none"]),
        (["none", "-"], "-", ["-"]),
        (["A", "B", "C"], "a b\nC,", ["A", "B", "C"]),
        (["a", "A"], "A", ["A"]),
        (["010", "020"], "10, 20", ["010", "020"]),
        (["Mill face", "Mill", "Wash"], "Mill face Wash", ["Mill face", "Wash"]),
        (["Drill, deep", "Wash"], "Wash, Drill, deep", ["Drill, deep", "Wash"]),
        (["In/out", "C++"], "C++; In/out", ["C++", "In/out"]),
        (["4", "6", "4.6"], 4.6, ["4.6"]),
        ([4, 6], 4.6, ["4", "6"]),
        ([4, 10], 4.1, ["4", "10"]),
        ([10, 20], 10.2, ["10", "20"]),
    ],
)
def test_lists(tables, names, cell, expected):
    assert tables.arcs(tables.load(listing(names, cell))) == {(name, "last") for name in expected}


@pytest.mark.parametrize(
    ("names", "cell", "expected"),
    [
        ([1, 4, 10], 4.1, "may have been the list `4,1` or `4,10`"),
        ([1, 2, 3], "1-3", "a range or a list"),
        ([1, 2], "1, 0", "there is no task `0`"),
        (["Mill face", "Wash"], "Wash, Mil face", "there is no task `Mil face` (did you mean `Mill face`?)"),
        ([4, 6], date(2024, 6, 4), "took the list for a date"),
    ],
)
def test_lists_that_are_refused(tables, names, cell, expected):
    assert expected in tables.refusal(listing(names, cell))


def test_a_reading_that_closes_a_cycle_is_ruled_out(tables):
    line = tables.load([*listing([1, 4], 4.1), [10, 1, "last"]])
    assert tables.arcs(line) == {("4", "last"), ("1", "last"), ("last", "10")}
    assert "the number 4.1 is read as the list `4,1`" in tables.said(line)


def test_a_list_that_may_have_lost_its_zero_in_a_text_file_is_warned_of(tables):
    line = tables.load("Task;Time;Pred\n1;1;\n4;1;\n10;1;\n11;1;4,1\n")
    assert tables.arcs(line) == {("4", "11"), ("1", "11")}
    assert "may be `4,10`" in tables.said(line)


def test_a_stray_byte_leaves_the_other_names_as_utf8(tables):
    line = tables.load("Task,Time\nLôvé,1\n".encode() + "Größe,2\n".encode("cp1252"))
    assert tables.seconds(line) == {"Lôvé": 1, "Größe": 2}
    assert "UTF-8 but for a few bytes" in tables.said(line)
