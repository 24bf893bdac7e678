"""Runs work in a thread, so that the caller keeps its deadline and hears Ctrl-C whatever the work is doing."""

from __future__ import annotations

import atexit
import os
import threading
import time
from collections.abc import Callable
from typing import Generic, NoReturn, TypeVar
from weakref import WeakSet

T = TypeVar("T")

TICK_SECONDS = 0.1
SECONDS_AT_EXIT = 5.0
_threads: WeakSet[threading.Thread] = WeakSet()


class Task(Generic[T]):
    """Once `done`, it has a `value` or an `error`."""

    def __init__(self, work: Callable[[], T]) -> None:
        self.done = False
        self.value: T | None = None
        self.error: BaseException | None = None
        self._woken = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(work,), name="taktline", daemon=True)

    def start(self) -> None:
        _threads.add(self._thread)
        self._thread.start()

    def wake(self) -> None:
        """From any thread: end `wait`, though the work goes on."""
        self._woken.set()

    def wait(self, deadline: float, tick: Callable[[], None]) -> None:
        """Until the work ends, `wake` is called or the deadline passes."""
        while (left := deadline - time.monotonic()) > 0 and not self._woken.wait(min(left, TICK_SECONDS)):
            tick()

    def join(self, seconds: float) -> None:
        if self._thread.is_alive():
            self._thread.join(max(0.0, seconds))

    def _run(self, work: Callable[[], T]) -> None:
        try:
            self.value = work()
        except BaseException as error:
            self.error = error
        self.done = True
        self.wake()


def within(deadline: float, work: Callable[[], T], tick: Callable[[], None] = lambda: None) -> T | None:
    """The work's value, or none if it has not ended by the deadline. Its errors are raised here."""
    task = Task(work)
    task.start()
    task.wait(deadline, tick)
    if task.error:
        raise task.error
    return task.value


def exit_now(status: int) -> NoReturn:
    """End the process without waiting for any thread. Exit handlers still run: they end the solvers' processes."""
    _threads.clear()
    atexit._run_exitfuncs()
    os._exit(status)


@atexit.register
def _let_threads_end() -> None:
    """Native code that returns into an interpreter that is shutting down can abort the process."""
    deadline = time.monotonic() + SECONDS_AT_EXIT
    for thread in list(_threads):
        if thread.is_alive():
            thread.join(max(0.0, deadline - time.monotonic()))
