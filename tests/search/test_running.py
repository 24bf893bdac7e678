"""How the search behaves as a process's guest: stopping, memory, threads and size."""

import threading
from dataclasses import replace

import pytest

from benchmarks.families import generate
from support.solving import find_method, solve_with
from taktline_backends import auto
from taktline_backends.board import BackendError, Board
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_backends.search import MISSING_KERNEL
from taktline_backends.search import _kernel as kernel
from taktline_backends.search.translation import untimed_model, with_takt
from taktline_compiler.design import Station, Step
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower


def family(name):
    return line_from_text(generate(name))


def pair():
    return line_from_text("takt 10\noperation a time 6\noperation b time 6")


def test_python_runs_and_can_stop_a_pass_that_would_never_end():
    problem = lower(family("cnc-100-25-s1"))
    model = with_takt(untimed_model(problem, {"machines": 1}), problem, problem.takt)
    engine, control = kernel.make_engine(model, kernel.Strategy.forward, 0, False), kernel.Control(1e6, print)
    threading.Timer(0.05, control.stop).start()
    assert engine.run(1 << 20, 1 << 30, control).bound < control.cutoff


def test_at_its_memory_limit_it_goes_on_and_claims_no_proof():
    line = family("cnc-100-25-s1")
    board = Board(line)
    board.listen(lambda: board.notices and not board.over and board.stop())
    run(find_method("search"), board, Settings(memory_bytes=1))
    assert "memory limit" in board.notices[0]
    assert board.standing.status == "feasible"


@pytest.mark.parametrize("name", ["cnc-18-25-s2", "parts-40-13-s2", "blocks-25-5-s2", "equipment-30-15-s2"])
def test_one_thread_and_a_seed_repeat_the_design(name):
    first, second = (solve_with(family(name), "auto", seed=7) for _ in range(2))
    assert first.status == "optimal"
    assert first == second


@pytest.mark.parametrize("rule", ["", "o0 excludes o4999", "stations simultaneous\nmax operations per station 10"])
def test_five_thousand_operations(rule):
    # 5,000 operations of 1 s fill 500 stations of 10 s.
    text = "".join(f"operation o{index} time 1\n" for index in range(5000))
    standing = solve_with(line_from_text(f"takt 10\n{text}{rule}"), "search", seconds=120, warm_start=False)
    assert (standing.status, standing.values) == ("optimal", (500,))


def test_costs_too_large_for_the_kernel_get_a_notice_and_no_proof():
    line = replace(family("equipment-15-33-s1"), station_cost=2**60 + 1)
    board = Board(line)
    run(find_method("search"), board, Settings())
    assert board.standing.status == "feasible"
    assert "too large" in board.notices[0]


def test_auto_without_the_kernel_says_so_once_and_still_proves(monkeypatch):
    monkeypatch.setattr(auto, "has_kernel", lambda: False)
    board = Board(family("parts-40-53-s1"))
    run(find_method("auto"), board, Settings(threads=2))
    assert (board.standing.status, board.standing.values) == ("optimal", (16, 63))
    assert board.notices == [MISSING_KERNEL]


def test_a_kernel_that_cannot_load_counts_as_missing(monkeypatch):
    def blocked(name):
        raise ImportError(f"DLL load failed while importing {name}")

    monkeypatch.setattr("taktline_backends.search.import_module", blocked)
    board = Board(pair())
    run(find_method("auto"), board, Settings(presolve=False))
    assert (board.standing.status, board.notices) == ("optimal", [MISSING_KERNEL])
    assert find_method("search").obstacle(pair()).reason == MISSING_KERNEL


def test_auto_lends_a_core_to_scip_and_takes_its_proof(monkeypatch):
    def search_that_proves_nothing(problem, board, settings, cores):
        over = threading.Event()
        board.listen(lambda: board.over and over.set())
        assert over.wait(60)

    monkeypatch.setattr(auto, "SECONDS_OF_SEARCH_ALONE", 0)
    monkeypatch.setattr("taktline_backends.search.goals.search_goals", search_that_proves_nothing)
    # A ring of five exclusions needs three stations, which the passes' bounds do not see.
    line = line_from_text("".join(f"operation o{i}\no{i} excludes o{(i + 1) % 5}\n" for i in range(5)))
    standing = solve_with(line, "auto", threads=2)
    assert (standing.status, standing.values) == ("optimal", (3,))


def test_the_board_refuses_a_broken_design():
    with pytest.raises(BackendError, match="load of 12 s"):
        Board(pair()).offer((Station((Step((0,)), Step((1,)))),))


def test_the_board_refuses_a_bound_above_a_design():
    board = Board(pair())
    board.offer((Station((Step((0,)),)), Station((Step((1,)),))))
    with pytest.raises(BackendError, match="refutes"):
        board.prove((), 3)
