"""The edits that the page may ask for. Each gives a new draft, which may break any rule of the line."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from taktline.designs.named import Station, declared, with_indices, with_names
from taktline.studio.draft import Draft, RefusedError, editable
from taktline.studio.moves import Lifted, Place, closed_ranks
from taktline_compiler.line import Line
from taktline_dsl.limits import MAX_COUNT, MAX_OPERATIONS, MAX_SIDES, MAX_WORKERS_PER_STATION

T = TypeVar("T")
Number = Annotated[int, Field(ge=1, le=MAX_OPERATIONS)]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)


class Target(Model):
    station: Number
    worker: Annotated[int, Field(ge=1, le=MAX_WORKERS_PER_STATION)] = 1
    before: str | None = None

    @property
    def place(self) -> Place:
        return Place(self.station, self.worker, self.before)


class Move(Model):
    """With no target, out of the design."""

    do: Literal["move"]
    operation: str
    to: Target | None

    def applied(self, line: Line, draft: Draft) -> Draft:
        return Lifted(line, draft, self.operation).put(self.to.place if self.to else None)


class AddStation(Model):
    do: Literal["add station"]
    station: Number

    def applied(self, line: Line, draft: Draft) -> Draft:
        at = min(self.station, len(draft.stations) + 1)
        stations = (*draft.stations[: at - 1], Station(steps=()), *draft.stations[at - 1 :])
        locked = frozenset(number + (number >= at) for number in draft.locked_stations)
        return replace(draft, stations=stations, locked_stations=locked)


class RemoveStation(Model):
    """Its operations are left in no station."""

    do: Literal["remove station"]
    station: Number

    def applied(self, line: Line, draft: Draft) -> Draft:
        at = self.station
        if held := draft.locked_operations.intersection(draft.unlocked_station(at).operations):
            raise RefusedError(f"{min(held)} is locked in station {at}.")
        locked = frozenset(number - (number > at) for number in draft.locked_stations)
        return replace(draft, stations=(*draft.stations[: at - 1], *draft.stations[at:]), locked_stations=locked)


class Equip(Model):
    """What is left out stays."""

    do: Literal["equip"]
    station: Number
    machines: Annotated[int, Field(ge=1, le=MAX_COUNT)] | None = None
    resource: str | None = None
    position: str | None = None
    sides: Annotated[list[str], Field(max_length=MAX_SIDES)] | None = None

    def applied(self, line: Line, draft: Draft) -> Draft:
        old = draft.unlocked_station(self.station)
        for kind, name in (("resource", self.resource), ("position", self.position)):
            _check_declared(line, kind, name)
        for side in self.sides or ():
            _check_declared(line, "side", side)
        new = replace(
            old,
            machines=self.machines or old.machines,
            resource=self.resource or old.resource,
            position=self.position or old.position,
            sides=tuple(self.sides or old.sides),
        )
        return draft.with_station(self.station, new)


class LockOperation(Model):
    do: Literal["lock operation"]
    operation: str
    on: bool

    def applied(self, line: Line, draft: Draft) -> Draft:
        steps = (step for station in draft.stations for step in station.steps if self.operation in step.operations)
        if not (names := {name for step in steps for name in step.operations}):
            raise RefusedError(f"{self.operation} is in no station.")
        return replace(draft, locked_operations=_switched(draft.locked_operations, names, self.on))


class LockStation(Model):
    do: Literal["lock station"]
    station: Number
    on: bool

    def applied(self, line: Line, draft: Draft) -> Draft:
        if not draft.station(self.station).steps and self.on:
            raise RefusedError("An empty station cannot be locked.")
        return replace(draft, locked_stations=_switched(draft.locked_stations, {self.station}, self.on))


class UnlockAll(Model):
    do: Literal["unlock all"]

    def applied(self, line: Line, draft: Draft) -> Draft:
        return replace(draft, locked_operations=frozenset(), locked_stations=frozenset())


class Pace(Model):
    """A takt or a demand, or no text for the line's own."""

    do: Literal["pace"]
    text: Annotated[str, Field(max_length=100)]

    def applied(self, line: Line, draft: Draft) -> Draft:
        text = self.text.strip() or None
        takt, demand = (None, text) if "per" in self.text.lower() else (text, None)
        return replace(draft, trial=draft.trial._replace(takt=takt, demand=demand))


class Absent(Model):
    do: Literal["absent"]
    resource: str
    on: bool

    def applied(self, line: Line, draft: Draft) -> Draft:
        _check_declared(line, "resource", self.resource)
        absent = _switched(draft.trial.absent, {self.resource}, self.on)
        return replace(draft, trial=draft.trial._replace(absent=absent))


class DropUnknown(Model):
    """Leaves out the names that the line lacks."""

    do: Literal["drop unknown"]

    def applied(self, line: Line, draft: Draft) -> Draft:
        known = editable(line, with_names(line, with_indices(line, draft.stations)[0]))
        pairs = zip(draft.stations, known, strict=True)
        return replace(draft, stations=tuple(closed_ranks(replace(new, buffer=old.buffer)) for old, new in pairs))


Edit = Move | AddStation | RemoveStation | Equip | LockOperation | LockStation | UnlockAll | Pace | Absent | DropUnknown


def _check_declared(line: Line, kind: str, name: str | None) -> None:
    if name is not None and name not in declared(line)[kind]:
        raise RefusedError(f"The line has no {kind} {name}.")


def _switched(members: frozenset[T], some: set[T], on: bool) -> frozenset[T]:
    return members | some if on else members - some
