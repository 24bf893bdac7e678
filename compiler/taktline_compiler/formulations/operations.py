"""Constraint families for lines whose steps are single operations."""

from __future__ import annotations

from taktline_compiler.design import Step
from taktline_compiler.formulations.draft import Draft, Load, placements

AT = "at(operation,station)"
PART_LOAD = "load(part,station)"
STEP_LOAD = "load_of(operation,station)"


def assign_operations(draft: Draft) -> None:
    for operation, choices in enumerate(draft.at):
        for station in draft.stations_for(operation):
            choices[station] = [draft.model.variable((AT, operation, station))]
    draft.encoders.append(lambda design: (((AT, *placement), 1) for placement in placements(design)))
    draft.read_steps = lambda picked: ((station, Step((operation,))) for operation, station in picked[AT])


def operation_loads(draft: Draft) -> None:
    if not draft.scale.timed:
        return
    times = list(map(draft.scale.time.units, draft.problem.times))
    for station, operations in draft.candidates.items():
        draft.model.check_in()
        if draft.line.simultaneous:
            for operation in operations:
                terms = draft.holds(station, [operation], times)
                draft.loads.append(Load((STEP_LOAD, operation, station), station, terms, times[operation]))
            continue
        for part, needed in draft.parts.items():
            add_part_load(draft, part, station, draft.holds(station, draft.among(station, needed), times))


def add_part_load(draft: Draft, part: int, station: int, terms: list[tuple[int, int]]) -> None:
    draft.model.check_in()
    draft.loads.append(Load((PART_LOAD, part, station), station, terms, draft.scale.time.room + 1))
