"""Whether a set of operations can be in one station."""

from __future__ import annotations

from collections.abc import Sequence

from taktline_compiler.bits import bits, members, union
from taktline_compiler.problem import Problem


def misfit(problem: Problem, group: int) -> str | None:
    """A reason why no station holds all of the group, whatever else it holds; none if no reason is known."""
    operations = members(group)
    if problem.line.simultaneous and union(problem.before, operations) & group:
        return "one precedes another, and a station's steps are simultaneous"
    if union(problem.excluded, operations) & group or any(rule & group == rule for rule in problem.apart):
        return "they may not be together"
    if reason := overfull(problem, group):
        return reason
    if union(problem.conflicts, operations) & group:
        return "other rules keep two of them apart"
    return None


def overfull(problem: Problem, group: int) -> str | None:
    """The reasons that do not rest on any exclusion."""
    operations = members(group)
    positions = -1
    for operation in operations:
        positions &= problem.reach[operation]
    if not positions:
        return "no position reaches them all"
    if not any(group & mode.operations == group for mode in problem.modes if mode.most != 0):
        return "no resource does them all"
    for weights, room, _, phrase, unit in problem.capacities:
        if sum(weights[operation] for operation in operations) > room:
            return f"that is more than {phrase.replace('{}', f'{float(room * unit):g}')}"
    for sets, most, _, phrase in problem.families:
        if sum(bool(group & each) for each in sets) > most:
            return f"that is more than {phrase.replace('{}', str(most))}"
    if any(sum(weights[operation] for operation in operations) > room for weights, room in time_rooms(problem)):
        return "together they take longer than a station has"
    return None


def choices_of(problem: Problem) -> list[list[int]]:
    """For each choice that a station makes, the sets of operations that its options allow."""
    choices = [[mode.operations for mode in problem.modes if mode.most != 0]] if "mode" in problem.kinds else []
    return [*choices, options_of(problem.reach)] if "reach" in problem.kinds else choices


def options_of(reach: Sequence[int]) -> list[int]:
    """From each operation's positions or sides to the operations of each."""
    options = range(max(reach, default=0).bit_length())
    return [bits(operation for operation, own in enumerate(reach) if own >> option & 1) for option in options]


def time_rooms(problem: Problem) -> list[tuple[Sequence[int], int]]:
    """Weights of time that add up in a station, each with its room."""
    if not times_add_up(problem) or problem.takt is None:
        return []
    most = problem.takt * problem.machines_per_station
    return [(work.weights, work.room(most) * problem.workers_per_station) for work in problem.works]


def times_add_up(problem: Problem) -> bool:
    """Whether each step is one operation, which keeps a worker busy. With tools, two operations may share a step."""
    return problem.line.tooling == "plain" and not problem.line.simultaneous
