"""Lets a backend list a method without importing its code."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler.problem import Problem


def deferred(module: str, function: str) -> Callable[[Problem, Board, Settings], None]:
    """A `Method.solve` that imports `taktline_backends.<module>` when it is first called."""

    def solve(problem: Problem, board: Board, settings: Settings) -> None:
        getattr(import_module(f"taktline_backends.{module}"), function)(problem, board, settings)

    return solve
