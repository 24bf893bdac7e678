"""What the distances between operations ask of the next station, given the stations before it."""

from __future__ import annotations

from typing import NamedTuple

from taktline_backends.heuristics.units import Units
from taktline_compiler.bits import bits, members, union

_ROUNDS = 3
"""How long a chain of distances is followed. Each distance by itself is always kept."""


class Demands(NamedTuple):
    """Sets of operations."""

    barred: int = 0
    early: int = 0
    """These would oblige others to follow sooner than they are likely to."""
    due: int = 0
    pressing: int = 0
    """These are due soon."""


class _Link(NamedTuple):
    left: int
    right: int
    least: int
    behind: int
    ahead: int
    """The left side with its predecessors, and the right side with its successors."""
    first: int
    last: int
    """The left side ends no earlier, and the right side starts no later."""


class Spacing:
    def __init__(self, units: Units) -> None:
        problem, self._units, self._links = units.problem, units, list[_Link]()
        for left, right, least, _ in problem.distances:
            left, right = units.with_mates(left), units.with_mates(right)
            lefts, rights = members(left), members(right)
            behind, ahead = left | union(problem.before, lefts), right | union(problem.after, rights)
            first = max((units.pieces[units.unit_of[operation]].earliest for operation in lefts), default=1)
            last = min((int(units.due[units.unit_of[operation]]) for operation in rights), default=0)
            if left and right:
                self._links.append(_Link(left, right, least, behind, ahead, first, last))
        self._chained = [
            (source, target, shared)
            for source, earlier in enumerate(self._links)
            for target, later in enumerate(self._links)
            if (shared := earlier.ahead & later.left) and source != target
        ]
        self._leaders = bits(piece.order[0] for piece in units.pieces)
        self._holes: dict[int, int] = {}
        for operation, holes in problem.holes.items():
            for number in members(holes):
                self._holes[number] = self._holes.get(number, 0) | 1 << operation
        self.restart()

    def restart(self) -> None:
        self._heads = [link.first for link in self._links]
        self._tails = [link.last for link in self._links]

    def close(self, number: int, held: int) -> None:
        for index, link in enumerate(self._links):
            if link.left & held:
                self._heads[index] = max(self._heads[index], number)
            if link.right & held:
                self._tails[index] = min(self._tails[index], number)

    def demands(self, number: int, done: int, caution: float) -> Demands:
        """`caution` is how many stations a station's worth of work is taken to need."""
        if not self._links:
            return Demands(self._holes.get(number, 0))
        links, tails = self._links, list(self._tails)
        waits = [caution * self._units.share_of(link.behind & ~done) for link in links]
        live = [(source, target) for source, target, shared in self._chained if shared & ~done]

        def too_soon(waits: list[float]) -> int:
            heads = [
                max(head, number + int(wait)) if link.left & ~done else head
                for link, head, wait in zip(links, self._heads, waits, strict=True)
            ]
            for source, target in live * _ROUNDS:
                heads[target] = max(heads[target], heads[source] + links[source].least)
            late = (index for index, link in enumerate(links) if heads[index] + link.least > number)
            return union([link.right for link in links], late)

        for source, target in live * _ROUNDS:
            tails[source] = min(tails[source], tails[target] - links[target].least)
        due = pressing = 0
        for link, tail, wait in zip(links, tails, waits, strict=True):
            due |= link.behind if tail - link.least <= number else 0
            pressing |= link.behind if tail - link.least <= number + 1 + 2 * wait else 0
        barred = too_soon([0] * len(links)) | self._holes.get(number, 0)
        return Demands(barred, too_soon(waits) & ~pressing, due & ~done, pressing & ~done)

    def allows(self, number: int, done: int, held: int) -> bool:
        """Whether the station may close: no distance is out of reach, and each station within one can be filled."""
        unplaced = ~(done | held)
        for link, head in zip(self._links, self._heads, strict=True):
            if link.left & unplaced:
                head = max(head, number + 1)
            elif link.left & held:
                head = number
            if link.right & held and head + link.least > number:
                return False
            fillers = self._leaders & unplaced & ~link.ahead
            if link.right & unplaced and fillers.bit_count() < head + link.least - 1 - number:
                return False
        return True
