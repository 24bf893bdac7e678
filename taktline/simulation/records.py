"""What a simulation found. The fields are the keys of `taktline simulate --json`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from taktline.designs.named import Station
from taktline.results.records import document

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
class Simulation:
    """An estimate, with its 95% interval from `low` to `high`. Rates are parts an hour, and stations count from 1."""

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

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return document({key: value for key, value in vars(self).items() if key != "design"})

    def __str__(self) -> str:
        from taktline.reports.simulation_text import simulation_lines

        return "\n".join(simulation_lines(self))
