"""The typed model of a line: the user's statements with names resolved and numbers exact.

Operations, tools, positions and parts are referred to by their index. Stations count from 1.
Times are whole ticks (`Line.ticks_per_second`), money is whole units (`Line.units_per_money`).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, get_args

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.source import Origin

Goal = Literal["stations", "machines", "cost", "activation", "takt", "moves", "workers", "reassignments", "investment"]
GOALS: tuple[Goal, ...] = get_args(Goal)
MONEY_GOALS: tuple[Goal, ...] = ("cost", "activation", "investment")
Tooling = Literal["plain", "blocks", "equipment"]
Value = int | Fraction
"""A goal's value in ticks, units of money or a count. Only `takt` has fractions."""


class Operation(NamedTuple):
    name: str
    time: int | None
    origin: Origin
    size: int = 1
    description: str = ""
    attributes: Mapping[str, str] = {}


class Takt(NamedTuple):
    ticks: Fraction
    origin: Origin


class Limit(NamedTuple):
    value: int
    origin: Origin


class Precedence(NamedTuple):
    """Every operation in `before` precedes every one in `after`."""

    before: tuple[int, ...]
    after: tuple[int, ...]
    origin: Origin


class Exclusion(NamedTuple):
    """No item of `left` shares a station with an item of `right`. The sides have no item in common."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    origin: Origin


class Members(NamedTuple):
    """The distinct items of a `same station` or `not all together` statement."""

    items: tuple[int, ...]
    origin: Origin


class Pin(NamedTuple):
    operations: tuple[int, ...]
    first: int
    last: int
    origin: Origin


class Position(NamedTuple):
    """`operations` as listed; an operation that no position lists is reachable in all."""

    name: str
    operations: tuple[int, ...]
    origin: Origin


class Part(NamedTuple):
    """`operations` as listed; an operation that no part lists is needed by all."""

    name: str
    activation: int
    operations: tuple[int, ...]
    origin: Origin


class Tool(NamedTuple):
    """A block or a kind of equipment. A step takes the longest of the `times` of its operations.

    A block does all of its operations or none, so each of them carries the block's time.
    """

    name: str
    cost: int
    times: Mapping[int, int]
    origin: Origin


class SetupRow(NamedTuple):
    """Stated setups from one operation. No pair is stated twice."""

    source: int
    times: Mapping[int, int]
    origin: Origin


class SetupRule(NamedTuple):
    key: str
    time: int
    origin: Origin


class Resource(NamedTuple):
    """A kind of machine, a robot or a person. A speed of 1 is the usual pace."""

    name: str
    cost: int
    most: int | None
    """Its `count`: the most machines of it in the whole line."""
    speed: Fraction
    does: Mapping[int, int | None] | None
    """Operation to the resource's own time, if it has one. None if it does everything."""
    origin: Origin


class KeyLimit(NamedTuple):
    """`max different` or `max total`."""

    key: str
    value: int | Fraction
    origin: Origin


class Price(NamedTuple):
    """`cost per`: for one value of the key, or with none for all those that have no price of their own."""

    key: str
    value: str | None
    cost: int
    origin: Origin


class StationList(NamedTuple):
    """An `at station` whose list has holes: ranges of first and last, in order. Without holes it is a `Pin`."""

    operations: tuple[int, ...]
    ranges: tuple[tuple[int, int], ...]
    origin: Origin


class Spacing(NamedTuple):
    """`at least ... before` or `within`, between each item of `left` and each of `right`."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    value: int
    """Stations, or for a wait ticks."""
    origin: Origin


class PartTimes(NamedTuple):
    """A part type's own times, by operation."""

    part: int
    times: Mapping[int, int]
    origin: Origin


class Average(NamedTuple):
    """`balance average`. A peak of 6/5 is 120%."""

    peak: Fraction | None
    origin: Origin


class Installed(NamedTuple):
    """How many of each thing an earlier design has, over all its machines. Priced values are keyed by key and value."""

    stations: int
    machines: int
    resources: Mapping[int, int]
    tools: Mapping[int, int]
    values: Mapping[tuple[str, str], int]


class Breakdown(NamedTuple):
    """Means, in seconds. With no resource it holds for every machine. Each statement is a cause of its own."""

    every: Fraction
    repair: Fraction
    resource: int | None
    origin: Origin


class Reliability(NamedTuple):
    """What only a simulation reads."""

    breakdowns: tuple[Breakdown, ...] = ()
    variation: Fraction = Fraction(0)
    """1/10 is 10%."""
    deviations: Mapping[int, Fraction] = {}
    """By operation, in seconds. It replaces `variation` for that operation."""
    buffer: int = 0


