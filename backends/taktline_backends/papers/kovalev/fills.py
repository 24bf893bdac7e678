"""Kovalev's three heuristics: turn exclusions into precedence at random, then fill one station after another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from random import Random

from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.problem import Problem

Fill = Callable[[list[int], Random], list[int]]
"""Chooses a station's operations from those with no unplaced predecessor."""

_KNAPSACK_STEPS = 200_000
"""After this many steps a station's knapsack is finished greedily, so that huge sizes cannot stall it."""


def subset_sum(problem: Problem, board: Board, settings: Settings) -> None:
    _multi_start(problem, board, settings, _best_fill(problem, problem.sizes))


def knapsack(problem: Problem, board: Board, settings: Settings) -> None:
    costs = [0] * problem.count
    for part, needed in zip(problem.line.parts, problem.needs, strict=False):
        for operation in members(needed):
            costs[operation] += part.activation
    # Size breaks ties, so that operations with no activation cost still fill a station.
    scale = problem.size_per_station + 1
    values = [cost * scale + size for cost, size in zip(costs, problem.sizes, strict=True)]
    _multi_start(problem, board, settings, _best_fill(problem, values))


def random_fill(problem: Problem, board: Board, settings: Settings) -> None:
    _multi_start(problem, board, settings, lambda free, rng: _top_up(problem, [], rng.sample(free, len(free))))


def _multi_start(problem: Problem, board: Board, settings: Settings, fill: Fill) -> None:
    capacity, rng = problem.capacity, Random(settings.seed)
    if max(problem.sizes) > problem.size_per_station or (capacity is not None and max(problem.times) > capacity):
        return
    for _ in range(int(settings.options["attempts"])):
        if board.over:
            return
        if design := _fill_line(problem, board, orient_exclusions(problem, rng), fill, rng):
            board.offer(design)


def orient_exclusions(problem: Problem, rng: Random) -> list[int]:
    """Predecessor sets that imply every exclusion. All new arcs follow one random order, so they close no cycle."""
    order = _random_order(problem, rng)
    rank = {operation: index for index, operation in enumerate(order)}
    ending_at = defaultdict(list)
    for rule in problem.apart:
        ending_at[max(members(rule), key=rank.__getitem__)].append(rule)
    arcs, closure, earlier = list(problem.predecessors), [0] * problem.count, 0
    for operation in order:
        arcs[operation] |= problem.excluded[operation] & earlier
        earlier |= 1 << operation
        if problem.apart:
            closure[operation] = arcs[operation] | union(closure, members(arcs[operation]))
        for rule in ending_at[operation]:
            if not union(closure, members(rule)) & rule:
                other = rng.choice(members(rule ^ 1 << operation))
                arcs[operation] |= 1 << other
                closure[operation] |= 1 << other | closure[other]
    return arcs


def _random_order(problem: Problem, rng: Random) -> list[int]:
    """Each operation takes a random time once its predecessors are done; the order is that of finishing."""
    finish = [0.0] * problem.count
    starts: dict[int, float] = {0: 0.0}
    for operation in problem.order:
        if (needed := problem.predecessors[operation]) not in starts:
            starts[needed] = max([finish[other] for other in members(needed)])
        finish[operation] = starts[needed] + rng.uniform(0.01, 1)
    return sorted(range(problem.count), key=finish.__getitem__)


def _fill_line(problem: Problem, board: Board, arcs: Sequence[int], fill: Fill, rng: Random) -> Design | None:
    stations: list[Station] = []
    left, waiting = problem.everything, rng.sample(range(problem.count), problem.count)
    free: list[int] = []
    while left:
        if len(stations) == problem.max_stations or board.over:
            return None
        free += [operation for operation in waiting if not arcs[operation] & left]
        waiting = [operation for operation in waiting if arcs[operation] & left]
        chosen = fill(free, rng)
        stations.append(Station(tuple(Step((operation,)) for operation in sorted(chosen))))
        left ^= bits(chosen)
        taken = set(chosen)
        free = [operation for operation in free if operation not in taken]
    return tuple(stations)


def _best_fill(problem: Problem, values: Sequence[int]) -> Fill:
    room, sizes = problem.size_per_station, problem.sizes

    def fill(free: list[int], _: Random) -> list[int]:
        if sum([sizes[operation] for operation in free]) <= room:
            return list(free)
        ranked = sorted(free, key=values.__getitem__, reverse=True)
        best: dict[int, tuple[int, int]] = {0: (0, 0)}  # total size -> the most value, and its set
        offered: defaultdict[int, int] = defaultdict(int)
        work = 0
        for operation in ranked:
            size, value = sizes[operation], values[operation]
            offered[size] += size
            if offered[size] > room:
                continue
            if (work := work + len(best)) > _KNAPSACK_STEPS:
                break
            for total, (worth, held) in list(best.items()):
                if total + size <= room and worth + value > best.get(total + size, (-1, 0))[0]:
                    best[total + size] = worth + value, held | 1 << operation
        return _top_up(problem, members(max(best.values(), key=lambda entry: entry[0])[1]), ranked)

    return fill


def _top_up(problem: Problem, chosen: list[int], candidates: list[int]) -> list[int]:
    """The chosen operations, and each candidate in turn that still fits."""
    room, taken = problem.size_per_station - sum([problem.sizes[operation] for operation in chosen]), set(chosen)
    for operation in candidates:
        if problem.sizes[operation] <= room and operation not in taken:
            chosen.append(operation)
            room -= problem.sizes[operation]
    return chosen
