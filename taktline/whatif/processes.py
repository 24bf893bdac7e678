"""The default executor: local processes that fail one at a time and can be ended at once.

`ProcessPoolExecutor` fails every run when one process dies, cannot end a running task, and runs the caller's
script again in each process.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

from taktline.solving.supervisor import exit_now

P = ParamSpec("P")
T = TypeVar("T")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class ProcessDied(Exception):
    pass


class LocalProcesses(ThreadPoolExecutor):
    """Each thread of the pool hands its tasks to a process of its own."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._children: dict[int, subprocess.Popen[bytes]] = {}
        self._children_lock = threading.Lock()
        self._closed = False

    def submit(self, function: Callable[P, T], /, *arguments: P.args, **keywords: P.kwargs) -> Future[T]:
        return super().submit(self._call, pickle.dumps((function, arguments, keywords)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, running tasks end too."""
        super().shutdown(wait and not cancel_futures, cancel_futures=cancel_futures)
        with self._children_lock:
            self._closed = True
            children, self._children = self._children, {}
        for child in children.values():
            _end(child)
        super().shutdown(wait)

    def _call(self, task: bytes) -> Any:
        child = self._child()
        assert child.stdin and child.stdout
        try:
            child.stdin.write(task)
            child.stdin.flush()
            succeeded, outcome = pickle.load(child.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise ProcessDied(f"its process ended with status {_end(child)}") from None
        if succeeded:
            return outcome
        raise outcome

    def _child(self) -> subprocess.Popen[bytes]:
        with self._children_lock:
            if self._closed:
                raise ProcessDied("the executor was shut down")
            child = self._children.get(threading.get_ident())
            if child is None or child.poll() is not None:
                child = self._children[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START, *map(os.path.abspath, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    start_new_session=True,  # Ctrl-C is for the parent alone
                )
            return child


def _end(child: subprocess.Popen[bytes]) -> int:
    """The child leaves by itself once its input closes, and takes its own children along."""
    assert child.stdin and child.stdout
    with suppress(OSError):
        child.stdin.close()
    with suppress(subprocess.TimeoutExpired):
        child.wait(1)
    child.kill()
    child.stdout.close()
    return child.wait()


def serve() -> None:
    """The child: runs tasks until its input closes, which also happens when the parent is killed."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a task prints must not get among the replies

    def answer(function: Callable[..., object], arguments: tuple[object, ...], keywords: dict[str, object]) -> None:
        try:
            reply = pickle.dumps((True, function(*arguments, **keywords)))
        except Exception as error:
            try:
                reply = pickle.dumps((False, error))
            except Exception:
                reply = pickle.dumps((False, RuntimeError(repr(error))))
        except BaseException:
            exit_now(1)
        with suppress(OSError):
            replies.write(reply)
            replies.flush()

    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            threading.Thread(target=answer, args=pickle.load(sys.stdin.buffer), daemon=True).start()
    exit_now(0)
