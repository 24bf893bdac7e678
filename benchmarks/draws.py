"""Random draws that the generators share. Their order must never change, because a name alone fixes a line."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from random import Random

from benchmarks.spec import Spec


def arcs_of_strength(rng: Random, count: int, strength: float) -> list[tuple[int, int]]:
    """Random arcs, added until that share of all pairs is ordered."""
    pairs = list(combinations(range(count), 2))
    rng.shuffle(pairs)
    after, arcs = [0] * count, []
    for first, second in pairs:
        if sum(later.bit_count() for later in after) >= strength * len(pairs):
            break
        if not after[first] >> second & 1:
            arcs.append((first, second))
            for earlier in range(first + 1):
                if earlier == first or after[earlier] >> first & 1:
                    after[earlier] |= after[second] | 1 << second
    return sorted(arcs)


def subset(rng: Random, least: int, most: int, count: int) -> list[int]:
    return sorted(rng.sample(range(count), rng.randint(least, min(most, count))))


def random_order(rng: Random, spec: Spec) -> list[int]:
    before = spec.ancestors()
    order: list[int] = []
    while len(order) < spec.count:
        order.append(rng.choice(_ready(before, set(order))))
    return order


def loose_design(rng: Random, spec: Spec, fits: Callable[[list[int]], bool]) -> list[list[int]]:
    """Stations around which rules can be drawn, so that the line keeps a design."""
    before = spec.ancestors()
    done: set[int] = set()
    stations: list[list[int]] = [[]]
    while ready := _ready(before, done):
        fitting = [each for each in rng.sample(ready, min(4, len(ready))) if fits([*stations[-1], each])]
        if not fitting:
            stations.append([])
        stations[-1].append((fitting or ready)[0])
        done.add(stations[-1][-1])
    return stations


def station_numbers(stations: list[list[int]]) -> dict[int, int]:
    return {operation: number for number, station in enumerate(stations, 1) for operation in station}


def set_setup_rules(spec: Spec, rules: dict[str, int]) -> None:
    def setup(source: int, to: int) -> int:
        return sum(time for key, time in rules.items() if len(spec.values_of(key, [source, to])) > 1)

    spec.setup_rules = rules
    spec.setups = spec.return_setups = [[setup(source, to) for to in range(spec.count)] for source in range(spec.count)]


def _ready(before: list[set[int]], done: set[int]) -> list[int]:
    return [operation for operation, awaited in enumerate(before) if operation not in done and awaited <= done]
