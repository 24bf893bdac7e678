"""One long run, cut into batches whose spread gives the interval. Batches grow with the run, so memory does not."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from taktline.simulation.flow import CLOCK, Times, new_flow
from taktline.simulation.plant import HOUR, Plant
from taktline.simulation.watch import Watch

PRECISION, CLOSE_PRECISION = 0.01, 0.002
"""Half the interval over the estimate: as a rule, and where the demand is near."""
PATIENCE = 40_000_000
"""Parts x stations, after which the usual precision does for a close call too."""
FEWEST_BATCHES, SMALLEST_BATCH = 80, 256
"""A run stops when the spread looks small, so with fewer batches its intervals would be too narrow."""
WARM_UP = 5
"""The first of so many equal pieces of the run is discarded."""
FEWEST_FAILURES, NEGLIGIBLE = 200, 1e-4
ROUNDING = 1e-9


class Estimate(NamedTuple):
    """Parts an hour. The arrays are by station, and leave out the warm-up."""

    places: tuple[int, ...]
    output: float
    low: float
    high: float
    parts: int
    tallies: Times
    repairs: Times
    is_precise: bool

    @property
    def error(self) -> float:
        return (self.high - self.low) / 2 / self.output


def meets_demand(plant: Plant, found: Estimate) -> bool | None:
    """None with no demand, or if it is too close to call. With nothing random, an output that equals it meets it."""
    if plant.demand is None:
        return None
    if found.high < plant.demand:
        return False
    return True if found.low >= plant.demand or (found.is_precise and not plant.is_random) else None


def estimate(
    plant: Plant, places: Sequence[int], seed: int, watch: Watch, share: float = 1, effort: float = 0
) -> Estimate:
    """Within this share of the time left. `effort` is the share of `PATIENCE` to spend even if the demand is far."""
    deadline, found = watch.after(share), None
    try:
        for found in estimates(plant, tuple(places), seed):
            patience = PATIENCE * (1 if found.low < (plant.demand or 0) <= found.high else effort)
            goes_on = found.error > CLOSE_PRECISION and found.parts * len(plant.machines) < patience
            if (found.is_precise and not goes_on) or watch.is_past(deadline):
                break
            watch.tell(f"{found.output:.4g} parts an hour, within {found.error:.1%}, after {found.parts:,} parts")
    except KeyboardInterrupt:
        if found is None:
            raise
        watch.interrupted = True
    assert found is not None
    return found


def estimates(plant: Plant, places: tuple[int, ...], seed: int) -> Iterator[Estimate]:
    """Ever better ones. The latest comes again after each lot, so that the caller can stop at any time."""
    flow, size, fed = new_flow(plant.machines, places), max(8, *plant.machines), 0
    repairs = np.zeros(len(plant.machines))
    marks = [(np.array(flow.tallies()), repairs)]
    found = None
    for lot in plant.lots(np.random.default_rng(seed)):
        at = 0
        while at < len(lot.times):
            end = min(len(lot.times), at + size - fed)
            flow.feed(lot.times[at:end])
            repairs, fed, at = repairs + lot.repairs[at:end].sum(axis=0), fed + end - at, end
            if fed < size:
                continue
            marks.append((np.array(flow.tallies()), repairs))
            fed, batches = 0, len(marks) - 1
            if batches == 2 * FEWEST_BATCHES:
                marks, size = marks[::2], 2 * size
            # Looking after every batch would stop on lucky ones, and the interval would be too narrow.
            if batches >= FEWEST_BATCHES and batches % (FEWEST_BATCHES // 4) == 0:
                found = _summary(plant, places, marks[(len(marks) - 1) // WARM_UP :], size) or found
        if found:
            yield found


def _summary(plant: Plant, places: tuple[int, ...], marks: Sequence[tuple[Times, Times]], size: int) -> Estimate | None:
    """None if no time has passed, as when all the parts so far were of a type that takes none."""
    seconds = np.diff([tallies[-1, CLOCK] for tallies, _ in marks]) / size
    pace, parts, freedom = float(seconds.mean()), size * len(seconds), len(seconds) - 1
    if not pace:
        return None
    student = 1.96 + 2.372 / freedom + 2.82 / freedom**2  # the 97.5% point of the t distribution, as a series
    error = max(student * float(seconds.std(ddof=1)) / math.sqrt(len(seconds)) / pace, ROUNDING)
    # The batches' spread says little about a stop that they have hardly seen.
    unseen = plant.rare_stops(parts, FEWEST_FAILURES) / pace
    # Batches are nearly independent only if each is more than the line can hold.
    is_long = size >= max(SMALLEST_BATCH, 2 * (sum(plant.machines) + sum(places)))
    output = HOUR / pace
    return Estimate(
        places,
        output,
        low=max(0.0, output * (1 - error) / (1 + unseen)),
        high=output * (1 + error + unseen),
        parts=parts,
        tallies=marks[-1][0] - marks[0][0],
        repairs=marks[-1][1] - marks[0][1],
        is_precise=is_long and unseen <= NEGLIGIBLE and error + unseen <= PRECISION,
    )
