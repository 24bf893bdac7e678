import pytest

TASKS = "Task,Time,Pred\n1,5,\n2,6,1\n3,7,\n"
SETUPS = {(0, 1): 2, (0, 2): 1.5, (1, 0): 3, (2, 1): 1}


def setups_of(line):
    stated = line.setups.stated.items()
    return {(first, to): time / line.ticks_per_second for first, row in stated for to, time in row.items()}


@pytest.mark.parametrize(
    "matrix",
    [
        ",1,2,3\n1,0,2,1.5\n2,3,0,0\n3,0,1,0\n",
        "Setups\n\nfrom\\to;3;1;2\n2;;3;x\n1;1,5;-;2\n3;-;;1\n",
        "to/from,1,2,3\n1,,3,\n2,2,,1\n3,1.5,,\n",
        "1 2 3\n1 0 2 1.5\n2 3 0 0\n3 0 1 0\n",
        "    1    2    3\n1   0    2    1.5\n2   3    0    0\n3   0    1    0\n",
        "0 2 1.5\n3 0 0\n0 1 0\n",
        "From,To,Setup time (ms)\n1,2,2000\n1,3,1500\n2,1,3000\n3,2,1000\n",
        {"Notes": [["a study"]], "Setups": [[None, 1, 2, 3], [1, None, 2, 1.5], [2, 3], [3, None, 1]]},
    ],
)
def test_forms_of_a_matrix(tables, matrix):
    assert setups_of(tables.load(TASKS, setups=tables.save(matrix, "setups"))) == SETUPS


def test_a_matrix_shares_the_unit_of_the_table_unless_it_has_its_own(tables):
    tasks = TASKS.replace("Time", "Time (min)")
    line = tables.load(tasks, setups=tables.save(",1,2\n1,0,2\n2,0,0\n", "setups"))
    assert setups_of(line) == {(0, 1): 120}
    assert "1 setups in minutes" in tables.said(line, "note")
    assert setups_of(tables.load(tasks, setups=tables.save("(s),1,2\n1,0,2\n2,0,0\n", "setups"))) == {(0, 1): 2}


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ("0,1\n1,0\n", "3 rows of 3 times"),
        (",1,2,9\n1,0,1,1\n2,1,0,1\n", "1:6: error: there is no task `9`"),
        (",1,2\n1,0,1\n2,slow,0\n", "3:3: error: `slow` is not a time"),
        (",1,2\n1,0,1,4\n2,1,0\n", "no task named for it"),
        ("From,To,Time\n1,2,3\n1,2,4\n", "given twice"),
    ],
)
def test_faults_of_a_matrix(tables, matrix, expected):
    assert expected in tables.refusal(TASKS, setups=tables.save(matrix, "setups"))
