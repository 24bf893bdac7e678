"""Passes parts through stations and buffers, with no queue of events.

Each station of c machines holds c - 1 parts between rounds. In a round, it starts the part that the station before it
has let go, as soon as its own last departure has freed a machine, and lets go whichever of its c parts is done first.
That one leaves when there is room: when the next station's departure of b + 1 rounds ago is past, for b places between
them. So parts overtake each other, and one round moves one part out of every station.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from heapq import heappushpop
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from taktline_backends.search import has_kernel

Times = NDArray[np.float64]
CLOCK, BUSY, BLOCKED, STARVED, QUEUED = range(5)
"""A station's tally: its last departure, three sums over its machines, and how long parts have waited before it."""


class Flow(Protocol):
    def feed(self, times: Times, /) -> None:
        """A row for each part that enters, with how long it keeps a machine of each station."""

    def tallies(self) -> list[list[float]]: ...


def new_flow(machines: Sequence[int], places: Sequence[int]) -> Flow:
    if not has_kernel():
        return PythonFlow(machines, places)
    from taktline_backends.search import _kernel

    return _kernel.Flow(machines, places)


class PythonFlow:
    """Gives the same figures as backends/kernel/flow.cpp, to the last bit."""

    def __init__(self, machines: Sequence[int], places: Sequence[int]) -> None:
        finished = 0.0, 0, [0.0] * len(machines)
        self._held = [[finished] * (count - 1) for count in machines]
        self._departures = [deque([0.0] * (count + 1), count + 1) for count in (0, *places)]
        self._tallies = [[0.0] * 5 for _ in machines]
        self._entered = 0

    def feed(self, times: Times, /) -> None:
        following = [*self._departures[1:], deque([0.0])]
        stations = list(enumerate(zip(self._held, self._departures, following, self._tallies, strict=True)))
        for row in times.tolist():
            number = self._entered = self._entered + 1
            arrival = self._tallies[0][CLOCK]
            for index, (held, departures, room, tally) in stations:
                if (start := tally[CLOCK]) < arrival:
                    tally[STARVED] += arrival - start
                    start = arrival
                else:
                    tally[QUEUED] += start - arrival
                tally[BUSY] += row[index]
                arrival = start + row[index]
                if held:
                    arrival, number, row = heappushpop(held, (arrival, number, row))
                if arrival < room[0]:
                    tally[BLOCKED] += room[0] - arrival
                    arrival = room[0]
                tally[CLOCK] = arrival
                departures.append(arrival)

    def tallies(self) -> list[list[float]]:
        return [list(tally) for tally in self._tallies]
