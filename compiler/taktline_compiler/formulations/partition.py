"""Set partitioning over a list of stations.

The model starts without precedence between stations. Each solution whose stations wait for one another in a
circle adds rows that forbid such a circle.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import Protocol

from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design, Station
from taktline_compiler.formulations.draft import Draft, Facts, Picked
from taktline_compiler.formulations.linear import total
from taktline_compiler.problem import Problem

PICK = "pick(number)"


class Listed(Protocol):
    @property
    def operations(self) -> int: ...

    @property
    def before(self) -> int:
        """All predecessors outside the station."""

    @property
    def machines(self) -> int: ...

    def station(self, problem: Problem) -> Station: ...


def holders(count: int, stations: Sequence[Listed]) -> list[int]:
    """Per operation, the set of stations that hold it."""
    digits = [bytearray(len(stations) // 8 + 1) for _ in range(count)]
    for pick, station in enumerate(stations):
        for operation in members(station.operations):
            digits[operation][pick // 8] |= 1 << pick % 8
    return [int.from_bytes(each, "little") for each in digits]


class Partition:
    """Station `s` of the list is variable `s` of the model."""

    def __init__(self, stations: Sequence[Listed]) -> None:
        self.stations = stations
        self.holding: list[int] = []
        self.forbidden: set[frozenset[tuple[int, int]]] = set()

    def formulate(self, draft: Draft) -> None:
        model, problem = draft.model, draft.problem
        self.holding = holders(problem.count, self.stations)
        draft.open = {pick: model.variable((PICK, pick)) for pick in range(len(self.stations))}
        draft.machines = {pick: {station.machines: pick} for pick, station in enumerate(self.stations)}
        for operation, picks in enumerate(self.holding):
            model.row(("once(operation)", operation), total(members(picks)), "=", 1)
        model.row(("max_stations()",), total(draft.open), "<=", problem.max_stations)
        model.row(("least_stations()",), total(draft.open), ">=", int(problem.bounds.get("stations", 0)))

        def encode(design: Design) -> Facts:
            picks = {station.operations: pick for pick, station in enumerate(self.stations)}
            return (((PICK, picks.get(bits(station.operations), -1)), 1) for station in design)

        def read_design(picked: Picked) -> Design:
            order = TopologicalSorter(self._waits(picked)).static_order()
            return tuple(self.stations[pick].station(problem) for pick in order)

        draft.encoders.append(encode)
        draft.read_design = read_design
        draft.cut_off_cycles = lambda picked: self._forbid_cycles(draft, picked)

    def _waits(self, picked: Picked) -> dict[int, list[int]]:
        """For each picked station, those that must come before it."""
        chosen = {pick: self.stations[pick] for (pick,) in picked[PICK]}
        return {
            pick: [other for other, earlier in chosen.items() if earlier.operations & station.before]
            for pick, station in chosen.items()
        }

    def _forbid_cycles(self, draft: Draft, picked: Picked) -> bool:
        """A circle enters each station at one operation and leaves at another. Not all such pairs may be together."""
        waits, before = self._waits(picked), draft.problem.before
        cycles = [cycle for pick in waits for cycle in _short_cycles(waits, pick)]
        for cycle in cycles:
            held = [self.stations[pick].operations for pick in cycle]
            arcs = [
                next((members(before[late] & earlier)[-1], late) for late in members(later) if before[late] & earlier)
                for later, earlier in zip(held, held[1:] + held[:1], strict=True)
            ]
            pairs = frozenset((arcs[index - 1][0], late) for index, (_, late) in enumerate(arcs))
            if pairs not in self.forbidden:
                self.forbidden.add(pairs)
                both = (pick for one, other in pairs for pick in members(self.holding[one] & self.holding[other]))
                draft.model.row(("no_cycle(number)", len(self.forbidden)), total(both), "<=", len(pairs) - 1)
        return bool(cycles)


def _short_cycles(waits: dict[int, list[int]], start: int) -> Iterator[list[int]]:
    """The shortest cycles through `start`; each station in one waits for the next."""
    paths, seen, shortest = deque([[start]]), {start}, len(waits)
    while paths and len(path := paths.popleft()) <= shortest:
        for other in waits[path[-1]]:
            if other == start:
                shortest = len(path)
                yield path
            elif other not in seen:
                seen.add(other)
                paths.append([*path, other])
