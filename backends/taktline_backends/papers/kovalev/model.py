"""The models of Kovalev et al. (2017): Min#, (1)-(9), for `stations` and MinAct, (10)-(18), for `activation`."""

from __future__ import annotations

from itertools import product

from taktline_backends.papers.kovalev.bounds import with_paper_bounds
from taktline_compiler.formulations import operations, rules, stations
from taktline_compiler.formulations.draft import Draft, compose, placements
from taktline_compiler.formulations.goals import Goals, in_lowest_terms
from taktline_compiler.formulations.linear import Budget, Terms
from taktline_compiler.formulations.size import check_size
from taktline_compiler.formulations.tallies import ACTIVE
from taktline_compiler.problem import Problem


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    check_size(problem, budget)
    families = (
        stations.open_stations,  # (2), (3)
        operations.assign_operations,
        stations.no_empty_station,  # (4)
        rules.each_operation_once,  # (5), (15)
        stations.closed_stations_are_empty,
        stations.capacities,  # (6), (13)
        rules.exclusions,  # (7), (16)
        _precedence,  # (8), (17)
        operations.operation_loads,
        stations.meet_takt,
    )
    # LB1 and LB2 are part of the models, with or without presolve.
    draft = compose(problem if problem.contradiction else with_paper_bounds(problem), families, budget)
    return draft, Goals(draft, activation=_activation)


def _precedence(draft: Draft) -> None:
    for first, second in draft.problem.arcs:
        name = ("precedes(operation,operation,station)", first, second)
        rules.order_strongly(draft.model, name, draft.at[first], draft.at[second], 1)


def _activation(draft: Draft) -> Terms:
    """(10), (12) and (14); and (11) in units of the activations' common divisor."""
    model, terms = draft.model, []
    paying = [(part, each.activation) for part, each in enumerate(draft.line.parts) if each.activation]
    for (part, price), station in product(paying, draft.stations):
        terms.append((active := model.variable((ACTIVE, part, station)), price))
        held = draft.holds(station, draft.among(station, draft.problem.needs[part]))
        model.row(("active_for_work(part,station)", part, station), [*held, (active, -1)], ">=", 0)
        model.row(("activates(part,station)", part, station), [*held, (active, -len(held))], "<=", 0)
    needs = draft.problem.needs
    draft.encoders.append(
        lambda design: (((ACTIVE, p, at), 1) for i, at in placements(design) for p, _ in paying if needs[p] >> i & 1)
    )
    lowest, unit, *_ = in_lowest_terms(terms)
    model.row(("least_activation()",), lowest, ">=", -(-draft.problem.bounds.get("activation", 0) // unit))
    return terms
