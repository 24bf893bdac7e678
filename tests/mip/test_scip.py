"""Starts, exchanges with the board, and the solver's process."""

import threading
import time
from pathlib import Path

import pytest

from benchmarks.families import generate
from support.random_lines import random_line
from support.solving import find_method, solve_with
from taktline_backends.board import Board
from taktline_backends.mip import process
from taktline_backends.mip.job import Job
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_backends.scip import ENGINE, engine
from taktline_compiler.design import Station, Step
from taktline_compiler.formulations import general
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve, tighten

HARD = line_from_text(generate("cnc-50-25-s1"))


def warm_model(line):
    """The tightened model for the first goal, the heuristic's design as values, and its value in the model's units."""
    standing = solve_with(line, "heuristic", options={"attempts": 2})
    if standing.design is None:
        return None
    draft, goals = general.formulate(tighten(presolve(lower(line)), {line.goals[0]: standing.values[0]}), Budget())
    unit = goals.minimize(line.goals[0]).unit
    return draft.model.matrix, list(map(float, draft.encode(standing.design))), float(standing.values[0] / unit)


def test_scip_accepts_the_heuristics_design_as_a_complete_start():
    models = [model for seed in range(60) if (model := warm_model(random_line(seed)))]
    assert len(models) > 35
    for matrix, start, value in models:
        model, _ = engine.prepare(Job(ENGINE, matrix, start))
        # With no presolve, heuristic or node, a solution can only be the start.
        model.setParams({"presolving/maxrounds": 0, "limits/nodes": 0})
        model.setHeuristics(3)
        model.optimize()
        assert model.getNSols() == 1
        assert model.getPrimalbound() <= value + 1e-6


class StopsAtOnce:
    def __init__(self, start):
        self.starts, self.reports = [start], []
        self.report = self.reports.append

    def should_stop(self):
        return not self.starts

    def next_start(self):
        return self.starts.pop() if self.starts else None


def test_scip_takes_a_design_that_arrives_while_it_runs():
    times = [31, 29, 27, 25, 23, 22, 19, 18, 17, 15, 14, 13, 11, 9]
    text = "takt 60\n" + "".join(f"operation o{index} time {time}\n" for index, time in enumerate(times))
    matrix, start, value = warm_model(line_from_text(text + "setup from o0 to o1 in 2\n"))
    link = StopsAtOnce(start)
    last = engine.solve(Job(ENGINE, matrix), link)
    assert last.ending in ("stopped", "optimal")
    assert any(report.values == pytest.approx(start) for report in link.reports)
    assert sum(last.values[column] * weight for column, weight in matrix.objective.items()) <= value


def test_a_design_with_a_tool_that_presolve_removed_becomes_a_cut_off():
    text = "operation a time 1\noperation b time 1\noperation c time 1\nblock dear cost 9 does a, b\n"
    text += "block ab cost 5 does a, b\nblock bc cost 5 does b, c\nblock ac cost 5 does a, c\n"
    line = line_from_text(text + "".join(f"block only_{name} cost 4 does {name}\n" for name in "abc"))
    board = Board(line, time.monotonic() + 30)
    board.offer((Station((Step((0, 1), 0), Step((2,), 6))),))
    problem = run(find_method("scip"), board, Settings(warm_start=False))
    assert 0 not in problem.tools
    assert (board.standing.status, board.standing.values) == ("optimal", (9,))


def test_machines_that_no_goal_counts_are_not_left_in_the_design():
    text = "takt 10\nmax machines per station 4\nminimize stations\noperation a time 25\noperation b time 5\n"
    standing = solve_with(line_from_text(text + "a excludes b\n"), "scip", presolve=False, warm_start=False)
    assert sorted(station.machines for station in standing.design) == [1, 3]


def test_a_model_too_large_for_the_memory_limit_leaves_the_heuristics_design():
    board = Board(HARD, time.monotonic() + 30)
    run(find_method("scip"), board, Settings(memory_bytes=1 << 20))
    assert board.standing.status == "feasible"
    assert board.notices == ["the MIP model is too large for the memory limit of 1 MB"]


def solving_in_a_thread(backend):
    """Returns once the solver's process has a job, on a line that it cannot finish soon."""
    board = Board(HARD)
    thread = threading.Thread(target=run, args=(find_method(backend), board, Settings()), daemon=True)
    thread.start()
    while not (busy := [each for each in tuple(process._running) if not each.reusable]):
        assert thread.is_alive()
        time.sleep(0.01)
    return board, thread, busy[0]


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_stopping_the_board_ends_a_solve_that_has_no_time_limit(backend):
    board, thread, _ = solving_in_a_thread(backend)
    board.stop()
    thread.join(30)
    assert not thread.is_alive()
    assert (board.standing.status, board.notices) == ("feasible", [])


def test_a_solver_that_dies_loses_no_design():
    board, thread, solver = solving_in_a_thread("scip")
    solver._child.kill()
    thread.join(30)
    assert board.standing.status == "feasible"
    assert "its process ended" in board.notices[0]


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="the system does not tell a process's memory")
def test_a_solver_over_its_memory_limit_is_ended():
    matrix, _, _ = warm_model(HARD)
    with process.solver_process("taktline_backends.cvxpy_backend.engine") as solver:
        job = Job(ENGINE._replace(solver="HIGHS"), matrix, memory_bytes=1 << 20)
        *_, last = solver.run(job, lambda: False)
    assert (last.ending, last.fault) == ("failed", "it reached the memory limit")
    assert solver._child.wait(30) != 0
