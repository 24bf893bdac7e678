"""Constraint families for setups: each part type takes one path through its operations in a lane."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

from taktline_compiler.bits import members
from taktline_compiler.design import Design
from taktline_compiler.formulations.classes import least_setups
from taktline_compiler.formulations.crews import steps_by_lane
from taktline_compiler.formulations.draft import Arcs, Draft, Facts
from taktline_compiler.formulations.linear import Terms, minus, total
from taktline_compiler.formulations.rules import rank_arcs, rank_operations

NEXT = "next(part,operation,operation)"
RETURN = "return(part,operation,operation)"
FIRST = "first(part,operation,lane)"
SETUP = "setup(part,operation,lane)"
"""The time of the setup, or of the return setup, into an operation, in the lane that holds it."""


def sequence_with_setups(draft: Draft) -> None:
    """The paths of all part types follow the same ranks, and so one order of the station's steps."""
    if not (draft.problem.has_setups and draft.scale.timed):
        return
    ranks = rank_operations(draft)
    for needed, (part, *others) in paths(draft).items():
        forward = draft.follows[needed] = _arcs(draft, NEXT, part, _neighbours(draft, needed), draft.line.setup)
        back = draft.returns[needed] = _arcs(draft, RETURN, part, _ends(draft, needed), draft.line.return_setup)
        _one_path_in_each_lane(draft, part, forward, back)
        _arcs_stay_in_a_lane(draft, "next", part, forward)
        _arcs_stay_in_a_lane(draft, "return", part, back)
        rank_arcs(draft, part, forward, ranks)
        spent: dict[int, Terms] = defaultdict(list)
        for lane, variable in _setup_times(draft, part, forward, back):
            spent[lane].append((variable, 1))
        _add_to_loads(draft, [part, *others], spent)
        for station, least in least_setups(draft, part).items() if not draft.by else ():
            draft.model.row(("by_class(part,station)", part, station), least + minus(spent[station]), "<=", 0)
    draft.encoders.append(lambda design: _encode(draft, design))


def setups_by_class(draft: Draft) -> None:
    """In place of the paths, which makes the model a relaxation."""
    for parts in paths(draft).values() if not draft.by else ():
        _add_to_loads(draft, parts, least_setups(draft, parts[0]))


def _add_to_loads(draft: Draft, parts: list[int], by_lane: dict[int, Terms]) -> None:
    for load in draft.loads:
        if load.part in parts:
            load.terms.extend(by_lane.get(load.name[1:][1], ()))


def paths(draft: Draft) -> dict[int, list[int]]:
    """Part types that need the same operations take the same path."""
    return {needed: [part for part in draft.parts if draft.parts[part] == needed] for needed in draft.parts.values()}


def _neighbours(draft: Draft, needed: int) -> Iterator[tuple[int, int]]:
    before, after = draft.problem.before, draft.problem.after
    for source in members(needed):
        for target in draft.companions(source, needed & ~before[source] & ~(1 << source)):
            # What must come between the two, only a colleague can do.
            if draft.problem.workers_per_station > 1 or not after[source] & before[target] & needed:
                yield source, target


def _ends(draft: Draft, needed: int) -> Iterator[tuple[int, int]]:
    for last in members(needed) if draft.line.return_setups else ():
        yield from ((last, first) for first in draft.companions(last, needed & ~draft.problem.after[last]))


def _arcs(
    draft: Draft, signature: str, part: int, pairs: Iterator[tuple[int, int]], between: Callable[[int, int], int]
) -> Arcs:
    """For the pairs that fit a station with the setup between them."""
    problem, room = draft.problem, draft.problem.capacity
    if room is not None:
        room -= problem.handling
        pairs = (pair for pair in pairs if between(*pair) + sum(problem.times[each] for each in set(pair)) <= room)
    return {pair: draft.model.variable((signature, part, *pair)) for pair in pairs}


def _by_end(arcs: Arcs, end: int) -> dict[int, Terms]:
    grouped: dict[int, Terms] = defaultdict(list)
    for pair, variable in arcs.items():
        grouped[pair[end]].append((variable, 1))
    return grouped


