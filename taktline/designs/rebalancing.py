"""Starting from an earlier design, which its line may have outgrown."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from math import ceil

from taktline.designs.named import Station, with_indices
from taktline.errors import OptionError
from taktline.reports.words import counted
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler import design as indexed
from taktline_compiler.bits import members
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.measure import station_loads
from taktline_compiler.presolve import presolve
from taktline_compiler.problem import Problem
from taktline_compiler.verifier import violations


def with_reference(line: Line, start: Sequence[Station] | None, *, required: bool = True) -> Line:
    """The line with the stations that `moves` counts from. An operation listed twice is where it is first."""
    if start is None:
        if required and "moves" in line.goals and line.reference is None:
            raise OptionError("the goal `moves` needs an earlier design to count from: give one with --from X.design")
        return line
    reference: dict[int, int] = {}
    for number, station in enumerate(with_indices(line, start)[0], 1):
        for operation in station.operations:
            reference.setdefault(operation, number)
    return replace(line, reference=reference)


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
    """Each station with the machines that its load needs, and a position that reaches it if there is one."""
    line, stations = problem.line, []
    for station, load in zip(design, station_loads(line, design), strict=True):
        machines = ceil(load / line.takt.ticks) if line.takt else station.machines
        reaching = (1 << len(line.positions)) - 1
        for operation in station.operations:
            reaching &= problem.reach[operation]
        positions = members(reaching)
        position = positions[0] if positions and station.position not in positions else station.position
        stations.append(indexed.Station(station.steps, max(1, min(machines, problem.machines_per_station)), position))
    return tuple(stations)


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

    others = tuple(goal for goal in board.line.goals if goal not in ("moves", "takt"))
    nearby = Board(replace(board.line, goals=("moves", *others)), board.deadline)
    leave = board.listen(nearby.stop)
    warm_start(presolve(lower(nearby.line)), nearby, settings)
    leave()
    if nearby.standing.design:
        board.offer(nearby.standing.design)
