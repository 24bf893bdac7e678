"""Runs one method on a line, below the public API."""

import time

from taktline_backends.board import Board, Standing
from taktline_backends.protocol import Method, Settings
from taktline_backends.registry import find_backend
from taktline_backends.runner import run
from taktline_compiler.line import Line


def find_method(backend: str, method: str | None = None) -> Method:
    methods = find_backend(backend).methods
    return methods[0] if method is None else {each.name: each for each in methods}[method]


def solve_with(line: Line, backend: str, method: str | None = None, seconds: float = 30, **settings) -> Standing:
    """`settings` are the fields of `Settings`. The line must be in the method's scope."""
    chosen = find_method(backend, method)
    refusal = chosen.obstacle(line)
    assert refusal is None, refusal
    board = Board(line, time.monotonic() + seconds)
    run(chosen, board, Settings(**settings))
    return board.standing