def _one_path_in_each_lane(draft: Draft, part: int, forward: Arcs, back: Arcs) -> None:
    model = draft.model
    leaving, entering, closing, reopening = (_by_end(arcs, end) for arcs in (forward, back) for end in (0, 1))
    starts: dict[int, list[int]] = defaultdict(list)
    for operation in members(draft.parts[part]):
        firsts = {lane: model.variable((FIRST, part, operation, lane)) for lane in draft.lanes[operation]}
        for lane, variable in firsts.items():
            starts[lane].append(variable)
            terms = [*total(draft.lanes[operation][lane]), (variable, -1)]
            model.row(("first_is_held(part,operation,lane)", part, operation, lane), terms, ">=", 0)
        model.row(
            ("reached_once(part,operation)", part, operation), entering[operation] + total(firsts.values()), "=", 1
        )
        left = leaving[operation] + closing[operation]
        model.row(("left_once(part,operation)", part, operation), left, "=" if draft.line.return_setups else "<=", 1)
        if draft.line.return_setups:
            terms = reopening[operation] + total(firsts.values(), -1)
            model.row(("returns_to_first(part,operation)", part, operation), terms, "=", 0)
    for lane, variables in starts.items():
        terms = [*total(variables), ((draft.staffed or draft.open)[lane], -1)]
        model.row(("one_first(part,lane)", part, lane), terms, "<=", 0)


def _arcs_stay_in_a_lane(draft: Draft, kind: str, part: int, arcs: Arcs) -> None:
    problem = draft.problem
    for pair in sorted({(min(pair), max(pair)) for pair in arcs if pair[0] != pair[1]}):
        either = [arcs[each] for each in (pair, (pair[1], pair[0])) if each in arcs]
        for one, other in (pair, (pair[1], pair[0])):
            reach = max(draft.lanes[one]) - min(draft.lanes[other])
            if reach > 0 and (draft.by or not problem.before[other] >> one & 1):
                terms = [(draft.number(one, of_lane=True), 1), (draft.number(other, of_lane=True), -1)]
                terms += total(either, reach)
                draft.model.row((f"{kind}_stays(part,operation,operation)", part, one, other), terms, "<=", reach)


def _setup_times(draft: Draft, part: int, forward: Arcs, back: Arcs) -> Iterator[tuple[int, int]]:
    model, entering = draft.model, defaultdict[int, Terms](list)
    shortest: dict[tuple[int, bool], int] = {}
    for arcs, between in ((forward, draft.line.setup), (back, draft.line.return_setup)):
        for (source, target), variable in arcs.items():
            model.check_in()
            if time := draft.scale.time.units(between(source, target)):
                entering[target].append((variable, time))
            shortest[target, arcs is back] = min(time, shortest.get((target, arcs is back), time))
    for operation, terms in entering.items():
        longest, shares = max(time for _, time in terms), []
        as_next, as_first = (shortest.get((operation, returning), 0) for returning in (False, True))
        for lane, variables in draft.lanes[operation].items():
            shares.append(share := model.variable((SETUP, part, operation, lane), longest, integer=False))
            held = [*total(variables, -longest), (share, 1)]
            model.row(("setup_is_held(part,operation,lane)", part, operation, lane), held, "<=", 0)
            if as_next or as_first:
                first = model.variables[FIRST, part, operation, lane]
                least = [*total(variables, as_next), (first, as_first - as_next), (share, -1)]
                model.row(("least_setup(part,operation,lane)", part, operation, lane), least, "<=", 0)
            yield lane, share
        model.row(("setup_into(part,operation)", part, operation), terms + total(shares, -1), "=", 0)


def _encode(draft: Draft, design: Design) -> Facts:
    line, time = draft.line, draft.scale.time.units
    lanes = (each for placed in enumerate(design, 1) for each in steps_by_lane(draft, *placed).items())
    for number, operations in lanes:
        for part, needed in draft.parts.items():
            if path := [operation for operation in operations if needed >> operation & 1]:
                yield (FIRST, part, path[0], number), 1
                yield (RETURN, part, path[-1], path[0]), 1
                yield (SETUP, part, path[0], number), time(line.return_setup(path[-1], path[0]))
                for source, target in pairwise(path):
                    yield (NEXT, part, source, target), 1
                    yield (SETUP, part, target, number), time(line.setup(source, target))
