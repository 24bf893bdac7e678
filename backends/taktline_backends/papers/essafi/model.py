"""The place-indexed model of Essafi et al. (2010), (1)-(17), over the ranges of their section 4.2."""

from __future__ import annotations

from itertools import pairwise

from taktline_backends.papers.essafi.places import place_ranges
from taktline_compiler.design import Design, Step
from taktline_compiler.formulations import operations, rules, stations
from taktline_compiler.formulations.draft import Choices, Draft, Facts, compose
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, total
from taktline_compiler.formulations.size import check_size
from taktline_compiler.problem import Problem

PLACE = "place(operation,place)"
SETUP_AFTER = "setup_after(place)"


def formulate(problem: Problem, budget: Budget) -> tuple[Draft, Goals]:
    check_size(problem, budget)
    places = _Places(problem)
    families = (
        stations.open_stations,  # (2), (3)
        places.assign,
        rules.each_operation_once,  # (4)
        places.fill_from_the_front,  # (5), (6)
        stations.positions,  # (7), (8)
        operations.operation_loads,
        places.setups,  # (9)
        stations.meet_takt,  # (10)
        places.precedence,  # (11)
        rules.same_station,  # (12)
        rules.exclusions,  # (13)
    )
    draft = compose(problem, families, budget)
    return draft, Goals(draft)


class _Places:
    """The constraint families that need the places."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.of_operation: list[Choices] = [{} for _ in range(problem.count)]
        self.of_station: dict[int, range] = {}
        self.occupants: dict[int, dict[int, int]] = {}

    def assign(self, draft: Draft) -> None:
        ranges = place_ranges(self.problem)
        self.of_station = dict(enumerate(ranges.of_station, 1))
        station_of = {place: station for station, places in self.of_station.items() for place in places}
        self.occupants = {place: {} for place in station_of}
        for operation, places in enumerate(ranges.of_operation):
            for place in places:
                variable = self.occupants[place][operation] = draft.model.variable((PLACE, operation, place))
                self.of_operation[operation][place] = [variable]
                draft.at[operation].setdefault(station_of[place], []).append(variable)
        draft.read_steps = lambda picked: (
            (station_of[place], Step((operation,))) for operation, place in sorted(picked[PLACE], key=lambda at: at[1])
        )
        draft.encoders.append(lambda design: self._encode(draft, design))

    def fill_from_the_front(self, draft: Draft) -> None:
        """The printed (6) sums over all later places, which allows two operations a station at most."""
        for station, places in self.of_station.items():
            earlier = [draft.open[station]]
            for place in places:
                occupied = list(self.occupants[place].values())
                draft.model.row(("follows(place)", place), total(occupied) + total(earlier, -1), "<=", 0)
                earlier = occupied

    def setups(self, draft: Draft) -> None:
        model = draft.model
        for _, station, load, _ in draft.loads if self.problem.has_setups else ():
            for place, following in pairwise(self.of_station[station]):
                load.append((setup := model.variable((SETUP_AFTER, place), draft.scale.time.room, integer=False), 1))
                for source, variable in self.occupants[place].items():
                    targets = [
                        (other, draft.scale.time.units(draft.line.setup(source, target)))
                        for target, other in self.occupants[following].items()
                        if target != source
                    ]
                    longest = max((time for _, time in targets), default=0)
                    terms = [*targets, (variable, longest), (setup, -1)]
                    model.row(("setup_from(operation,place)", source, place), terms, "<=", longest)

    def precedence(self, draft: Draft) -> None:
        for first, second in self.problem.arcs:
            name = ("precedes(operation,operation)", first, second)
            rules.order_compactly(draft.model, name, self.of_operation[first], self.of_operation[second])

    def _encode(self, draft: Draft, design: Design) -> Facts:
        for station, places in zip(design, self.of_station.values(), strict=False):
            for operation, place in zip(station.operations, places, strict=False):
                yield (PLACE, operation, place), 1
            for pair, place in zip(pairwise(station.operations), places, strict=False):
                yield (SETUP_AFTER, place), draft.scale.time.units(draft.line.setup(*pair))
