"""The solver's process. It takes jobs on standard input and reports on standard output, until its input closes."""

from __future__ import annotations

import os
import pickle
import threading
from collections import deque
from collections.abc import Sequence
from importlib import import_module
from queue import SimpleQueue

from taktline_backends.mip.job import Job, Report


class _Pipes:
    def __init__(self) -> None:
        self.jobs: SimpleQueue[Job] = SimpleQueue()
        self._starts: deque[Sequence[float]] = deque(maxlen=1)
        self._stop = False
        # Solvers print from native code, so the reports move to a descriptor of their own.
        self._output = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        # So do the jobs. On Windows a library that loads, such as numpy, looks at standard input, and would wait
        # for ever behind a thread that is reading it.
        self._input = os.fdopen(os.dup(0), "rb")
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        threading.Thread(target=self._listen, daemon=True).start()

    def report(self, report: Report) -> None:
        pickle.dump(report, self._output)
        self._output.flush()

    def should_stop(self) -> bool:
        return self._stop

    def next_start(self) -> Sequence[float] | None:
        try:
            return self._starts.pop()
        except IndexError:
            return None

    def _listen(self) -> None:
        """A message is a job, a better start, or `None` for stop."""
        try:
            while True:
                message = pickle.load(self._input)
                if isinstance(message, Job):
                    self._stop = False
                    self._starts.clear()
                    self.jobs.put(message)
                elif message is None:
                    self._stop = True
                else:
                    self._starts.append(message)
        finally:
            os._exit(0)


def serve(module: str) -> None:
    """The engine is imported first, while the method still builds its model."""
    pipes = _Pipes()
    try:
        solve = import_module(module).solve
        while True:
            pipes.report(solve(pipes.jobs.get(), pipes))
    except Exception as error:
        pipes.report(Report(ending="failed", fault=f"{type(error).__name__}: {error}"))
    os._exit(1)
