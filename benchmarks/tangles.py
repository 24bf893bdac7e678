"""Lines for the cross-check: a few of the shop's statements each, drawn around a loose design so that most have one.

Long operations and little precedence leave the first bounds short, so that the search has to work for its proof.
"""

from __future__ import annotations

from itertools import combinations
from random import Random

from benchmarks.draws import arcs_of_strength, loose_design, set_setup_rules, station_numbers, subset
from benchmarks.spec import Distance, OldStation, Part, Resource, Spec


def tangle(rng: Random, name: str, count: int, density: int) -> Spec:
    spec = Spec(name, count, [], takt=rng.randint(70, 130), handling=rng.choice([0, 0, 6]))
    spec.times = [rng.choice([rng.randint(4, 25), rng.randint(20, 55)]) for _ in range(count)]
    spec.arcs = arcs_of_strength(rng, count, density / 100)
    spec.attributes["tool"] = {i: f"t{rng.randint(1, count // 3 + 1)}" for i in range(count)}
    if rng.random() < 0.25:
        _add_crews(rng, spec)
    else:
        # The peer has no model of crews together with these two.
        for add, chance in ((_add_setups, 0.4), (_add_mix, 0.3)):
            if rng.random() < chance:
                add(rng, spec)
    if rng.random() < 0.25:
        spec.machines_per_station, spec.takt = rng.randint(2, 3), max(62, spec.takt * 2 // 3)
    stations = loose_design(rng, spec, lambda held: sum(spec.times[i] + 3 for i in held) <= spec.takt)
    for draw, chance in ((_add_limits, 0.4), (_add_places, 0.4), (_add_resources, 0.4), (_add_earlier, 0.3)):
        if rng.random() < chance:
            draw(rng, spec, stations)
    _add_goals(rng, spec, len(stations))
    return spec


def _add_crews(rng: Random, spec: Spec) -> None:
    spec.crew, spec.takt = rng.randint(2, 3), rng.randint(62, 90)
    if rng.random() < 0.5:
        spec.crew, spec.sides = 2, [subset(rng, 3, spec.count // 2, spec.count) for _ in range(2)]


def _add_setups(rng: Random, spec: Spec) -> None:
    operations = range(spec.count)
    if rng.random() < 0.5:
        spec.attributes["face"] = {i: f"f{rng.randint(1, 3)}" for i in operations}
        set_setup_rules(spec, {"tool": rng.randint(2, 8), "face": rng.randint(1, 5)})
        return
    times = rng.choice([range(2, 12), [0, 1, 4, 9, 30]])
    spec.setups = [[0 if source == to else rng.choice(times) for to in operations] for source in operations]
    if rng.random() < 0.5:
        spec.return_setups = [[rng.randint(0, 8) for _ in operations] for _ in operations]


def _add_mix(rng: Random, spec: Spec) -> None:
    for index in range(rng.randint(2, 3)):
        needed = subset(rng, spec.count // 2, spec.count - 2, spec.count)
        spec.parts.append(Part(rng.randint(0, 3), needed))
        spec.part_times[index] = {i: spec.times[i] * rng.randint(60, 115) // 100 for i in needed if rng.random() < 0.2}
    if rng.random() < 0.6:
        spec.shares, spec.peak = [rng.randint(1, 4) for _ in spec.parts], rng.choice([0, 110, 125])


def _add_limits(rng: Random, spec: Spec, stations: list[list[int]]) -> None:
    if rng.random() < 0.5:
        spec.max_different["tool"] = rng.randint(2, 3)
    if rng.random() < 0.4:
        spec.attributes["mass"] = {i: str(rng.randint(1, 9)) for i in range(spec.count)}
        spec.max_total["mass"] = max(spec.total_of("mass", station) for station in stations)
    if rng.random() < 0.4:
        at = station_numbers(stations)
        spec.positions = [[i for i in sorted(at) if at[i] % 3 == held or rng.random() < 0.4] for held in range(3)]
        spec.positions = [reached for reached in spec.positions if reached]
    if rng.random() < 0.2:
        spec.operations_per_station = rng.randint(3, 4)


def _add_places(rng: Random, spec: Spec, stations: list[list[int]]) -> None:
    at = station_numbers(stations)

    def pairs(spans: range, most: int) -> list[tuple[int, int]]:
        found = [(i, j) for i, j in combinations(range(spec.count), 2) if at[j] - at[i] in spans]
        return rng.sample(found, min(len(found), rng.randint(0, most)))

    spec.together = [list(pair) for pair in pairs(range(1), 1)]
    spec.apart = [list(pair) for pair in pairs(range(1, 4), 4)]
    spec.gaps = [Distance(i, j, rng.randint(1, at[j] - at[i])) for i, j in pairs(range(1, 4), 2)]
    spec.near = [Distance(i, j, 1) for i, j in pairs(range(-1, 2), 2)]
    spec.allowed = {i: [at[i], at[i] + 2] for i in subset(rng, 0, 1, spec.count)}
    spec.pins = {i: (at[i], at[i] + rng.randint(0, 1)) for i in subset(rng, 0, 1, spec.count)}


def _add_resources(rng: Random, spec: Spec, stations: list[list[int]]) -> None:
    timed = {operation for times in spec.part_times.values() for operation in times}

    def skills(known: list[int], least: int, most: int) -> dict[int, int | None]:
        able = [i for i in range(spec.count) if i in known or rng.random() < 0.6]
        return {i: None if i in timed else spec.times[i] * rng.randint(least, most) // 100 for i in able}

    if rng.random() < 0.4:
        spec.resources = [Resource(rng.randint(0, 9), 1, does=skills(station, 60, 120)) for station in stations]
        return
    spec.resources = [Resource(rng.randint(20, 40))]
    for _ in range(rng.randint(1, 2)):
        does = skills([rng.randrange(spec.count)], 50, 110)
        speed, own_times = rng.choice([(100, does), (125, dict.fromkeys(does)), (80, does)])
        spec.resources.append(Resource(rng.randint(10, 55), rng.randint(0, 2), speed, own_times))


def _add_earlier(rng: Random, spec: Spec, _stations: list[list[int]]) -> None:
    """A design for a longer takt, which knew none of the rules."""
    room = spec.takt * rng.randint(105, 140) // 100
    for station in loose_design(rng, spec, lambda held: sum(spec.times[i] for i in held) <= room):
        resource = rng.randrange(len(spec.resources)) if spec.resources else None
        spec.earlier.append(OldStation(station, rng.randint(1, spec.machines_per_station), resource))


def _add_goals(rng: Random, spec: Spec, enough_stations: int) -> None:
    goals = ["stations", "cost", "takt"] + ["machines"] * 2 * (spec.machines_per_station > 1)
    goals += ["cost"] * 2 * bool(spec.resources) + ["workers"] * 3 * (spec.crew > 1)
    goals += ["activation"] * any(part.activation for part in spec.parts)
    spec.goals = rng.sample(goals, rng.randint(1, 2))
    if spec.earlier:
        spec.goals.insert(rng.choice([0, 0, 1]), rng.choice(["moves", "reassignments", "investment"]))
    spec.goals = list(dict.fromkeys(spec.goals))
    if {"cost", "investment"} & {*spec.goals}:
        spec.station_cost, spec.machine_cost = rng.choice([0, 10, 25]), rng.choice([5, 20])
        spec.worker_cost = rng.choice([0, 15]) if spec.crew > 1 else 0
        if rng.random() < 0.6:
            spec.prices = {("tool", None): rng.randint(1, 6), ("tool", spec.attributes["tool"][0]): rng.randint(5, 25)}
    if spec.goals[0] == "takt" or rng.random() < 0.3:
        spec.max_stations = enough_stations
