"""The earliest and latest station of each operation (Essafi et al., 4.2; Dolgui et al., Algorithm 1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from taktline_compiler.bits import Weights, members
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.measures import Measure, chain_weights, station_measures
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
    behind: Sequence[int],
    measures: list[Measure],
) -> list[int]:
    """Raise each operation's least station number, counted from the end of the line that `behind` points to."""
    for weights, room, along_chains in measures:
        if along_chains:
            needed = [-(-chain // room) for chain in chain_weights(weights, arcs)]
        elif problem.line.simultaneous:
            summed = Weights(weights)
            needed = [-(-summed.total(others) // room) + 1 for others in behind]
        else:
            summed = Weights(weights)
            needed = [-(-(summed.total(others) + own) // room) for others, own in zip(behind, weights, strict=True)]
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


def _heads_of_blocks(problem: Problem, heads: list[int]) -> list[int]:
    """An operation waits for the first of its blocks, and a block for the last of its operations."""
    first: dict[int, int] = {}
    for tool in problem.tools.values():
        head = max(heads[operation] for operation in tool.times)
        for operation in tool.times:
            first[operation] = min(head, first.get(operation, head))
    return [first.get(operation, head) for operation, head in enumerate(heads)]
