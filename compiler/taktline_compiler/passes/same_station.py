"""The sets of operations that must share a station."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from operator import or_

from taktline_compiler.bits import members, union
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.fit import misfit
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def merge_same_station(problem: Problem) -> Problem:
    """Merge overlapping `same station` sets, with whatever precedence forces between their members."""
    level = {(left, right) for left, right, least, _ in problem.distances if not least and left and right}
    tied = [left | right for left, right in level if (right, left) in level]
    if not problem.together and not tied:
        return problem
    mates = mates_of(replace(problem, together=(*problem.together, *tied)))
    no_earlier = [after | mate for after, mate in zip(problem.after, mates, strict=True)]
    no_later = [before | mate for before, mate in zip(problem.before, mates, strict=True)]
    # The operations on a cycle of "is in no later station than" share one: Kosaraju's strong components.
    groups, unseen = [], problem.everything
    for root in reversed(_finishing_order(no_earlier, problem.everything)):
        group = frontier = unseen & 1 << root
        while frontier:
            unseen &= ~frontier
            frontier = union(no_later, members(frontier)) & unseen
            group |= frontier
        if group.bit_count() > 1:
            groups.append(group)
    return replace(problem, together=tuple(sorted(groups)))


@handles(PLACES, LOADS, GOALS)
def check_fit(problem: Problem) -> Problem:
    """Check that each operation, and each `same station` set, fits a station."""
    for group in problem.together:
        if reason := misfit(problem, group):
            return problem.refuted("{} must share a station, but " + reason, group)
    if undone := problem.everything & ~reduce(or_, (mode.operations for mode in problem.modes if mode.most != 0), 0):
        return problem.refuted("no resource does {}", undone & -undone)
    most = problem.takt and problem.takt * problem.machines_per_station
    rooms = [] if most is None else [(work.weights, work.room(most)) for work in problem.works]
    barred = reduce(or_, (each for family in problem.families if not family.most for each in family.sets), 0)
    for operation in range(problem.count):
        if any(weights[operation] > room for weights, room in rooms):
            return problem.refuted("{} takes longer than a station has", 1 << operation)
        too_large = any(rule.weights[operation] > rule.room for rule in problem.capacities)
        if too_large or barred >> operation & 1 or not problem.tools_per_station:
            return problem.refuted("{} is more than a station may hold", 1 << operation)
    return problem


def mates_of(problem: Problem) -> list[int]:
    """Per operation, itself and the others of its `same station` sets."""
    mates = [1 << operation for operation in range(problem.count)]
    for group in problem.together:
        for operation in members(group):
            mates[operation] |= group
    return mates


def _finishing_order(neighbours: list[int], unseen: int) -> list[int]:
    finished: list[int] = []
    path: list[int] = []
    while unseen or path:
        if ahead := neighbours[path[-1]] & unseen if path else unseen:
            path.append(ahead.bit_length() - 1)
            unseen ^= 1 << path[-1]
        else:
            finished.append(path.pop())
    return finished
