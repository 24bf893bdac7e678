"""Four invented shops. Each line has a design, and the order of the random draws must never change."""

from __future__ import annotations

from random import Random

from benchmarks.draws import arcs_of_strength, loose_design, random_order, set_setup_rules, station_numbers
from benchmarks.spec import Distance, Part, Resource, Spec


def variants(rng: Random, name: str, count: int, density: int) -> Spec:
    """Three models on one assembly line, balanced on their mix, with work zones and a limit on strain."""
    spec = Spec(name, count, ["stations"], takt=600, scale=10, handling=30, shares=[50, 30, 20], peak=120)
    operations = range(count)
    spec.times = _mostly_short(rng, count, 20, 120, 380)
    spec.arcs = arcs_of_strength(rng, count, density / 100)
    needed_by = [rng.choice([7, 7, 7, 7, 3, 5, 6, 1, 2, 4]) for _ in operations]
    spec.parts = [Part(0, [i for i in operations if needed_by[i] >> part & 1]) for part in range(3)]
    for part in (1, 2):
        needed = spec.parts[part].operations
        spec.part_times[part] = {i: spec.times[i] * rng.randint(80, 140) // 100 for i in needed if rng.random() < 0.3}
    spec.attributes["zone"] = {i: f"z{rng.randint(1, 5)}" for i in operations}
    spec.attributes["strain"] = {i: str(rng.randint(1, 9)) for i in operations}
    spec.max_different, spec.max_total = {"zone": 2}, {"strain": 32}

    def fits(station: list[int]) -> bool:
        work = max(sum(spec.time_of(i, part, Resource()) for i in station) for part in range(3))
        return len(spec.values_of("zone", station)) <= 2 and spec.total_of("strain", station) <= 32 and work <= 570

    _add_rules(rng, spec, loose_design(rng, spec, fits))
    return spec


def tooling(rng: Random, name: str, count: int, density: int) -> Spec:
    """Stations are manual or have a robot, and each pays for the power tools that it uses."""
    spec = Spec(name, count, ["cost"], takt=60, station_cost=10)
    spec.times = _mostly_short(rng, count, 2, 12, 38)
    spec.arcs = arcs_of_strength(rng, count, density / 100)
    spec.attributes["tool"] = {i: f"t{rng.randint(1, count // 8)}" for i in range(count) if rng.random() < 0.5}
    spec.prices = {("tool", None): 4, ("tool", "t1"): 25, ("tool", "t2"): 15}
    robot: dict[int, int | None] = {
        i: max(1, time * rng.randint(40, 80) // 100) for i, time in enumerate(spec.times) if rng.random() < 0.55
    }
    spec.resources = [Resource(50), Resource(65, 1 + count // 40, does=robot)]
    _add_rules(rng, spec, loose_design(rng, spec, lambda station: sum(spec.times[i] for i in station) <= spec.takt))
    return spec


def engine(rng: Random, name: str, count: int, density: int) -> Spec:
    """Machining centres of three kinds, with tool magazines, clampings, handling and setups by rule."""
    spec = Spec(name, count, ["cost"], takt=1200, scale=10, handling=150, machines_per_station=3, station_cost=40)
    operations = range(count)
    spec.times = _mostly_short(rng, count, 40, 120, 600)
    spec.arcs = arcs_of_strength(rng, count, density / 100)
    spec.attributes["tool"] = {i: f"t{rng.randint(1, count // 3)}" for i in operations}
    faces = [rng.randrange(6) for _ in operations]
    spec.attributes["face"] = {i: f"f{faces[i]}" for i in operations}
    spec.max_different = {"tool": 10}
    set_setup_rules(spec, {"tool": 40, "face": 25})
    clampings = (0, 1, 2, 3), (0, 2, 4, 5), (1, 3, 4, 5)
    spec.positions = [[i for i in operations if faces[i] in open_faces] for open_faces in clampings]
    rough: dict[int, int | None] = {i: None for i in operations if rng.random() < 0.85}
    spec.resources = [Resource(300, does=rough), Resource(380, speed=130, does=rough), Resource(450, speed=110)]
    return spec


def sewing(rng: Random, name: str, count: int, density: int) -> Spec:
    """Named operators with a skill matrix, each at no more than two kinds of machine; the most output."""
    spec = Spec(name, count, ["takt"], max_different={"machine": 2})
    spec.times = [rng.randint(6, 45) for _ in range(count)]
    spec.arcs = arcs_of_strength(rng, count, density / 100)
    order, people = random_order(rng, spec), count * 2 // 5
    stations = [order[index * count // people : (index + 1) * count // people] for index in range(people)]
    machines = spec.attributes["machine"] = {}
    for station in stations:
        pair = rng.sample(range(1, 6), 2)
        machines.update({i: f"m{rng.choice(pair)}" for i in station})
    for station in rng.sample(stations, people):
        skills: dict[int, int | None] = {
            i: time * rng.randint(80, 160) // 100
            for i, time in enumerate(spec.times)
            if i in station or rng.random() < 0.5
        }
        spec.resources.append(Resource(most=1, does=skills))
    return spec


def _mostly_short(rng: Random, count: int, least: int, short: int, most: int) -> list[int]:
    spans = (least, short), (least, short), (short, most)
    return [rng.choice([rng.randint(*span) for span in spans]) for _ in range(count)]


def _add_rules(rng: Random, spec: Spec, stations: list[list[int]]) -> None:
    at = station_numbers(stations)
    shared = rng.sample([station for station in stations if len(station) > 1], spec.count // 25)
    spec.together = [sorted(rng.sample(station, 2)) for station in shared]
    pairs = [(i, j) for j in range(spec.count) for i in range(j) if 0 < abs(at[i] - at[j]) <= 3]
    spec.apart = [list(pair) for pair in rng.sample(pairs, spec.count // 12)]
    spec.gaps = [Distance(i, j, 2) for i, j in rng.sample([(i, j) for i, j in spec.arcs if at[j] - at[i] >= 2], 2)]
    spec.near = [Distance(i, j, 1) for i, j in rng.sample([(i, j) for i, j in pairs if abs(at[i] - at[j]) == 1], 2)]
    spec.allowed = {i: [at[i], at[i] + 2] for i in rng.sample([i for i in at if at[i] <= len(stations) // 2], 2)}
