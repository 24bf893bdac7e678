"""Constraint families for modes: each station picks one, for all its machines."""

from __future__ import annotations

from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.linear import Terms, minus, total
from taktline_compiler.formulations.stations import by_machines

MODE = "resource(station,resource)"
IN_MODE = "done_by(operation,station,resource)"


def choose_modes(draft: Draft) -> None:
    if "mode" not in draft.problem.kinds:
        return
    model, modes = draft.model, draft.problem.modes
    for station in draft.stations:
        chosen = [model.variable((MODE, station, index)) for index in range(len(modes))]
        model.row(("one_resource(station)", station), [*total(chosen), (draft.open[station], -1)], "=", 0)
        splits = enumerate(by_machines(draft, station, chosen))
        draft.outfits[station] = {(mode, count): both for mode, split in splits for count, both in split.items()}
        _done_in_the_mode(draft, station, chosen)
    limit_modes(draft)

    def encode(design: Design) -> Facts:
        for number, station in enumerate(design, 1):
            mode = station.resource or 0
            yield (MODE, number, mode), 1
            yield from (((IN_MODE, operation, number, mode), 1) for operation in station.operations)

    draft.encoders.append(encode)


def limit_modes(draft: Draft) -> None:
    for index, mode in enumerate(draft.problem.modes):
        if mode.most is not None and mode.most < draft.problem.max_machines:
            draft.model.row(("available(resource)", index), machines_of(draft, index), "<=", mode.most)


def machines_of(draft: Draft, mode: int) -> Terms:
    outfits = (outfit for each in draft.outfits.values() for outfit in each.items())
    return [(variable, count) for (index, count), variable in outfits if index == mode]


def _done_in_the_mode(draft: Draft, station: int, chosen: list[int]) -> None:
    model = draft.model
    for operation in draft.candidates[station]:
        ways = draft.in_mode[operation, station] = {}
        for index, mode in enumerate(draft.problem.modes):
            if mode.operations >> operation & 1 and mode.most != 0:
                ways[index] = model.variable((IN_MODE, operation, station, index), integer=False)
                name = ("needs_resource(operation,station,resource)", operation, station, index)
                model.row(name, [(ways[index], 1), (chosen[index], -1)], "<=", 0)
        terms = total(ways.values()) + minus(draft.holds(station, [operation]))
        model.row(("by_a_resource(operation,station)", operation, station), terms, "=", 0)
