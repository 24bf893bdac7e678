"""Tiny lines with a random mix of statements: `mixed` of the papers', and `blend` with the shop's on top."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from benchmarks.draws import arcs_of_strength, random_order, subset
from benchmarks.spec import Block, Distance, Equipment, OldStation, Part, Resource, Spec


def mixed(rng: Random, name: str, count: int, _density: int) -> Spec:
    """A tiny line with a random mix of features. It may be infeasible."""
    tooling = rng.choice(["plain", "plain", "blocks", "equipment"])
    spec = Spec(name, count, [], timing=rng.choice(["sequential", "sequential", "simultaneous"]), scale=10)
    spec.takt = rng.randint(90, 220)
    spec.arcs = arcs_of_strength(rng, count, rng.choice([0.1, 0.25, 0.5]))
    spec.machines_per_station = rng.choice([1, 1, 2, 3])
    if tooling != "equipment":
        spec.times = [rng.randint(10, 110) for _ in range(count)]
    _mix_rules(rng, spec)
    _mix_steps(rng, spec, tooling)
    if rng.random() < 0.35:
        spec.parts = [Part(rng.randint(1, 4), subset(rng, 2, count - 1, count)) for _ in range(2)]
    spec.station_cost, spec.machine_cost = rng.choice([0, 20, 60]), rng.choice([5, 15, 40])
    goals = ["stations", "machines", "cost"] + ["activation"] * len(spec.parts)
    spec.goals = list(dict.fromkeys(rng.sample(goals, rng.randint(1, 2))))
    return spec


def _mix_rules(rng: Random, spec: Spec) -> None:
    count = spec.count
    if rng.random() < 0.3:
        spec.sizes, spec.size_per_station = [rng.randint(1, 3) for _ in range(count)], rng.randint(3, 7)
    if rng.random() < 0.35:
        spec.together = [subset(rng, 2, 2, count)]
    spec.apart = [subset(rng, 2, 3, count) for _ in range(rng.choice([0, 1, 2]))]
    if rng.random() < 0.2:
        first = rng.randint(1, 3)
        spec.pins = {rng.randrange(count): (first, first + rng.randint(0, 1))}
    if rng.random() < 0.35:
        spec.positions = [subset(rng, count // 2, count - 1, count) for _ in range(2)]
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
        groups = {(i,) for i in operations} | {tuple(subset(rng, 2, 3, count)) for _ in range(count + 2)}
        spec.blocks = [
            Block(list(held), rng.randint(10, 30) + 8 * len(held), rng.choice([None, rng.randint(20, 130)]))
            for held in sorted(groups)
        ]
        spec.blocks_apart = [subset(rng, 2, 3, len(groups)) for _ in range(rng.randint(0, 6))]
    if tooling == "equipment":
        spec.equipment = [
            Equipment(rng.randint(10, 50), {i: rng.randint(10, 120) for i in subset(rng, 3, count, count)})
            for _ in range(2)
        ]
        for operation in operations:
            if all(operation not in kind.times for kind in spec.equipment):
                spec.equipment[0].times[operation] = rng.randint(10, 120)
    if tooling != "plain" and rng.random() < 0.5:
        spec.blocks_per_station = rng.randint(1, 3)


def blend(rng: Random, name: str, count: int, crews: int) -> Spec:
    """In its name, 1 in place of the density asks for crews. It may be infeasible."""
    spec = mixed(rng, name, count, 0)
    while (_has_tools(spec) and (crews or rng.random() < 0.6)) or (crews and spec.timing == "simultaneous"):
        spec = mixed(rng, name, count, 0)
    spec.handling = rng.choice([0, 0, 8, 25])
    _blend_attributes(rng, spec)
    _blend_times(rng, spec)
    _blend_places(rng, spec)
    goals = ["stations", "machines", "cost", "cost", "takt"]
    if crews:
        spec.sides = [_most_of(rng, 2, count) for _ in range(2)] if rng.random() < 0.5 else []
        spec.crew = 2 if spec.sides else rng.randint(2, 3)
        spec.worker_cost, spec.takt = rng.choice([0, 10, 30]), spec.takt * 4 // 5
        goals += ["workers"] * 3
    if rng.random() < 0.25:
        order, cuts = random_order(rng, spec), sorted(rng.sample(range(1, count), rng.randint(1, 3)))
        spec.earlier = [OldStation(sorted(order[start:end])) for start, end in pairwise([0, *cuts, count])]
    spec.goals = list(dict.fromkeys(rng.sample(goals + ["activation"] * bool(spec.parts), 2)))
    if spec.earlier:
        spec.goals.insert(rng.randint(0, 1), rng.choice(["moves", "reassignments", "reassignments"]))
    return spec


def _has_tools(spec: Spec) -> bool:
    return bool(spec.blocks or spec.equipment)


def _most_of(rng: Random, least: int, count: int) -> list[int]:
    return subset(rng, least, count - 1, count)


def _blend_attributes(rng: Random, spec: Spec) -> None:
    count = spec.count
    if rng.random() < 0.5:
        tools = spec.attributes["tool"] = {i: f"t{rng.randint(1, 3)}" for i in _most_of(rng, count - 2, count)}
        if rng.random() < 0.6:
            spec.max_different["tool"] = rng.randint(1, 2)
        if rng.random() < 0.6:
            spec.prices["tool", None] = rng.randint(1, 30)
            special = rng.choice(list(tools.values()))
            spec.prices["tool", special] = rng.randint(1, 60)
    if rng.random() < 0.25:
        spec.attributes["mass"] = {i: str(rng.randint(1, 5)) for i in _most_of(rng, count - 2, count)}
        spec.max_total["mass"] = rng.randint(5, 9)


def _blend_times(rng: Random, spec: Spec) -> None:
    if spec.parts and rng.random() < 0.7:
        spec.shares, spec.peak = [rng.randint(1, 5) for _ in spec.parts], rng.choice([0, 110, 150])
    if _has_tools(spec):
        return
    if spec.parts and rng.random() < 0.6:
        spec.part_times = {
            index: {i: rng.randint(10, 130) for i in part.operations if rng.random() < 0.5}
            for index, part in enumerate(spec.parts)
        }
    timed = {operation for times in spec.part_times.values() for operation in times}

    def skills() -> dict[int, int | None]:
        able = _most_of(rng, 3, spec.count)
        return {i: rng.randint(10, 120) if i not in timed and rng.random() < 0.5 else None for i in able}

    if rng.random() < 0.5:
        for index in range(rng.randint(2, 3)):
            cost, most, speed = rng.randint(0, 40), rng.choice([0, 0, 1, 2, 3]), rng.choice([100, 100, 80, 130])
            spec.resources.append(Resource(cost, most, speed, skills() if index else None))


def _blend_places(rng: Random, spec: Spec) -> None:
    operations = range(spec.count)
    if rng.random() < 0.25:
        first, second = sorted(rng.sample(operations, 2))
        spec.gaps = [Distance(first, second, rng.randint(1, 2))]
    if rng.random() < 0.25:
        first, second = rng.sample(operations, 2)
        spec.near = [Distance(first, second, 1)]
    if rng.random() < 0.2:
        spec.allowed = {rng.randrange(spec.count): rng.choice([[1, 3], [2, 4], [1, 4]])}
