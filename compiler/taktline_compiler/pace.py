"""How much a station can carry, by the problem's gauges."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from taktline_compiler.problem import Problem


class Pace:
    """For one takt and mode, and at most so many machines. Loads are by part type, before handling and speed."""

    def __init__(self, problem: Problem, takt: Fraction | None, mode: int, most_machines: int) -> None:
        self.mode, self.most_machines = mode, most_machines
        self._handling, self._needs = problem.handling, problem.needs
        rate = (takt or 0) * problem.modes[mode].speed
        self._ticks, self._per = rate.as_integer_ratio()
        self._gauges = [
            (list(gauge.weights.items()), *(rate * gauge.scale).as_integer_ratio())
            for gauge in (problem.gauges if rate and "mean" in problem.kinds else ())
        ]
        self.capacity: float = float("inf")
        """No load that fits is larger."""
        if takt is not None:
            stretch = problem.stretch / max(each.speed for each in problem.modes)
            self.capacity = int(rate * stretch * most_machines) - problem.handling

    def fits(self, loads: Sequence[int], held: int) -> bool:
        return max(loads) <= self.capacity and (not self._gauges or self.machines(loads, held) <= self.most_machines)

    def machines(self, loads: Sequence[int], held: int) -> int:
        """The fewest that carry the loads of a station with these operations."""
        if not self._gauges:
            return -(-(max(loads) + self._handling) * self._per // self._ticks) or 1 if self._ticks else 1
        full = [load + self._handling * bool(needed & held) for load, needed in zip(loads, self._needs, strict=True)]
        needed = [
            -(-sum([weight * full[part] for part, weight in weights]) * per // ticks)
            for weights, ticks, per in self._gauges
        ]
        return max(1, *needed)
