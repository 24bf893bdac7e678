"""Runs lines through an executor, a few at a time, and hands back each outcome as it arrives."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any, Generic, NamedTuple, TypeVar

from taktline.errors import OptionError
from taktline.results.result import Result
from taktline.solving.choice import choose
from taktline.solving.options import Options, available_cores
from taktline.solving.run import solve_line
from taktline.solving.supervisor import TICK_SECONDS
from taktline.whatif.workers import LocalProcesses, Workers
from taktline_compiler.line import Line, Value
from taktline_dsl.diagnostics import InputError

K = TypeVar("K")


class Answer(NamedTuple):
    """A result with its exact values, or why the run failed."""

    result: Result | None
    values: tuple[Value, ...] = ()
    error: str | None = None


class WorkersLost(Exception):
    """No more runs can finish."""


class Pool(Generic[K]):
    def __init__(self, executor: Executor, size: int, options: Options, workers: Workers) -> None:
        self.size = size
        self.running: dict[Future[Answer], K] = {}
        self._executor, self._options, self._workers = executor, options, workers
        self._finished: SimpleQueue[Future[Answer]] = SimpleQueue()

    @property
    def has_room(self) -> bool:
        return len(self.running) < self.size

    def submit(self, key: K, line: Line) -> None:
        try:
            future = self._executor.submit(answer, line, self._options)
        except Exception as error:  # a broken executor fails this run, and not those that have finished
            future = Future()
            future.set_exception(error)
        self.running[future] = key
        future.add_done_callback(self._finished.put)

    def next(self) -> tuple[K, Answer]:
        """Waits for one of the running."""
        while True:
            try:
                future = self._finished.get(timeout=TICK_SECONDS)
            except Empty:
                if self._workers.are_lost():
                    raise WorkersLost from None
                self._workers.tick()
                continue
            key = self.running.pop(future)
            if (future.cancelled() or future.exception()) and self._workers.are_lost():
                raise WorkersLost
            if future.cancelled():
                return key, Answer(None, error="the executor cancelled the run")
            if error := future.exception():
                return key, Answer(None, error=failure_text(error))
            return key, future.result()


def answer(line: Line, options: Options) -> Answer:
    """What a worker runs."""
    _, standing, result = solve_line(line, options, explain=False)
    return Answer(result, standing.values)


def failure_text(error: BaseException) -> str:
    if isinstance(error, BrokenExecutor):
        return "its process died"
    if isinstance(error, InputError):
        return str(error.diagnostics[0])
    return str(error) if isinstance(error, OptionError) else f"{type(error).__name__}: {error}"


@contextmanager
def open_pool(workers: Workers, options: Options, most: int | None = None) -> Iterator[Pool[Any]]:
    """Runs that go on at once share the cores, unless the options say how many threads each has."""
    choose(options)  # a mistyped method is the caller's error, not a failure of every run
    if workers.jobs is not None and workers.jobs < 1:
        raise OptionError(f"jobs must be 1 or more, not {workers.jobs}")
    size = workers.jobs or max(1, available_cores() // (options.threads or 1))
    size = max(1, min(size, most or size))
    executor = workers.executor or LocalProcesses()
    threads = options.threads or (1 if workers.executor else max(1, available_cores() // size))
    pool: Pool[Any] = Pool(executor, size, options._replace(threads=threads), workers)
    try:
        yield pool
    finally:
        if workers.executor is None:
            executor.shutdown()
        for future in pool.running:
            future.cancel()
