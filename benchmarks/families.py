"""Seeded lines after the papers' experiments. A name such as `cnc-20-25-s3` is family-operations-density-seed.

The name alone fixes the line, so the order of the random draws below must never change.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import combinations
from random import Random

from benchmarks.spec import Block, Equipment, Part, Spec


def generate(name: str) -> str:
    """The line of that name as `.line` text."""
    return build(name).text()


def build(name: str) -> Spec:
    match = re.fullmatch(r"([a-z]+)-(\d+)-(\d+)-\w+", name)
    if not match or match[1] not in FAMILIES:
        raise ValueError(f"{name!r} is not FAMILY-OPERATIONS-DENSITY-SEED with a family from {', '.join(FAMILIES)}")
    return FAMILIES[match[1]](Random(name), name, int(match[2]), int(match[3]))


def _arcs_of_strength(rng: Random, count: int, strength: float) -> list[tuple[int, int]]:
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


def _planted_stations(rng: Random, spec: Spec, longest_setup: int) -> list[list[int]]:
    """A random order of the operations, cut into stations that fit whatever their setups are."""
    before = spec.ancestors()
    done: set[int] = set()
    stations: list[list[int]] = [[]]
    load = 0
    while len(done) < spec.count:
        operation = rng.choice([index for index in range(spec.count) if index not in done and before[index] <= done])
        done.add(operation)
        time = spec.times[operation] + longest_setup
        full = load + time > spec.machines_per_station * spec.takt or len(stations[-1]) == spec.operations_per_station
        if stations[-1] and full:
            stations.append([])
            load = 0
        stations[-1].append(operation)
        load += time
    return stations


def _cnc(rng: Random, name: str, count: int, density: int) -> Spec:
    """Essafi et al.: times and setups as in their example, and rules drawn around one feasible line."""
    takt = 160 if count <= 30 else 320
    spec = Spec(name, count, ["machines"], scale=10, takt=takt, machines_per_station=3, operations_per_station=8)
    operations = range(count)
    spec.times = [10 * rng.randint(3, 18) for _ in operations]
    spec.setups = [[0 if source == to else rng.randint(10, 50) for to in operations] for source in operations]
    spec.arcs = _arcs_of_strength(rng, count, density / 100)
    planted = _planted_stations(rng, spec, longest_setup=50)
    station_of = {operation: number for number, station in enumerate(planted) for operation in station}
    pairs = [list(pair) for pair in combinations(operations, 2)]
    inside = [pair for pair in pairs if station_of[pair[0]] == station_of[pair[1]]]
    across = [pair for pair in pairs if station_of[pair[0]] != station_of[pair[1]]]
    spec.together = rng.sample(inside, min(round(0.03 * len(pairs)), count // 5))
    spec.apart = rng.sample(across, round(0.02 * len(pairs)))
    spec.positions = [
        [index for index in operations if station_of[index] % 4 == position or rng.random() < 0.6]
        for position in range(4)
    ]
    spec.max_stations = len(planted) + 2
    return spec


def _parts(rng: Random, name: str, count: int, density: int) -> Spec:
    """Kovalev et al., section 4: three part types, sizes 1 to 3, stations of size 10."""
    spec = Spec(name, count, ["stations", "activation"], timing="simultaneous", size_per_station=10)
    spec.sizes = [rng.randint(1, 3) for _ in range(count)]
    needed_by = [rng.randint(1, 7) for _ in range(count)]
    spec.parts = [Part(3 - part, [i for i in range(count) if needed_by[i] >> part & 1]) for part in range(3)]
    for first, second in combinations(range(count), 2):
        if needed_by[first] & needed_by[second]:
            if rng.random() < 1 / 3:
                spec.apart.append([first, second])
            if rng.random() < density / 100:
                spec.arcs.append((first, second))
    return spec


def _blocks(rng: Random, name: str, count: int, density: int) -> Spec:
    """Dolgui et al.: three blocks per operation, one of them its own; arcs and exclusions at the density."""
    spec = Spec(name, count, ["cost"], timing="simultaneous", blocks_per_station=3, station_cost=1000)
    spec.arcs = [pair for pair in combinations(range(count), 2) if rng.random() < density / 100]
    before, depth = spec.ancestors(), spec.depths()
    groups: set[tuple[int, ...]] = {(operation,) for operation in range(count)}
    stale = 0
    while len(groups) < 3 * count:
        group = [rng.randrange(count)]
        for _ in range(rng.randint(1, 4)):
            free = [
                other
                for other in range(count)
                if abs(depth[other] - depth[group[0]]) <= 1
                and all(other != held and held not in before[other] and other not in before[held] for held in group)
            ]
            if free:
                group.append(rng.choice(free))
        stale = stale + 1 if tuple(sorted(group)) in groups else 0
        if stale > 2000 * count:
            raise ValueError(f"{name} has too few unordered operations for {3 * count} blocks")
        groups.add(tuple(sorted(group)))
    spec.blocks = [Block(list(held), 150 + sum(rng.randint(40, 110) for _ in held)) for held in sorted(groups)]
    level_pairs = [held for held in sorted(groups) if len(held) == 2 and depth[held[0]] == depth[held[1]]]
    for pair in rng.sample(level_pairs, min(len(level_pairs), count // 12)):
        if all(set(pair).isdisjoint(other) for other in spec.together):
            spec.together.append(list(pair))
    spec.blocks_apart = [list(pair) for pair in combinations(range(len(groups)), 2) if rng.random() < density / 100]
    return spec


def _equipment(rng: Random, name: str, count: int, density: int) -> Spec:
    """Bratcu: each kind of equipment does most of the operations, at slightly different speeds."""
    spec = Spec(name, count, ["cost", "stations"], takt=50)
    spec.arcs = _arcs_of_strength(rng, count, density / 100)
    kinds = 4 if count <= 20 else 6
    spec.equipment = [Equipment(500 * rng.randint(40, 84), {}) for _ in range(kinds)]
    for operation in range(count):
        usual = rng.choice([rng.randint(5, 20), rng.randint(5, 20), rng.randint(20, 45)])
        for kind in [kind for kind in range(kinds) if rng.random() < 0.6] or [rng.randrange(kinds)]:
            spec.equipment[kind].times[operation] = max(1, usual + rng.randint(-3, 4))
    return spec


def _plain(rng: Random, name: str, count: int, density: int) -> Spec:
    """An assembly line of any size, drawn in linear time: `density` is the chance of an arc from each of ten before."""
    spec = Spec(name, count, ["stations"], takt=1000)
    spec.times = [rng.randint(150, 650) for _ in range(count)]
    nearby = [(first, second) for second in range(count) for first in range(max(0, second - 10), second)]
    spec.arcs = [pair for pair in nearby if rng.random() < density / 100]
    return spec


def _subset(rng: Random, least: int, most: int, count: int) -> list[int]:
    return sorted(rng.sample(range(count), rng.randint(least, min(most, count))))


def _mixed(rng: Random, name: str, count: int, _density: int) -> Spec:
    """A tiny line with a random mix of features. It may be infeasible."""
    tooling = rng.choice(["plain", "plain", "blocks", "equipment"])
    spec = Spec(name, count, [], timing=rng.choice(["sequential", "sequential", "simultaneous"]), scale=10)
    spec.takt = rng.randint(90, 220)
    spec.arcs = _arcs_of_strength(rng, count, rng.choice([0.1, 0.25, 0.5]))
    spec.machines_per_station = rng.choice([1, 1, 2, 3])
    if tooling != "equipment":
        spec.times = [rng.randint(10, 110) for _ in range(count)]
    _mix_rules(rng, spec)
    _mix_steps(rng, spec, tooling)
    if rng.random() < 0.35:
        spec.parts = [Part(rng.randint(1, 4), _subset(rng, 2, count - 1, count)) for _ in range(2)]
    spec.station_cost, spec.machine_cost = rng.choice([0, 20, 60]), rng.choice([5, 15, 40])
    goals = ["stations", "machines", "cost"] + ["activation"] * len(spec.parts)
    spec.goals = list(dict.fromkeys(rng.sample(goals, rng.randint(1, 2))))
    return spec


def _mix_rules(rng: Random, spec: Spec) -> None:
    count = spec.count
    if rng.random() < 0.3:
        spec.sizes, spec.size_per_station = [rng.randint(1, 3) for _ in range(count)], rng.randint(3, 7)
    if rng.random() < 0.35:
        spec.together = [_subset(rng, 2, 2, count)]
    spec.apart = [_subset(rng, 2, 3, count) for _ in range(rng.choice([0, 1, 2]))]
    if rng.random() < 0.2:
        first = rng.randint(1, 3)
        spec.pins = {rng.randrange(count): (first, first + rng.randint(0, 1))}
    if rng.random() < 0.35:
        spec.positions = [_subset(rng, count // 2, count - 1, count) for _ in range(2)]
    if rng.random() < 0.4:
        spec.max_stations = rng.randint(3, count)
    if rng.random() < 0.3:
        spec.operations_per_station = rng.randint(2, 4)


def _mix_steps(rng: Random, spec: Spec, tooling: str) -> None:
    count, operations = spec.count, range(spec.count)
    if tooling == "plain" and spec.timing == "sequential" and rng.random() < 0.7:
        spec.setups = [[0 if i == j else rng.choice([0, 5, 12, 30, 90]) for j in operations] for i in operations]
        if rng.random() < 0.4:
            spec.return_setups = [[rng.choice([0, 7, 25]) for _ in operations] for _ in operations]
    if tooling == "blocks":
        groups = {(i,) for i in operations} | {tuple(_subset(rng, 2, 3, count)) for _ in range(count + 2)}
        spec.blocks = [
            Block(list(held), rng.randint(10, 30) + 8 * len(held), rng.choice([None, rng.randint(20, 130)]))
            for held in sorted(groups)
        ]
        spec.blocks_apart = [_subset(rng, 2, 3, len(groups)) for _ in range(rng.randint(0, 6))]
    if tooling == "equipment":
        spec.equipment = [
            Equipment(rng.randint(10, 50), {i: rng.randint(10, 120) for i in _subset(rng, 3, count, count)})
            for _ in range(2)
        ]
        for operation in operations:
            if all(operation not in kind.times for kind in spec.equipment):
                spec.equipment[0].times[operation] = rng.randint(10, 120)
    if tooling != "plain" and rng.random() < 0.5:
        spec.blocks_per_station = rng.randint(1, 3)


FAMILIES: dict[str, Callable[[Random, str, int, int], Spec]] = {
    "cnc": _cnc,
    "parts": _parts,
    "blocks": _blocks,
    "equipment": _equipment,
    "plain": _plain,
    "mixed": _mixed,
}
