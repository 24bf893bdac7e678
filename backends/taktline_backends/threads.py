"""Runs jobs that share a board at the same time."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from taktline_backends.board import Board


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
