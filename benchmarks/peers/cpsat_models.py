"""One CP-SAT model for each kind of line. Each returns its goals in order, and the way to read a design."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from benchmarks.peers import Stations, one_step_each
from benchmarks.peers.starts import fill_to_takt, first_fit, takt_range
from benchmarks.spec import Spec

Model = Any
Variable = Any
ValueOf = Callable[[Variable], int]
Built = tuple[list[Variable], Callable[[ValueOf], Stations]]


class _Slots(NamedTuple):
    """A row of stations, of which a leading part is used."""

    holds: list[dict[int, Variable]]
    slot_of: list[Variable]
    used: list[Variable]

    def contents(self, value: ValueOf) -> list[list[int]]:
        return [[operation for operation, held in slot.items() if value(held)] for slot in self.holds]


def _slots(model: Model, spec: Spec, count: int, *, strict: bool, windows: list[range] | None = None) -> _Slots:
    slots = _Slots([{} for _ in range(count)], [], [model.new_bool_var("") for _ in range(count)])
    for operation, window in enumerate(windows or [range(count)] * spec.count):
        for slot in window:
            slots.holds[slot][operation] = model.new_bool_var("")
            model.add_implication(slots.holds[slot][operation], slots.used[slot])
        model.add_exactly_one(slots.holds[slot][operation] for slot in window)
        slots.slot_of.append(model.new_int_var(0, count - 1, ""))
        model.add(slots.slot_of[-1] == sum(slot * slots.holds[slot][operation] for slot in window))
    for slot in range(1, count):
        model.add_implication(slots.used[slot], slots.used[slot - 1])
    before = spec.ancestors()
    for first, second in spec.arcs:
        if not any(first in before[between] for between in before[second]):
            model.add(slots.slot_of[first] + strict <= slots.slot_of[second])
    for holds in slots.holds:
        for leader, *others in spec.together:
            for other in others:
                model.add(holds[leader] == holds[other])
        for group in spec.apart:
            model.add_bool_or([~holds[operation] for operation in group])
    return slots


def _plain(model: Model, spec: Spec) -> Built:
    """Fewest stations, or shortest takt, with each operation between its earliest and latest station."""
    if spec.takt:
        most = takt = spec.takt
        count = len(fill_to_takt(spec, most) or spec.times)
    else:
        least, most, _ = takt_range(spec)
        takt, count = model.new_int_var(least, most, ""), spec.max_stations
    before, after = spec.ancestors(), spec.descendants()

    def stations_for(operations: set[int]) -> int:
        return max(1, -(-sum(spec.times[operation] for operation in operations) // most))

    windows = [
        range(stations_for(before[i] | {i}) - 1, count + 1 - stations_for(after[i] | {i})) for i in range(spec.count)
    ]
    slots = _slots(model, spec, count, strict=False, windows=windows)
    for holds, used in zip(slots.holds, slots.used, strict=True):
        load = sum(spec.times[operation] * held for operation, held in holds.items())
        model.add(load <= (most * used if spec.takt else takt))
    model.add(sum(slots.used) >= stations_for(set(range(spec.count))))

    def design(value: ValueOf) -> Stations:
        return one_step_each([sorted(held, key=lambda i: len(before[i])) for held in slots.contents(value)])

    return [sum(slots.used) if spec.takt else takt], design


def _sequenced(model: Model, spec: Spec) -> Built:
    """Setups: each station is one route of a multiple circuit. With one machine a station, machines count stations."""
    count = spec.max_stations or len(fill_to_takt(spec, spec.takt) or spec.times)
    slots = _slots(model, spec, count, strict=False)
    ranks, setups_after = _routes(model, spec, slots)
    longest_setup = max(map(max, spec.setups + spec.return_setups))
    machines = [model.new_int_var(0, spec.machines_per_station, "") for _ in range(count)]
    for holds, used, parallel in zip(slots.holds, slots.used, machines, strict=True):
        model.add_bool_or([*holds.values(), ~used])
        model.add(parallel >= used)
        if spec.positions:
            chosen = [(model.new_bool_var(""), reached) for reached in spec.positions]
            model.add_exactly_one(position for position, _ in chosen)
            for operation, held in holds.items():
                model.add_bool_or([~held, *(position for position, reached in chosen if operation in reached)])
        load = []
        for operation, held in holds.items():
            setup = model.new_int_var(0, longest_setup, "")
            model.add(setup >= setups_after[operation]).only_enforce_if(held)
            load.append(spec.times[operation] * held + setup)
        model.add(sum(load) <= spec.takt * parallel)
    model.add(sum(spec.times) + sum(setups_after) <= spec.takt * sum(machines))

    def design(value: ValueOf) -> Stations:
        return one_step_each([sorted(held, key=lambda i: value(ranks[i])) for held in slots.contents(value)])

    return [sum(machines)], design


def _routes(model: Model, spec: Spec, slots: _Slots) -> tuple[list[Variable], list[Variable]]:
    """Per operation, its rank in its station and the setup that follows it."""
    operations, before = range(spec.count), spec.ancestors()
    most = spec.operations_per_station or spec.count
    ranks = [model.new_int_var(0, most - 1, "") for _ in operations]
    setups_after = [model.new_int_var(0, max(map(max, spec.setups + spec.return_setups)), "") for _ in operations]
    is_first, is_last = ([model.new_bool_var("") for _ in operations] for _ in range(2))
    leaders = [model.new_int_var(0, spec.count - 1, "") for _ in spec.return_setups]
    arcs = [(0, i + 1, is_first[i]) for i in operations] + [(i + 1, 0, is_last[i]) for i in operations]
    for source in operations:
        leaving = []
        for to in operations:
            if source != to and to not in before[source] and not any(source in before[i] for i in before[to]):
                follows = model.new_bool_var("")
                arcs.append((source + 1, to + 1, follows))
                leaving.append(spec.setups[source][to] * follows)
                model.add(slots.slot_of[source] == slots.slot_of[to]).only_enforce_if(follows)
                model.add(ranks[to] == ranks[source] + 1).only_enforce_if(follows)
                if leaders:
                    model.add(leaders[to] == leaders[source]).only_enforce_if(follows)
        if leaders:
            back = model.new_int_var(0, max(spec.return_setups[source]), "")
            model.add_element(leaders[source], spec.return_setups[source], back)
            model.add(leaders[source] == source).only_enforce_if(is_first[source])
            model.add(setups_after[source] == back).only_enforce_if(is_last[source])
            model.add(setups_after[source] == sum(leaving)).only_enforce_if(~is_last[source])
        else:
            model.add(setups_after[source] == sum(leaving))
    model.add_multiple_circuit(arcs)
    model.add(sum(is_first) == sum(slots.used))
    for first, second in spec.arcs:
        model.add(most * slots.slot_of[first] + ranks[first] < most * slots.slot_of[second] + ranks[second])
    return ranks, setups_after


def _parts(model: Model, spec: Spec) -> Built:
    apart = {frozenset(pair) for pair in spec.apart}

    def fits(station: list[int], operation: int) -> bool:
        size = sum(spec.sizes[index] for index in [*station, operation])
        return size <= spec.size_per_station and all({other, operation} not in apart for other in station)

    slots = _slots(model, spec, len(first_fit(spec, fits) or spec.sizes), strict=True)
    activations = []
    for holds, used in zip(slots.holds, slots.used, strict=True):
        model.add(sum(spec.sizes[index] * held for index, held in holds.items()) <= spec.size_per_station * used)
        for part in spec.parts:
            active = model.new_bool_var("")
            activations.append(part.activation * active)
            for operation in part.operations:
                model.add_implication(holds[operation], active)
    return [sum(slots.used), sum(activations)], lambda value: one_step_each(slots.contents(value))


def _blocks(model: Model, spec: Spec) -> Built:
    """The number of stations is a rule of thumb, so bounds hold under that cap only."""
    slots = _slots(model, spec, max(spec.depths()) + spec.count // 4, strict=True)
    mounted = [[model.new_bool_var("") for _ in spec.blocks] for _ in slots.used]
    doers = [[b for b, block in enumerate(spec.blocks) if index in block.operations] for index in range(spec.count)]
    for holds, used, heads in zip(slots.holds, slots.used, mounted, strict=True):
        for operation, held in holds.items():
            model.add(held == sum(heads[block] for block in doers[operation]))
        model.add(sum(heads) <= spec.blocks_per_station * used)
        for group in spec.blocks_apart:
            model.add_bool_or([~heads[block] for block in group])
    price = sum(block.cost * head for heads in mounted for block, head in zip(spec.blocks, heads, strict=True))

    def design(value: ValueOf) -> Stations:
        return [[(spec.blocks[b].operations, b) for b, head in enumerate(heads) if value(head)] for heads in mounted]

    return [spec.station_cost * sum(slots.used) + price], design


def _equipment(model: Model, spec: Spec) -> Built:
    """Slots are steps here, and a step may open a station. Their number is a rule of thumb, as for blocks."""
    slots = _slots(model, spec, max(spec.depths()) + spec.count // 5, strict=True)
    kinds = [[model.new_bool_var("") for _ in spec.equipment] for _ in slots.used]
    opens = [model.new_bool_var("") for _ in slots.used]
    prices, filled = [], 0
    for holds, used, chosen, is_new in zip(slots.holds, slots.used, kinds, opens, strict=True):
        model.add(sum(chosen) == used)
        offers = list(zip(spec.equipment, chosen, strict=True))
        prices += [kind.cost * taken for kind, taken in offers]
        duration, total = (model.new_int_var(0, spec.takt, "") for _ in range(2))
        for operation, held in holds.items():
            able = [(taken, kind.times[operation]) for kind, taken in offers if operation in kind.times]
            model.add_bool_or([~held, *(taken for taken, _ in able)])
            model.add(duration >= sum(taken * time for taken, time in able)).only_enforce_if(held)
        model.add(total == duration).only_enforce_if(is_new)
        model.add(total == filled + duration).only_enforce_if(~is_new)
        filled = total
    model.add(opens[0] == 1)

    def design(value: ValueOf) -> Stations:
        stations: Stations = []
        for operations, chosen, is_new in zip(slots.contents(value), kinds, opens, strict=True):
            if value(is_new):
                stations.append([])
            if operations:
                stations[-1].append((operations, [value(taken) for taken in chosen].index(1)))
        return stations

    return [sum(prices), sum(opens)], design


MODELS: dict[str, Callable[[Model, Spec], Built]] = {
    "cnc": _sequenced,
    "setups": _sequenced,
    "parts": _parts,
    "blocks": _blocks,
    "equipment": _equipment,
    "plain": _plain,
    "takt": _plain,
}
