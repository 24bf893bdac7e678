"""What goes wrong on Windows above all. `make test-windows` runs these under wine."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from cli import terminal
from cli.running import COMMAND, SMALL, process, taktline, written
from taktline.cli import expanded
from taktline.files import write_atomically
from taktline_backends.mip.job import Engine, Job
from taktline_backends.mip.process import SolverProcess
from taktline_compiler.formulations import general
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_dsl.diagnostics import InputError

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows behaves so")


def redirected(*arguments, given=b""):
    """The bytes that come out where the code page is that of Western Europe."""
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    return subprocess.check_output([*COMMAND, *map(str, arguments)], input=given, env=environment, timeout=60)


@pytest.mark.parametrize(("name", "encoding"), [("fräsen鋼", "utf-8"), ("fräsen", "cp1252")])
def test_fmt_in_a_pipe_gives_the_bytes_that_it_would_write(name, encoding):
    given = f'operation   "{name} 1"\r\n'.encode(encoding)
    assert redirected("fmt", "-", given=given) == f'operation "{name} 1"\n'.encode(encoding)


def test_redirected_csv_is_utf8(tmp_path):
    files = [written(tmp_path, name=name) for name in ("ü.line", "鋼.line")]
    out = redirected("sweep", *files, "--csv", "--jobs", 1, "-o", tmp_path / "runs.csv")
    assert out.decode("utf-8-sig") == (tmp_path / "runs.csv").read_bytes().decode("utf-8-sig")
    assert "鋼.line".encode() in out
    assert out.startswith(b"\xef\xbb\xbf") == (os.name == "nt")


def test_wildcards_are_expanded_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.line", "a.line", "[a] old.line", "a.design"):
        Path(name).touch()
    assert expanded(["check", "?.line", "[a]*"]) == ["check", "a.line", "b.line", "[a] old.line"]
    assert expanded(plain := ["*.csv", "[a].line", "~", "%PATH%", "-"]) == plain


@on_windows
def test_the_command_expands_wildcards(tmp_path):
    for name in ("a.line", "b.line"):
        written(tmp_path, name=name)
    outcome = process("check", tmp_path / "*.line")
    assert (outcome.status, outcome.out.count(": ok")) == (0, 2)


@pytest.fixture
def open_in_excel(tmp_path, monkeypatch):
    """Excel lets others read a workbook, and no more. Other systems have no such lock, so there it is acted."""
    path = written(tmp_path, "old", "plan.xlsx")
    if os.name == "nt":
        import _winapi

        share_reading = 1
        access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
        handle = _winapi.CreateFile(str(path), access, share_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
        yield path
        _winapi.CloseHandle(handle)
    else:

        def refuse(source, target):
            error = PermissionError(13, "Permission denied")
            error.winerror = 32
            raise error

        monkeypatch.setattr(os, "rename", refuse)
        monkeypatch.setattr(os, "replace", refuse)
        yield path


@pytest.mark.parametrize(("command", "flag"), [("solve", "--export"), ("sweep", "-o"), ("pareto", "-o")])
def test_an_output_that_is_open_in_excel_fails_before_the_solve(tmp_path, open_in_excel, command, flag):
    outcome = taktline(command, written(tmp_path), flag, open_in_excel)
    assert (outcome.status, outcome.out) == (2, "")
    assert "plan.xlsx:1:1: error: cannot write the file: it is open in another program" in outcome.err


def test_an_output_that_was_opened_meanwhile_is_kept(tmp_path, open_in_excel):
    with pytest.raises(InputError, match="open in another program"):
        write_atomically(open_in_excel, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.xlsx", "old")]


NOSY_ENGINE = """
import os
from taktline_backends.mip.job import Report

def solve(job, link):
    return Report(ending="optimal", fault=repr(os.read(0, 1)))
"""


def test_a_solver_that_looks_at_standard_input_does_not_wait(tmp_path, monkeypatch):
    written(tmp_path, NOSY_ENGINE, "nosy.py")
    monkeypatch.syspath_prepend(tmp_path)
    draft, _ = general.formulate(lower(line_from_text(SMALL)), Budget())
    solver, polls = SolverProcess("nosy"), iter(range(3000, -1, -1))
    *_, last = solver.run(Job(Engine("nosy", False), draft.model.matrix), stop=lambda: next(polls) == 0)
    solver.close()
    assert (last.ending, last.fault) == ("optimal", "b''")


@on_windows
@pytest.mark.parametrize("backend", ["search", "scip", "cvxpy"])
def test_the_native_code_of_each_backend_loads(tmp_path, backend):
    outcome = process("solve", written(tmp_path), "--backend", backend, "--no-presolve", "--no-warm-start", "--json")
    assert (outcome.err, outcome.json["status"], len(outcome.json["stations"])) == ("", "optimal", 2)


SLOW_WORKER = """
import pathlib, signal, sys, time

def linger(event, details):
    if event == "import" and details[0] == "taktline.errors":
        try:
            pathlib.Path(__file__).with_name("starting").touch()
            for _ in range(600):
                time.sleep(0.1)
        except KeyboardInterrupt:
            print("the worker heard it", file=sys.stderr)
            raise

def hesitate(*_):
    time.sleep(1)  # or the parent would kill the worker before it could complain
    raise KeyboardInterrupt

if "popen_loky" in str(sys.orig_argv):
    sys.addaudithook(linger)
elif "sweep" in sys.orig_argv:
    signal.signal(signal.SIGINT, hesitate)
"""


def test_ctrl_c_does_not_reach_a_worker_that_is_still_starting(tmp_path, monkeypatch):
    written(tmp_path, SLOW_WORKER, "sitecustomize.py")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with terminal.started([*COMMAND, "sweep", written(tmp_path), "--json"]) as child:
        terminal.wait_for(tmp_path / "starting")
        terminal.press_ctrl_c(child)
        out, err = child.communicate(timeout=30)
    assert (child.returncode, err) == (3, b"")
    assert [run["status"] for run in json.loads(out)["runs"]] == ["skipped"]
