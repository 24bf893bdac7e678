"""Which operations cannot share a station, and which stated exclusions say nothing new."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from operator import or_

from taktline_compiler.bits import members, union
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.fit import choices_of, overfull, time_rooms
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def imply_exclusions(problem: Problem) -> Problem:
    """Find the pairs that positions, modes, capacities, load or precedence keep out of one station."""
    conflicts = [known | own for known, own in zip(problem.conflicts, _own_conflicts(problem), strict=True)]
    for group in problem.together:
        operations = members(group)
        outsiders = union(conflicts, operations)
        for operation in operations:
            conflicts[operation] |= outsiders
        for outsider in members(outsiders):
            conflicts[outsider] |= group
    if not problem.line.simultaneous and any(conflicts):
        _spread_along_precedence(problem, conflicts)
    return replace(problem, conflicts=tuple(mask & ~(1 << index) for index, mask in enumerate(conflicts)))


@handles(PLACES, LOADS, GOALS)
def drop_redundant_exclusions(problem: Problem) -> Problem:
    """Drop the exclusions that other rules already enforce."""
    if not problem.apart and not any(problem.excluded):
        return problem
    excluded = tuple(stated & ~own for stated, own in zip(problem.excluded, _own_conflicts(problem), strict=True))
    apart: list[int] = []
    by_highest: defaultdict[int, list[int]] = defaultdict(list)
    for rule in sorted(set(problem.apart), key=lambda rule: (rule.bit_count(), rule)):
        operations = members(rule)
        holds_pair = union(problem.excluded, operations) & rule
        holds_smaller = any(small & rule == small for highest in operations for small in by_highest[highest])
        if not (holds_pair or holds_smaller or overfull(problem, rule)):
            apart.append(rule)
            by_highest[operations[-1]].append(rule)
    return replace(problem, excluded=excluded, apart=tuple(apart))


def _own_conflicts(problem: Problem) -> list[int]:
    """The conflicts that rest on no exclusion, so that one which they cover can go."""
    if problem.most_operations == 1:
        return [problem.everything ^ 1 << operation for operation in range(problem.count)]
    conflicts = [0] * problem.count
    if problem.line.simultaneous:
        conflicts = [before | after for before, after in zip(problem.before, problem.after, strict=True)]
    for choices in choices_of(problem):
        companions = [0] * problem.count
        for operations in choices:
            for operation in members(operations):
                companions[operation] |= operations
        conflicts = [known | problem.everything & ~able for known, able in zip(conflicts, companions, strict=True)]
    for left, right, least, _ in problem.distances:
        for side, others in ((left, right), (right, left)) if least > 0 else ():
            for operation in members(side):
                conflicts[operation] |= others
    for weights, room in (*(rule[:2] for rule in problem.capacities), *time_rooms(problem)):
        _add_heavy_pairs(conflicts, weights, room)
    return conflicts


def _add_heavy_pairs(conflicts: list[int], weights: Sequence[int], room: int) -> None:
    if 2 * max(weights, default=0) <= room:
        return
    ranked = sorted(range(len(weights)), key=weights.__getitem__)
    levels = [weights[operation] for operation in ranked]
    heaviest = list(accumulate((1 << operation for operation in reversed(ranked)), or_, initial=0))
    for operation in ranked:
        conflicts[operation] |= heaviest[len(ranked) - bisect_right(levels, room - weights[operation])] & ~(
            1 << operation
        )


def _spread_along_precedence(problem: Problem, conflicts: list[int]) -> None:
    """If A is in an earlier station than B, whatever precedes A is in an earlier one than whatever follows B."""
    for first, second in problem.arcs:
        strictly = conflicts[second] >> first & 1
        conflicts[second] |= problem.before[first] if strictly else conflicts[first] & problem.before[first]
    for first, second in reversed(problem.arcs):
        strictly = conflicts[first] >> second & 1
        conflicts[first] |= problem.after[second] if strictly else conflicts[second] & problem.after[second]
