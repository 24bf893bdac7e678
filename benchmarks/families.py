"""Invented lines by name, and the families that follow the papers' experiments.

A name such as `cnc-20-25-s3` is family-operations-density-seed.
The name alone fixes the line, so the order of the random draws below must never change.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import combinations
from random import Random

from benchmarks.draws import arcs_of_strength, random_order
from benchmarks.mixtures import blend, mixed
from benchmarks.shops import engine, sewing, tooling, variants
from benchmarks.spec import Block, Equipment, Part, Spec
from benchmarks.spec_text import line_text
from benchmarks.tangles import tangle


def generate(name: str) -> str:
    """The line of that name as `.line` text."""
    return line_text(build(name))


def build(name: str) -> Spec:
    match = re.fullmatch(r"([a-z]+)-(\d+)-(\d+)-\w+", name)
    if not match or match[1] not in FAMILIES:
        raise ValueError(f"{name!r} is not FAMILY-OPERATIONS-DENSITY-SEED with a family from {', '.join(FAMILIES)}")
    return FAMILIES[match[1]](Random(name), name, int(match[2]), int(match[3]))


def _planted_stations(rng: Random, spec: Spec, longest_setup: int) -> list[list[int]]:
    """A random order of the operations, cut into stations that fit whatever their setups are."""
    stations: list[list[int]] = [[]]
    load = 0
    for operation in random_order(rng, spec):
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
    spec.arcs = arcs_of_strength(rng, count, density / 100)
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
    spec.arcs = arcs_of_strength(rng, count, density / 100)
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


FAMILIES: dict[str, Callable[[Random, str, int, int], Spec]] = {
    "cnc": _cnc,
    "parts": _parts,
    "blocks": _blocks,
    "equipment": _equipment,
    "plain": _plain,
    "mixed": mixed,
    "blend": blend,
    "variants": variants,
    "tooling": tooling,
    "engine": engine,
    "sewing": sewing,
    "tangle": tangle,
}
