"""Section 4.2, steps 1 to 3: each operation's earliest and latest station. Step 4 is in `places`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from taktline_backends.board import Board
from taktline_backends.mip import procedures
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Settings
from taktline_compiler.bits import members
from taktline_compiler.formulations import Formulate
from taktline_compiler.passes.setups import bound_setups
from taktline_compiler.problem import Problem


def solve(formulate: Formulate, problem: Problem, board: Board, settings: Settings, engine: Engine) -> None:
    if settings.options["ranges"]:
        problem = reduce_ranges(problem)
        if problem.contradiction:
            board.prove_infeasible()
            return
        board.prove_floors([problem.bounds[goal] for goal in board.line.goals])
    procedures.solve(formulate, problem, board, settings, engine)


def reduce_ranges(problem: Problem) -> Problem:
    """The problem with the paper's ranges and its bounds on stations and machines, and no other deduction."""
    end, setups = problem.max_stations + 1, bound_setups(problem).setup_into or (0,) * problem.count
    earliest = _counted(problem, problem.earliest, problem.order, problem.before, setups)
    from_the_end = _counted(
        problem, [end - last for last in problem.latest], problem.order[::-1], problem.after, setups
    )
    latest = [end - count for count in from_the_end]
    for operation in range(problem.count):
        if earliest[operation] > latest[operation]:
            return problem.refuted("no station is left for {}", 1 << operation)
    work, bounds = sum(problem.times), dict(problem.bounds)
    bounds["stations"] = max(bounds.get("stations", 0), _stations(problem, work))
    bounds["machines"] = max(bounds.get("machines", 0), problem.machines_for(work))
    if bounds["stations"] > problem.max_stations:
        return problem.refuted("the line needs more stations than it may have")
    return replace(problem, earliest=tuple(earliest), latest=tuple(latest), bounds=bounds)


def _counted(
    problem: Problem, known: Sequence[int], order: Sequence[int], behind: Sequence[int], setups: Sequence[int]
) -> list[int]:
    """Each operation's least station number, counted from the end of the line that `behind` points to."""
    numbers = [
        max(number, _step_1(problem, members(behind[operation] | 1 << operation), setups))
        for operation, number in enumerate(known)
    ]
    settled: list[int] = []
    # Contradictory rules raise the numbers for ever, so the loop also ends past the last station.
    while numbers != settled and max(numbers) <= problem.max_stations:
        settled = list(numbers)
        for operation in order:
            for other in members(behind[operation]):
                distance = problem.excluded[operation] >> other & 1
                numbers[operation] = max(numbers[operation], numbers[other] + distance)
        for group in map(members, problem.together):
            number = max(numbers[operation] for operation in group)
            for operation in group:
                numbers[operation] = number
    return numbers


def _step_1(problem: Problem, operations: list[int], setups: Sequence[int]) -> int:
    """The stations that these operations need. All but one in each station come after a setup.

    The paper takes the shortest setups among these operations, but any other may run between two of them.
    """
    work = sum([problem.times[operation] for operation in operations])
    shortest = sorted([setups[operation] for operation in operations])

    def with_setups(stations: int) -> int:
        return _stations(problem, work + sum(shortest[: max(0, len(operations) - stations)]))

    first = _stations(problem, work)
    second = with_setups(first)
    return first if second == first else max(first + 1, with_setups(second))


def _stations(problem: Problem, work: int) -> int:
    return max(1, ceil(work / (problem.takt * problem.machines_per_station))) if problem.takt else 1
