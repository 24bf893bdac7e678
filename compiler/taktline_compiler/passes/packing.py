"""Lower bounds for packing weights into bins."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate


def least_bins(weights: Iterable[int], room: int) -> int:
    """By the total, by thirds, by how many fit at all, and by Martello and Toth's L2. The room is positive."""
    ranked = sorted(weights)
    sums, count = [0, *accumulate(ranked)], len(ranked)
    if sums[-1] <= room:
        return min(1, count)
    third, above_third = bisect_left(ranked, -(-room // 3)), bisect_right(ranked, room // 3)
    two_thirds, above_two_thirds = bisect_left(ranked, -(-2 * room // 3)), bisect_right(ranked, 2 * room // 3)
    sixths = 2 * (count - third) + (count - above_third) + (count - two_thirds) + 2 * (count - above_two_thirds)
    bins = max(-(-sums[-1] // room), -(-sixths // 6), -(-count // max(1, bisect_right(sums, room) - 1)))
    large = bisect_right(ranked, room // 2)
    for least in set(ranked[:large]) if large < count else ():
        # Nothing of this weight or more joins the heaviest, so the small ones can only fill up the other large ones.
        alone = bisect_right(ranked, room - least)
        bins = max(bins, count - alone + -(-(sums[alone] - sums[bisect_left(ranked, least)]) // room))
    return max(bins, count - large)


def least_room(weights: Sequence[int], bins: int) -> int:
    """Of the k x bins + 1 heaviest, some bin holds k + 1."""
    sums = [0, *accumulate(sorted(weights, reverse=True))]
    return max((sums[end] - sums[end - 1 - k] for k, end in enumerate(range(1, len(sums), bins))), default=0)


def least_shed(weights: Iterable[int], room: int) -> int:
    """How many must go for the rest to fit."""
    return sum(total > room for total in accumulate(sorted(weights)))
