"""How many operations must leave their stations of the earlier design."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from taktline_compiler.bits import members
from taktline_compiler.passes.fit import choices_of
from taktline_compiler.passes.measures import Measure
from taktline_compiler.passes.packing import least_shed
from taktline_compiler.problem import Problem


def least_changes(problem: Problem, measures: Sequence[Measure], by_number: bool) -> int:
    """What stays of an earlier station is in one new station, so it must fit one. For `moves` that has its number."""
    earlier, reference = defaultdict[int, int](int), problem.line.reference or {}
    for operation, number in reference.items():
        allowed = problem.earliest[operation] <= number <= problem.latest[operation]
        if not by_number or (allowed and not problem.holes.get(operation, 0) >> number & 1):
            earlier[number] |= 1 << operation
    choices = choices_of(problem)
    staying = [held.bit_count() - _shed(problem, held, measures, choices) for held in earlier.values()]
    return len(reference) - sum(sorted(staying, reverse=True)[: problem.max_stations])


def _shed(problem: Problem, held: int, measures: Sequence[Measure], choices: list[list[int]]) -> int:
    operations = members(held)
    shed = [least_shed(map(weights.__getitem__, operations), room) for weights, room, chains in measures if not chains]
    shed += [min(((held & ~option).bit_count() for option in options), default=0) for options in choices]
    for sets, most, *_ in problem.families:
        shed.append(sum(sorted([(held & each).bit_count() for each in sets], reverse=True)[most:]))
    pairs = 0
    for operation in operations:
        if held >> operation & 1 and (rivals := problem.conflicts[operation] & held):
            held, pairs = held ^ (1 << operation | rivals & -rivals), pairs + 1
    return max([pairs, *shed])
