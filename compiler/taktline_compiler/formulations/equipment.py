"""Constraint families for lines whose steps are units of equipment.

A unit stands in a slot. In simultaneous stations the slot is the station, since two units of a kind there do no
more than one. In sequential stations the slots number the steps through the whole line, and so they do where loads are
averaged, because a second unit can then spare a part type the time of an operation that it does not need.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from taktline_compiler.design import Design, Step
from taktline_compiler.formulations.draft import Choices, Draft, Facts, Load, Picked, Purchase, numbered_steps
from taktline_compiler.formulations.linear import Terms, minus, total
from taktline_compiler.formulations.operations import add_part_load, add_step_load, assign_operations
from taktline_compiler.formulations.rules import affords_strong_form, order_compactly, order_strongly
from taktline_compiler.measure import step_time
from taktline_compiler.passes.measures import chain_weights
from taktline_compiler.problem import Problem

UNIT = "unit(tool,slot,station)"
DOES = "does(tool,slot,operation)"
IN_SLOT = "in_slot(operation,slot)"
HOST = "host(slot,station)"
SHARE = "share(part,slot,station)"

Work = dict[tuple[int, int], Terms]
"""Per operation and slot, each variable that does it there, with the time that it takes."""


def assign_operations_by_equipment(draft: Draft) -> None:
    assign_operations(draft)
    (_units_in_stations if slots_are_stations(draft.problem) else _units_in_sequence)(draft)
    draft.encoders.append(lambda design: _encode(draft, design))
    draft.read_steps = _read_steps


def slots_are_stations(problem: Problem) -> bool:
    return problem.line.simultaneous and all(len(gauge.weights) == 1 for gauge in problem.gauges)


def most_slots(problem: Problem) -> int:
    slots = min(problem.count, problem.max_stations * problem.tools_per_station)
    for goal, ceiling in problem.ceilings.items():
        prices = {(charge.tally, charge.item): charge.price for charge in problem.charges[goal] if not charge.free}
        if cheapest := min((prices.get(("tool", index), 0) for index in problem.tools), default=0):
            station = prices.get(("stations", 0), 0) + prices.get(("machines", 0), 0)
            slots = min(slots, (ceiling - station * problem.bounds.get("stations", 0)) // cheapest)
    return slots


def slot_ranges(problem: Problem) -> list[range]:
    """Operations along a chain each take a slot of their own."""
    ones, slots = [1] * problem.count, most_slots(problem)
    heads = chain_weights(ones, problem.arcs)
    tails = chain_weights(ones, [(second, first) for first, second in reversed(problem.arcs)])
    return [
        range(max(head, earliest), slots - tail + 2)
        for head, tail, earliest in zip(heads, tails, problem.earliest, strict=True)
    ]


def _work(draft: Draft, kinds: dict[tuple[int, int], int], slots_for: Callable[[int], Iterable[int]]) -> Work:
    """Only a unit that is there does an operation."""
    model, work = draft.model, defaultdict(list)
    for index, tool in draft.problem.tools.items():
        for operation, time in tool.times.items():
            for slot in slots_for(operation):
                work[operation, slot].append(
                    (does := model.variable((DOES, index, slot, operation)), draft.scale.time.units(time))
                )
                terms = [(does, 1), (kinds[index, slot], -1)]
                model.row(("needs_unit(tool,slot,operation)", index, slot, operation), terms, "<=", 0)
    return work


def _done_there(draft: Draft, work: Work, choices: list[Choices]) -> None:
    for operation, each in enumerate(choices):
        for slot, variables in each.items():
            terms = total(does for does, _ in work[operation, slot]) + total(variables, -1)
            draft.model.row(("by_a_unit(operation,slot)", operation, slot), terms, "=", 0)


def _units_in_stations(draft: Draft) -> None:
    units = {
        (index, station): draft.model.variable((UNIT, index, station, station))
        for index in draft.problem.tools
        for station in draft.stations
    }
    draft.purchases += [Purchase(index, {station: unit}) for (index, station), unit in units.items()]
    work = _work(draft, units, draft.stations_for)
    _done_there(draft, work, draft.at)
    for (operation, station), terms in work.items() if draft.scale.timed else ():
        for part in (part for part, needed in draft.parts.items() if needed >> operation & 1):
            add_step_load(draft, part, operation, station, terms)


def _units_in_sequence(draft: Draft) -> None:
    model, problem, ranges = draft.model, draft.problem, slot_ranges(draft.problem)
    slots = range(1, most_slots(problem) + 1)
    hosts = {
        slot: {station: model.variable((HOST, slot, station)) for station in draft.stations[:slot]} for slot in slots
    }
    in_slot: list[Choices] = [
        {slot: [model.variable((IN_SLOT, operation, slot))] for slot in each} for operation, each in enumerate(ranges)
    ]
    work = _work(draft, _one_unit_in_a_slot(draft, hosts), ranges.__getitem__)
    _done_there(draft, work, in_slot)
    _slots_follow_stations(draft, hosts, in_slot)
    strong = affords_strong_form(in_slot, problem.arcs)
    for arc in problem.arcs:
        first, second = in_slot[arc[0]], in_slot[arc[1]]
        if strong:
            order_strongly(model, ("step_precedes(operation,operation,slot)", *arc), first, second, 1)
        else:
            order_compactly(model, ("step_precedes(operation,operation)", *arc), first, second)
    if draft.scale.timed:
        _slot_loads(draft, hosts, in_slot, work)


def _one_unit_in_a_slot(draft: Draft, hosts: dict[int, dict[int, int]]) -> dict[tuple[int, int], int]:
    model, kinds = draft.model, {}
    for slot, stations in hosts.items():
        mounts = []
        for index in draft.problem.tools:
            mounts.append(mounted := {station: model.variable((UNIT, index, slot, station)) for station in stations})
            draft.purchases.append(Purchase(index, mounted))
            kinds[index, slot] = model.sum_of(
                ("kind(tool,slot)", index, slot), total(mounted.values()), 1, integer=True
            )
        for station, host in stations.items():
            terms = [*total(mounted[station] for mounted in mounts), (host, -1)]
            model.row(("one_unit(slot,station)", slot, station), terms, "=", 0)
    return kinds


def _slots_follow_stations(draft: Draft, hosts: dict[int, dict[int, int]], in_slot: list[Choices]) -> None:
    """Used slots come first, each in the station of the one before or in the next, with its operations."""
    model, last = draft.model, len(draft.stations)
    for operation, choices in enumerate(in_slot):
        model.row(("one_slot(operation)", operation), total(each[0] for each in choices.values()), "=", 1)
    for slot, stations in hosts.items():
        held = {operation: choices[slot][0] for operation, choices in enumerate(in_slot) if slot in choices}
        model.row(("one_host(slot)", slot), total(stations.values()), "<=", 1)
        model.row(("slot_is_used(slot)", slot), total(stations.values()) + total(held.values(), -1), "<=", 0)
        number = model.sum_of(("host_of(slot)", slot), [(host, station) for station, host in stations.items()], last)
        for station, host in stations.items():
            model.row(("host_is_open(slot,station)", slot, station), [(host, 1), (draft.open[station], -1)], "<=", 0)
            if earlier := hosts.get(slot - 1):
                behind = total((earlier[each] for each in (station - 1, station) if each in earlier), -1)
                model.row(("host_follows(slot,station)", slot, station), [(host, 1), *behind], "<=", 0)
        for operation, variable in held.items():
            ahead = [(draft.number(operation), 1), (number, -1)]
            model.row(("not_after_host(operation,slot)", operation, slot), [*ahead, (variable, last)], "<=", last)
            model.row(
                ("not_before_host(operation,slot)", operation, slot), [*minus(ahead), (variable, last)], "<=", last
            )


def _slot_loads(draft: Draft, hosts: dict[int, dict[int, int]], in_slot: list[Choices], work: Work) -> None:
    """A step lasts as long as its longest operation, for each part type that needs any of its operations."""
    model = draft.model
    longest = max((time for terms in work.values() for _, time in terms), default=0)
    shares: dict[tuple[int, int], list[int]] = defaultdict(list)
    for slot, stations in hosts.items():
        duration = model.variable(("duration(slot)", slot), longest, integer=False)
        held = [operation for operation, choices in enumerate(in_slot) if slot in choices]
        for operation in held:
            model.floor(duration, ("lasts(operation,slot)", operation, slot), work[operation, slot])
        for part, needed in draft.parts.items():
            spent, slack = [(duration, 1)], 0
            if needed != draft.problem.everything:
                spent.append((serves := model.variable(("serves(part,slot)", part, slot)), slack := longest))
                for operation in (operation for operation in held if needed >> operation & 1):
                    name = ("served(part,operation,slot)", part, operation, slot)
                    model.floor(serves, name, total(in_slot[operation][slot]))
            for station, host in stations.items():
                shares[part, station].append(
                    share := model.variable((SHARE, part, slot, station), longest, integer=False)
                )
                model.row(
                    ("share_is_hosted(part,slot,station)", part, slot, station), [(share, 1), (host, -longest)], "<=", 0
                )
                spent.append((share, -1))
            model.row(("shared_out(part,slot)", part, slot), spent, "<=", slack)
    for (part, station), variables in shares.items():
        if draft.line.simultaneous:
            steps = (Load(("load_of(part,number)", part, each), station, [(each, 1)], longest) for each in variables)
            draft.loads += steps
        else:
            add_part_load(draft, part, station, total(variables))


def _encode(draft: Draft, design: Design) -> Facts:
    for rank, station, step in numbered_steps(design):
        slot, tool = station if slots_are_stations(draft.problem) else rank, step.tool or 0
        duration = draft.scale.time.units(step_time(draft.line, step))
        yield (UNIT, tool, slot, station), 1
        yield (HOST, slot, station), 1
        for operation in step.operations:
            yield (DOES, tool, slot, operation), 1
            yield (IN_SLOT, operation, slot), 1
        for part, needed in draft.parts.items():
            if any(needed >> operation & 1 for operation in step.operations):
                yield (SHARE, part, slot, station), duration


def _read_steps(picked: Picked) -> Iterator[tuple[int, Step]]:
    operations: dict[tuple[int, int], list[int]] = defaultdict(list)
    for tool, slot, operation in picked[DOES]:
        operations[tool, slot].append(operation)
    for tool, slot, station in picked[UNIT]:
        if done := operations[tool, slot]:
            yield station, Step(tuple(sorted(done)), tool)
