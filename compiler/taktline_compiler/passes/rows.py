"""The time that a set of operations takes when it is split into rows: a row is one worker's steps at one station.

Valid where times add up, that is, for plain operations in sequential stations. A row's steps, setups and handling
never take longer than its station's load.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import add

from taktline_compiler.primitives import Gauge
from taktline_compiler.problem import Problem, Work


class Workload:
    """In the units of one gauge's `Work`."""

    def __init__(self, problem: Problem, gauge: Gauge, work: Work, operations: Sequence[int]) -> None:
        self.rate = work.rate
        self.weights = list(map(work.weights.__getitem__, operations))
        self.work = sum(self.weights)
        self.handling = problem.handling and problem.handling * min(map(work.shares.__getitem__, operations))
        self._setups: list[int] = []
        if problem.setup_into:
            grain = int(work.rate / gauge.scale / max(mode.speed for mode in problem.modes))
            self._setups = [0] * len(operations)
            for part, weight in gauge.weights.items():
                setups = [weight * grain * time for time in _least_setups(problem, part, operations)]
                self._setups = list(map(add, self._setups, setups))

    @property
    def has_setups(self) -> bool:
        return bool(self._setups)

    def over(self, rows: int) -> int:
        """The least total of exactly so many rows, each of which holds one of the operations."""
        return self.work + rows * self.handling + (self._setups[rows - 1] if self._setups else 0)


def _least_setups(problem: Problem, part: int, operations: Sequence[int]) -> list[int]:
    """One part type's setups in 1, 2, ... rows.

    Each operation has a setup into it, but a row's first has the return setup. Besides, k rows link all their
    operations into k trees, which cost at least the spanning tree without its k longest links: so each class of
    setup is entered in each row that has it, unless the row starts with it.
    """
    needed = [operation for operation in operations if problem.needs[part] >> operation & 1]
    if not needed:
        return [0] * len(operations)
    into, back = problem.setup_into, problem.return_into
    any_return = min(back)
    changes = [back[operation] - into[operation] for operation in needed]
    if len(operations) < problem.count:
        changes = [min(change, any_return) for change in changes]
    setups = list(accumulate(sorted(changes), initial=sum(map(into.__getitem__, needed))))[1:]
    if problem.setup_trees:
        links = sorted(map(problem.setup_trees[part].__getitem__, needed), reverse=True)
        linked = list(accumulate([any_return - link for link in links], initial=sum(links)))[1:]
        setups = list(map(max, setups, linked))
    if len(needed) < len(operations):
        # The part type may skip some of the rows.
        setups = [*accumulate(setups, min), *repeat(min(setups), len(operations) - len(needed))]
    return setups
