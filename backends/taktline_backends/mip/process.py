"""Runs a MIP solver in a child process.

Solvers overrun their time limits in presolve or in one long LP, and some hold the GIL or take over Ctrl-C.
A process can always be ended on time, and a crash or a lack of memory in it loses no design.
"""

from __future__ import annotations

import atexit
import mmap
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from taktline_backends.mip.job import Job, Report

_POLL_SECONDS = 0.02
_SECONDS_TO_STOP = 0.05
_MOST_NONZEROS_TO_LINGER = 200_000
"""After a larger job the process holds too much memory to keep it for the next."""
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[2:]; "
    "from taktline_backends.mip.worker import serve; serve(sys.argv[1])"
)
_DEAF_TO_CTRL_C = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
"""On Windows. It holds from the start, and whatever handler a solver installs."""


class SolverProcess:
    def __init__(self, module: str) -> None:
        self.reusable = True
        self._reports: SimpleQueue[Report] = SimpleQueue()
        self._outbox: SimpleQueue[bytes] = SimpleQueue()
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, module, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            creationflags=_DEAF_TO_CTRL_C,
        )
        _running.add(self)
        for carry in (self._read, self._write):
            threading.Thread(target=carry, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._child.poll() is None

    def run(self, job: Job, stop: Callable[[], bool]) -> Iterator[Report]:
        """The solver's reports, and an empty one now and then while it is silent. The last has an ending."""
        lingers = self.reusable and len(job.matrix.columns) <= _MOST_NONZEROS_TO_LINGER
        self.reusable, give_up = False, float("inf")
        self._send(job)
        while time.monotonic() < give_up:
            try:
                report = self._reports.get(timeout=_POLL_SECONDS)
            except Empty:
                report = Report()
            if report.ending:
                self.reusable = lingers and report.ending != "failed"
                yield report
                return
            yield report
            if self._resident_bytes() > job.memory_bytes:
                yield Report(ending="failed", fault="it reached the memory limit")
                break
            if give_up == float("inf") and stop():
                give_up = time.monotonic() + _SECONDS_TO_STOP
                self._send(None)
        else:
            yield Report(ending="stopped")
        self.close()

    def suggest(self, start: Sequence[float]) -> None:
        self._send(start)

    def close(self) -> None:
        self.reusable = False
        self._child.kill()
        self._outbox.put(b"")
        _running.discard(self)

    def _send(self, message: Job | Sequence[float] | None) -> None:
        self._outbox.put(pickle.dumps(message))

    def _write(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:
            while message := self._outbox.get():
                pipe.write(message)
                pipe.flush()

    def _read(self) -> None:
        assert self._child.stdout
        with suppress(EOFError, pickle.UnpicklingError), self._child.stdout as pipe:
            while True:
                self._reports.put(pickle.load(pipe))
        self._reports.put(Report(ending="failed", fault=f"its process ended with status {self._child.wait()}"))

    def _resident_bytes(self) -> int:
        """0 on a system that does not say; there only SCIP's own memory limit applies."""
        try:
            return int(Path(f"/proc/{self._child.pid}/statm").read_text().split()[1]) * mmap.PAGESIZE
        except (OSError, IndexError):
            return 0


_running: set[SolverProcess] = set()
_idle: dict[str, SolverProcess] = {}


@contextmanager
def solver_process(module: str) -> Iterator[SolverProcess]:
    """Importing a solver takes up to seconds, so one idle process for each engine is kept for the next job."""
    process = _idle.pop(module, None)
    if process is None or not process.alive:
        if process:
            process.close()
        process = SolverProcess(module)
    try:
        yield process
    finally:
        if not process.reusable or _idle.setdefault(module, process) is not process:
            process.close()


@atexit.register
def _close_all() -> None:
    for process in tuple(_running):
        process.close()


def _disown_all() -> None:
    _running.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
