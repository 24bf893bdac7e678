"""What can be counted in a design, for the charges that price it and the families that limit it."""

from __future__ import annotations

from collections.abc import Iterable

from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.linear import Name, Terms, total
from taktline_compiler.formulations.modes import machines_of
from taktline_compiler.formulations.scale import in_units
from taktline_compiler.formulations.stations import all_machines, machines_in, within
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
            return [term for place in touching(draft, item).items() for term in _on_every_machine(draft, dict([place]))]
        case "tool":
            units = (purchase.stations for purchase in draft.purchases if purchase.tool == item)
            return [term for mounted in units for term in _on_every_machine(draft, mounted)]
        case "workers" if draft.staffed:
            lanes = ((station, lane) for station in draft.stations for lane in draft.lanes_of(station))
            return [
                term for station, lane in lanes for term in _on_every_machine(draft, {station: draft.staffed[lane]})
            ]
        case "mode":
            return machines_of(draft, item)
        case "machines" | "workers":
            return all_machines(draft)


def _name_by_part(draft: Draft, operations: int) -> None:
    """The family that users know. It has a variable for every station."""
    touched = touching(draft, operations)
    for part in (part for part, needed in enumerate(draft.problem.needs) if needed == operations):
        for station in draft.stations:
            if (name := (ACTIVE, part, station)) not in draft.model.variables:
                draft.model.sum_of(name, total([touched[station]] if station in touched else []), 1, integer=True)


def _on_every_machine(draft: Draft, places: dict[int, int]) -> Terms:
    """The copies of a thing that is in at most one of these stations, each with the variable that says so."""
    model, spare, terms = draft.model, draft.most_machines - 1, total(places.values())
    if not spare or not places:
        return terms
    name: Name = ("more_copies(number)", terms[0][0])
    if name not in model.variables:
        copies = model.variable(name, spare)
        for station, variable in places.items():
            row = [*machines_in(draft, station), (draft.open[station], -1), (variable, spare)]
            model.floor(copies, ("on_every_machine(number)", variable), row, spare)
    return [*terms, (model.variables[name], 1)]
