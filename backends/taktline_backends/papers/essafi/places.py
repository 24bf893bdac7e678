"""Places: the slots of all stations, numbered through the line from 1 (Essafi et al., section 4.2)."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from taktline_compiler.problem import Problem


class PlaceRanges(NamedTuple):
    of_station: tuple[range, ...]
    """Station `k` is at index `k - 1`. It has as many places as it can hold operations."""
    of_operation: tuple[range, ...]


def place_ranges(problem: Problem) -> PlaceRanges:
    windows = list(zip(problem.earliest, problem.latest, strict=True))
    change = [0] * (problem.max_stations + 1)
    for first, last in windows:
        if first <= last:
            change[first - 1] += 1
            change[last] -= 1
    widths = [min(candidates, problem.operations_per_station) for candidates in accumulate(change[:-1])]
    starts = list(accumulate(widths, initial=1))
    return PlaceRanges(
        tuple(range(starts[index], starts[index + 1]) for index in range(problem.max_stations)),
        tuple(range(starts[first - 1], starts[last]) if first <= last else range(0) for first, last in windows),
    )
