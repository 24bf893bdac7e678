"""The shortest path of at most `max stations` arcs through the multigraph: problem (9)-(11)."""

from __future__ import annotations

import math
from collections import defaultdict
from heapq import heappop, heappush
from typing import Any

from taktline_backends.board import Board
from taktline_backends.heuristics import warm_start
from taktline_backends.papers.dolgui.arcs import Multigraph
from taktline_backends.protocol import Settings
from taktline_compiler.design import Design
from taktline_compiler.problem import Problem

Path = tuple[int, int, int, int, Any]
"""A bound on any design that starts with it, its cost, its last vertex, its last arc's blocks, the path before that.

Plain tuples, which the garbage collector leaves alone: there are millions.
"""

_PATH_BYTES = 450
"""For a path, its place in a queue and its label; its bit sets come on top."""
_SHARE_OF_MEMORY = 0.6
_ARCS_BETWEEN_CHECKS = 256


def graph(problem: Problem, board: Board, settings: Settings) -> None:
    if settings.warm_start:
        warm_start(problem, board, settings)
    path_bytes = _PATH_BYTES + (problem.count + len(problem.line.tools)) // 7
    _Search(problem, board, _SHARE_OF_MEMORY * settings.memory_bytes / path_bytes).run()


class _Search:
    """Takes the most promising path of each length in turn, so that designs come long before the proof."""

    def __init__(self, problem: Problem, board: Board, most_paths: float) -> None:
        self.problem, self.board, self.room = problem, board, most_paths
        self.graph = Multigraph(problem)
        self.open: defaultdict[int, list[Path]] = defaultdict(list, {0: [(0, 0, 0, 0, None)]})
        """By their number of arcs."""
        self.labels: dict[int, tuple[tuple[int, int], ...]] = {}
        """Per vertex, the cost and length of each path to it that no other dominates."""

    @property
    def best(self) -> float:
        return int(values[0]) if (values := self.board.standing.values) else math.inf

    def run(self) -> None:
        length = -1
        while self.open:
            bound = min([paths[0][0] for paths in self.open.values()])
            self.board.prove((), min([bound, *self.board.standing.values]))
            if self.board.over:
                return
            length = min([other for other in self.open if other > length] or self.open)
            if (path := self._take(length)) and not self._extend(path, length):
                return
        if values := self.board.standing.values:
            self.board.prove((), values[0])
        else:
            self.board.prove_infeasible()

    def _take(self, length: int) -> Path | None:
        paths = self.open[length]
        path = heappop(paths)
        hopeless = path[0] >= self.best
        if hopeless or not paths:
            del self.open[length]
        if hopeless or (length and self._label(path[2], path[1], length) not in self.labels[path[2]]):
            return None
        return path

    def _extend(self, path: Path, length: int) -> bool:
        """False if a limit cut it short."""
        bound, paid, done, _, _ = path
        for count, arc in enumerate(self.graph.arcs(done, self.best - paid)):
            if self.room <= 0:
                self.board.notice("the shortest path stopped at the memory limit")
                return False
            if not count % _ARCS_BETWEEN_CHECKS and self.board.over:
                return False
            if arc is None:
                continue
            head, blocks, cost, rest, arcs_to_come = arc
            cost += paid
            if length + 1 + arcs_to_come <= self.problem.max_stations and self._undominated(head, cost, length + 1):
                longer = (max(bound, cost + rest), cost, head, blocks, path)
                if arcs_to_come:
                    heappush(self.open[length + 1], longer)
                else:
                    self.board.offer(self._design(longer))
        return True

    def _undominated(self, vertex: int, cost: int, length: int) -> bool:
        """Records a path, unless one to the same vertex is neither dearer nor longer."""
        cost, length = label = self._label(vertex, cost, length)
        kept = [label]
        for other in self.labels.get(vertex, ()):
            if other[0] <= cost and other[1] <= length:
                return False
            if other[0] < cost or other[1] < length:
                kept.append(other)
        self.labels[vertex] = tuple(kept)
        self.room -= 1
        return True

    def _label(self, vertex: int, cost: int, length: int) -> tuple[int, int]:
        """Lengths are all alike while they leave a station for each operation to come."""
        return cost, max(length, self.problem.max_stations - self.problem.count + vertex.bit_count())

    def _design(self, path: Path) -> Design:
        stations = []
        while path[4]:
            stations.append(self.graph.station(path[3]))
            path = path[4]
        return tuple(reversed(stations))
