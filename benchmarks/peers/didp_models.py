"""One dynamic programme for each kind of line. A transition's name is its operation or block, or `BORDER`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any, NamedTuple

import didppy

from benchmarks.peers import Stations, one_step_each
from benchmarks.spec import Spec

BORDER = "border"
"""The transition that ends one station or starts the next."""
Expression = Any


class Programme(NamedTuple):
    model: Any
    design: Callable[[list[str]], Stations]
    goal_values: Callable[[int], list[int]] = lambda cost: [cost]


class _Universe:
    """Sets and elements of one kind of object."""

    def __init__(self, model: Any, size: int) -> None:
        self.model, self.kind, self.everything = model, model.add_object_type(number=size), range(size)

    def of(self, items: Iterable[int]) -> Expression:
        return self.model.create_set_const(object_type=self.kind, value=list(items))

    def variable(self, items: Iterable[int] = ()) -> Expression:
        return self.model.add_set_var(object_type=self.kind, target=list(items))


class _Builder:
    """What every programme has: the set of operations left, and their precedence."""

    def __init__(self, spec: Spec) -> None:
        self.model = didppy.Model()
        self.operations = _Universe(self.model, spec.count)
        self.left = self.operations.variable(range(spec.count))
        self.before = spec.ancestors()

    def ready(self, operation: int) -> list[Expression]:
        return [self.left.contains(operation), self.left.isdisjoint(self.operations.of(self.before[operation]))]

    def resource(self, start: int, *, less_is_better: bool) -> Expression:
        return self.model.add_int_resource_var(target=start, less_is_better=less_is_better)

    def add(self, name: object, cost: Expression, when: list[Any], effects: list[Any], forced: bool = False) -> None:
        total = cost + didppy.IntExpr.state_cost()
        step = didppy.Transition(name=str(name), cost=total, preconditions=when, effects=effects)
        self.model.add_transition(step, forced=forced)


def _between_borders(names: list[str]) -> list[list[int]]:
    return [list(map(int, run)) for is_border, run in groupby(names, BORDER.__eq__) if not is_border]


def _plain_design(names: list[str]) -> Stations:
    return one_step_each(_between_borders(names))


def _partners(groups: list[list[int]], item: int) -> set[int]:
    return {other for group in groups if item in group for other in group} - {item}


def _plain(spec: Spec) -> Programme:
    """Fewest stations. A station ends only when nothing fits; bounds count work, halves and thirds of the takt."""
    build, takt = _Builder(spec), spec.takt
    model, left, idle = build.model, build.left, build.resource(0, less_is_better=False)
    stuck = []
    for operation, time in enumerate(spec.times):
        waiting, free = build.ready(operation)
        build.add(operation, 0, [waiting, time <= idle, free], [(left, left.remove(operation)), (idle, idle - time)])
        stuck.append(~waiting | (time > idle) | ~free)
    build.add(BORDER, 1, [idle < takt, *stuck], [(idle, takt)], forced=True)
    model.add_base_case([left.is_empty()])
    halves = [(2 * time > takt) + (2 * time >= takt) for time in spec.times]
    sixths = [2 * (3 * t >= takt) + (3 * t > takt) + (3 * t >= 2 * takt) + 2 * (3 * t > 2 * takt) for t in spec.times]
    model.add_dual_bound((model.add_int_table(spec.times)[left] - idle + takt - 1) // takt)
    model.add_dual_bound((model.add_int_table(halves)[left] + 1) // 2 - (2 * idle >= takt).if_then_else(1, 0))
    model.add_dual_bound((model.add_int_table(sixths)[left] + 5) // 6 - (3 * idle >= takt).if_then_else(1, 0))
    return Programme(model, _plain_design)


def _setups(spec: Spec) -> Programme:
    """Fewest stations with forward and return setups."""
    build, nobody = _Builder(spec), spec.count
    model, left, load = build.model, build.left, build.resource(0, less_is_better=True)
    end = model.add_object_type(number=nobody + 1)
    first, last = (model.add_element_var(object_type=end, target=nobody) for _ in range(2))
    setups = model.add_int_table([*spec.setups, [0] * nobody])
    backs = model.add_int_table([[*row, 0] for row in [*spec.return_setups, [0] * nobody]])
    for operation, time in enumerate(spec.times):
        grown = load + setups[last, operation] + time
        leader = (first == nobody).if_then_else(didppy.ElementExpr(operation), first)
        effects = [(left, left.remove(operation)), (load, grown), (first, leader), (last, operation)]
        build.add(operation, 0, [*build.ready(operation), grown <= spec.takt], effects)
    closable = [last != nobody, load + backs[last, first] <= spec.takt]
    build.add(BORDER, 1, closable, [(load, 0), (first, nobody), (last, nobody)])
    model.add_base_case([left.is_empty(), last == nobody])
    model.add_dual_bound((load + model.add_int_table(spec.times)[left] + spec.takt - 1) // spec.takt)
    return Programme(model, _plain_design)


def _cnc(spec: Spec) -> Programme:
    build, nobody, takt = _Builder(spec), spec.count, spec.takt
    model, operations, left = build.model, build.operations, build.left
    positions = _Universe(model, len(spec.positions))
    last = model.add_element_var(object_type=model.add_object_type(number=nobody + 1), target=nobody)
    banned, owed, usable = operations.variable(), operations.variable(), positions.variable(positions.everything)
    load, held, closed = (build.resource(0, less_is_better=True) for _ in range(3))
    setups = model.add_int_table([*spec.setups, [0] * nobody])
    for operation, time in enumerate(spec.times):
        reach = positions.of(index for index, reached in enumerate(spec.positions) if operation in reached)
        grown, rest = load + setups[last, operation] + time, left.remove(operation)
        allowed = [~banned.contains(operation), ~usable.isdisjoint(reach)]
        fits = [grown <= spec.machines_per_station * takt, held < spec.operations_per_station]
        effects = [
            *[(left, rest), (last, operation), (load, grown), (held, held + 1), (usable, usable & reach)],
            (banned, (banned | operations.of(_partners(spec.apart, operation))) & rest),
            (owed, (owed | operations.of(_partners(spec.together, operation))) & rest),
        ]
        build.add(operation, 0, [*build.ready(operation), *allowed, *fits], effects)
    afresh = [(last, nobody), (load, 0), (held, 0), (closed, closed + 1), (banned, operations.of([]))]
    afresh.append((usable, positions.of(positions.everything)))
    build.add(BORDER, (load + takt - 1) // takt, [held > 0, owed.is_empty(), closed < spec.max_stations], afresh)
    model.add_base_case([left.is_empty(), held == 0])
    cheapest = [min((spec.setups[i][to] for i in range(nobody) if i != to), default=0) for to in range(nobody)]
    with_setups = model.add_int_table([sum(pair) for pair in zip(spec.times, cheapest, strict=True)])[left]
    work = didppy.max(model.add_int_table(spec.times)[left], with_setups - (spec.max_stations - closed) * max(cheapest))
    model.add_dual_bound((load + work + takt - 1) // takt)
    return Programme(model, _plain_design)


def _parts(spec: Spec) -> Programme:
    """A station weighs more than any activation, so one cost orders both goals."""
    build, size = _Builder(spec), spec.size_per_station
    model, operations, left = build.model, build.operations, build.left
    weight = 1 + spec.count * sum(part.activation for part in spec.parts)
    parts = _Universe(model, len(spec.parts))
    joinable, active, room = operations.variable(), parts.variable(), build.resource(0, less_is_better=False)
    prices = model.add_int_table([part.activation for part in spec.parts])
    for operation, after in enumerate(spec.descendants()):
        needed_by = parts.of(index for index, part in enumerate(spec.parts) if operation in part.operations)
        barred = operations.of(_partners(spec.apart, operation) | after | set(range(operation + 1)))
        when = [joinable.contains(operation), build.ready(operation)[1], room >= spec.sizes[operation]]
        effects = [(left, left.remove(operation)), (joinable, joinable - barred), (active, active | needed_by)]
        build.add(operation, prices[needed_by - active], when, [*effects, (room, room - spec.sizes[operation])])
    build.add(BORDER, weight, [room < size], [(joinable, left), (room, size), (active, parts.of([]))])
    model.add_base_case([left.is_empty()])
    model.add_dual_bound(weight * ((model.add_int_table(spec.sizes)[left] - room + size - 1) // size))
    model.add_dual_bound(left.is_empty().if_then_else(0, weight * (model.add_int_table(spec.heights()).max(left) - 1)))
    return Programme(model, _plain_design, lambda cost: list(divmod(cost, weight)))


def _blocks(spec: Spec) -> Programme:
    build, most = _Builder(spec), spec.blocks_per_station
    model, operations, left = build.model, build.operations, build.left
    blocks = _Universe(model, len(spec.blocks))
    owed, joinable, room = operations.variable(), blocks.variable(), build.resource(0, less_is_better=False)
    needs = [{earlier for i in block.operations for earlier in build.before[i]} for block in spec.blocks]
    touches = [needed.union(block.operations) for needed, block in zip(needs, spec.blocks, strict=True)]
    for index, block in enumerate(spec.blocks):
        barred = {other for other in blocks.everything if other <= index or touches[other] & set(block.operations)}
        still_joinable = joinable - blocks.of(barred | _partners(spec.blocks_apart, index))
        does = operations.of(block.operations)
        mates = operations.of({mate for operation in block.operations for mate in _partners(spec.together, operation)})
        when = [joinable.contains(index), does.issubset(left), left.isdisjoint(operations.of(needs[index])), room > 0]
        effects = [(left, left - does), (room, room - 1), (owed, (owed | mates) & (left - does))]
        effects.append((joinable, (room > 1).if_then_else(still_joinable, blocks.of([]))))
        build.add(index, block.cost, when, effects)
    afresh = [(room, most), (joinable, blocks.of(blocks.everything))]
    build.add(BORDER, spec.station_cost, [room < most, owed.is_empty()], afresh)
    model.add_base_case([left.is_empty()])
    shares = [
        min((block.cost // len(block.operations) for block in spec.blocks if operation in block.operations), default=0)
        for operation in range(spec.count)
    ]
    stations = model.add_int_table(spec.heights()).max(left) - 1
    model.add_dual_bound(
        left.is_empty().if_then_else(0, model.add_int_table(shares)[left] + spec.station_cost * stations)
    )

    def design(names: list[str]) -> Stations:
        return [[(spec.blocks[index].operations, index) for index in held] for held in _between_borders(names)]

    return Programme(model, design)


def _equipment(spec: Spec) -> Programme:
    """A step is a kind and a duration, and does all that is ready within it. Money weighs more than stations."""
    build, weight = _Builder(spec), spec.count + 1
    model, operations, left = build.model, build.operations, build.left
    money = math.gcd(*(kind.cost for kind in spec.equipment)) or 1
    filled = build.resource(spec.takt, less_is_better=True)
    needs = model.add_set_table([operations.of(earlier) for earlier in build.before])
    for index, kind in enumerate(spec.equipment):
        for duration in sorted({time for time in kind.times.values() if time <= spec.takt}):
            free = operations.of([])
            for operation in (operation for operation, time in kind.times.items() if time <= duration):
                free = (
                    left.isdisjoint(needs[operation]).if_then_else(operations.of([operation]), operations.of([])) | free
                )
            slowest = operations.of(operation for operation, time in kind.times.items() if time == duration)
            spills = filled + duration > spec.takt
            effects = [(left, left - free), (filled, spills.if_then_else(duration, filled + duration))]
            cost = kind.cost // money * weight + spills.if_then_else(1, 0)
            build.add(f"{index} {duration}", cost, [~left.isdisjoint(free & slowest)], effects)
    model.add_base_case([left.is_empty()])
    cheapest = min(kind.cost for kind in spec.equipment) // money * weight
    model.add_dual_bound(left.is_empty().if_then_else(0, model.add_int_table(spec.heights()).max(left) * cheapest))

    def design(names: list[str]) -> Stations:
        stations: Stations = []
        waiting, load = set(range(spec.count)), spec.takt
        for index, duration in (map(int, name.split()) for name in names):
            quick = {operation for operation, time in spec.equipment[index].times.items() if time <= duration}
            done = [operation for operation in quick & waiting if waiting.isdisjoint(build.before[operation])]
            waiting.difference_update(done)
            if (load := load + duration) > spec.takt:
                stations.append([])
                load = duration
            stations[-1].append((done, index))
        return stations

    return Programme(model, design, lambda cost: [cost // weight * money, cost % weight])


MODELS: dict[str, Callable[[Spec], Programme]] = {
    "cnc": _cnc,
    "setups": _setups,
    "parts": _parts,
    "blocks": _blocks,
    "equipment": _equipment,
    "plain": _plain,
}
