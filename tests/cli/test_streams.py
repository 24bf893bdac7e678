"""Whatever is at the other end of the output, and whatever is in the names."""

import os
import subprocess
import sys

import pytest

import taktline as api
from cli.running import COMMAND, EXAMPLES, process, taktline, written
from taktline.reports.result_text import result_lines
from taktline.reports.words import cells

ODD = 'line "[bold]Ü\\u{1b}[31m"\ntakt 9\noperation "鋼\\u{a}\\u{1b}[2J" time 5\noperation "[/x] ü" time 5\n'


def test_a_closed_pipe_keeps_the_status_and_the_files(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "solve", written(tmp_path), "--save", tmp_path / "a.design"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=60, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "a.design").exists()


def test_an_ascii_locale_gets_ascii(tmp_path):
    outcome = process("solve", written(tmp_path, ODD), env={"PYTHONIOENCODING": "ascii", "LC_ALL": "C"})
    assert (outcome.status, outcome.err) == (0, "")
    assert outcome.out.isascii()
    assert "###" in outcome.out


@pytest.mark.parametrize("command", ["solve", "compile", "check", "methods"])
def test_control_characters_do_not_reach_the_terminal(tmp_path, command):
    name = "odd.line" if os.name == "nt" else "odd\x1b.line"  # Windows allows no such name
    outcome = taktline(command, written(tmp_path, ODD, name))
    assert outcome.status == 0
    assert "\x1b" not in outcome.out + outcome.err


def test_json_keeps_names_as_they_are(tmp_path):
    answer = taktline("solve", written(tmp_path, ODD), "--json").json
    assert {station["steps"][0]["operations"][0] for station in answer["stations"]} == {"鋼\n\x1b[2J", "[/x] ü"}


@pytest.mark.parametrize("width", [1, 64, 80, 100])
def test_a_narrow_terminal_loses_no_step(width):
    line = api.load(EXAMPLES / "gearbox.line")
    rows = result_lines(api.solve(line), width)
    assert all(name in "\n".join(rows) for name in line.operations)
    assert max(map(cells, rows)) <= max(width, 64)


def test_solve_imports_nothing_heavy(tmp_path):
    script = "import sys, typer; own = {*sys.modules}; from taktline.cli import run; run(sys.argv[1:])"
    script += "; print(*sys.modules.keys() - own)"  # some versions of typer load rich or pydantic themselves
    done = subprocess.run(
        [sys.executable, "-c", script, "solve", written(tmp_path)], capture_output=True, text=True, check=True
    )
    heavy = {"rich", "numpy", "jinja2", "openpyxl", "pyscipopt", "cvxpy", "loky"}
    assert "optimal" in done.stdout
    assert not heavy & set(done.stdout.split())


def test_the_version_is_that_of_the_package():
    import tomllib

    declared = tomllib.loads((EXAMPLES.parent / "pyproject.toml").read_text())["project"]["version"]
    assert taktline("--version").out == f"taktline {declared}\n"
