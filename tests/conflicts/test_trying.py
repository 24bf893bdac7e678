"""Each suggested change, typed as it is shown, gives a design."""

import shlex

import pytest

from cli.running import taktline
from support.cases import cases

OPERATIONS = (
    "operation a time 10 with tool = x, strain = 1.25\n"
    "operation b time 20 with tool = y, strain = 2\n"
    'operation c "count 9, time 1" time 30 with tool = z\n'
)
SUGGESTED = {
    "demand 60 per 27 min\navailability 95%": [
        "a takt of 30 s",
        "a demand of 51 per 27 min",
        "2 machines per station",
        "a time of 25 s for c",
    ],
    "takt 30\nresource precise count 1": ["a takt of 60 s", "one more `precise` (2 in all)"],
    "max different tool per station 1\nsame station a, b": ["a magazine of 2", "dropping `same station a, b`"],
    "max total strain per station 3\nmax stations 1": [
        "one more station (2 in all)",
        "a total strain of 3.25 per station",
    ],
    "takt 30\nmax stations 1\nmax workers per station 1\nworker cost 1": [
        "a takt of 60 s",
        "2 machines per station",
        "a second worker a station",
        "one more station (2 in all)",
    ],
    "takt 25\nbalance average peak 110%\npart p needs c\npart q needs a": [
        "a takt of 27.273 s",
        "2 machines per station",
        "a peak of 120%",
        "a time of 27 s for c",
    ],
    "a at least 3 stations before c": ["a distance of 2 stations"],
    "a at least 1 station before c\nsame station a, c": ["no distance, only the order", "dropping `same station a, c`"],
    "takt 30\na at least 70 s before c": ["a takt of 70 s", "a wait of 30 s"],
    "a within 1 station of c\na at station 1\nc at station 3": [
        "dropping `a at station 1`",
        "a distance of up to 2 stations",
        "dropping `c at station 3`",
    ],
    "takt 33\nhandling time 5": [
        "a takt of 35 s",
        "2 machines per station",
        "a time of 28 s for c",
        "a handling time of 3 s",
    ],
}


def tried_changes(text, path):
    path.write_text(text)
    answer = taktline("solve", path, "--json").json
    assert (answer["status"], answer["conflict_is_minimal"]) == ("infeasible", True)
    for change in answer["relaxations"]:
        typed, statement, rows, flags = change["try_with"], change["statement"], text.splitlines(), []
        if typed.startswith("--"):
            flags = shlex.split(typed)
        elif statement:
            rows[statement["line"] - 1] = typed
        else:
            rows.append(typed)
        path.write_text("\n".join(rows))
        assert taktline("solve", path, "--minimize", "stations", *flags).status == 0, change
    return [change["text"] for change in answer["relaxations"]]


@pytest.mark.parametrize(("text", "changes"), SUGGESTED.items())
def test_what_is_suggested_works(text, changes, tmp_path):
    assert tried_changes(OPERATIONS + text, tmp_path / "a.line") == changes


@pytest.mark.parametrize("folder", ["shop-mixed", "crews-mixed"])
def test_the_changes_for_some_infeasible_cases_work(folder, tmp_path):
    infeasible = [case.path for case in cases(folder) if case.expected is None and not case.flags][::4]
    changes = [tried_changes(path.read_text(), tmp_path / path.name) for path in infeasible]
    assert sum(map(bool, changes)) > len(infeasible) / 2


def test_an_absence_is_part_of_the_conflict(tmp_path):
    (path := tmp_path / "a.line").write_text(OPERATIONS + "resource Ann count 1\nresource Bo count 1 does a, b")
    out = " ".join(taktline("solve", path, "--without", "Ann").out.split())
    assert "Cause: no resource at hand does c. These statements cannot all hold: command line --without Ann Any" in out
    assert out.endswith("`Ann` back leave out --without Ann")
