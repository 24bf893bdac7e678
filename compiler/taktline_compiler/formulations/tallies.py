"""What can be counted in a design, for the charges that price it and the families that limit it."""

from __future__ import annotations

from collections.abc import Iterable

from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.modes import machines_of
from taktline_compiler.formulations.scale import in_units
from taktline_compiler.formulations.stations import all_machines, machines_with, within
from taktline_compiler.primitives import Charge

ACTIVE = "active(part,station)"


def families(draft: Draft) -> None:
    for number, family in enumerate(draft.problem.families, 1):
        touched = [touching(draft, operations) for operations in family.sets]
        for station in draft.stations:
            terms = total(each[station] for each in touched if station in each)
            within(draft, ("family(number,station)", number, station), station, terms, family.most)


def touching(draft: Draft, operations: int) -> dict[int, int]:
    """Per station, a variable that is 1 if it holds one of the operations."""
    if operations not in draft.touched:
        model, number = draft.model, len(draft.touched) + 1
        touched = draft.touched[operations] = {}
        limits = list(enumerate(map(in_units, draft.problem.capacities), 1))
        for station in draft.stations:
            if held := draft.among(station, operations):
                variable = touched[station] = model.variable(("touches(number,station)", number, station))
                for operation in held:
                    name = ("touched(number,operation,station)", number, operation, station)
                    model.floor(variable, name, draft.holds(station, [operation]))
                for rule, (weights, room) in limits:
                    terms = [*draft.holds(station, held, weights), (variable, -room)]
                    model.row(("touched_capacity(number,number,station)", number, rule, station), terms, "<=", 0)
    return draft.touched[operations]


def priced(draft: Draft, charges: Iterable[Charge]) -> Terms:
    model, terms = draft.model, []
    for charge in charges:
        counted = tally(draft, charge)
        if charge.free:
            number, most = len(model.variables), sum(max(0, weight) * model.matrix.upper[v] for v, weight in counted)
            bought = model.variable(("bought(number)", number), max(0, most - charge.free))
            model.floor(bought, ("beyond_the_free(number)", number), counted, charge.free)
            counted = [(bought, 1)]
        terms += [(variable, weight * charge.price) for variable, weight in counted]
    return terms


def tally(draft: Draft, charge: Charge) -> Terms:
    item = charge.item
    match charge.tally:
        case "stations":
            return total(draft.open.values())
        case "touching stations":
            _name_by_part(draft, item)
            return total(touching(draft, item).values())
        case "touching machines":
            return _on_every_machine(draft, touching(draft, item).items())
        case "tool":
            units = (mounted for tool, mounted in draft.purchases if tool == item)
            return _on_every_machine(draft, (place for mounted in units for place in mounted.items()))
        case "workers" if draft.staffed:
            return _on_every_machine(draft, ((draft.station_of(lane), each) for lane, each in draft.staffed.items()))
        case "mode":
            return machines_of(draft, item)
        case "machines" | "workers":
            return all_machines(draft)


def _on_every_machine(draft: Draft, things: Iterable[tuple[int, int]]) -> Terms:
    return [term for station, variable in things for term in machines_with(draft, station, variable)]


def _name_by_part(draft: Draft, operations: int) -> None:
    """The family that users know. It has a variable for every station."""
    touched = touching(draft, operations)
    for part in (part for part, needed in enumerate(draft.problem.needs) if needed == operations):
        for station in draft.stations:
            if (name := (ACTIVE, part, station)) not in draft.model.variables:
                draft.model.sum_of(name, total([touched[station]] if station in touched else []), 1, integer=True)
