"""The public `Simulation`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from taktline.reports.simulation_text import simulation_lines
from taktline.results.records import document
from taktline.simulation.records import SimulationFields


@dataclass(frozen=True, kw_only=True)
class Simulation(SimulationFields):
    """An estimate, with its 95% interval from `low` to `high`. Rates are parts an hour, and stations count from 1."""

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return document({key: value for key, value in vars(self).items() if key != "design"})

    def __str__(self) -> str:
        return "\n".join(simulation_lines(self))
