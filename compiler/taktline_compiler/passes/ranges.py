"""The earliest and latest station of each operation (Essafi et al., 4.2; Dolgui et al., Algorithm 1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from taktline_compiler.bits import Weights, members
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.measures import Measure, station_measures
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def narrow_ranges(problem: Problem) -> Problem:
    """Narrow each operation's stations by what must come before it, after it and with it."""
    measures, end = station_measures(problem), problem.max_stations + 1
    gaps = [(members(left), members(right), least) for left, right, least, _ in problem.distances]
    gaps += [(members(group), members(group), 0) for group in problem.together]
    earliest = _heads(problem, list(problem.earliest), problem.arcs, gaps, problem.before, measures)
    backwards = [(second, first) for first, second in reversed(problem.arcs)]
    gaps = [(right, left, least) for left, right, least in gaps]
    tails = _heads(problem, [max(1, end - last) for last in problem.latest], backwards, gaps, problem.after, measures)
    latest = [end - tail for tail in tails]
    for operation, holes in problem.holes.items():
        while holes >> earliest[operation] & 1:
            earliest[operation] += 1
        while latest[operation] > 0 and holes >> latest[operation] & 1:
            latest[operation] -= 1
    for operation, (first, last) in enumerate(zip(earliest, latest, strict=True)):
        if first > last:
            return problem.refuted("no station is left for {}", 1 << operation)
    return replace(problem, earliest=tuple(earliest), latest=tuple(latest))


def _heads(
    problem: Problem,
    heads: list[int],
    arcs: Sequence[tuple[int, int]],
    gaps: Sequence[tuple[list[int], list[int], int]],
    behind: tuple[int, ...],
    measures: list[Measure],
) -> list[int]:
    """Raise each operation's least station number, counted from the end of the line that `behind` points to."""
    for weights, room, along_chains in measures:
        if along_chains:
            needed = _packed_chains(heads, weights, room, arcs)
        elif problem.line.simultaneous:
            needed = [-(-others // room) + 1 for others in _totals(tuple(weights), behind)]
        else:
            pairs = zip(_totals(tuple(weights), behind), weights, strict=True)
            needed = [-(-(others + own) // room) for others, own in pairs]
        heads = list(map(max, heads, needed))
    steps = [(first, second, problem.conflicts[first] >> second & 1) for first, second in arcs]
    while True:
        for first, second, step in steps:
            if heads[first] + step > heads[second]:
                heads[second] = heads[first] + step
        settled = list(heads)
        for sources, targets, least in gaps:
            head = max((heads[operation] + least for operation in sources), default=0)
            for operation in targets:
                heads[operation] = max(heads[operation], head)
        if problem.line.tooling == "blocks":
            heads = _heads_of_blocks(problem, heads)
        if heads == settled or max(heads) > problem.max_stations:
            return heads


@lru_cache(32)
def _totals(weights: tuple[int, ...], sets: tuple[int, ...]) -> list[int]:
    """Most of this pass's time, and the same in each of its runs."""
    return list(map(Weights(weights).total, sets))


def _packed_chains(heads: list[int], weights: Sequence[int], room: int, arcs: Sequence[tuple[int, int]]) -> list[int]:
    """No step is split between stations, so each chain is packed as tightly as its order allows."""
    ends = list(zip(heads, weights, strict=True))
    for first, second in arcs:
        station, used = ends[first]
        own = weights[second]
        ends[second] = max(ends[second], (station, used + own) if used + own <= room else (station + 1, own))
    return [station for station, _ in ends]


def _heads_of_blocks(problem: Problem, heads: list[int]) -> list[int]:
    """An operation waits for the first of its blocks, and a block for the last of its operations."""
    first: dict[int, int] = {}
    for tool in problem.tools.values():
        head = max(heads[operation] for operation in tool.times)
        for operation in tool.times:
            first[operation] = min(head, first.get(operation, head))
    return [first.get(operation, head) for operation, head in enumerate(heads)]
