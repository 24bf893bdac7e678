"""Starting from an earlier design, which its line may have outgrown."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from math import inf

from taktline.designs.named import Station, declared, with_indices
from taktline.errors import OptionError
from taktline.reports.words import counted
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler import design as indexed
from taktline_compiler.bits import bits, members
from taktline_compiler.line import Goal, Line
from taktline_compiler.lowering import lower
from taktline_compiler.measure import machines_needed, things_in
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Problem
from taktline_compiler.verifier import violations


def with_reference(line: Line, start: Sequence[Station] | None, *, required: bool = True) -> Line:
    """The line with the places and things that changes count from. An operation listed twice is at its first."""
    if start is None:
        if required and (goals := goals_lacking_a_start(line)):
            raise OptionError(
                f"the goal `{goals[0]}` needs an earlier design to count from: give one with --from X.design"
            )
        return line
    design, _ = with_indices(line, start)
    reference: dict[int, int] = {}
    for number, station in enumerate(design, 1):
        for operation in station.operations:
            reference.setdefault(operation, number)
    tools: Counter[int] = Counter()
    known = declared(line)
    for named in start:  # by name, because a tool is still there when its operations have gone
        for step in named.steps:
            if step.tool in (kind := known[step.tool_kind]):
                tools[kind[step.tool]] += named.machines
    return replace(line, reference=reference, installed=things_in(line, design)._replace(tools=dict(tools)))


def goals_lacking_a_start(line: Line) -> list[Goal]:
    needs = {"moves": line.reference, "reassignments": line.reference, "investment": line.installed}
    return [goal for goal in line.goals if goal in needs and needs[goal] is None]


def offer_earlier(board: Board, start: Sequence[Station], settings: Settings) -> None:
    """Offer the design if it is valid, with its stations refitted if that is enough, or else one built near it."""
    line = board.line
    design, _ = with_indices(line, start)
    design = tuple(station for station in design if station.steps)
    if not (broken := violations(line, design)):
        board.offer(design)
    elif not line.reference:
        board.notice("the earlier design has none of this line's operations")
        return
    else:
        board.notice(f"the earlier design breaks {counted(len(broken), 'rule')} now; `taktline verify` lists which")
    problem = lower(line)
    for candidate in (design, tuple(in_precedence_order(problem, station) for station in design)):
        if not violations(line, refit := refitted(problem, candidate)):
            board.offer(refit)
            return
    if broken:
        _offer_nearby(board, settings)


def refitted(problem: Problem, design: indexed.Design) -> indexed.Design:
    """Each station with the machines that it needs, and with a position, a side and a resource that suit it.

    A station keeps what it has where that will do, and stays as it is where nothing does.
    """
    line, stations = problem.line, [_facing_its_work(problem, station) for station in design]
    spare = [inf if mode.most is None else mode.most for mode in problem.modes]

    def run_by(station: indexed.Station, resource: int | None) -> indexed.Station:
        station = station._replace(resource=resource)
        return station._replace(machines=machines_needed(line, station)) if line.takt else station

    def staff(index: int, resources: Iterable[int | None]) -> bool:
        held = bits(stations[index].operations)
        for resource in resources:
            if not held & ~problem.modes[resource or 0].operations:
                station = run_by(stations[index], resource)
                if station.machines <= min(spare[resource or 0], problem.machines_per_station):
                    stations[index] = station
                    spare[resource or 0] -= station.machines
                    return True
        return False

    own = [[station.resource] * (station.resource is not None or not line.resources) for station in design]
    cheapest_first = sorted(range(len(line.resources)), key=lambda resource: line.resources[resource].cost)
    for index in [index for index, resources in enumerate(own) if not staff(index, resources)]:
        if not staff(index, cheapest_first) and line.takt:
            machines = min(machines_needed(line, stations[index]), problem.machines_per_station)
            stations[index] = stations[index]._replace(machines=machines)
    return tuple(stations)


def _facing_its_work(problem: Problem, station: indexed.Station) -> indexed.Station:
    def reaching(reach: Sequence[int], count: int) -> list[int]:
        return [place for place in range(count) if all(reach[each] >> place & 1 for each in station.operations)]

    positions, sides = reaching(problem.reach, len(problem.line.positions)), station.sides
    if not sides and station.workers == 1:
        sides = tuple(reaching(problem.side_reach, len(problem.line.sides))[:1])
    position = positions[0] if positions and station.position not in positions else station.position
    return station._replace(position=position, sides=sides)


def in_precedence_order(problem: Problem, station: indexed.Station) -> indexed.Station:
    """The steps in their own order, except that each waits for its predecessors. Unchanged if none suits."""
    steps = station.steps
    rank_of = {operation: rank for rank, step in enumerate(steps) for operation in step.operations}

    def awaited(operations: Iterable[int]) -> set[int]:
        return {rank_of[each] for operation in operations for each in members(problem.before[operation] & held)}

    held = sum(1 << operation for operation in rank_of)
    waits = [awaited(step.operations) for step in steps]
    followers: list[list[int]] = [[] for _ in steps]
    for rank, earlier in enumerate(waits):
        for other in earlier:
            followers[other].append(rank)
    ready, order = [rank for rank, earlier in enumerate(waits) if not earlier], []
    while ready:
        order.append(rank := heappop(ready))
        for follower in followers[rank]:
            waits[follower].discard(rank)
            if not waits[follower]:
                heappush(ready, follower)
    return station._replace(steps=tuple(steps[rank] for rank in order)) if len(order) == len(steps) else station


def _offer_nearby(board: Board, settings: Settings) -> None:
    """With `moves` as its first goal, the heuristic keeps each operation at home where it can."""
    from taktline_backends.heuristics import warm_start

    others = tuple(goal for goal in board.line.goals if goal not in ("moves", "reassignments", "takt"))
    nearby = Board(replace(board.line, goals=("moves", *others)), board.deadline)
    leave = board.listen(nearby.stop)
    warm_start(presolve(lower(nearby.line)), nearby, settings)
    leave()
    if nearby.standing.design:
        board.offer(nearby.standing.design)
