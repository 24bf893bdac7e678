"""The `search` backend: the native search over part states, and the papers' methods of that kind."""

from __future__ import annotations

from importlib.util import find_spec

from taktline_backends import papers
from taktline_backends.board import Board
from taktline_backends.protocol import Backend, Method, Option, Refusal, Settings
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

MISSING_KERNEL = "the native search is not installed; install Taktline again where a C++17 compiler is present"


def has_kernel() -> bool:
    return find_spec("taktline_backends.search._kernel") is not None


def solve_by_states(problem: Problem, board: Board, settings: Settings) -> None:
    """The shortest path over the sets of finished operations. It needs the kernel."""
    from taktline_backends.search.goals import search_goals

    search_goals(problem, board, settings, states_only=True)


def _solve(problem: Problem, board: Board, settings: Settings) -> None:
    from taktline_backends.heuristics import warm_start
    from taktline_backends.search.goals import search_goals

    if settings.warm_start:
        warm_start(problem, board, settings)
    search_goals(problem, board, settings)


def _refusal(line: Line) -> Refusal | None:
    return None if has_kernel() else Refusal(MISSING_KERNEL)


BEAM = Method(
    "beam",
    "native beam search of growing width, for every line",
    exact=True,
    solve=_solve,
    refusal=_refusal,
    options=(Option("general", 0, "1: go step by step, even where a faster search for this kind of line applies"),),
)

BACKEND = Backend("search", (BEAM, *papers.SEARCHES))
