"""Blocks and equipment that no design can use, or that none needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from taktline_compiler.bits import bits, members, union
from taktline_compiler.line import Tool
from taktline_compiler.lowering.times import with_tools
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.passes.fit import misfit
from taktline_compiler.passes.same_station import mates_of
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def drop_unusable_tools(problem: Problem) -> Problem:
    """Remove the blocks that fit no station, and what equipment cannot do within the takt."""
    if problem.line.tooling == "plain":
        return problem
    tools = _usable_blocks(problem) if problem.line.tooling == "blocks" else _usable_equipment(problem)
    if missing := problem.everything & ~bits(operation for tool in tools.values() for operation in tool.times):
        kind = "block" if problem.line.tooling == "blocks" else "equipment"
        return problem.refuted(f"no usable {kind} does {{}}", missing & -missing)
    return _with_tools(problem, tools)


@handles(PLACES, LOADS, "charge takt moves matching")
def drop_dominated_tools(problem: Problem) -> Problem:
    """Remove each block or equipment that another can replace in any design, at no more cost or time.

    An allowance can make the dearer tool free.
    """
    if problem.line.tooling == "plain":
        return problem
    in_sets = union(problem.tools_apart, range(len(problem.tools_apart)))
    usable = bits(problem.tools)
    doing: defaultdict[int, list[int]] = defaultdict(list)
    for index, tool in problem.tools.items():
        for operation in tool.times:
            doing[operation].append(index)

    def replaces(rival: int, index: int) -> bool:
        new, old = problem.tools[rival], problem.tools[index]
        if new.cost > old.cost or (problem.line.tooling == "blocks" and len(new.times) != len(old.times)):
            return False
        if in_sets >> rival & 1 or problem.tools_excluded[rival] & usable & ~problem.tools_excluded[index] & ~(
            1 << index
        ):
            return False
        return all(operation in new.times and new.times[operation] <= time for operation, time in old.times.items())

    tools = dict(problem.tools)
    for index, tool in reversed(list(tools.items())):
        rivals = min((doing[operation] for operation in tool.times), key=len, default=[])
        if any(rival != index and rival in tools and replaces(rival, index) for rival in rivals):
            del tools[index]
    return _with_tools(problem, tools)


def _with_tools(problem: Problem, tools: Mapping[int, Tool]) -> Problem:
    usable = bits(tools)
    return replace(
        problem if tools == problem.tools else with_tools(problem, tools),
        tools_excluded=tuple(
            others & usable if index in tools else 0 for index, others in enumerate(problem.tools_excluded)
        ),
        tools_apart=tuple(rule for rule in problem.tools_apart if rule & usable == rule),
    )


def _usable_blocks(problem: Problem) -> dict[int, Tool]:
    capacity, mates = problem.capacity, mates_of(problem)
    usable = {
        index: tool
        for index, tool in problem.tools.items()
        if (capacity is None or max(tool.times.values()) <= capacity)
        and problem.tool_range(index)
        and not union(problem.before, tool.times) & bits(tool.times)
        and not misfit(problem, union(mates, tool.times))
    }
    # A block is of no use if it takes an operation from every block that could do some other operation.
    in_every_block = [-1] * problem.count
    for tool in usable.values():
        operations = bits(tool.times)
        for operation in tool.times:
            in_every_block[operation] &= operations
    dependants = [0] * problem.count
    for operation, companions in enumerate(in_every_block):
        for companion in members(max(companions, 0)):
            dependants[companion] |= 1 << operation
    return {index: tool for index, tool in usable.items() if not union(dependants, tool.times) & ~bits(tool.times)}


def _usable_equipment(problem: Problem) -> dict[int, Tool]:
    capacity, usable = problem.capacity, {}
    for index, tool in problem.tools.items():
        if times := {operation: time for operation, time in tool.times.items() if capacity is None or time <= capacity}:
            usable[index] = tool._replace(times=times)
    return usable
