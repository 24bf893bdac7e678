"""Dolgui's Algorithm 2: cut a heuristic design into windows of stations, and solve each window exactly."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from random import Random

from taktline_backends.board import Board
from taktline_backends.heuristics.construction import Constructor
from taktline_backends.heuristics.style import draw_style
from taktline_backends.papers.dolgui.windows import Window
from taktline_backends.protocol import Method, Settings
from taktline_backends.runner import run
from taktline_backends.search import solve_by_states
from taktline_compiler.design import Design
from taktline_compiler.problem import Problem

_EXACT = Method("graph", "", exact=True, solve=solve_by_states)
_REMEMBERED_WINDOWS = 4096
_FILLINGS_PER_STATION = 2


def decompose(problem: Problem, board: Board, settings: Settings) -> None:
    line, options, rng = problem.line, settings.options, Random(settings.seed)
    constructor = Constructor(problem, rng, lambda: board.over)

    @lru_cache(_REMEMBERED_WINDOWS)
    def cheapest(stations: Design, most_stations: int) -> Design:
        window = Window(line, stations, most_stations)
        inner = Board(window.line, board.deadline)
        inner.offer(window.inward(stations))
        leave = board.listen(lambda: inner.stop() if board.over else None)
        try:
            run(_EXACT, inner, settings._replace(threads=1, warm_start=False, options={}))
        finally:
            leave()
        for message in inner.notices:
            board.notice(message)
        assert inner.standing.design is not None
        return window.outward(inner.standing.design)

    def recombined(design: Design) -> Design:
        combined: Design = ()
        spare = problem.max_stations - len(design)
        for stations in _windows(design, int(options["window-stations"]), int(options["window-operations"]), rng):
            count = sum(len(station.operations) for station in stations)
            fits = count <= options["window-operations"] and not board.over
            better = cheapest(stations, min(count, len(stations) + spare)) if fits else stations
            spare -= len(better) - len(stations)
            combined += better
        return combined

    fruitless = 0
    for trial in range(int(options["trials"])):
        before = board.standing.values
        if board.over or fruitless >= options["patience"]:
            return
        if before and line.in_user_units("cost", before[0]) < options["target"]:
            return
        style = draw_style(problem, rng, trial, struggling=not before)
        design = constructor.construct(style, problem.takt, _FILLINGS_PER_STATION)
        if design is not None:
            board.offer(design)
            for _ in range(int(options["attempts"])):
                design = recombined(design)
                board.offer(design)
        fruitless = fruitless + 1 if before and board.standing.values == before else 0


def _windows(design: Design, most_stations: int, most_operations: int, rng: Random) -> Iterator[Design]:
    """Runs of stations of random length. Only a single station can be over the limit on operations."""
    start = 0
    while start < len(design):
        window = design[start : start + rng.randint(1, most_stations)]
        while len(window) > 1 and sum(len(station.operations) for station in window) > most_operations:
            window = window[:-1]
        yield window
        start += len(window)
