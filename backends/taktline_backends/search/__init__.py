"""The native search over part states."""

from __future__ import annotations

from importlib import import_module

from taktline_backends.board import Board
from taktline_backends.protocol import Method, Option, Refusal, Settings
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

MISSING_KERNEL = (
    "the native search is not installed or cannot be loaded; install Taktline again where a C++17 compiler is present"
)
_KINDS = """order together apart domain distance capacity family count reach mode types own-times setup visit mean crew
    charge allowance takt moves matching"""


def has_kernel() -> bool:
    try:
        import_module("taktline_backends.search._kernel")
    except (ImportError, OSError):  # as with a library that is built for another system, or blocked by a policy
        return False
    return True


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
    handles=frozenset(_KINDS.split()),
    options=(Option("general", 0, "1: go step by step, even where a faster search for this kind of line applies"),),
)