@dataclass(frozen=True)
class Setups:
    rows: tuple[SetupRow, ...] = ()
    rules: tuple[SetupRule, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows or self.rules)

    @cached_property
    def stated(self) -> dict[int, dict[int, int]]:
        """Source, then target, to time."""
        stated: dict[int, dict[int, int]] = {}
        for row in self.rows:
            stated.setdefault(row.source, {}).update(row.times)
        return stated

    def between(self, operations: tuple[Operation, ...], source: int, target: int) -> int:
        row = self.stated.get(source)
        if row is not None and target in row:
            return row[target]
        old, new = operations[source].attributes, operations[target].attributes
        return sum(time for key, time, _ in self.rules if key in old and key in new and old[key] != new[key])


@dataclass(frozen=True)
class Line:
    """A checked line: precedence has no cycle, and every time that is needed is there."""

    file: str
    title: str
    operations: tuple[Operation, ...]
    goals: tuple[Goal, ...]
    simultaneous: bool = False
    ticks_per_second: int = 1
    units_per_money: int = 1
    takt: Takt | None = None
    max_stations: Limit | None = None
    max_machines: Limit | None = None
    machines_per_station: Limit | None = None
    operations_per_station: Limit | None = None
    tools_per_station: Limit | None = None
    """Counts block or equipment steps, so it never binds a plain line."""
    size_per_station: Limit | None = None
    station_cost: int = 0
    machine_cost: int = 0
    precedences: tuple[Precedence, ...] = ()
    same_station: tuple[Members, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    not_all_together: tuple[Members, ...] = ()
    block_exclusions: tuple[Exclusion, ...] = ()
    blocks_not_all_together: tuple[Members, ...] = ()
    pins: tuple[Pin, ...] = ()
    positions: tuple[Position, ...] = ()
    parts: tuple[Part, ...] = ()
    tooling: Tooling = "plain"
    tools: tuple[Tool, ...] = ()
    setups: Setups = Setups()
    return_setups: Setups = Setups()
    reference: Mapping[int, int] | None = None
    """For `moves` and `reassignments`: each operation's station in the earlier design. New operations never move."""
    caps: Mapping[Goal, int] = field(default_factory=dict)
    """Upper limits on the goals that no statement can limit. For trade-off curves."""
    warnings: tuple[Diagnostic, ...] = ()
    stated_at: Mapping[str, Origin] = field(default_factory=dict)
    """Where settings such as `minimize`, `stations` and `station cost` were stated. A default has no entry."""
    handling: Limit | None = None
    resources: tuple[Resource, ...] = ()
    max_different: tuple[KeyLimit, ...] = ()
    max_totals: tuple[KeyLimit, ...] = ()
    prices: tuple[Price, ...] = ()
    station_lists: tuple[StationList, ...] = ()
    gaps: tuple[Spacing, ...] = ()
    waits: tuple[Spacing, ...] = ()
    """`at least N stations before` and `at least T before`. Both imply precedence, which `precedences` leaves out."""
    within: tuple[Spacing, ...] = ()
    shares: tuple[Fraction, ...] = ()
    """Per part, as stated; empty if none is."""
    part_times: tuple[PartTimes, ...] = ()
    average: Average | None = None
    workers_per_station: Limit | None = None
    worker_cost: int = 0
    sides: tuple[Position, ...] = ()
    installed: Installed | None = None
    """For the `investment` goal."""
    time_unit: str = "s"
    """The unit that the file states its times in, for showing them."""
    availability: Fraction = Fraction(1)
    """Already counted in the takt; kept for another demand."""
    reliability: Reliability | None = None

    @property
    def crew_size(self) -> int:
        """The most workers on one part at a station."""
        stated = self.workers_per_station.value if self.workers_per_station else len(self.sides) or 1
        return min(stated, len(self.sides) or stated)

    def setup(self, source: int, target: int) -> int:
        return self.setups.between(self.operations, source, target)

    def return_setup(self, last: int, first: int) -> int:
        return self.return_setups.between(self.operations, last, first)

    def in_user_units(self, goal: Goal, value: Value) -> Fraction:
        """Seconds for `takt`, money for the goals that are money, else the count itself."""
        scales = {"takt": self.ticks_per_second} | dict.fromkeys(MONEY_GOALS, self.units_per_money)
        return Fraction(value, scales.get(goal, 1))
