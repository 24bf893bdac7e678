"""The least setup time that each operation brings with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import and_

from taktline_compiler.bits import members, union
from taktline_compiler.line import Operation, Setups
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.problem import Problem

MOST_PAIRS = 100_000
"""Looking at more pairs than this takes longer than the bound is worth."""
_NEVER = 1 << 200


@handles(PLACES, LOADS, GOALS)
def bound_setups(problem: Problem) -> Problem:
    """Find the shortest setup into each operation, and the cheapest way to link them all.

    Two operations are never neighbours if they conflict, or if one that every part type needs must come between.
    In a crew, a colleague may do that one.
    """
    if not problem.has_setups or problem.setup_into or problem.count**2 > MOST_PAIRS:
        return problem
    line, everything = problem.line, problem.everything
    always = reduce(and_, problem.needs) if problem.workers_per_station == 1 else 0
    into, setup_into, return_into = _columns(line.setups, line.operations), [], []
    for target, returns in enumerate(_columns(line.return_setups, line.operations)):
        remote = union(problem.before, members(problem.predecessors[target] & always))
        column = into[target] = list(into[target])
        for source in members(problem.conflicts[target] | problem.after[target] | remote | 1 << target):
            column[source] = _NEVER
        setup_into.append(min(column) % _NEVER)
        lasts = everything & ~problem.conflicts[target] & ~problem.before[target]
        return_into.append(min(map(returns.__getitem__, members(lasts))) if line.return_setups else 0)
    trees: tuple[tuple[int, ...], ...] = ()
    if len(problem.needs) * problem.count**2 <= MOST_PAIRS:
        links = [
            [a if a < b else b for a, b in zip(*pair, strict=True)]
            for pair in zip(into, zip(*into, strict=True), strict=True)
        ]
        trees = tuple(_spanning_tree(links, members(needed)) for needed in problem.needs)
    return replace(problem, setup_into=tuple(setup_into), return_into=tuple(return_into), setup_trees=trees)


def _columns(setups: Setups, operations: Sequence[Operation]) -> list[list[int]]:
    """By target, then source. Targets that no pair names and the rules cannot tell apart share a list."""
    values = [[operation.attributes.get(rule.key) for operation in operations] for rule in setups.rules]
    by_class: dict[tuple[str | None, ...], list[int]] = {}
    columns = []
    for target in range(len(operations)):
        own = tuple([each[target] for each in values])
        if own not in by_class:
            column = [0] * len(operations)
            for rule, others, value in zip(setups.rules, values, own, strict=True):
                if value is not None:
                    pairs = zip(column, others, strict=True)
                    column = [time if other is None or other == value else time + rule.time for time, other in pairs]
            by_class[own] = column
        columns.append(list(by_class[own]) if setups.rows else by_class[own])
    for source, row in setups.stated.items():
        for target, time in row.items():
            columns[target][source] = time
    return columns


def _spanning_tree(links: list[list[int]], operations: list[int]) -> tuple[int, ...]:
    """Prim's algorithm. Per operation, the link by which it joined; one that starts a tree gets the longest."""
    joined, nearest = [0] * len(links), [_NEVER] * len(operations)
    while operations:
        rank = nearest.index(min(nearest))
        operation = operations.pop(rank)
        joined[operation], row = nearest.pop(rank), links[operation]
        nearest = [
            known if known < row[other] else row[other] for known, other in zip(nearest, operations, strict=True)
        ]
    longest = max(link % _NEVER for link in joined)
    return tuple(min(link, longest) for link in joined)
