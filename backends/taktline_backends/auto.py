"""The `auto` backend: the native search, joined by SCIP on the lines where that can add to it."""

from __future__ import annotations

import threading

from taktline_backends.board import Board
from taktline_backends.protocol import Backend, Method, Settings
from taktline_backends.registry import find_backend
from taktline_backends.search import BEAM, MISSING_KERNEL, has_kernel
from taktline_backends.threads import Cores, run_side_by_side
from taktline_compiler.passes.fit import times_add_up
from taktline_compiler.presolve import tighten
from taktline_compiler.problem import Problem

MOST_OPERATIONS_WITHOUT_HEURISTIC = 300
"""Up to here the search's narrowest pass is the quicker warm start."""
SECONDS_OF_SEARCH_ALONE = 2.0
"""Most lines are proven by then, in less time than SCIP takes to start."""
MOST_NONZEROS = 200_000
"""SCIP's bound on a larger model comes too late to help."""
SHARE_OF_MEMORY_FOR_SCIP = 0.3
LEAST_MEMORY_TO_SHARE = 10**9


def _solve(problem: Problem, board: Board, settings: Settings) -> None:
    if not has_kernel():
        board.notice(MISSING_KERNEL)
        _solve_without_search(problem, board, settings)
        return
    from taktline_backends.search.goals import search_goals

    if settings.warm_start and problem.count > MOST_OPERATIONS_WITHOUT_HEURISTIC and not _is_packed(problem):
        from taktline_backends.heuristics import warm_start

        warm_start(problem, board, settings)
    if settings.threads == 1 or problem.kinds & {"setup", "crew"} or settings.memory_bytes < LEAST_MEMORY_TO_SHARE:
        # Beside the search, SCIP adds nothing on lines with setups or crews: their models bound too weakly.
        search_goals(problem, board, settings)
    else:
        _search_beside_scip(problem, board, settings)
    if not board.over:
        _solve_without_search(problem, board, settings)


def _is_packed(problem: Problem) -> bool:
    """Whether the search fills a station at a time and meets no dead end, which beats the heuristic at any size."""
    return times_add_up(problem) and problem.kinds <= {"order", "apart", "capacity", "reach", "visit", "charge"}


def _search_beside_scip(problem: Problem, board: Board, settings: Settings) -> None:
    from taktline_backends.search.goals import search_goals

    cores, searched = Cores(settings.threads), threading.Event()
    for_scip = int(SHARE_OF_MEMORY_FOR_SCIP * settings.memory_bytes)

    def search() -> None:
        try:
            search_goals(problem, board, settings._replace(memory_bytes=settings.memory_bytes - for_scip), cores)
        finally:
            searched.set()

    def scip() -> None:
        if not searched.wait(SECONDS_OF_SEARCH_ALONE) and _suits_scip(problem, board):
            with cores.lent():
                _default_of("scip").solve(problem, board, settings._replace(threads=1, memory_bytes=for_scip))

    run_side_by_side(board, [search, scip])


def _suits_scip(problem: Problem, board: Board) -> bool:
    from taktline_backends.search.goals import has_own_search
    from taktline_compiler.formulations import estimate_size

    if board.seconds_left < SECONDS_OF_SEARCH_ALONE or has_own_search(problem):
        return False
    if _default_of("scip").obstacle(problem.line):
        return False
    ceilings = dict(zip(problem.line.goals[:1], board.standing.values, strict=False))
    return estimate_size(tighten(problem, ceilings)) <= MOST_NONZEROS


def _solve_without_search(problem: Problem, board: Board, settings: Settings) -> None:
    for method in (_default_of("heuristic"), _default_of("scip")):
        if not board.over and not method.obstacle(problem.line):
            method.solve(problem, board, settings._replace(options=method.defaults))


def _default_of(name: str) -> Method:
    backend = find_backend(name)
    assert backend is not None
    return backend.methods[0]


BACKEND = Backend(
    "auto",
    (Method("auto", "the native search, with SCIP beside it where that helps", True, _solve, handles=BEAM.handles),),
)
