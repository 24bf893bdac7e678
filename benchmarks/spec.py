"""A line as plain data, and its `.line` text. It imports nothing of the product, so peers can use it anywhere.

Operations are 0..count-1 and print as o1, o2 and so on. Times are whole numbers of 1/scale seconds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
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

    def ancestors(self) -> list[set[int]]:
        return self._closure(self.arcs)

    def descendants(self) -> list[set[int]]:
        return self._closure([(second, first) for first, second in self.arcs])

    def depths(self) -> list[int]:
        """Per operation, the length of the longest chain that ends with it."""
        return _chains(self.ancestors())

    def heights(self) -> list[int]:
        """Per operation, the length of the longest chain that starts with it."""
        return _chains(self.descendants())

    def text(self) -> str:
        return "\n".join([*self._settings(), "", *self._operations(), "", *self._rules(), *self._catalogue()]) + "\n"

    def _closure(self, arcs: list[tuple[int, int]]) -> list[set[int]]:
        reached: list[set[int]] = [set() for _ in range(self.count)]
        for first, second in arcs:
            reached[second].add(first)
        for operation in list(TopologicalSorter(dict(enumerate(reached))).static_order()):
            reached[operation] = reached[operation].union(*(reached[other] for other in reached[operation]))
        return reached

    def _seconds(self, time: int) -> str:
        return format((Decimal(time) / self.scale).normalize(), "f")

    def _timed(self, times: Iterable[tuple[int, int]]) -> str:
        return ", ".join(f"o{operation + 1} in {self._seconds(time)}" for operation, time in times)

    def _settings(self) -> Iterator[str]:
        yield f'line "{self.name}"'
        yield f"stations {self.timing}"
        if self.takt:
            yield f"takt {self._seconds(self.takt)}"
        numbers = {
            "max stations": self.max_stations,
            "max machines per station": self.machines_per_station if self.machines_per_station > 1 else 0,
            "max operations per station": self.operations_per_station,
            "max blocks per station": self.blocks_per_station,
            "max size per station": self.size_per_station,
            "station cost": self.station_cost,
            "machine cost": self.machine_cost,
        }
        yield from (f"{words} {number}" for words, number in numbers.items() if number)
        yield "minimize " + " then ".join(self.goals)

    def _operations(self) -> Iterator[str]:
        for index in range(self.count):
            time = f" time {self._seconds(self.times[index])}" if self.times else ""
            size = f" size {self.sizes[index]}" if self.sizes else ""
            yield f"operation o{index + 1}{time}{size}"

    def _rules(self) -> Iterator[str]:
        successors: dict[int, list[int]] = {}
        for first, second in self.arcs:
            successors.setdefault(first, []).append(second)
        yield from (f"o{first + 1} precedes {_names(later)}" for first, later in sorted(successors.items()))
        yield from (f"same station {_names(group)}" for group in self.together)
        yield from (_apart(group, "o") for group in self.apart)
        yield from (f"o{index + 1} at station {first}..{last}" for index, (first, last) in self.pins.items())
        yield from (f"position p{number} reaches {_names(held)}" for number, held in enumerate(self.positions, 1))
        for words, matrix in (("setup", self.setups), ("return setup", self.return_setups)):
            for source, row in enumerate(matrix):
                if times := [(to, time) for to, time in enumerate(row) if time and (to != source or words != "setup")]:
                    yield f"{words} from o{source + 1} to {self._timed(times)}"

    def _catalogue(self) -> Iterator[str]:
        for number, block in enumerate(self.blocks, 1):
            time = f" time {self._seconds(block.time)}" if block.time else ""
            yield f"block b{number} cost {block.cost}{time} does {_names(block.operations)}"
        yield from (_apart(group, "b") for group in self.blocks_apart)
        for number, kind in enumerate(self.equipment, 1):
            yield f"equipment e{number} cost {kind.cost} does {self._timed(kind.times.items())}"
        for number, part in enumerate(self.parts, 1):
            yield f"part v{number} activation {part.activation} needs {_names(part.operations)}"


def _chains(closure: list[set[int]]) -> list[int]:
    lengths = [1] * len(closure)
    for operation in sorted(range(len(closure)), key=lambda index: len(closure[index])):
        lengths[operation] += max((lengths[other] for other in closure[operation]), default=0)
    return lengths


def _names(items: Iterable[int], prefix: str = "o") -> str:
    return ", ".join(f"{prefix}{item + 1}" for item in items)


def _apart(items: list[int], prefix: str) -> str:
    if len(items) == 2:
        return f"{_names(items[:1], prefix)} excludes {_names(items[1:], prefix)}"
    return f"not all together {_names(items, prefix)}"
