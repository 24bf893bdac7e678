"""Runs the passes for hover, in a thread: on a large line they take longer than an editor should wait."""

from __future__ import annotations

import asyncio
from concurrent.futures import Future, ThreadPoolExecutor

from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Problem

PATIENCE_SECONDS = 5


class _OutdatedError(Exception):
    pass


class Ranges:
    """Keeps the answer for the line that was last asked about."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._line: Line | None = None
        self._answer: Future[Problem | None] = Future()

    async def of(self, line: Line) -> Problem | None:
        """None if the passes are still at work."""
        if line is not self._line:
            self._line = line
            self._answer = self._thread.submit(self._presolved, line)
        done, _ = await asyncio.wait([asyncio.wrap_future(self._answer)], timeout=PATIENCE_SECONDS)
        return done.pop().result() if done else None

    def _presolved(self, line: Line) -> Problem | None:
        def check(*_: object) -> None:
            if line is not self._line:
                raise _OutdatedError

        try:
            check()
            return presolve(lower(line), check)
        except _OutdatedError:
            return None
