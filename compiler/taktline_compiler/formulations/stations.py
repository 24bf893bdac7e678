"""Constraint families on stations: which exist, their machines, positions and limits."""

from __future__ import annotations

from collections.abc import Sequence

from taktline_compiler.bits import members
from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.gauges import limit_loads
from taktline_compiler.formulations.linear import Name, Terms, total
from taktline_compiler.formulations.scale import in_units

OPEN = "open(station)"
MACHINES = "machines(station,count)"
POSITION = "position(station,position)"


def open_stations(draft: Draft) -> None:
    """Stations open from the front, and an open one has one number of machines."""
    model, surely_open = draft.model, draft.problem.bounds.get("stations", 0)
    for station in draft.stations:
        opened = draft.open[station] = model.variable((OPEN, station), lower=int(station <= surely_open))
        if station > surely_open + 1:
            model.row(("no_gap(station)", station), [(opened, 1), (draft.open[station - 1], -1)], "<=", 0)
        draft.machines[station] = {1: opened}
        if draft.most_machines > 1:
            counts = {count: model.variable((MACHINES, station, count)) for count in range(1, draft.most_machines + 1)}
            model.row(("one_count(station)", station), [*total(counts.values()), (opened, -1)], "=", 0)
            draft.machines[station] = counts
        draft.outfits[station] = {(0, count): variable for count, variable in draft.machines[station].items()}

    def encode(design: Design) -> Facts:
        for number, station in enumerate(design, 1):
            yield (OPEN, number), 1
            yield (MACHINES, number, station.machines), 1

    draft.encoders.append(encode)


def by_machines(draft: Draft, station: int, choices: Sequence[int]) -> list[dict[int, int]]:
    """Splits variables, of which at most one is 1, by the station's number of machines."""
    model, counts = draft.model, draft.machines[station]
    if len(counts) == 1:
        return [dict.fromkeys(counts, choice) for choice in choices]
    if choices[0] not in draft.splits:
        for choice in choices:
            split = draft.splits[choice] = {
                count: model.variable(("with(number,count)", choice, count)) for count in counts
            }
            model.row(("one_count_with(number)", choice), [*total(split.values()), (choice, -1)], "=", 0)
            for count, variable in split.items():
                model.follow(variable, total([choice, counts[count]]), 1)
        for count, variable in counts.items():
            terms = [*total(draft.splits[choice][count] for choice in choices), (variable, -1)]
            model.row(("has_count(number,count)", choices[0], count), terms, "<=", 0)
    return [draft.splits[choice] for choice in choices]


def machines_with(draft: Draft, station: int, variable: int) -> Terms:
    """The station's machines if the variable is 1, else none."""
    return [(both, count) for count, both in by_machines(draft, station, [variable])[0].items()]


def all_machines(draft: Draft) -> Terms:
    return [(variable, count) for counts in draft.machines.values() for count, variable in counts.items()]


def limit_machines(draft: Draft) -> None:
    if draft.problem.max_machines < len(draft.stations) * draft.most_machines:
        draft.model.row(("max_machines()",), all_machines(draft), "<=", draft.problem.max_machines)


def no_empty_station(draft: Draft) -> None:
    for station, operations in draft.candidates.items():
        terms = [*draft.holds(station, operations), (draft.open[station], -1)]
        draft.model.row(("not_empty(station)", station), terms, ">=", 0)


def closed_stations_are_empty(draft: Draft) -> None:
    for station, operations in draft.candidates.items():
        within(draft, ("holds_if_open(station)", station), station, draft.holds(station, operations), len(operations))


def open_for_last_operations(draft: Draft) -> None:
    """Implied, but it makes the relaxation pay for the stations at the end of the line."""
    for operation, choices in enumerate(draft.at):
        if not draft.problem.after[operation]:
            for station, variables in choices.items():
                if not draft.model.matrix.lower[draft.open[station]]:
                    within(draft, ("opens(operation,station)", operation, station), station, total(variables), 1)


def capacities(draft: Draft) -> None:
    for number, (weights, room) in enumerate(map(in_units, draft.problem.capacities), 1):
        for station, operations in draft.candidates.items():
            terms = draft.holds(station, operations, weights)
            within(draft, ("capacity(number,station)", number, station), station, terms, room)


def limit_tools(draft: Draft) -> None:
    if draft.problem.tools_per_station < draft.problem.count:
        mounted: dict[int, list[int]] = {station: [] for station in draft.stations}
        for _, places in draft.purchases:
            for station, variable in places.items():
                mounted[station].append(variable)
        for station, variables in mounted.items():
            within(draft, ("max_blocks(station)", station), station, total(variables), draft.problem.tools_per_station)


def positions(draft: Draft) -> None:
    """An open station has one position, which reaches all of its operations."""
    model, count = draft.model, len(draft.line.positions)
    if not count:
        return
    for station, operations in draft.candidates.items():
        chosen = draft.positions[station] = [model.variable((POSITION, station, position)) for position in range(count)]
        model.row(("one_position(station)", station), [*total(chosen), (draft.open[station], -1)], "=", 0)
        for operation in operations:
            if len(reaching := members(draft.problem.reach[operation])) < count:
                terms = draft.holds(station, [operation]) + total((chosen[position] for position in reaching), -1)
                model.row(("reached(operation,station)", operation, station), terms, "<=", 0)
    draft.encoders.append(
        lambda design: (((POSITION, number, station.position or 0), 1) for number, station in enumerate(design, 1))
    )


def meet_takt(draft: Draft) -> None:
    if draft.problem.takt is not None:
        limit_loads(draft, draft.problem.takt, "")


def within(draft: Draft, name: Name, station: int, terms: Terms, room: int) -> None:
    """The terms are at most `room` in an open station, and 0 in any other."""
    draft.model.row(name, [*terms, (draft.open[station], -room)], "<=", 0)
