"""How large the general formulation will be, without building it."""

from __future__ import annotations

from taktline_compiler.formulations.equipment import most_slots, slots_are_stations
from taktline_compiler.formulations.linear import Budget, TooLarge
from taktline_compiler.formulations.rules import MOST_STRONG_ENTRIES
from taktline_compiler.problem import Problem


def estimate_size(problem: Problem) -> int:
    """Roughly the model's non-zeros, in time linear in the operations and tools."""
    line, stations = problem.line, problem.max_stations
    widths = [
        max(0, min(last, stations) - first + 1) for first, last in zip(problem.earliest, problem.latest, strict=True)
    ]
    arcs = [(each.bit_count(), width) for each, width in zip(problem.predecessors, widths, strict=True)]
    strong = sum(count * width**2 // 2 for count, width in arcs)
    size = sum(widths) * (4 + len(problem.needs) + len(line.positions) + 2 * len(line.parts))
    size += min(strong, MOST_STRONG_ENTRIES) + 2 * sum(count for count, _ in arcs)
    size += sum(min(each.bit_count(), 8) * width for each, width in zip(problem.excluded, widths, strict=True))
    if "takt" in problem.kinds:
        size += 6 * stations * problem.machines_per_station * len(problem.modes)
    sets = len(problem.families) + len(problem.capacities)
    size += sum(widths) * (2 * sets + 3 * bool(problem.distances) + 4 * ("matching" in problem.kinds))
    if "mode" in problem.kinds:
        size += sum(widths) * len(problem.modes) * (3 + len(problem.gauges))
    if problem.workers_per_station > 1:
        size += sum(widths) * problem.count * (problem.workers_per_station + len(problem.needs))
    if problem.has_setups and (problem.takt is not None or "takt" in problem.kinds):
        per_pair = 16 if line.return_setups else 10
        for needed in set(problem.needs):
            ruled_out = zip(problem.conflicts, problem.before, problem.after, strict=True)
            free = sum((needed & ~(apart | before | after)).bit_count() for apart, before, after in ruled_out)
            size += per_pair * free * needed.bit_count() // max(1, problem.count)
    if line.tooling == "blocks":
        for index, tool in problem.tools.items():
            rows = len(tool.times) + 2 + problem.tools_excluded[index].bit_count()
            size += rows * len(problem.tool_range(index))
    elif line.tooling == "equipment":
        abilities = sum(len(tool.times) for tool in problem.tools.values())
        slots = stations if slots_are_stations(problem) else max(0, most_slots(problem))
        size += 3 * abilities * slots
        if not slots_are_stations(problem):
            size += slots * (6 * problem.count + stations * (len(problem.tools) + 6))
    return size


def check_size(problem: Problem, budget: Budget) -> None:
    """Give up at once on a model that is far over its budget."""
    if not problem.contradiction and estimate_size(problem) > 2 * budget.entries:
        raise TooLarge
