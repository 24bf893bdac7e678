"""A line as plain data. It imports nothing of the product, so peers can use it anywhere.

Operations are 0..count-1 and print as o1, o2 and so on. Times are whole numbers of 1/scale seconds.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import NamedTuple


class Block(NamedTuple):
    operations: list[int]
    cost: int
    time: int | None = None


class Equipment(NamedTuple):
    cost: int
    times: dict[int, int]


class Part(NamedTuple):
    activation: int
    operations: list[int]


class Resource(NamedTuple):
    cost: int = 0
    most: int = 0
    speed: int = 100
    does: dict[int, int | None] | None = None
    """Operation to the resource's own time, if it has one. None if it does everything."""

    def can(self, operation: int) -> bool:
        return self.does is None or operation in self.does


class Distance(NamedTuple):
    first: int
    second: int
    stations: int


class OldStation(NamedTuple):
    operations: list[int]
    machines: int = 1
    resource: int | None = None


@dataclass
class Spec:
    """A limit or takt of 0, like an empty list, means that the line has none."""

    name: str
    count: int
    goals: list[str]
    timing: str = "sequential"
    scale: int = 1
    takt: int = 0
    times: list[int] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    arcs: list[tuple[int, int]] = field(default_factory=list)
    together: list[list[int]] = field(default_factory=list)
    apart: list[list[int]] = field(default_factory=list)
    pins: dict[int, tuple[int, int]] = field(default_factory=dict)
    positions: list[list[int]] = field(default_factory=list)
    setups: list[list[int]] = field(default_factory=list)
    return_setups: list[list[int]] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    blocks_apart: list[list[int]] = field(default_factory=list)
    equipment: list[Equipment] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    max_stations: int = 0
    machines_per_station: int = 1
    operations_per_station: int = 0
    blocks_per_station: int = 0
    size_per_station: int = 0
    station_cost: int = 0
    machine_cost: int = 0
    max_machines: int = 0
    handling: int = 0
    resources: list[Resource] = field(default_factory=list)
    attributes: dict[str, dict[int, str]] = field(default_factory=dict)
    max_different: dict[str, int] = field(default_factory=dict)
    max_total: dict[str, int] = field(default_factory=dict)
    prices: dict[tuple[str, str | None], int] = field(default_factory=dict)
    """By key and value; under None is the price of the key's other values."""
    setup_rules: dict[str, int] = field(default_factory=dict)
    """Given only if they alone make up both `setups` and `return_setups`, and every operation has their keys."""
    part_times: dict[int, dict[int, int]] = field(default_factory=dict)
    shares: list[int] = field(default_factory=list)
    """Given only with `balance average`."""
    peak: int = 0
    allowed: dict[int, list[int]] = field(default_factory=dict)
    gaps: list[Distance] = field(default_factory=list)
    near: list[Distance] = field(default_factory=list)
    crew: int = 1
    worker_cost: int = 0
    sides: list[list[int]] = field(default_factory=list)
    earlier: list[OldStation] = field(default_factory=list)
    """The design that `--from` names."""

    def time_of(self, operation: int, part: int, resource: Resource) -> int:
        own = resource.does.get(operation) if resource.does else None
        return self.part_times.get(part, {}).get(operation, self.times[operation]) if own is None else own

    def needs(self) -> list[set[int]]:
        """Per part type. With no part declared, one needs all."""
        unlisted = set(range(self.count)).difference(*(part.operations for part in self.parts))
        return [unlisted.union(part.operations) for part in self.parts] or [unlisted]

    def price(self, key: str, value: str) -> int:
        return self.prices.get((key, value), self.prices.get((key, None), 0))

    def values_of(self, key: str, operations: list[int]) -> set[str]:
        values = self.attributes.get(key, {})
        return {values[operation] for operation in operations if operation in values}

    def total_of(self, key: str, operations: list[int]) -> int:
        return sum(int(self.attributes.get(key, {}).get(operation, 0)) for operation in operations)

    def order(self) -> list[Distance]:
        """Each precedence, with the stations that it must span."""
        return [Distance(*arc, int(self.timing == "simultaneous")) for arc in self.arcs] + self.gaps

    def ancestors(self) -> list[set[int]]:
        return self._closure([(first, second) for first, second, _ in self.order()])

    def descendants(self) -> list[set[int]]:
        return self._closure([(second, first) for first, second, _ in self.order()])

    def depths(self) -> list[int]:
        """Per operation, the length of the longest chain that ends with it."""
        return _chains(self.ancestors())

    def heights(self) -> list[int]:
        """Per operation, the length of the longest chain that starts with it."""
        return _chains(self.descendants())

    def _closure(self, arcs: list[tuple[int, int]]) -> list[set[int]]:
        reached: list[set[int]] = [set() for _ in range(self.count)]
        for first, second in arcs:
            reached[second].add(first)
        for operation in list(TopologicalSorter(dict(enumerate(reached))).static_order()):
            reached[operation] = reached[operation].union(*(reached[other] for other in reached[operation]))
        return reached


def _chains(closure: list[set[int]]) -> list[int]:
    lengths = [1] * len(closure)
    for operation in sorted(range(len(closure)), key=lambda index: len(closure[index])):
        lengths[operation] += max((lengths[other] for other in closure[operation]), default=0)
    return lengths
