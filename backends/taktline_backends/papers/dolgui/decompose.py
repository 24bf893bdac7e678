"""Dolgui's Algorithm 2: cut a heuristic design into windows of stations, and solve each window exactly."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from random import Random

from taktline_backends import heuristics, scip
from taktline_backends.board import Board
from taktline_backends.papers.dolgui import BLOCKS, GRAPH
from taktline_backends.papers.dolgui.windows import Window
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

_CONSTRUCT = heuristics.BACKEND.methods[0]
_MIP = next(method for method in scip.BACKEND.methods if method.name == BLOCKS.name)
_REMEMBERED_WINDOWS = 4096
_LATER_CONSTRUCTIONS = 20
_SECONDS_THAT_MEAN_NO_LIMIT = 10**8
_PATIENCE_WITH_NO_LIMIT = 15
_SHARE_OF_TIME_FOR_A_WINDOW = 0.2


def decompose(problem: Problem, board: Board, settings: Settings) -> None:
    """The first design is the answer of `construct`. Each later trial cuts its own design, then the best so far."""
    options, fruitless = settings.options, 0
    endless = board.seconds_left > _SECONDS_THAT_MEAN_NO_LIMIT and not options["trials"]
    patience = options["patience"] or (_PATIENCE_WITH_NO_LIMIT if endless else math.inf)
    search = _Decomposition(problem, board, settings)
    for trial in count(1):
        before = board.standing.values
        if trial == 1:
            _CONSTRUCT.solve(problem, board, settings._replace(options=_CONSTRUCT.defaults))
        else:
            search.improve(search.another_design())
        search.improve(board.standing.design)
        values = board.standing.values
        fruitless = fruitless + 1 if values == before else 0
        if board.over or 0 < options["trials"] <= trial or fruitless >= patience:
            return
        if values and problem.line.in_user_units("cost", values[0]) < options["target"]:
            return


class _Decomposition:
    def __init__(self, problem: Problem, board: Board, settings: Settings) -> None:
        self.problem, self.board, self.settings = problem, board, settings
        self.options, self.rng = settings.options, Random(settings.seed)
        self._cheapest = lru_cache(_REMEMBERED_WINDOWS)(self._solve)

    def another_design(self) -> Design | None:
        options = _CONSTRUCT.defaults | {"attempts": _LATER_CONSTRUCTIONS}
        with self._side_board(self.problem.line, self.board.deadline) as side:
            _CONSTRUCT.solve(self.problem, side, Settings(seed=self.rng.getrandbits(32), options=options))
        return side.standing.design

    def improve(self, design: Design | None) -> None:
        """Each attempt cuts the design that the last one left."""
        for _ in range(int(self.options["attempts"])):
            if design is None:
                return
            self.board.offer(design := self._recombined(design))
            if self.board.over:
                return

    def _recombined(self, design: Design) -> Design:
        combined: Design = ()
        spare = self.problem.max_stations - len(design)
        for stations in self._windows(design):
            operations = _operations(stations)
            fits = operations <= self.options["window-operations"] and not self.board.over
            better = self._cheapest(stations, min(operations, len(stations) + spare)) if fits else stations
            spare -= len(better) - len(stations)
            combined += better
        return combined

    def _windows(self, design: Design) -> Iterator[Design]:
        """Runs of stations of random length. Only a single station can be over the limit on operations."""
        start = 0
        while start < len(design):
            window = design[start : start + self.rng.randint(1, int(self.options["window-stations"]))]
            while len(window) > 1 and _operations(window) > self.options["window-operations"]:
                window = window[:-1]
            yield window
            start += len(window)

    def _solve(self, stations: Design, most_stations: int) -> Design:
        window, operations = Window(self.problem.line, stations, most_stations), _operations(stations)
        whole = operations == self.problem.count
        by_mip = operations >= self.options["mip-from"] and not _MIP.obstacle(window.line)
        seconds = self.board.seconds_left * (1 if whole else _SHARE_OF_TIME_FOR_A_WINDOW)
        with self._side_board(window.line, time.monotonic() + seconds) as side:
            side.offer(window.inward(stations))
            run(_MIP if by_mip else GRAPH, side, self.settings._replace(threads=1, warm_start=False, options={}))
        if not side.over:
            for message in side.notices:
                self.board.notice(message)
        if whole:
            self.board.prove((), side.standing.bounds[0])
        assert side.standing.design is not None
        return window.outward(side.standing.design)

    @contextmanager
    def _side_board(self, line: Line, deadline: float) -> Iterator[Board]:
        """A board that stops when the main one does."""
        side = Board(line, deadline)
        leave = self.board.listen(lambda: side.stop() if self.board.over else None)
        if self.board.over:
            side.stop()
        try:
            yield side
        finally:
            leave()


def _operations(stations: Design) -> int:
    return sum(len(station.operations) for station in stations)
