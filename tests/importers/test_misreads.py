"""Invented tables that could pass for something else, and the hints that settle them."""

import re
import shlex

import pytest

from cli.running import taktline

OUTLINE = "WBS,Task,Time (s),Pred\n1,Drive,50,\n1.1,Motor,30,\n1.2,Belt,20,1.1\n2,Lid,9,\n2.1,Screw,9,1.2\n"


def test_an_outline_is_not_counted_twice(tables):
    line = tables.load(OUTLINE)
    assert tables.seconds(line) == {"1.1": 30, "1.2": 20, "2.1": 9}
    assert "the time of `1` is the sum" in tables.said(line)
    assert len(tables.load(OUTLINE.replace("Drive,50", "Drive,45")).operations) == 5
    linked = tables.load(OUTLINE.replace("Screw,9,1.2", "Screw,9,1"))
    assert "1" in tables.seconds(linked) and "is read as a task too" in tables.said(linked)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Task,Time (min.sec),Pred\nA,1.30,\nB,0.45,A\n", "with a colon"),
        ("Task,Time per 100 pcs (min),Pred\nA,50,\nB,70,A\n", "those of one piece"),
        ("Task,SAM/dozen,Pred\nA,5,\nB,7,A\n", "those of one piece"),
        ("ID,Duration,Predecessors\n1,2 mins,\n2,3 mins,1FS\n", "write `1`"),
    ],
)
def test_what_would_be_misread_is_refused(tables, content, said):
    assert said in tables.refusal(content)


def test_frequencies_with_fractions_are_pointed_out(tables):
    line = tables.load("Task,Time (s),Freq,Pred\nA,10,1,\nB,5,4,A\nC,120,1/20,B\n")
    assert "looks like a quantity" in tables.said(line)


def test_a_head_count_is_not_offered_as_a_time(tables):
    line = tables.load("序号,時間(DM),紧前工序,人数\n1,50,无,1\n2,80,1,2\n")
    assert tables.said(line) == "" and tables.seconds(line) == {"1": 30, "2": 48}


def test_hints_work_when_pasted_one_after_another(tables):
    table = tables.save("Task,Time (s),Qty,Old (s),Fixed station,Zone,Pred\nA,5,8,6,1,x,\nB,10,1,9,,y,A\n")
    hints = re.findall(r"dismiss this, (.*)", taktline("import", table).err)
    assert len(hints) == 4 and "warning" not in taktline("import", table, *shlex.split(" ".join(hints))).err
    flags = ["--columns", "quantity=Qty,unit=s", "--columns", "unit=min"]
    assert "operation A time 40 min" in taktline("import", table, *flags).out


def test_a_sheet_with_a_comma_and_a_missing_precedence_can_be_dismissed(tables):
    tasks, skills = [["Task", "Time (s)"], ["A", 5], ["B", 6]], [["Task", "Ana", "Ben"], ["A", "x"], ["B", "x", "x"]]
    book = tables.save({"Plan": tasks, "Skills, shift 1": skills})
    hints = re.findall(r"dismiss this, (.*)", taktline("import", book).err)
    outcome = taktline("import", book, *shlex.split(" ".join(hints)))
    assert (len(hints), outcome.status) == (2, 0) and "warning" not in outcome.err
