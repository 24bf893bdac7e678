"""Looks for few buffer places that meet the demand.

Candidates are compared on one fixed sample of parts, which is quick and leaves no noise between them. The sample has
its own luck, so only a run on other random numbers accepts one, and that run also corrects the sample's target.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

import numpy as np

from taktline.simulation.estimate import Estimate, estimate, meets_demand
from taktline.simulation.flow import CLOCK, new_flow
from taktline.simulation.plant import HOUR, Plant
from taktline.simulation.watch import Watch

Places = tuple[int, ...]

MOST_PLACES = 10_000
"""In one buffer."""
MOST_TIMES, MOST_PARTS = 4_000_000, 100_000
"""In the sample."""
ROUNDS = 3
"""It takes more only while it has no answer."""
WORTH_A_MOVE = 1e-4
FEWEST_MOVES = 20
NEARLY_ALL = 0.96
"""Of the capacity: where a curve may end."""


class _OutOfTime(Exception):
    pass


class _Sample:
    def __init__(self, plant: Plant, seed: int, watch: Watch) -> None:
        self._plant, self._watch, self._known = plant, watch, dict[Places, float]()
        self.deadline = watch.after(1)
        lots = plant.lots(np.random.default_rng([seed, 1]))
        self._lots = [next(lots).times]
        wanted = min(MOST_PARTS, MOST_TIMES // len(plant.machines))
        while (len(self._lots) < 2 or len(self._lots) * len(self._lots[0]) < wanted) and not watch.is_past():
            self._lots.append(next(lots).times)

    def output(self, places: Places) -> float:
        """Parts an hour after the first lot, which is the warm-up."""
        if places not in self._known:
            self._watch.tell(f"trying {sum(places):,} buffer places")
            flow, clocks = new_flow(self._plant.machines, places), []
            for times in self._lots:
                if self._watch.is_past(self.deadline):
                    raise _OutOfTime
                flow.feed(times)
                clocks.append(flow.tallies()[-1][CLOCK])
            self._known[places] = HOUR * sum(map(len, self._lots[1:])) / (clocks[-1] - clocks[0])
        return self._known[places]


def fewest_places(plant: Plant, seed: int, watch: Watch) -> Estimate | None:
    """The run of the fewest that were seen to meet the demand. None if time ran out first, or no more would help."""
    assert plant.demand is not None
    places, best = (0,) * (len(plant.machines) - 1), None
    run = estimate(plant, places, seed, watch, 1 / 4)
    if meets_demand(plant, run) or not places:
        return run if meets_demand(plant, run) else None
    try:
        sample, target, tried = _Sample(plant, seed, watch), plant.demand, {places}
        limit = sample.output((MOST_PLACES,) * len(places)) * (1 - WORTH_A_MOVE)
        while best is None or len(tried) <= ROUNDS:
            places = _trimmed(sample, _grown(sample, places, min(target, limit)), min(target, limit), watch)
            if places in tried and best:
                break
            while places in tried:  # the sample asks for no more, but the demand was not met
                if (more := _more(places)) == places:
                    return None
                places = more
            tried.add(places)
            run = estimate(plant, places, seed, watch, 1 / 2, effort=1)
            is_met = meets_demand(plant, run)
            if is_met and (best is None or sum(places) < sum(best.places)):
                best = run
            # With a third of the error to spare, or the next run would fail as often as not.
            target = sample.output(places) * plant.demand / max(run.low, run.output / 2) * (1 + run.error / 3)
    except _OutOfTime:
        pass
    except KeyboardInterrupt:
        watch.interrupted = True
    return best


def _more(places: Places) -> Places:
    return tuple(min(MOST_PLACES, count + 1 + count // 4) for count in places)


def _grown(sample: _Sample, places: Places, target: float) -> Places:
    """All buffers grow together, as one alone may gain nothing."""
    while sample.output(places) < target:
        places = _more(places)
    return places


def _trimmed(sample: _Sample, places: Places, target: float, watch: Watch) -> Places:
    """In ever smaller steps, and in a third of the time left. It meets the target throughout."""
    sample.deadline, step = watch.after(1 / 3), max(1, max(places) // 4)
    with suppress(_OutOfTime):
        while step:
            before = places
            for places in _improvements(sample, before, step, target):  # noqa: B007 (the last one counts)
                pass
            step = step if places != before else step // 2
    sample.deadline = watch.after(1)
    return places


def _improvements(sample: _Sample, start: Places, step: int, target: float) -> Iterator[Places]:
    """Takes places away where they are missed least. If none can go, moves them to where they gain more."""
    places, output = start, sample.output
    less = {gap: output(_changed(start, gap, -step)) for gap, count in enumerate(start) if count}
    for gap in sorted(less, key=less.__getitem__, reverse=True):
        if less[gap] >= target and output(fewer := _changed(places, gap, -step)) >= target:
            yield (places := fewer)
    if places != start:
        return
    more = {gap: output(_changed(start, gap, step)) for gap in range(len(start))}
    moves = sorted(product(less, more), key=lambda move: less[move[0]] + more[move[1]], reverse=True)
    for source, sink in moves[: max(FEWEST_MOVES, len(start))]:
        moved = _changed(_changed(places, source, -step), sink, min(step, places[source]))
        if output(moved) > output(places) * (1 + WORTH_A_MOVE):
            yield (places := moved)


def _changed(places: Places, gap: int, change: int) -> Places:
    return (*places[:gap], min(max(0, places[gap] + change), MOST_PLACES), *places[gap + 1 :])


def output_curve(plant: Plant, own: Estimate, seed: int, watch: Watch) -> list[Estimate]:
    """With fewer and more places than `own` has, in the same proportions, for as long as time allows."""
    total, gaps = sum(own.places), len(own.places)
    runs = {total: own}

    def add(places: int) -> None:
        if places not in runs and not watch.is_past():
            shape = own.places if total else (1,) * gaps
            runs[places] = estimate(plant, _scaled(shape, places), seed, watch, 1 / 2, effort=1 / 10)

    for eighths in (0, 4, 12, 2, 6, 16):
        add(total * eighths // 8)
    for _ in range(8 if gaps else 0):
        if len(runs) > 2 and runs[max(runs)].output >= NEARLY_ALL * plant.capacity:
            break
        add(2 * max(runs) or gaps)
    return [runs[places] for places in sorted(runs)]


def _scaled(shape: Sequence[int], total: int) -> Places:
    """What rounding down leaves over goes to the largest remainders."""
    shares = [divmod(count * total, sum(shape)) for count in shape]
    ranked = sorted(range(len(shape)), key=lambda gap: -shares[gap][1])
    raised = set(ranked[: total - sum(whole for whole, _ in shares)])
    return tuple(whole + (gap in raised) for gap, (whole, _) in enumerate(shares))
