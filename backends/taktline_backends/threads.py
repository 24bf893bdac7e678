"""Runs jobs that share a board at the same time, on a fixed number of cores."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from taktline_backends.board import Board


class Cores:
    """Workers take a core for each piece of work, so that one can be lent to another backend in between."""

    def __init__(self, count: int) -> None:
        self._count, self._busy = count, 0
        self._changed = threading.Condition()

    def take(self) -> bool:
        with self._changed:
            free = self._busy < self._count
            self._busy += free
            return free

    def give_back(self) -> None:
        with self._changed:
            self._busy -= 1
            self._changed.notify_all()

    @contextmanager
    def lent(self) -> Iterator[None]:
        with self._changed:
            self._count -= 1
            self._changed.wait_for(lambda: self._busy <= self._count)
        try:
            yield
        finally:
            with self._changed:
                self._count += 1


def run_side_by_side(board: Board, jobs: Sequence[Callable[[], None]]) -> None:
    """The first job runs in this thread. If one fails, the board is stopped and its error raised here."""
    errors: list[BaseException] = []

    def guarded(job: Callable[[], None]) -> None:
        try:
            job()
        except BaseException as error:
            errors.append(error)
            board.stop()

    others = [threading.Thread(target=guarded, args=(job,), daemon=True) for job in jobs[1:]]
    for thread in others:
        thread.start()
    guarded(jobs[0])
    for thread in others:
        thread.join()
    if errors:
        raise errors[0]
