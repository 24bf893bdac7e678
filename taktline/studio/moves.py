"""Takes a step out of a design and puts it somewhere else."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from taktline.designs.named import Station, Step
from taktline.studio.draft import Draft, RefusedError, Stations
from taktline_compiler.bits import bits
from taktline_compiler.line import Line, Position
from taktline_compiler.measure.facts import predecessors


class Place(NamedTuple):
    """Ahead of the step that has the operation `before`; with none, as the worker's last."""

    station: int
    worker: int = 1
    before: str | None = None


class Lifted:
    """The step that holds an operation, and the `rest` of the draft. Workers keep their numbers until it is put."""

    def __init__(self, line: Line, draft: Draft, operation: str) -> None:
        self.line = line
        self._index = {each.name: index for index, each in enumerate(line.operations)}
        if operation not in self._index:
            raise RefusedError(f"The line has no operation {operation}.")
        stations, found = list(draft.stations), []
        for number, station in enumerate(draft.stations, 1):
            if held := [step for step in station.steps if operation in step.operations]:
                draft.unlocked_station(number)
                stations[number - 1] = replace(station, steps=tuple(s for s in station.steps if s not in held))
                found.append((number, held[0]))
        self.rest = replace(draft, stations=tuple(stations))
        self.home: int | None = found[0][0] if found else None
        self.step = found[0][1] if found else self._new_step(operation)
        if locked := draft.locked_operations.intersection(self.step.operations if found else ()):
            raise RefusedError(f"{min(locked)} is locked.")

    def put(self, place: Place | None) -> Draft:
        """With no place, the step stays out."""
        draft = self.rest.with_station(place.station, self.station_with(place)) if place else self.rest
        changed = {self.home, place and place.station}
        stations = (closed_ranks(each) if at in changed else each for at, each in enumerate(draft.stations, 1))
        return replace(draft, stations=tuple(stations))

    def station_with(self, place: Place) -> Station:
        station = self.rest.unlocked_station(place.station)
        steps = list(station.steps)
        rank = next((rank for rank, step in enumerate(steps) if place.before in step.operations), len(steps))
        steps.insert(rank, replace(self.step, worker=place.worker))
        station = replace(station, steps=tuple(steps))
        if station.workers > 1:
            station = replace(station, steps=self._interleaved(steps))
        return self._equipped(station, place.worker)

    def in_order(self, station: int, worker: int) -> list[Place]:
        """The places in a worker's list that come after the step's predecessors there, and before its successors."""
        if self.line.simultaneous:
            return [Place(station, worker)]
        lane = [step for step in self.rest.station(station).steps if step.worker == worker and self._held(step)]
        held, awaited = self._held(self.step), self._awaited(self.step)
        first = max((rank for rank, step in enumerate(lane, 1) if self._held(step) & awaited), default=0)
        last = min((rank for rank, step in enumerate(lane) if self._awaited(step) & held), default=len(lane))
        names = [*(step.operations[0] for step in lane), None]
        return [Place(station, worker, name) for name in names[first : max(first, last) + 1]]

    def _indices(self, step: Step) -> list[int]:
        return [self._index[name] for name in step.operations if name in self._index]

    def _held(self, step: Step) -> int:
        return bits(self._indices(step))

    def _awaited(self, step: Step) -> int:
        awaited = 0
        for index in self._indices(step):
            awaited |= predecessors(self.line)[index]
        return awaited

    def _interleaved(self, steps: Sequence[Step]) -> tuple[Step, ...]:
        """A crew's one list: each worker keeps their order, and waits for predecessors if that can be arranged."""
        left = [(step, self._held(step), self._awaited(step)) for step in steps]
        undone, order = bits(index for step in steps for index in self._indices(step)), []
        while left:
            heads: dict[int, int] = {}
            for rank, (step, _, _) in enumerate(left):
                heads.setdefault(step.worker, rank)
            step, held, _ = left.pop(next((rank for rank in heads.values() if not left[rank][2] & undone), 0))
            undone &= ~held
            order.append(step)
        return tuple(order)

    def _new_step(self, operation: str) -> Step:
        """With the cheapest tool that does it, and of blocks one that repeats no operation."""
        line, index = self.line, self._index[operation]
        tools = [tool for tool in line.tools if index in tool.times]
        if not tools:
            return Step((operation,))
        if line.tooling == "equipment":
            return Step((operation,), equipment=min(tools, key=lambda tool: tool.cost).name)
        placed = {self._index.get(name) for station in self.rest.stations for name in station.operations}
        block = min(tools, key=lambda tool: (len(placed.intersection(tool.times)), -len(tool.times), tool.cost))
        return Step(tuple(line.operations[each].name for each in sorted(block.times)), block=block.name)

    def _equipped(self, station: Station, worker: int) -> Station:
        """A new station gets a position and a resource that suit the step, and a new worker a side."""
        line, sides = self.line, station.sides
        while line.sides and len(sides) < min(worker, len(line.sides)):
            sides += (self._reaching(line.sides, taken=sides),)
        position = station.position or (self._reaching(line.positions) if line.positions else None)
        resource = station.resource or (self._resource(self.rest.stations) if line.resources else None)
        return replace(station, sides=sides, position=position, resource=resource)

    def _reaching(self, places: Sequence[Position], taken: Sequence[str] = ()) -> str:
        held = set(self._indices(self.step))
        return max(places, key=lambda each: (each.name not in taken, len(held.intersection(each.operations)))).name

    def _resource(self, stations: Stations) -> str:
        used: Counter[str | None] = Counter()
        for station in stations:
            used[station.resource] += station.machines
        return min(
            self.line.resources,
            key=lambda each: (
                each.does is not None and any(index not in each.does for index in self._indices(self.step)),
                each.most is not None and used[each.name] >= each.most,
                each.cost,
            ),
        ).name


def closed_ranks(station: Station) -> Station:
    """Without the workers who have no step."""
    workers = sorted({step.worker for step in station.steps})
    steps = tuple(replace(step, worker=workers.index(step.worker) + 1) for step in station.steps)
    sides = tuple(station.sides[worker - 1] for worker in workers if worker <= len(station.sides))
    return replace(station, steps=steps, sides=sides)
