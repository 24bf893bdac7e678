"""Constraint families for lines whose steps are single operations."""

from __future__ import annotations

from taktline_compiler.bits import members
from taktline_compiler.design import Step
from taktline_compiler.formulations.draft import Draft, Load, placements
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.tallies import touching

AT = "at(operation,station)"
PART_LOAD = "load(part,lane)"


def assign_operations(draft: Draft) -> None:
    for operation, choices in enumerate(draft.at):
        for station in draft.stations_for(operation):
            choices[station] = [draft.model.variable((AT, operation, station))]
    draft.encoders.append(lambda design: (((AT, *placement), 1) for placement in placements(design)))
    draft.read_steps = lambda picked: ((station, Step((operation,))) for operation, station in picked[AT])


def operation_loads(draft: Draft) -> None:
    """In a crew, each worker's own steps bound the load from below, and the schedule says the rest."""
    for part, needed in draft.parts.items() if draft.scale.timed else ():
        durations = {operation: durations_of(draft, operation, part) for operation in members(needed)}
        for station in draft.stations:
            draft.model.check_in()
            held = {operation: durations[operation] for operation in draft.among(station, needed)}
            if draft.line.simultaneous:
                for operation, each in held.items():
                    terms = time_in(draft, operation, station, each)
                    add_step_load(draft, part, operation, station, terms)
            elif draft.by:
                for lane in draft.lanes_of(station):
                    shortest = (
                        (draft.by[item].get(lane, ()), min(each.values(), default=0)) for item, each in held.items()
                    )
                    add_part_load(draft, part, lane, [term for pair in shortest for term in total(*pair)])
            else:
                terms = [term for operation, each in held.items() for term in time_in(draft, operation, station, each)]
                add_part_load(draft, part, station, terms)


def durations_of(draft: Draft, operation: int, part: int) -> dict[int, int]:
    """Per mode that does it, in time units before the mode's speed."""
    problem = draft.problem
    able = (index for index, mode in enumerate(problem.modes) if mode.operations >> operation & 1)
    return {index: draft.scale.time.units(problem.time_of(operation, part, index)) for index in able}


def time_in(draft: Draft, operation: int, station: int, durations: dict[int, int]) -> Terms:
    if len(set(durations.values())) == 1:
        return total(draft.at[operation][station], min(durations.values()))
    return [(variable, durations[mode]) for mode, variable in draft.in_mode[operation, station].items()]


def handling(draft: Draft) -> None:
    """Once for each part type that has a step in the station."""
    if time := draft.scale.time.units(draft.problem.handling):
        for index, load in enumerate(draft.loads):
            needed = draft.parts[load.part]
            visits = draft.open if needed == draft.problem.everything else touching(draft, needed)
            if load.station in visits:
                terms = [*load.terms, (visits[load.station], time)]
                draft.loads[index] = load._replace(terms=terms, most=load.most + time)


def add_part_load(draft: Draft, part: int, lane: int, terms: Terms) -> None:
    draft.model.check_in()
    draft.loads.append(Load((PART_LOAD, part, lane), draft.station_of(lane), terms, draft.scale.time.room + 1))


def add_step_load(draft: Draft, part: int, operation: int, station: int, terms: Terms) -> None:
    """For simultaneous stations. At most one of the terms' variables is 1."""
    most = max((time for _, time in terms), default=0)
    draft.loads.append(Load(("load_of(part,operation,station)", part, operation, station), station, terms, most))
