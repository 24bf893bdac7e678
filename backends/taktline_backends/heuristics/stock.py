"""The modes that the next station can still take, and what taking each means for the rest of the line."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from taktline_backends.heuristics.units import Units
from taktline_compiler.bits import union
from taktline_compiler.primitives import Mode

_MOST_SLOWNESS = 8.0


class Offer(NamedTuple):
    mode: int
    machines: int
    """How many are left."""
    sole: int
    """The operations still to be placed that no other mode that is left can do."""
    worth: Callable[[int], float]
    """Per unit, the work that the rest of the line is spared."""
    slowness: Callable[[int], float] | None = None
    """Per unit, this mode's time over that of the others."""
    regret: float = 0.0
    """How much the remaining work grows without this mode."""


class Stock:
    def __init__(self, units: Units) -> None:
        problem, self._units = units.problem, units
        self._modes = problem.modes
        self._all_counted = all(mode.most is not None for mode in problem.modes)
        self._slowness: list[list[float]] = []
        """Per mode and unit, the time over that of the quickest mode."""
        self._ranked: list[list[int]] = []
        if len(problem.modes) > 1:
            efforts = [self._efforts(mode) for mode in problem.modes]
            least = [min(column) for column in zip(*efforts, strict=True)]
            self._slowness = [
                [min(_MOST_SLOWNESS, own / best) if own < inf else inf for own, best in zip(row, least, strict=True)]
                for row in efforts
            ]
            modes = range(len(efforts))
            self._ranked = [sorted(modes, key=column.__getitem__) for column in zip(*efforts, strict=True)]
        self.restart()

    def _efforts(self, mode: Mode) -> list[float]:
        problem, speed = self._units.problem, float(mode.speed)
        own = [operation.time or least for operation, least in zip(problem.line.operations, problem.times, strict=True)]
        return [
            inf
            if piece.operations & ~mode.operations
            else (sum([mode.times.get(operation, own[operation]) for operation in piece.order]) + 0.1) / speed
            for piece in self._units.pieces
        ]

    def restart(self) -> None:
        unlimited = self._units.problem.max_machines + 1
        self._left = [unlimited if mode.most is None else mode.most for mode in self._modes]

    def take(self, mode: int, machines: int) -> None:
        self._left[mode] -= machines

    def offers(self, done: int) -> list[Offer]:
        units = self._units
        if len(self._modes) == 1:
            only = Offer(0, self._left[0], units.problem.everything & ~done, units.weights.__getitem__)
            return [only] if only.machines else []
        left, seen, twice = [mode for mode, machines in enumerate(self._left) if machines], 0, done
        for mode in left:
            twice |= seen & self._modes[mode].operations
            seen |= self._modes[mode].operations
        if union([mode.operations for mode in self._modes], left) | done != units.problem.everything:
            return []
        quickest = self._two_quickest(done) if self._all_counted else {}
        return [self._offer(mode, self._modes[mode].operations & ~twice, quickest) for mode in left]

    def _two_quickest(self, done: int) -> dict[int, tuple[int, float, float]]:
        """Per unplaced unit, its quickest mode that is left, with that mode's slowness and the next one's."""
        found = {}
        for unit, piece in enumerate(self._units.pieces):
            if not piece.operations & done:
                modes = (mode for mode in self._ranked[unit] if self._left[mode])
                first = next(modes)
                best, other = (min(_MOST_SLOWNESS, self._slowness[mode][unit]) for mode in (first, next(modes, first)))
                found[unit] = (first, best, other)
        return found

    def _offer(self, mode: int, sole: int, quickest: dict[int, tuple[int, float, float]]) -> Offer:
        """Where all modes are counted, a station is judged by the work left for the others."""
        weights, own, last = self._units.weights, self._slowness[mode], self._left[mode] == 1
        if not quickest:
            return Offer(mode, self._left[mode], sole, weights.__getitem__, own.__getitem__)

        def others(unit: int) -> float:
            first, best, other = quickest[unit]
            return other if last and first == mode else best

        losses = (weights[unit] * (other - best) for unit, (first, best, other) in quickest.items() if first == mode)
        return Offer(
            mode,
            self._left[mode],
            sole,
            lambda unit: weights[unit] * others(unit),
            lambda unit: own[unit] / others(unit),
            sum(losses) if last else 0.0,
        )
