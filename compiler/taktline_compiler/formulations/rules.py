"""Constraint families on where operations are: once each, in order, together and apart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

from taktline_compiler.bits import members
from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Arcs, Choices, Draft, Facts, index_of, numbered_steps
from taktline_compiler.formulations.linear import LinearModel, Name, minus, total
from taktline_compiler.formulations.stations import within

RANK = "rank(operation)"
MOST_STRONG_ENTRIES = 300_000
"""The strong form of precedence is quadratic in the ranges. Above this size the compact form solves faster."""


def each_operation_once(draft: Draft) -> None:
    for operation, choices in enumerate(draft.at):
        variables = [variable for each in choices.values() for variable in each]
        draft.model.row(("once(operation)", operation), total(variables), "=", 1)


def distances(draft: Draft) -> None:
    """Precedence is a distance too: of 0, or of 1 if the two cannot share a station."""
    problem, widest = draft.problem, len(draft.stations)
    gaps = {arc: int(problem.line.simultaneous or problem.conflicts[arc[0]] >> arc[1] & 1) for arc in problem.arcs}
    for left, right, least, _ in problem.distances:
        for pair in product(members(left), members(right)):
            gaps[pair] = min(max(least, gaps.get(pair, -widest)), widest)
        draft.model.check_in()
    strong = affords_strong_form(draft.at, gaps)
    for (first, second), gap in gaps.items():
        if strong:
            name = ("precedes(operation,operation,station)", first, second)
            order_strongly(draft.model, name, draft.at[first], draft.at[second], gap)
        else:
            terms = [(draft.number(second), 1), (draft.number(first), -1)]
            draft.model.row(("precedes(operation,operation)", first, second), terms, ">=", gap)


def affords_strong_form(choices: Sequence[Choices], arcs: Iterable[tuple[int, int]]) -> bool:
    ends = [(min(each, default=0), max(each, default=0)) for each in choices]
    return sum(max(0, ends[first][1] - ends[second][0] + 1) ** 2 for first, second in arcs) <= MOST_STRONG_ENTRIES


def order_strongly(model: LinearModel, name: Name, first: Choices, second: Choices, gap: int) -> None:
    """No index has the second operation at or before it, and the first less than `gap` before it."""
    for index in second:
        if late := [variable for other, each in first.items() if other + gap > index for variable in each]:
            early = [variable for other, each in second.items() if other <= index for variable in each]
            model.row((*name, index), total(early + late), "<=", 1)


def order_compactly(model: LinearModel, name: Name, first: Choices, second: Choices) -> None:
    """The second operation has a higher index than the first."""
    model.row(name, index_of(second) + minus(index_of(first)), ">=", 1)


def rank_operations(draft: Draft) -> list[int]:
    """A rank for each operation that rises along precedence, so that an order tied to it has no cycle."""
    count = draft.problem.count
    ranks = [draft.model.variable((RANK, operation), count, lower=1, integer=False) for operation in range(count)]
    for first, second in draft.problem.arcs:
        terms = [(ranks[second], 1), (ranks[first], -1)]
        draft.model.row(("ranked(operation,operation)", first, second), terms, ">=", 1)

    def encode(design: Design) -> Facts:
        return (((RANK, operation), slot) for slot, _, step in numbered_steps(design) for operation in step.operations)

    draft.encoders.append(encode)
    return ranks


def rank_arcs(draft: Draft, part: int, arcs: Arcs, ranks: list[int]) -> None:
    count = draft.problem.count
    for (source, target), variable in arcs.items():
        if not draft.problem.before[target] >> source & 1:
            terms = [(ranks[source], 1), (ranks[target], -1), (variable, count)]
            draft.model.row(("next_ranked(part,operation,operation)", part, source, target), terms, "<=", count - 1)
            if source < target and (target, source) in arcs:
                terms = total([variable, arcs[target, source]])
                draft.model.row(("one_way(part,operation,operation)", part, source, target), terms, "<=", 1)


def same_station(draft: Draft) -> None:
    pairs = {pair for group in draft.problem.together for pair in pairwise(members(group))}
    for one, other in sorted(pairs):
        for station in sorted(draft.at[one].keys() | draft.at[other].keys()):
            terms = draft.holds(station, [one]) + minus(draft.holds(station, [other]))
            draft.model.row(("together(operation,operation,station)", one, other, station), terms, "=", 0)


def exclusions(draft: Draft) -> None:
    """One row for each stated pair or set, as the papers have it."""
    keep_apart(draft, "operations", draft.at, pairs_of(draft.problem.excluded), draft.problem.apart)


def exclusion_cliques(draft: Draft) -> None:
    """The stated pairs, grown into larger sets of operations of which no two can share a station."""
    problem = draft.problem
    keep_apart(draft, "operations", draft.at, cliques_of(problem.excluded, problem.conflicts), problem.apart)


def keep_apart(
    draft: Draft, items: str, at: Sequence[Choices], cliques: Iterator[list[int]], sets: Sequence[int]
) -> None:
    """A station holds at most one item of each clique, and not all items of any set."""
    for number, clique in enumerate(cliques, 1):
        _at_most(draft, (f"{items}_excluded(number,station)", number), [at[item] for item in clique], 1)
    for number, rule in enumerate(sets, 1):
        choices = [at[item] for item in members(rule)]
        _at_most(draft, (f"{items}_not_all(number,station)", number), choices, len(choices) - 1)


def pairs_of(excluded: Sequence[int]) -> Iterator[list[int]]:
    return ([other, item] for item, others in enumerate(excluded) for other in members(others & (1 << item) - 1))


def cliques_of(excluded: Sequence[int], conflicts: Sequence[int]) -> Iterator[list[int]]:
    """Cliques of `conflicts` that cover every pair in `excluded`, found greedily."""
    uncovered = list(excluded)
    for item in range(len(excluded)):
        while uncovered[item]:
            clique, joinable, wanted = 1 << item, conflicts[item] | excluded[item], uncovered[item]
            while joinable:
                joining = (joinable & uncovered[item] or joinable & wanted or joinable).bit_length() - 1
                clique |= 1 << joining
                joinable &= conflicts[joining] & ~clique
                wanted |= uncovered[joining]
            for member in members(clique):
                uncovered[member] &= ~clique
            yield members(clique)


def _at_most(draft: Draft, name: Name, items: list[Choices], most: int) -> None:
    draft.model.check_in()
    present: dict[int, list[list[int]]] = {}
    for choices in items:
        for station, variables in choices.items():
            present.setdefault(station, []).append(variables)
    for station, sums in present.items():
        if len(sums) > most:
            within(draft, (*name, station), station, [term for each in sums for term in total(each)], most)
