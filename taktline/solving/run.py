"""One run of one method, under a deadline that holds whatever the method does."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from taktline.designs.comparing import with_buffers_of
from taktline.designs.named import Station, with_indices
from taktline.designs.rebalancing import offer_earlier, with_reference
from taktline.errors import OptionError
from taktline.polish import polished
from taktline.results.records import Relaxation, statement_of
from taktline.results.result import Result, result_of
from taktline.solving.choice import check_scope, choose
from taktline.solving.options import Options
from taktline.solving.supervisor import Task, within
from taktline_backends.board import BackendError, Board, Standing
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.problem import Problem
from taktline_dsl.diagnostics import InputError

GRACE_SECONDS = 0.5
"""After the deadline or Ctrl-C, for a solver to post what it has."""
UNWINDING_SECONDS = 0.02
"""After a proof, when nothing that a solver could still post matters."""

Watcher = Callable[[Standing, float], None]
"""Sees the board and the seconds so far, a few times a second, in the caller's thread."""


class Outcome(NamedTuple):
    line: Line
    standing: Standing
    result: Result


def solve_line(
    line: Line,
    options: Options,
    start: Sequence[Station] | None = None,
    watcher: Watcher | None = None,
    *,
    explain: bool = True,
) -> Outcome:
    """Ctrl-C ends the run and sets `Result.interrupted`."""
    began = time.monotonic()
    method, settings = choose(options), options.settings()
    line = with_reference(line, start)
    check_scope(method, line)
    board = Board(line, began + options.time_limit)

    lowered = cache(partial(lower, line))

    def work() -> Problem:
        if start is not None and settings.warm_start:
            offer_earlier(board, start, settings)
        return run(method, board, settings, lowered())

    def tick() -> None:
        if watcher:
            watcher(board.standing, time.monotonic() - began)

    task = Task(work)
    interrupted = _supervise(task, board, tick)
    standing = _trusted(board, method.name, task.error)
    if standing.design:
        try:
            earlier = None if start is None else with_indices(line, start)[0]
            standing = standing._replace(design=polished(lowered(), standing.design, earlier))
        except KeyboardInterrupt:
            interrupted = True
    result = replace(result_of(line, standing), notices=tuple(board.notices), interrupted=interrupted)
    if start:
        result = replace(result, stations=with_buffers_of(start, result.stations))
    if standing.status == "infeasible" and explain and not interrupted:
        result = _explained(result, line, settings, board.deadline, tick)
    if result.reason is None and not result.conflict and task.value and task.value.contradiction:
        result = replace(result, reason=task.value.contradiction.message)
    return Outcome(line, standing, replace(result, seconds=round(time.monotonic() - began, 4)))


def _supervise(task: Task[Problem], board: Board, tick: Callable[[], None]) -> bool:
    """Returns whether the user interrupted."""

    def proven() -> bool:
        return board.standing.status in ("optimal", "infeasible")

    board.listen(lambda: task.wake() if proven() else None)
    interrupted = False
    try:
        task.start()
        task.wait(board.deadline, tick)
    except KeyboardInterrupt:
        interrupted = True
    finally:
        with suppress(KeyboardInterrupt):  # a second Ctrl-C only cuts the wait short
            board.stop()
            task.join(UNWINDING_SECONDS if proven() else min(0, board.deadline - time.monotonic()) + GRACE_SECONDS)
    return interrupted


def _trusted(board: Board, method: str, error: BaseException | None) -> Standing:
    """A method that fails leaves its verified design. One that contradicts itself loses its proofs."""
    standing = board.standing
    if error is None:
        return standing
    if isinstance(error, InputError | OptionError) or os.environ.get("TAKTLINE_DEBUG"):
        raise error
    cause = "it ran out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
    board.notice(f"the method `{method}` failed ({cause}); set TAKTLINE_DEBUG=1 to see where")
    if not isinstance(error, BackendError):
        return standing
    unproven = standing._replace(bounds=(0,) * len(standing.bounds))
    return unproven._replace(status="unknown" if standing.design is None else "feasible")


def _explained(result: Result, line: Line, settings: Settings, deadline: float, tick: Callable[[], None]) -> Result:
    """The result with the best explanation found before the deadline or Ctrl-C."""
    from taktline.conflicts import Explanation, explain

    found: list[Explanation] = []
    abandoned = False

    def publish(explanation: Explanation) -> None:
        found.append(explanation)
        if abandoned:
            raise KeyboardInterrupt

    def work() -> None:
        found.append(explain(line, settings._replace(options={}), deadline, publish=publish))

    try:
        within(deadline + GRACE_SECONDS, work, tick)
    except KeyboardInterrupt:
        result = replace(result, interrupted=True)
    abandoned = True
    if not found:
        return result
    reason, conflict, minimal, relaxations = found[-1]
    return replace(
        result,
        reason=reason,
        conflict=tuple(map(statement_of, conflict)),
        conflict_is_minimal=minimal,
        relaxations=tuple(
            Relaxation(text, origin and statement_of(origin), smallest, try_with)
            for text, origin, smallest, try_with in relaxations
        ),
    )
