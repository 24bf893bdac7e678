"""A design's loads and goal values, straight from the language's definitions. The verifier's half that counts.

Times are in ticks: an int where they are whole, else an exact fraction. A part type is its index, and a line that
declares none has the one type 0.
"""

from taktline_compiler.measure.changes import matched_stations, reassignments
from taktline_compiler.measure.facts import operations_needed, part_weights
from taktline_compiler.measure.goals import goal_value, goal_values
from taktline_compiler.measure.loads import (
    TimeSplit,
    machines_needed,
    mean_load,
    part_loads,
    station_load,
    station_loads,
    time_split,
)
from taktline_compiler.measure.money import price_of, priced_values, station_cost, things_in
from taktline_compiler.measure.schedule import Slot, Timeline, step_time, timeline

__all__ = [
    "Slot",
    "TimeSplit",
    "Timeline",
    "goal_value",
    "goal_values",
    "machines_needed",
    "matched_stations",
    "mean_load",
    "operations_needed",
    "part_loads",
    "part_weights",
    "price_of",
    "priced_values",
    "reassignments",
    "station_cost",
    "station_load",
    "station_loads",
    "step_time",
    "things_in",
    "time_split",
    "timeline",
]
