"""The public function that simulates a design."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from taktline.api.lines import Line, unwrapped
from taktline.designs.named import Station
from taktline.errors import OptionError
from taktline.simulation.outcome import Simulation
from taktline.simulation.run import simulate_design
from taktline.solving.options import options_from


def simulate(
    line: Line,
    design: Sequence[Station],
    *,
    buffers: bool = False,
    curve: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    progress: Callable[[str], None] = lambda text: None,
) -> Simulation:
    """Estimate the design's output. Ctrl-C ends the run and sets `Simulation.interrupted`.

    `buffers` looks for few buffer places that meet the demand, and `curve` adds runs with fewer and more places.
    `progress` gets a line of text, up to ten times a second.
    """
    if not design:
        raise OptionError("there is no design to simulate")
    options = options_from({"seed": seed, "time_limit": time_limit})
    return simulate_design(unwrapped(line), design, options, buffers=buffers, curve=curve, progress=progress)
