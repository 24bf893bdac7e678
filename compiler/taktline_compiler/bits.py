"""Sets of small numbers as the bits of an int."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def bits(items: Iterable[int]) -> int:
    mask = 0
    for item in items:
        mask |= 1 << item
    return mask


def members(mask: int) -> list[int]:
    """In increasing order."""
    if mask.bit_count() > 24:
        return [index for index, digit in enumerate(bin(mask)[:1:-1]) if digit == "1"]
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return found


def union(masks: Sequence[int], items: Iterable[int]) -> int:
    """The union of `masks[item]` over the items."""
    mask = 0
    for item in items:
        mask |= masks[item]
    return mask


class Weights:
    """Sums non-negative weights over a set with one population count per binary digit, whatever the set's size."""

    def __init__(self, weights: Sequence[int]) -> None:
        digits = range(max(weights, default=0).bit_length())
        self._planes = [(digit, bits(i for i, weight in enumerate(weights) if weight >> digit & 1)) for digit in digits]

    def total(self, mask: int) -> int:
        return sum([(mask & plane).bit_count() << digit for digit, plane in self._planes])
