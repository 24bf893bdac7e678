"""A relaxation for lines of small stations: every station is listed with its best order, and the model picks some.

It knows setups exactly, but nothing of station numbers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple

from taktline_compiler.bits import members, union
from taktline_compiler.design import Station, Step
from taktline_compiler.drafts import StationRules, first_position
from taktline_compiler.formulations.draft import Draft, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, TooLarge
from taktline_compiler.formulations.partition import Partition
from taktline_compiler.formulations.stations import limit_machines
from taktline_compiler.line import Goal
from taktline_compiler.problem import Problem

_KINDS = (
    "order together apart domain distance capacity family count reach setup visit charge allowance takt moves matching"
)
MOST_SETS = 20_000

Orders = dict[tuple[int, int], tuple[int, tuple[int, ...]]]
"""Per first and last operation, the least load before the return setup, and the order that has it."""


class _Ordered(NamedTuple):
    operations: int
    before: int
    machines: int
    order: tuple[int, ...]
    positions: int

    def station(self, problem: Problem) -> Station:
        steps = tuple(Step((operation,)) for operation in self.order)
        return Station(steps, self.machines, first_position(problem, self.positions))


def suits(problem: Problem, goals: Iterable[Goal]) -> bool:
    """One part type and one worker, with setups and a takt, and goals that count only stations and machines."""
    tallies = [{charge.tally for charge in problem.charges[goal]} for goal in goals]
    counted = all(each and each <= {"stations", "machines"} for each in tallies)
    return counted and problem.has_setups and bool(problem.takt) and problem.kinds <= set(_KINDS.split())


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    draft = compose(problem, [lambda draft: Partition(list(_stations(draft))).formulate(draft), limit_machines], budget)
    return draft, Goals(draft)


def _stations(draft: Draft) -> Iterator[_Ordered]:
    """Sets grow by a last operation. A load only grows with them, so one that is too high ends its branch."""
    problem, line = draft.problem, draft.line
    rules, setup, room = StationRules(problem, problem.takt), cache(line.setup), problem.capacity or 0
    pieces = [rules.piece(1 << operation) for operation in range(problem.count)]
    start: Orders = {(0, 0): (problem.handling, ())}
    layer, sets = {0: (rules.empty, start)}, 0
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
                if load <= room:
                    machines = max(1, ceil(Fraction(load) / (problem.takt or 1)))
                    yield _Ordered(held, before & ~held, machines, order, contents.positions)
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
