"""Whether a set of operations can be in one station."""

from __future__ import annotations

from taktline_compiler.bits import members, union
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
    if len(operations) > problem.operations_per_station:
        return "a station may not hold so many operations"
    if sum(problem.sizes[operation] for operation in operations) > problem.size_per_station:
        return "their size is more than a station may hold"
    if times_add_up(problem) and (capacity := problem.capacity) is not None:
        for needed in problem.needs:
            if sum(problem.times[operation] for operation in members(group & needed)) > capacity:
                return "together they take longer than a station has"
    return None


def times_add_up(problem: Problem) -> bool:
    """With blocks or equipment, two operations may share a step and so its time."""
    return problem.line.tooling == "plain" and not problem.line.simultaneous
