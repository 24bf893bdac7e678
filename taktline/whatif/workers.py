"""Where runs go: local processes, or a Dask cluster."""

from __future__ import annotations

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from taktline.errors import OptionError
from taktline.solving.supervisor import TICK_SECONDS, exit_now

CONNECT_SECONDS = 10


class Workers(NamedTuple):
    """The default is a local process for each core."""

    executor: Executor | None = None
    jobs: int | None = None
    tick: Callable[[], None] = lambda: None
    """Called ten times a second while waiting."""
    are_lost: Callable[[], bool] = lambda: False


class LocalProcesses(Executor):
    """A loky pool for each process, because a process that dies fails every run of its pool."""

    def __init__(self) -> None:
        self._pools: list[Any] = []
        self._idle: list[Any] = []

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        from loky import ProcessPoolExecutor

        if not self._idle:
            with _children_deaf_to_ctrl_c():
                self._pools.append(ProcessPoolExecutor(1, initializer=_follow, initargs=(os.getpid(),)))
            self._idle.append(self._pools[-1])
        pool = self._idle.pop()
        with _children_deaf_to_ctrl_c():
            future: Future[Any] = pool.submit(function, *arguments, **keywords)
        future.add_done_callback(
            lambda _: None if isinstance(future.exception(), BrokenExecutor) else self._idle.append(pool)
        )
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for pool in self._pools:
            pool.shutdown(wait, kill_workers=True)


@contextmanager
def _children_deaf_to_ctrl_c() -> Iterator[None]:
    """A terminal sends Ctrl-C to every process, and a worker imports for a while before it could ignore it."""
    if sys.platform == "win32":
        from ctypes import windll

        windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # loky would start it later, and that unblocks the signal
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _follow(parent: int) -> None:
    """In a worker: Ctrl-C is for the parent alone, and a parent that is killed takes its workers along."""

    def watch() -> None:
        if sys.platform == "win32":  # where a process keeps the number of its dead parent
            from _winapi import INFINITE, SYNCHRONIZE, OpenProcess, WaitForSingleObject

            with suppress(OSError):
                WaitForSingleObject(OpenProcess(SYNCHRONIZE, False, parent), INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(TICK_SECONDS)
        exit_now(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):  # a program without a console has neither
        os.dup2(2, 1)  # what a solver prints must not get into the answer
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def dask_workers(address: str, jobs: int | None) -> Iterator[Workers]:
    """The workers of a running Dask cluster, which need the same version of Taktline."""
    try:
        from distributed import Client
    except ImportError:
        raise OptionError("--cluster needs the optional extra `cluster`: pip install 'distributed>=2024.8'") from None
    logging.disable(logging.ERROR)  # Dask reports a lost connection with pages of traceback
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise OptionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise OptionError(f"the Dask scheduler at {address} has no workers") from None
        jobs = sum(client.nthreads().values()) if jobs is None else jobs
        yield Workers(client.get_executor(pure=False), jobs, are_lost=lambda: client.status != "running")
