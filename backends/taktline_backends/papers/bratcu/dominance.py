"""Bratcu's dominance rule: a node is of no use if another has done all its operations for no more cost."""

from __future__ import annotations

from collections.abc import Iterable


class DominanceIndex:
    """Holds the nodes by column, a bit for each, so that one query tests them all at once."""

    def __init__(self, operations: int, most_cost: int) -> None:
        self._having = [0] * operations
        self._cost_digits = [0] * most_cost.bit_length()
        self._count = 0

    def add(self, done: Iterable[int], cost: int) -> None:
        node = 1 << self._count
        self._count += 1
        for operation in done:
            self._having[operation] |= node
        for digit in range(cost.bit_length()):
            if cost >> digit & 1:
                self._cost_digits[digit] |= node

    def dominates(self, done: Iterable[int], cost: int) -> bool:
        tied = (1 << self._count) - 1
        for operation in done:
            tied &= self._having[operation]
            if not tied:
                return False
        for digit in reversed(range(len(self._cost_digits))):
            if cost >> digit & 1:
                if tied & ~self._cost_digits[digit]:
                    return True
            else:
                tied &= ~self._cost_digits[digit]
        return bool(tied)
