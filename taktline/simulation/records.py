"""What a simulation found. The fields are the keys of `taktline simulate --json`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from taktline.designs.named import Station

STATES = ("working", "broken", "blocked", "starved")
Search = Literal["found", "impossible", "unknown"]


@dataclass(frozen=True)
class StationStates:
    """Shares of its machines' time, which add up to 1; and the places after it, with the mean number of parts there."""

    machines: int
    working: float
    broken: float
    blocked: float
    starved: float
    places: int
    level: float


@dataclass(frozen=True)
class CurvePoint:
    """The output with so many buffer places in the whole line."""

    places: int
    parts_per_hour: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class SimulationFields:
    """What a `Simulation` holds. Its text and charts are made from these."""

    line: str
    parts_per_hour: float
    low: float
    high: float
    demand: float | None
    demand_met: bool | None
    """None with no demand, or if it lies inside the interval."""
    capacity: float
    """With endless buffers."""
    bottleneck: int
    stations: tuple[StationStates, ...]
    buffer_search: Search | None
    curve: tuple[CurvePoint, ...]
    parts: int
    precise: bool
    seed: int
    seconds: float
    notices: tuple[str, ...]
    interrupted: bool
    design: tuple[Station, ...] = field(repr=False)
    """As simulated, with any buffers that were found. It is not in the JSON."""

    @property
    def places(self) -> int:
        return sum(station.places for station in self.stations)
