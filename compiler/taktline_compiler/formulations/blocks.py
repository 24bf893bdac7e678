"""Constraint families for lines whose steps are blocks from a catalogue."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

from taktline_compiler.bits import bits, union
from taktline_compiler.design import Step
from taktline_compiler.formulations.draft import Choices, Draft, Purchase, numbered_steps
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.operations import add_part_load, add_step_load, assign_operations
from taktline_compiler.formulations.rules import cliques_of, keep_apart, pairs_of, rank_operations

BLOCK = "block(tool,station)"


def assign_blocks(draft: Draft) -> None:
    """An operation is where one of its blocks is."""
    problem, allowed = draft.problem, [set(draft.stations_for(operation)) for operation in range(len(draft.at))]
    draft.at = [{} for _ in draft.at]
    for index, tool in problem.tools.items():
        if not union(problem.before, tool.times) & bits(tool.times):
            stations = sorted(set.intersection(*(allowed[operation] for operation in tool.times)))
            mounted = {station: draft.model.variable((BLOCK, index, station)) for station in stations}
            draft.purchases.append(Purchase(index, mounted))
            for operation in tool.times:
                for station, variable in mounted.items():
                    draft.at[operation].setdefault(station, []).append(variable)
    draft.encoders.append(
        lambda design: (((BLOCK, step.tool or 0, number), 1) for _, number, step in numbered_steps(design))
    )
    draft.read_steps = lambda picked: (
        (station, Step(tuple(problem.tools[index].times), index)) for index, station in picked[BLOCK]
    )


def assign_operations_by_blocks(draft: Draft) -> None:
    """With a variable of its own for an operation in a station, the rules on operations have short rows."""
    assign_operations(draft)
    own = draft.at
    assign_blocks(draft)
    by_blocks, draft.at = draft.at, own
    for operation, choices in enumerate(own):
        for station, variables in choices.items():
            terms = total(by_blocks[operation].get(station, ())) + total(variables, -1)
            draft.model.row(("by_a_block(operation,station)", operation, station), terms, "=", 0)


def block_loads(draft: Draft) -> None:
    if not draft.scale.timed:
        return
    by_operation: dict[tuple[int, int], Terms] = defaultdict(list)
    by_part: dict[tuple[int, int], Terms] = defaultdict(list)
    for index, mounted in draft.purchases:
        draft.model.check_in()
        times = draft.problem.tools[index].times
        time, operations = draft.scale.time.units(max(times.values())), bits(times)
        sums = by_operation if draft.line.simultaneous else by_part
        keys = (
            times if draft.line.simultaneous else [part for part, needed in draft.parts.items() if needed & operations]
        )
        for key in keys:
            for station, variable in mounted.items():
                sums[key, station].append((variable, time))
    for (operation, station), terms in by_operation.items():
        for part in (part for part, needed in draft.parts.items() if needed >> operation & 1):
            add_step_load(draft, part, operation, station, terms)
    for (part, station), terms in by_part.items():
        add_part_load(draft, part, station, terms)


def block_exclusions(draft: Draft) -> None:
    problem = draft.problem
    keep_apart(draft, "blocks", _mounts(draft), pairs_of(problem.tools_excluded), problem.tools_apart)


def block_exclusion_cliques(draft: Draft) -> None:
    """Blocks that share an operation cannot share a station either, which makes the cliques larger."""
    problem, doing = draft.problem, [0] * draft.problem.count
    for index, tool in problem.tools.items():
        for operation in tool.times:
            doing[operation] |= 1 << index
    conflicts = list(problem.tools_excluded)
    for index, tool in problem.tools.items():
        conflicts[index] |= union(doing, tool.times) & ~(1 << index)
    keep_apart(draft, "blocks", _mounts(draft), cliques_of(problem.tools_excluded, conflicts), problem.tools_apart)


def blocks_in_sequence(draft: Draft) -> None:
    """The operations of a chosen block have one rank, so two blocks cannot each wait for the other."""
    problem = draft.problem
    if draft.line.simultaneous or not problem.arcs:
        return
    ranks, reach = rank_operations(draft), problem.count - 1
    joining: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, mounted in draft.purchases:
        for pair in pairwise(sorted(problem.tools[index].times)):
            joining[pair] += mounted.values()
    for pair, variables in joining.items():
        for one, other in (pair, (pair[1], pair[0])):
            terms = [(ranks[one], 1), (ranks[other], -1), *total(variables, reach)]
            draft.model.row(("one_step(operation,operation)", one, other), terms, "<=", reach)


def _mounts(draft: Draft) -> list[Choices]:
    mounts: list[Choices] = [{} for _ in draft.line.tools]
    for index, mounted in draft.purchases:
        mounts[index] = {station: [variable] for station, variable in mounted.items()}
    return mounts
