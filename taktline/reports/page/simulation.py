"""What the page shows of a simulation."""

from __future__ import annotations

from taktline.reports.charts.simulation import buffer_curve, state_charts
from taktline.reports.page.headline import Tile
from taktline.reports.simulation_text import findings, interval_text, rate_text, state_columns
from taktline.simulation.outcome import Simulation


class SimulationSection:
    def __init__(self, found: Simulation) -> None:
        note = f"parts an hour, {interval_text(found)}"
        self.tile = Tile("simulated", rate_text(found.parts_per_hour), note, found.demand_met is False)
        self.findings, self.notices = findings(found), found.notices
        self.states, self.columns = state_charts(found), state_columns(found)
        self.curve = buffer_curve(found) if len(found.curve) > 1 else None
        self.spread = "in the proportions of this design" if found.places else "evenly"
