"""Constraint families for several workers on one part: who does what, and when."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise

from taktline_compiler.bits import members, union
from taktline_compiler.design import Design, Station
from taktline_compiler.formulations.draft import Arcs, Draft, Facts, Load
from taktline_compiler.formulations.linear import Terms, minus, total
from taktline_compiler.formulations.operations import durations_of, time_in
from taktline_compiler.formulations.rules import rank_arcs, rank_operations
from taktline_compiler.formulations.stations import within

BY = "by(operation,lane)"
AHEAD = "ahead(operation,operation)"


def assign_workers(draft: Draft) -> None:
    model, problem = draft.model, draft.problem
    if draft.crew == 1 and not problem.side_reach:
        return
    draft.by = [{} for _ in draft.at]
    for station, operations in draft.candidates.items():
        lanes = draft.lanes_of(station)
        draft.staffed |= {lane: model.variable(("staffed(lane)", lane)) for lane in lanes}
        for operation in operations:
            usable = [lanes[side] for side in members(problem.side_reach[operation])] if problem.side_reach else lanes
            for lane in usable:
                draft.by[operation][lane] = [variable := model.variable((BY, operation, lane))]
                model.floor(draft.staffed[lane], ("staffs(operation,lane)", operation, lane), [(variable, 1)])
            terms = total(draft.by[operation][lane][0] for lane in usable) + minus(draft.holds(station, [operation]))
            model.row(("by_a_worker(operation,station)", operation, station), terms, "=", 0)
        workers = total(draft.staffed[lane] for lane in lanes)
        within(draft, ("max_workers(station)", station), station, workers, problem.workers_per_station)
        model.row(("has_a_worker(station)", station), [*workers, (draft.open[station], -1)], ">=", 0)
        for one, other in (pair for places in draft.alike_places for pair in pairwise(places)):
            _in_turn(draft, lanes[one], lanes[other], operations)
    draft.encoders.append(lambda design: _encode(draft, design))


def _in_turn(draft: Draft, earlier: int, lane: int, operations: list[int]) -> None:
    """Workers who reach the same are numbered in the order of their lowest operations."""
    lower: list[int] = []
    for operation in operations:
        if own := draft.by[operation].get(lane):
            draft.model.row(("in_turn(operation,lane)", operation, lane), total(own) + total(lower, -1), "<=", 0)
        lower += draft.by[operation].get(earlier, ())
    draft.model.row(("in_turn(lane)", lane), [(draft.staffed[lane], 1), (draft.staffed[earlier], -1)], "<=", 0)


def steps_by_lane(draft: Draft, number: int, station: Station) -> dict[int, list[int]]:
    """Each lane's operations, in order."""
    steps: dict[int, list[int]] = {}
    for step in station.steps:
        steps.setdefault(step.worker, []).extend(step.operations)
    lanes, found = draft.lanes_of(number), dict[int, list[int]]()
    for places in draft.alike_places:
        theirs = (each for worker, each in steps.items() if not station.sides or station.sides[worker] in places)
        found.update(zip((lanes[place] for place in places), sorted(theirs, key=min), strict=False))
    return found


def _encode(draft: Draft, design: Design) -> Facts:
    for number, station in enumerate(design, 1):
        for lane, operations in steps_by_lane(draft, number, station).items():
            yield from (((BY, operation, lane), 1) for operation in operations)
            yield from (((AHEAD, *pair), 1) for pair in combinations(operations, 2))


def schedule(draft: Draft) -> None:
    """A step ends after the worker's earlier ones and after its predecessors. The load is the latest end."""
    if not (draft.by and draft.scale.timed):
        return
    ahead = {} if draft.follows else _order_each_lane(draft)
    model, ruler = draft.model, draft.scale.time
    for part, needed in draft.parts.items():
        ends = {
            each: model.variable(("end(part,operation)", part, each), ruler.room, integer=False)
            for each in members(needed)
        }
        lasts = {operation: _duration(draft, operation, part) for operation in ends}
        for operation, end in ends.items():
            model.floor(end, ("lasts(part,operation)", part, operation), lasts[operation])
        for first, second in _waits(draft, needed):
            apart = [(draft.number(first), ruler.room), (draft.number(second), -ruler.room)]
            name = ("waits(part,operation,operation)", part, first, second)
            model.floor(ends[second], name, [(ends[first], 1), *lasts[second], *apart])
        for (first, second), variable in draft.follows.get(needed, ahead).items():
            if first in ends and second in ends:
                gap = ruler.room + ruler.units(draft.line.setup(first, second))
                name = ("one_at_a_time(part,operation,operation)", part, first, second)
                model.floor(ends[second], name, [(ends[first], 1), *lasts[second], (variable, gap)], ruler.room)
        _latest_end(draft, part, ends)


def _duration(draft: Draft, operation: int, part: int) -> Terms:
    durations = durations_of(draft, operation, part)
    terms = [term for station in draft.at[operation] for term in time_in(draft, operation, station, durations)]
    return [
        (draft.model.sum_of(("time(part,operation)", part, operation), terms, max(durations.values(), default=0)), 1)
    ]


def _waits(draft: Draft, needed: int) -> Iterator[tuple[int, int]]:
    """Precedence among a part type's own operations, without what follows from the rest."""
    problem = draft.problem
    for second in members(needed):
        draft.model.check_in()
        earlier = problem.before[second] & needed
        for first in members(earlier & ~union(problem.before, members(earlier)) & ~problem.conflicts[second]):
            if problem.latest[first] >= problem.earliest[second]:
                yield first, second


def _order_each_lane(draft: Draft) -> Arcs:
    """Without setups it does not matter which step directly follows which, only which of two is ahead."""
    model, problem, ahead = draft.model, draft.problem, {}
    for one in range(problem.count):
        sharing = union(problem.needs, (part for part, needed in draft.parts.items() if needed >> one & 1))
        for other in draft.companions(one, sharing & (1 << one) - 1 & ~problem.before[one] & ~problem.after[one]):
            either = {pair: model.variable((AHEAD, *pair)) for pair in ((one, other), (other, one))}
            ahead.update(either)
            for lane in sorted(draft.by[one].keys() & draft.by[other].keys()):
                terms = total(draft.by[one][lane] + draft.by[other][lane]) + total(either.values(), -1)
                model.row(("either_ahead(operation,operation,lane)", one, other, lane), terms, "<=", 1)
    rank_arcs(draft, 0, ahead, rank_operations(draft))
    return ahead


def _latest_end(draft: Draft, part: int, ends: dict[int, int]) -> None:
    model, ruler = draft.model, draft.scale.time
    done: dict[int, Terms] = {operation: [(end, 1)] for operation, end in ends.items()}
    for (last, first), variable in draft.returns.get(draft.parts[part], {}).items():
        done[last].append((variable, ruler.units(draft.line.return_setup(last, first))))
    for station in draft.stations:
        span = model.variable(("span(part,station)", part, station), ruler.room, integer=False)
        draft.loads.append(Load(("all_done(part,station)", part, station), station, [(span, 1)], ruler.room + 1))
        for operation in draft.among(station, draft.parts[part]):
            most = ruler.room + max(time for _, time in done[operation])
            terms = done[operation] + total(draft.at[operation][station], most)
            model.floor(span, ("done(part,operation,station)", part, operation, station), terms, most)
