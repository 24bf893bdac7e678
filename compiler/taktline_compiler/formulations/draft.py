"""A formulation being written: the linear model, and what its constraint families share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from taktline_compiler.bits import members
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.formulations.linear import Budget, LinearModel, Name, Terms, total
from taktline_compiler.formulations.scale import scale_of
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem

Facts = Iterator[tuple[Name, Value]]
"""The values that a design gives to variables. Any other follows from its floors, or is 0."""
Choices = dict[int, list[int]]
"""For each station or slot that an operation may be in, the variables whose sum says that it is."""
Arcs = dict[tuple[int, int], int]
Picked = Mapping[str, list[tuple[int, ...]]]
"""For each signature, the indices of its variables that a solution sets to 1."""


class Load(NamedTuple):
    """One of the sums of which a part type's load at a station is the largest, in time units."""

    name: Name
    station: int
    terms: Terms
    most: int

    @property
    def part(self) -> int:
        """The first index of its name."""
        return self.name[1:][0]


class Reading(NamedTuple):
    """Weighted loads, which are at most `scale` x machines x takt x speed."""

    load: Load
    weight: int
    """The sum of the weights."""
    scale: Fraction
    mode: int | None = None
    """If given, the terms are 0 in a station of any other mode."""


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
        self.outfits: dict[int, dict[tuple[int, int], int]] = {}
        """Likewise per station, mode and number of machines."""
        self.in_mode: dict[tuple[int, int], dict[int, int]] = {}
        """Per operation, station and mode, the variable that says it is done there so. Empty with no modes."""
        self.crew = max(problem.side_reach, default=0).bit_length() or problem.workers_per_station
        """A station's places for workers: its sides, if there are any."""
        self.by: list[Choices] = []
        """As `at`, by the lanes of a line with crews."""
        self.staffed: dict[int, int] = {}
        """Per lane of a line with crews, the variable that says it has a step."""
        self.follows: dict[int, Arcs] = {}
        """Per set of operations that a part type needs, the variables that put one after another in a lane."""
        self.returns: dict[int, Arcs] = {}
        self.readings: list[Reading] = []
        self.splits: dict[int, dict[int, int]] = {}
        """Per variable of a station and number of machines, the variable that says that both hold."""
        self.positions: dict[int, list[int]] = {}
        self.touched: dict[int, dict[int, int]] = {}
        """Per set of operations and station, the variable that says it holds one of them."""
        self.loads: list[Load] = []
        self.purchases: list[Purchase] = []
        self.encoders: list[Callable[[Design], Facts]] = []
        self.read_steps: Callable[[Picked], Iterable[tuple[int, Step]]] = lambda picked: ()
        """The steps of a solution, each with its station. Precedence may still reorder them."""
        self.read_design: Callable[[Picked], Design] | None = None
        """For a model that picks whole stations, in place of `read_steps`."""
        self.arrange: Callable[[Station], Station] = lambda station: station
        """For a model that leaves the order of steps open."""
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
    def alike(self) -> list[int]:
        """Per part type, the first that needs the same in the same times, and so has the same loads."""
        kinds = list(zip(self.problem.needs, self.problem.part_times, strict=True))
        return [kinds.index(kind) for kind in kinds]

    @cached_property
    def parts(self) -> dict[int, int]:
        """What each part type needs, for those with loads of their own."""
        return {part: needed for part, needed in enumerate(self.problem.needs) if needed and self.alike[part] == part}

    @cached_property
    def alike_places(self) -> list[list[int]]:
        """A station's places for workers, grouped by what they reach."""
        groups: dict[tuple[int, ...], list[int]] = {}
        for place in range(self.crew):
            groups.setdefault(tuple(sides >> place & 1 for sides in self.problem.side_reach), []).append(place)
        return list(groups.values())

    @property
    def lanes(self) -> list[Choices]:
        """A lane is one worker's place, numbered through the line. Without crews it is the station."""
        return self.by or self.at

    def lanes_of(self, station: int) -> range:
        return range((station - 1) * self.crew + 1, station * self.crew + 1)

    def station_of(self, lane: int) -> int:
        return (lane - 1) // self.crew + 1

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

    def number(self, operation: int, *, of_lane: bool = False) -> int:
        """The variable that holds the number of an operation's station, or of its lane; made on first use."""
        signature, choices = (
            ("lane_of(operation)", self.by) if of_lane and self.by else ("station_of(operation)", self.at)
        )
        if (name := (signature, operation)) not in self.model.variables:
            self.model.sum_of(name, index_of(choices[operation]), max(choices[operation], default=0))
        return self.model.variables[name]

    def companions(self, operation: int, among: int) -> list[int]:
        """Those of a set that may be in its lane."""
        self.model.check_in()
        lanes = self.lanes[operation].keys()
        others = members(among & ~self.problem.conflicts[operation])
        return [other for other in others if not lanes.isdisjoint(self.lanes[other])]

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
