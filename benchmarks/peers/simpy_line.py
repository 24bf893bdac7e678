"""An unreliable line in SimPy, written from the language's definitions. It shares no code with the simulator.

Each machine is a process, with its own time to the next failure.
"""

from __future__ import annotations

import math
import random
from collections import Counter, deque
from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import simpy

Draw = Callable[[float], float]
"""From a step's mean time, a random one."""


class Stage(NamedTuple):
    machines: int
    work: Callable[[int, Draw], float]
    """The seconds for a part of a type."""
    breakdowns: Sequence[tuple[float, float]] = ()
    places_after: int = 0


class Observed(NamedTuple):
    parts_per_hour: float
    shares: list[dict[str, float]]
    levels: list[float]


class _Buffer:
    """A SimPy store has at least one place, and this may have none."""

    def __init__(self, world: simpy.Environment, places: int) -> None:
        self.world, self.places, self.part_seconds = world, places, 0.0
        self.parts: deque[tuple[int, float]] = deque()
        self.offers: deque[tuple[int, simpy.Event]] = deque()
        self.takers: deque[simpy.Event] = deque()

    def put(self, part: int) -> simpy.Event:
        self.offers.append((part, accepted := self.world.event()))
        self._settle()
        return accepted

    def get(self) -> simpy.Event:
        self.takers.append(served := self.world.event())
        self._settle()
        return served

    def _settle(self) -> None:
        while True:
            if self.parts and self.takers:
                part, since = self.parts.popleft()
                self.part_seconds += self.world.now - since
                self.takers.popleft().succeed(part)
            elif self.offers and (len(self.parts) < self.places or self.takers):
                part, accepted = self.offers.popleft()
                self.parts.append((part, self.world.now))
                accepted.succeed()
            else:
                return


def observe(
    stages: Sequence[Stage], variation: float, parts: int, sequence: Sequence[int] = (0,), seed: int = 0
) -> Observed:
    """From an empty line until so many parts have left. The types of `sequence` enter in turn."""
    world, dice, counts = simpy.Environment(), random.Random(seed), Counter[str]()
    buffers = [_Buffer(world, stage.places_after) for stage in stages[:-1]]
    spent = [dict.fromkeys(("working", "broken", "blocked", "starved"), 0.0) for _ in stages]
    finished, sigma = world.event(), math.sqrt(math.log(1 + variation**2))

    def draw(mean: float) -> float:
        return mean * dice.lognormvariate(-(sigma**2) / 2, sigma)

    def machine(index: int, stage: Stage) -> Generator[simpy.Event, int, None]:
        lives, time_in = [dice.expovariate(1 / every) for every, _ in stage.breakdowns], spent[index]
        while True:
            since = world.now
            if index:
                part = yield buffers[index - 1].get()
            else:
                part = sequence[counts["entered"] % len(sequence)]
                counts["entered"] += 1
            time_in["starved"] += world.now - since
            left = stage.work(part, draw)
            time_in["working"] += left
            while lives and (life := min(lives)) < left:
                cause = lives.index(life)
                every, repair = stage.breakdowns[cause]
                time_in["broken"] += (down := dice.expovariate(1 / repair))
                yield world.timeout(life + down)
                left, lives = left - life, [each - life for each in lives]
                lives[cause] = dice.expovariate(1 / every)
            yield world.timeout(left)
            lives, since = [each - left for each in lives], world.now
            if index < len(buffers):
                yield buffers[index].put(part)
                time_in["blocked"] += world.now - since
            else:
                counts["left"] += 1
                if counts["left"] == parts:
                    finished.succeed()

    for index, stage in enumerate(stages):
        for _ in range(stage.machines):
            world.process(machine(index, stage))
    world.run(finished)
    shares = [{state: seconds / sum(each.values()) for state, seconds in each.items()} for each in spent]
    return Observed(3600 * parts / world.now, shares, [buffer.part_seconds / world.now for buffer in buffers])
