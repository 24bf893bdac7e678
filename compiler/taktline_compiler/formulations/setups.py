"""Constraint families for setups: each part type takes one path through its operations in a station."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from taktline_compiler.bits import members
from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.operations import PART_LOAD
from taktline_compiler.formulations.rules import rank_operations
from taktline_compiler.formulations.stations import within

NEXT = "next(part,operation,operation)"
RETURN = "return(part,operation,operation)"
FIRST = "first(part,operation,station)"
SETUP = "setup(part,operation,station)"
"""The time of the setup, or of the return setup, into an operation, in the station that holds it."""

Arcs = dict[tuple[int, int], int]


def sequence_with_setups(draft: Draft) -> None:
    """The paths of all part types follow the same ranks, and so one order of the station's steps."""
    if not (draft.problem.has_setups and draft.scale.timed):
        return
    ranks = rank_operations(draft)
    loads = {load.name: load.terms for load in draft.loads}
    for part, needed in draft.parts.items():
        forward = _arcs(draft, NEXT, part, _neighbours(draft, needed))
        back = _arcs(draft, RETURN, part, _ends(draft, needed)) if draft.line.return_setups else {}
        _one_path_in_each_station(draft, part, forward, back)
        _arcs_stay_in_a_station(draft, "next", part, forward)
        _arcs_stay_in_a_station(draft, "return", part, back)
        _arcs_raise_rank(draft, part, forward, ranks)
        for station, variable in _setup_times(draft, part, forward, back):
            loads[PART_LOAD, part, station].append((variable, 1))
    draft.encoders.append(lambda design: _encode(draft, design))


def _companions(draft: Draft, operation: int, among: int) -> list[int]:
    draft.model.check_in()
    problem = draft.problem
    first, last = problem.earliest[operation], problem.latest[operation]
    others = members(among & ~problem.conflicts[operation])
    return [other for other in others if problem.earliest[other] <= last and first <= problem.latest[other]]


def _neighbours(draft: Draft, needed: int) -> Iterator[tuple[int, int]]:
    before, after = draft.problem.before, draft.problem.after
    for source in members(needed):
        for target in _companions(draft, source, needed & ~before[source] & ~(1 << source)):
            if not after[source] & before[target] & needed:
                yield source, target


def _ends(draft: Draft, needed: int) -> Iterator[tuple[int, int]]:
    for last in members(needed):
        yield from ((last, first) for first in _companions(draft, last, needed & ~draft.problem.after[last]))


def _arcs(draft: Draft, signature: str, part: int, pairs: Iterator[tuple[int, int]]) -> Arcs:
    return {pair: draft.model.variable((signature, part, *pair)) for pair in pairs}


def _by_end(arcs: Arcs, end: int) -> dict[int, Terms]:
    grouped: dict[int, Terms] = defaultdict(list)
    for pair, variable in arcs.items():
        grouped[pair[end]].append((variable, 1))
    return grouped


def _one_path_in_each_station(draft: Draft, part: int, forward: Arcs, back: Arcs) -> None:
    model = draft.model
    leaving, entering, closing, reopening = (_by_end(arcs, end) for arcs in (forward, back) for end in (0, 1))
    starts: dict[int, list[int]] = defaultdict(list)
    for operation in members(draft.parts[part]):
        firsts = {station: model.variable((FIRST, part, operation, station)) for station in draft.at[operation]}
        for station, variable in firsts.items():
            starts[station].append(variable)
            terms = [*draft.holds(station, [operation]), (variable, -1)]
            model.row(("first_is_held(part,operation,station)", part, operation, station), terms, ">=", 0)
        model.row(
            ("reached_once(part,operation)", part, operation), entering[operation] + total(firsts.values()), "=", 1
        )
        left = leaving[operation] + closing[operation]
        model.row(("left_once(part,operation)", part, operation), left, "=" if back else "<=", 1)
        if back:
            terms = reopening[operation] + total(firsts.values(), -1)
            model.row(("returns_to_first(part,operation)", part, operation), terms, "=", 0)
    for station, variables in starts.items():
        within(draft, ("one_first(part,station)", part, station), station, total(variables), 1)


def _arcs_stay_in_a_station(draft: Draft, kind: str, part: int, arcs: Arcs) -> None:
    problem = draft.problem
    for pair in sorted({(min(pair), max(pair)) for pair in arcs if pair[0] != pair[1]}):
        either = [arcs[each] for each in (pair, (pair[1], pair[0])) if each in arcs]
        for one, other in (pair, (pair[1], pair[0])):
            reach = min(problem.latest[one], problem.max_stations) - problem.earliest[other]
            if reach > 0 and not problem.before[other] >> one & 1:
                terms = [(draft.number(one), 1), (draft.number(other), -1), *total(either, reach)]
                draft.model.row((f"{kind}_stays(part,operation,operation)", part, one, other), terms, "<=", reach)


def _arcs_raise_rank(draft: Draft, part: int, forward: Arcs, ranks: list[int]) -> None:
    count = draft.problem.count
    for (source, target), variable in forward.items():
        if not draft.problem.before[target] >> source & 1:
            terms = [(ranks[source], 1), (ranks[target], -1), (variable, count)]
            draft.model.row(("next_ranked(part,operation,operation)", part, source, target), terms, "<=", count - 1)
            if source < target and (target, source) in forward:
                terms = total([variable, forward[target, source]])
                draft.model.row(("one_way(part,operation,operation)", part, source, target), terms, "<=", 1)


def _setup_times(draft: Draft, part: int, forward: Arcs, back: Arcs) -> Iterator[tuple[int, int]]:
    model, entering = draft.model, defaultdict[int, Terms](list)
    for arcs, between in ((forward, draft.line.setup), (back, draft.line.return_setup)):
        for (source, target), variable in arcs.items():
            model.check_in()
            if time := draft.scale.time.units(between(source, target)):
                entering[target].append((variable, time))
    for operation, terms in entering.items():
        longest, shares = max(time for _, time in terms), []
        for station in draft.at[operation]:
            shares.append(share := model.variable((SETUP, part, operation, station), longest, integer=False))
            held = [*total(draft.at[operation][station], -longest), (share, 1)]
            model.row(("setup_is_held(part,operation,station)", part, operation, station), held, "<=", 0)
            yield station, share
        model.row(("setup_into(part,operation)", part, operation), terms + total(shares, -1), "=", 0)


def _encode(draft: Draft, design: Design) -> Facts:
    line, time = draft.line, draft.scale.time.units
    for number, station in enumerate(design, 1):
        for part, needed in draft.parts.items():
            if path := [operation for operation in station.operations if needed >> operation & 1]:
                yield (FIRST, part, path[0], number), 1
                yield (RETURN, part, path[-1], path[0]), 1
                yield (SETUP, part, path[0], number), time(line.return_setup(path[-1], path[0]))
                for source, target in pairwise(path):
                    yield (NEXT, part, source, target), 1
                    yield (SETUP, part, target, number), time(line.setup(source, target))
