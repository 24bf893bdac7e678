"""The simulator beside a SimPy model of the same invented line, and its memory against the number of parts.

python -m benchmarks.simulation
"""

from __future__ import annotations

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import taktline
from benchmarks.peers.simpy_line import Draw, Stage, observe
from taktline.api.lines import unwrapped
from taktline.designs.named import with_indices
from taktline.simulation import estimate, flow
from taktline.simulation.plant import Plant

MACHINES = [(1, 2, 3, 2)[index % 4] for index in range(20)]
STEPS, EVERY, REPAIR, VARIATION, PLACES = 4, 7200, 300, 0.1, 3
SIMPY_PARTS = 20_000


def step_times(station: int) -> list[int]:
    """A cycle of 52 to 60 s."""
    return [MACHINES[station] * (13 + (station + step * station // 3) % 3) for step in range(STEPS)]


def line_and_design() -> tuple[taktline.Line, list[taktline.Station]]:
    text = f"takt 60\nmax machines per station 3\nbreakdown every {EVERY} s for {REPAIR} s\n"
    text += f"variation {VARIATION:.0%}\nbuffer {PLACES}\n"
    design = []
    for station, machines in enumerate(MACHINES):
        times = {f"s{station}_{step}": seconds for step, seconds in enumerate(step_times(station))}
        text += "".join(f"operation {name} time {seconds}\n" for name, seconds in times.items())
        design.append(taktline.Station(machines=machines, steps=tuple(taktline.Step((name,)) for name in times)))
    return taktline.loads(text), design


def in_simpy() -> tuple[int, float]:
    def work(times: list[int], part: int, draw: Draw) -> float:
        return sum(map(draw, times))

    stages = [
        Stage(machines, partial(work, step_times(station)), [(EVERY, REPAIR)], PLACES)
        for station, machines in enumerate(MACHINES)
    ]
    return SIMPY_PARTS, observe(stages, VARIATION, SIMPY_PARTS).parts_per_hour


def in_taktline(line: taktline.Line, design: list[taktline.Station]) -> tuple[int, float]:
    """The whole call, but only the parts after the warm-up count."""
    found = taktline.simulate(line, design)
    return found.parts, found.parts_per_hour


def without_kernel(line: taktline.Line, design: list[taktline.Station]) -> tuple[int, float]:
    with patch.object(flow, "has_kernel", return_value=False):
        return in_taktline(line, design)


def peak_memory(line: taktline.Line, design: list[taktline.Station], parts: int) -> tuple[int, float]:
    """The parts made, and the MB that Python and NumPy held at most. The kernel allocates only when it starts."""
    plant = Plant(unwrapped(line), with_indices(unwrapped(line), design)[0])
    tracemalloc.start()
    made = next(run.parts for run in estimate.estimates(plant, (PLACES,) * 19, 0) if run.parts >= parts)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return made, peak / 2**20


def main() -> None:
    subject = line_and_design()
    taktline.simulate(*subject, time_limit=0)  # imports are not timed, on either side
    runs: dict[str, Callable[[], tuple[int, float]]] = {
        "SimPy": in_simpy,
        "Taktline": partial(in_taktline, *subject),
        "Taktline without its kernel": partial(without_kernel, *subject),
    }
    print(
        "| Simulator | Parts | Parts an hour | CPU seconds | Parts a second | Against SimPy |",
        "|---" * 6 + "|",
        sep="\n",
    )
    speeds: list[float] = []
    for name, run in runs.items():
        began = time.process_time()
        parts, output = run()
        speeds.append(parts / (seconds := time.process_time() - began))
        print(
            f"| {name} | {parts:,} | {output:.1f} | {seconds:.2f} | {speeds[-1]:,.0f} | {speeds[-1] / speeds[0]:.0f}x |"
        )
    print("", "| Parts | Peak memory (MB) |", "|---|---|", sep="\n")
    for parts in (20_000, 200_000, 2_000_000):
        print("| {:,} | {:.1f} |".format(*peak_memory(*subject, parts)))


if __name__ == "__main__":
    main()
