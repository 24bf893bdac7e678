"""A relaxation without the order of steps: setups count by class, and nobody waits. Its solutions are ordered after."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache, partial

from taktline_compiler.bits import bits
from taktline_compiler.design import Station, Step
from taktline_compiler.formulations import general, setups
from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.line import Value
from taktline_compiler.measure import station_load, time_split
from taktline_compiler.problem import Problem

_BEAM_WIDTH = 12


def suits(problem: Problem) -> bool:
    timed = problem.takt is not None or "takt" in problem.kinds
    return timed and (bool(problem.line.setups.rules) or problem.workers_per_station > 1)


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    draft, goals = general.with_steps(problem, (*general.OPERATIONS, setups.setups_by_class), budget)
    draft.arrange = cache(partial(_arranged, draft))
    return draft, goals


def _arranged(draft: Draft, station: Station) -> Station:
    """A good order, by a beam search on the time that setups and waiting lose."""
    line, before, held = draft.line, draft.problem.before, bits(station.operations)

    def kind(step: Step) -> Hashable:
        """A lone worker's steps of one class are tried in one order only."""
        if station.workers > 1 or line.setups.rows:
            return step
        return tuple(line.operations[step.operations[0]].attributes.get(rule.key) for rule in line.setups.rules)

    def lost(begun: Station) -> Value:
        split = time_split(line, begun)
        return split.setups + split.waiting

    beam = [station._replace(steps=())]
    for _ in station.steps:
        if draft.model.budget.stop():
            return station
        longer: list[Station] = []
        for begun in beam:
            left = held & ~bits(begun.operations)
            ready = (
                step for step in station.steps if left >> (own := step.operations[0]) & 1 and not before[own] & left
            )
            longer += (
                begun._replace(steps=(*begun.steps, step)) for step in {kind(each): each for each in ready}.values()
            )
        # Orders that differ only in how the workers' steps interleave are one.
        distinct = {tuple(sorted(each.steps, key=lambda step: step.worker)): each for each in longer}
        beam = sorted(distinct.values(), key=lost)[:_BEAM_WIDTH]
    return min(beam, key=lambda each: station_load(line, each))
