"""A relaxation for lines of small stations: every station is listed with its best order, and the model picks some.

It knows setups exactly, but nothing of station numbers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from math import ceil
from typing import NamedTuple

from taktline_compiler.bits import members, union
from taktline_compiler.design import Station, Step
from taktline_compiler.drafts import StationRules, first_position
from taktline_compiler.formulations.draft import Draft, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, TooLarge
from taktline_compiler.formulations.modes import limit_modes
from taktline_compiler.formulations.partition import Partition
from taktline_compiler.formulations.stations import limit_machines
from taktline_compiler.line import Goal
from taktline_compiler.problem import Problem

_KINDS = """order together apart domain distance capacity family count reach mode setup visit
    charge allowance takt moves matching"""
MOST_SETS = 20_000

Orders = dict[tuple[int, int], tuple[int, tuple[int, ...]]]
"""Per first and last operation, the least load before the return setup, and the order that has it."""


class _Ordered(NamedTuple):
    operations: int
    before: int
    machines: int
    order: tuple[int, ...]
    positions: int
    mode: int

    def station(self, problem: Problem) -> Station:
        steps = tuple(Step((operation,)) for operation in self.order)
        mode = self.mode if "mode" in problem.kinds else None
        return Station(steps, self.machines, first_position(problem, self.positions), mode)


def suits(problem: Problem, goals: Iterable[Goal]) -> bool:
    """One part type and one worker, with setups and a takt, and goals that add up over the stations."""
    counted = all(problem.charges[goal] for goal in goals)
    return counted and problem.has_setups and bool(problem.takt) and problem.kinds <= set(_KINDS.split())


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    draft = compose(problem, (_pick_stations, limit_machines, limit_modes), budget)
    return draft, Goals(draft)


def _pick_stations(draft: Draft) -> None:
    """To the goals, each listed station is a station that may be open."""
    listed = list(_stations(draft))
    Partition(listed).formulate(draft)
    draft.outfits = {pick: {(each.mode, each.machines): pick} for pick, each in enumerate(listed)}
    for charge in (charge for charges in draft.problem.charges.values() for charge in charges):
        if charge.tally == "touching machines":
            draft.touched[charge.item] = {
                pick: pick for pick, each in enumerate(listed) if each.operations & charge.item
            }


def _stations(draft: Draft) -> Iterator[_Ordered]:
    """Sets grow by a last operation. A load only grows with them, so one that is too high ends its branch."""
    problem, line = draft.problem, draft.line
    rules, setup, room = StationRules(problem, problem.takt), cache(line.setup), problem.capacity or 0
    pieces = [rules.piece(1 << operation) for operation in range(problem.count)]
    start: Orders = {(0, 0): (problem.handling, ())}
    # The mode is chosen last, so none bars an operation yet.
    layer, sets = {0: (rules.empty._replace(barred=0), start)}, 0
    while layer:
        current, layer = layer, {}
        for held, (contents, orders) in current.items():
            draft.model.check_in()
            own = members(held)
            before, after = union(problem.before, own), union(problem.after, own)
            first = max((problem.earliest[operation] for operation in own), default=1)
            last = min((problem.latest[operation] for operation in own), default=problem.max_stations)
            if held and all(group & held in (0, group) for group in problem.together):
                load, order = min((load + line.return_setup(each[-1], each[0]), each) for load, each in orders.values())
                for mode, machines in _outfits(problem, order, load):
                    yield _Ordered(held, before & ~held, machines, order, contents.positions, mode)
            for operation in members(problem.everything & ~held & ~before):
                piece = pieces[operation]
                if piece.before & after & ~held or piece.earliest > last or piece.latest < first:
                    continue
                for load, order in orders.values() if (grown := rules.admit(contents, piece)) else ():
                    load += problem.times[operation] + (setup(order[-1], operation) if order else 0)
                    ends = ((*order, operation)[0] if line.return_setups else 0), operation
                    if grown and load <= room:
                        known = layer.setdefault(held | 1 << operation, (grown, {}))[1]
                        if ends not in known or load < known[ends][0]:
                            known[ends] = load, (*order, operation)
            if sets + len(layer) > MOST_SETS:
                raise TooLarge
        sets += len(layer)


def _outfits(problem: Problem, order: tuple[int, ...], least_load: int) -> Iterator[tuple[int, int]]:
    """Each mode that can run the station, with the fewest machines."""
    for index, mode in enumerate(problem.modes):
        if all(mode.operations >> operation & 1 for operation in order):
            load = least_load + sum(problem.time_of(each, 0, index) - problem.times[each] for each in order)
            machines = max(1, ceil(load / mode.speed / (problem.takt or 1)))
            if machines <= problem.machines_per_station and (mode.most is None or machines <= mode.most):
                yield index, machines
