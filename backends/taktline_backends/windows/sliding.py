"""Slides a window along the best design, again and again, and widens it when that gains nothing."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import ceil
from random import Random

from taktline_backends.board import Board, Standing
from taktline_backends.heuristics import warm_start
from taktline_backends.heuristics.units import station_shares
from taktline_backends.protocol import Method, Settings
from taktline_backends.runner import run
from taktline_backends.windows import HANDLES
from taktline_backends.windows.window import Window
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values
from taktline_compiler.problem import Problem

_GROWTH = 1.5
_PARTS_OF_A_STATION = 10_000
_SQUEEZES = (0.01, 0.1, 0.3, 0.6)
"""The shares of a station's weight that are asked to leave it, each once the one before has."""
_MOST_PATIENCE = 8


def solve(engine: Method, problem: Problem, board: Board, settings: Settings) -> None:
    """The last window is the whole line, so with time the goals are proven."""
    plain = settings._replace(options=engine.defaults, warm_start=False)
    if settings.warm_start:
        warm_start(problem, board, settings)
    if board.standing.design is None:
        with _side_board(board, board.line, board.deadline, first_design=True) as first:
            engine.solve(problem, first, plain)
        if first.standing.design is not None:
            board.offer(first.standing.design)
        elif first.standing.status == "infeasible":
            board.prove_infeasible()
    operations, seconds = settings.options["window-operations"], settings.options["window-seconds"]
    improve_by_windows(board, settings, engine, int(operations), seconds)
    if not board.over:
        engine.solve(problem, board, plain)


def improve_by_windows(
    board: Board,
    settings: Settings,
    engine: Method,
    operations: int = 30,
    seconds: float = 0.1,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Improve the board's best design on one core, taking up any better one that others post meanwhile.

    The first windows hold about so many operations and get so many seconds. Returns at once with no design, and else
    when the board is over, `stop()` is true between two windows, or the next windows would hold the whole line.
    """
    if board.over or not (design := board.standing.design) or not (problem := lower(board.line)).kinds <= HANDLES:
        return
    slider = _Slider(problem, board, settings, engine, lambda: board.over or stop())
    first = width = max(2, round(operations * len(design) / problem.count))
    while not slider.stop() and width < len(board.standing.design or ()):
        gained = False
        for focus in range(len(board.line.goals)):
            if board.standing.bounds[focus] < board.standing.values[focus]:
                gained |= slider.there_and_back(focus, width, seconds * width / first)
        width = width if gained else ceil(width * _GROWTH)


class _Slider:
    """Its own design is as good as the board's up to the goal in focus, and may be better placed to improve on that."""

    def __init__(self, problem: Problem, board: Board, settings: Settings, engine: Method, stop: Callable[[], bool]):
        self.problem, self.board, self.engine, self.stop = problem, board, engine, stop
        self.settings = settings._replace(threads=1, warm_start=False, options={})
        self.rng = Random(settings.seed)
        self.weights = [ceil(share * _PARTS_OF_A_STATION) for share in station_shares(problem)]
        self.design: Design = board.standing.design or ()
        self.values = board.standing.values
        self._tried: set[int] = set()
        self._patience = 1
        """Multiplies a window's time. It grows while windows end with nothing, as when a solver is slow to start."""

    def there_and_back(self, focus: int, width: int, seconds: float) -> bool:
        """Returns whether some window gained on the goal in focus. The first trip takes the easy gains."""
        gained, step = False, max(1, width // 2)
        for forward, squeezing in ((True, False), (False, True), (True, True)):
            passed = 0
            while not self.stop() and self.board.standing.bounds[focus] < self.board.standing.values[focus]:
                _, best, values, _ = self.board.standing
                if best and values[: focus + 1] < self.values[: focus + 1]:
                    self.design, self.values = best, values
                spare = len(self.design) - width
                if spare <= 0:
                    break
                start = min(passed, spare) if forward else max(0, spare - passed)
                window = Window(self.problem, self.design, range(start, start + width), focus, self.rng)
                if self._improve(window, hash((focus, self.design[start : start + width])), focus, seconds):
                    gained = True
                elif squeezing and window.gains_by_idle_time:
                    self._squeeze(window, focus, seconds, at_end=forward)
                if passed >= spare:
                    break
                passed += step
            if gained:
                return True
        return False

    def _improve(self, window: Window, key: int, focus: int, seconds: float) -> bool:
        if key in self._tried:
            return False
        self._tried.add(key)
        status, found, _, _ = self._solved(window.line, seconds * self._patience, window.stations)
        better = found is not window.stations
        self._patience = (
            max(1, self._patience // 2) if status == "optimal" else min(_MOST_PATIENCE, self._patience * (2 - better))
        )
        return better and self._take(window, found, focus)

    def _squeeze(self, window: Window, focus: int, seconds: float, at_end: bool) -> None:
        """Gather the window's idle time at the end where the next one overlaps, so that it adds up along the line."""
        current: Design | None = window.stations
        for share in _SQUEEZES:
            if not current or self.stop() or not (line := window.squeezed(current, self.weights, share, at_end)):
                return
            if not self._take(window, current := self._solved(line, seconds / 2, None).design, focus):
                return

    def _solved(self, line: Line, seconds: float, start: Design | None) -> Standing:
        """With no start, the first design ends it."""
        with _side_board(self.board, line, time.monotonic() + seconds, first_design=start is None) as side:
            if start:
                side.offer(start)
            if not self.engine.obstacle(line):
                run(self.engine, side, self.settings)
        return side.standing

    def _take(self, window: Window, stations: Design | None, focus: int) -> bool:
        design = stations and window.spliced(stations)
        if not design or (values := goal_values(self.board.line, design))[: focus + 1] > self.values[: focus + 1]:
            return False
        self.design, self.values = design, values
        self.board.offer(design)
        return True


@contextmanager
def _side_board(main: Board, line: Line, deadline: float, first_design: bool) -> Iterator[Board]:
    """A board that stops with the main one, and if asked at its first design."""
    side = Board(line, min(deadline, main.deadline))

    def check() -> None:
        if not side.over and (main.over or (first_design and side.standing.design is not None)):
            side.stop()

    leave = main.listen(check)
    side.listen(check)
    check()
    try:
        yield side
    finally:
        leave()
