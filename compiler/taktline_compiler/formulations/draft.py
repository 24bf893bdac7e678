"""A formulation being written: the linear model, and what its constraint families share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from taktline_compiler.design import Design, Step
from taktline_compiler.formulations.linear import Budget, LinearModel, Name, Terms, total
from taktline_compiler.formulations.scale import scale_of
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem

Facts = Iterator[tuple[Name, Value]]
"""The values that a design gives to variables. Any other follows from its floors, or is 0."""
Choices = dict[int, list[int]]
"""For each station or slot that an operation may be in, the variables whose sum says that it is."""
Picked = Mapping[str, list[tuple[int, ...]]]
"""For each signature, the indices of its variables that a solution sets to 1."""

NUMBER = "station_of(operation)"


class Load(NamedTuple):
    """One of the sums of which a station's load is the largest, in time units."""

    name: Name
    station: int
    terms: Terms
    most: int


class Purchase(NamedTuple):
    """A block or a unit of equipment that is in one station at most."""

    tool: int
    stations: dict[int, int]


class Draft:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.line = problem, problem.line
        self.model = LinearModel(budget)
        self.scale = scale_of(problem)
        self.stations = range(1, problem.max_stations + 1)
        self.most_machines = self.scale.machines
        self.at: list[Choices] = [{} for _ in range(problem.count)]
        self.open: dict[int, int] = {}
        self.machines: dict[int, dict[int, int]] = {}
        """Per station and number of machines, the variable that says it has that many."""
        self.touched: dict[int, dict[int, int]] = {}
        """Per set of operations and station, the variable that says it holds one of them."""
        self.loads: list[Load] = []
        self.purchases: list[Purchase] = []
        self.encoders: list[Callable[[Design], Facts]] = []
        self.read_steps: Callable[[Picked], Iterable[tuple[int, Step]]] = lambda picked: ()
        """The steps of a solution, each with its station. Precedence may still reorder them."""
        self.cut_off_cycles: Callable[[Picked], bool] = lambda picked: False
        """For a model that starts as a relaxation: adds rows that a solution breaks, and says if it did."""

    def stations_for(self, operation: int) -> list[int]:
        problem, holes = self.problem, self.problem.holes.get(operation, 0)
        window = self.stations[problem.earliest[operation] - 1 : max(0, problem.latest[operation])]
        return [station for station in window if not holes >> station & 1]

    @cached_property
    def candidates(self) -> dict[int, list[int]]:
        """Per station, the operations that may be in it."""
        candidates: dict[int, list[int]] = {station: [] for station in self.stations}
        for operation, choices in enumerate(self.at):
            for station in choices:
                candidates[station].append(operation)
        return candidates

    @cached_property
    def parts(self) -> dict[int, int]:
        """What each part type needs. A type that needs the same as an earlier one has the same loads."""
        first = {needed: part for part, needed in reversed(list(enumerate(self.problem.needs)))}
        return {part: needed for needed, part in reversed(first.items()) if needed}

    def holds(self, station: int, operations: Iterable[int], weights: Sequence[int] | None = None) -> Terms:
        """The number, or the weight, of these operations in the station."""
        return [
            (variable, 1 if weights is None else weights[operation])
            for operation in operations
            for variable in self.at[operation].get(station, ())
        ]

    def among(self, station: int, operations: int) -> list[int]:
        """Those of a set that may be in the station."""
        return [operation for operation in self.candidates[station] if operations >> operation & 1]

    def number(self, operation: int) -> int:
        """The variable that holds an operation's station number, made on first use."""
        name = (NUMBER, operation)
        if name not in self.model.variables:
            self.model.sum_of(name, index_of(self.at[operation]), len(self.stations))
        return self.model.variables[name]

    def encode(self, design: Design) -> list[Value]:
        """A value for every variable. They break a row if the design lies outside this model."""
        facts = dict(fact for encoder in self.encoders for fact in encoder(design))
        return self.model.complete([facts.get(name, 0) for name in self.model.variables])


Family = Callable[[Draft], None]
"""Adds one family of constraints, with the variables that it brings."""


def compose(problem: Problem, families: Iterable[Family], budget: Budget) -> Draft:
    draft = Draft(problem, budget)
    if problem.contradiction:
        draft.model.row(("contradiction()",), [], ">=", 1)
        return draft
    for family in families:
        family(draft)
    return draft


def index_of(choices: Choices) -> Terms:
    return [term for index, variables in choices.items() for term in total(variables, index)]


def placements(design: Design) -> Iterator[tuple[int, int]]:
    """Each operation with the number of its station."""
    return ((operation, number) for number, station in enumerate(design, 1) for operation in station.operations)


def numbered_steps(design: Design) -> Iterator[tuple[int, int, Step]]:
    """Each step, after its number through the whole line and the number of its station."""
    steps = ((number, step) for number, station in enumerate(design, 1) for step in station.steps)
    return ((slot, number, step) for slot, (number, step) in enumerate(steps, 1))
