"""Which stations of an earlier design live on in a new one."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

Pair = tuple[int, int]


class _Chain(NamedTuple):
    """A matching, by its last pair. Its worth is the operations that stay, and then the stations' numbers that do."""

    worth: tuple[int, int]
    last: Pair
    rest: _Chain | None


def matched_stations(places: Iterable[Pair]) -> list[Pair]:
    """From each operation's old and new station, the order-keeping pairs of stations that let the most stay."""
    # The best chains so far: each ends at a later new station than the one before it, and is worth more.
    best = [_Chain((0, 0), (-1, -1), None)]
    # An old station's pairs come with the latest new station first, so that none builds on another.
    for pair, staying in sorted(Counter(places).items(), key=lambda item: (item[0][0], -item[0][1])):
        place = bisect_left(best, pair[1], key=lambda chain: chain.last[1])
        rest = best[place - 1]
        worth = rest.worth[0] + staying, rest.worth[1] + (pair[0] == pair[1])
        beaten = bisect_right(best, worth, place, key=lambda chain: chain.worth)
        if beaten == len(best) or best[beaten].last[1] > pair[1]:
            best[place:beaten] = [_Chain(worth, pair, rest)]
    pairs, chain = [], best[-1]
    while chain.rest:
        pairs.append(chain.last)
        chain = chain.rest
    return pairs[::-1]


def reassignments(places: Iterable[Pair]) -> int:
    """How many of the operations do not stay."""
    counts = Counter(places)
    return counts.total() - sum(counts[pair] for pair in matched_stations(counts.elements()))
