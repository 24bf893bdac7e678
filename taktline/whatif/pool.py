"""Runs lines through an executor, a few at a time, and hands back each outcome as it arrives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager
from queue import Empty, SimpleQueue
from typing import Any, Generic, NamedTuple, TypeVar

from taktline.errors import OptionError
from taktline.results.result import Result
from taktline.solving.choice import choose
from taktline.solving.options import Options, available_cores
from taktline.solving.run import solve_line
from taktline.solving.supervisor import TICK_SECONDS
from taktline_compiler.line import Line, Value
from taktline_dsl.diagnostics import InputError

K = TypeVar("K")
CONNECT_SECONDS = 10


class Answer(NamedTuple):
    """A result with its exact values, or why the run failed."""

    result: Result | None
    values: tuple[Value, ...] = ()
    error: str | None = None


class Workers(NamedTuple):
    """Where runs go, and how many at a time. The default is a local process for each core."""

    executor: Executor | None = None
    jobs: int | None = None
    tick: Callable[[], None] = lambda: None
    """Called ten times a second while waiting."""


class Pool(Generic[K]):
    def __init__(self, executor: Executor, size: int, options: Options, tick: Callable[[], None]) -> None:
        self.size = size
        self.running: dict[Future[Answer], K] = {}
        self._executor, self._options, self._tick = executor, options, tick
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
                self._tick()
                continue
            key = self.running.pop(future)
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
    with ExitStack() as stack:
        executor, threads = workers.executor, 1
        if executor is None:
            from taktline.whatif.processes import LocalProcesses

            executor, threads = LocalProcesses(size), max(1, available_cores() // size)
            stack.callback(executor.shutdown, cancel_futures=True)
        pool: Pool[Any] = Pool(executor, size, options._replace(threads=options.threads or threads), workers.tick)
        stack.callback(lambda: [future.cancel() for future in pool.running])
        yield pool


@contextmanager
def dask_workers(address: str, jobs: int | None) -> Iterator[Workers]:
    """The workers of a running Dask cluster, which need the same version of Taktline."""
    try:
        from distributed import Client
    except ImportError:
        raise OptionError("--cluster needs the optional extra `cluster`: pip install 'distributed>=2024.8'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise OptionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise OptionError(f"the Dask scheduler at {address} has no workers") from None
        yield Workers(client.get_executor(pure=False), sum(client.nthreads().values()) if jobs is None else jobs)
