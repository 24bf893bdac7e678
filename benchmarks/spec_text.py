"""A `Spec` as `.line` text, and its earlier design as `.design` text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal

from benchmarks.spec import Spec


def line_text(spec: Spec) -> str:
    rules = [*_rules(spec), *_places(spec), *_resources(spec), *_setups(spec), *_catalogue(spec)]
    return "\n".join([*_settings(spec), "", *_operations(spec), "", *rules]) + "\n"


def earlier_text(spec: Spec) -> str:
    def row(number: int, operations: list[int], machines: int, resource: int | None) -> str:
        fittings = f" machines {machines}" * (machines > 1) + ("" if resource is None else f" resource r{resource + 1}")
        return f"station {number}{fittings}: {_names(operations)}\n"

    return "".join(row(number, *station) for number, station in enumerate(spec.earlier, 1))


def _settings(spec: Spec) -> Iterator[str]:
    yield f'line "{spec.name}"'
    yield f"stations {spec.timing}"
    stated = {
        "takt": spec.takt and _seconds(spec, spec.takt),
        "max stations": spec.max_stations,
        "max machines": spec.max_machines,
        "max machines per station": spec.machines_per_station > 1 and spec.machines_per_station,
        "max operations per station": spec.operations_per_station,
        "max blocks per station": spec.blocks_per_station,
        "max size per station": spec.size_per_station,
        "station cost": spec.station_cost,
        "machine cost": spec.machine_cost,
        "max workers per station": spec.crew != max(1, len(spec.sides)) and spec.crew,
        "worker cost": spec.worker_cost,
        "handling time": spec.handling and _seconds(spec, spec.handling),
    }
    yield from (f"{words} {value}" for words, value in stated.items() if value)
    yield from (f"max different {key} per station {most}" for key, most in spec.max_different.items())
    yield from (f"max total {key} per station {most}" for key, most in spec.max_total.items())
    yield from (f"cost {cost} per {key}" + f" = {value}" * bool(value) for (key, value), cost in spec.prices.items())
    if spec.shares:
        yield "balance average" + f" peak {spec.peak}%" * bool(spec.peak)
    yield "minimize " + " then ".join(spec.goals)


def _operations(spec: Spec) -> Iterator[str]:
    for index in range(spec.count):
        time = f" time {_seconds(spec, spec.times[index])}" if spec.times else ""
        size = f" size {spec.sizes[index]}" if spec.sizes else ""
        pairs = ", ".join(f"{key} = {values[index]}" for key, values in spec.attributes.items() if index in values)
        yield f"operation o{index + 1}{time}{size}" + f" with {pairs}" * bool(pairs)


def _rules(spec: Spec) -> Iterator[str]:
    successors: dict[int, list[int]] = {}
    for first, second in spec.arcs:
        successors.setdefault(first, []).append(second)
    yield from (f"o{first + 1} precedes {_names(later)}" for first, later in sorted(successors.items()))
    yield from (f"same station {_names(group)}" for group in spec.together)
    yield from (_apart(group, "o") for group in spec.apart)


def _places(spec: Spec) -> Iterator[str]:
    def stations(count: int) -> str:
        return f"{count} station" + "s" * (count != 1)

    yield from (f"o{index + 1} at station {first}..{last}" for index, (first, last) in spec.pins.items())
    yield from (f"position p{number} reaches {_names(held)}" for number, held in enumerate(spec.positions, 1))
    yield from (f"o{index + 1} at station {', '.join(map(str, numbers))}" for index, numbers in spec.allowed.items())
    yield from (f"o{first + 1} at least {stations(span)} before o{second + 1}" for first, second, span in spec.gaps)
    yield from (f"o{first + 1} within {stations(span)} of o{second + 1}" for first, second, span in spec.near)
    yield from (f"side s{number} reaches {_names(held)}" for number, held in enumerate(spec.sides, 1))


def _resources(spec: Spec) -> Iterator[str]:
    for number, (cost, most, speed, does) in enumerate(spec.resources, 1):
        clauses = {"cost": cost, "count": most, "speed": speed != 100 and f"{speed}%"}
        stated = "".join(f" {word} {value}" for word, value in clauses.items() if value)
        yield f"resource r{number}{stated}" + (f" does {_timed(spec, does.items())}" if does else "")


def _setups(spec: Spec) -> Iterator[str]:
    for words, matrix in (("setup", spec.setups), ("return setup", spec.return_setups)):
        yield from (f"{words} {_seconds(spec, time)} when {key} changes" for key, time in spec.setup_rules.items())
        for source, row in enumerate([] if spec.setup_rules else matrix):
            if times := [(to, time) for to, time in enumerate(row) if time and (to != source or words != "setup")]:
                yield f"{words} from o{source + 1} to {_timed(spec, times)}"


def _catalogue(spec: Spec) -> Iterator[str]:
    for number, block in enumerate(spec.blocks, 1):
        time = f" time {_seconds(spec, block.time)}" if block.time else ""
        yield f"block b{number} cost {block.cost}{time} does {_names(block.operations)}"
    yield from (_apart(group, "b") for group in spec.blocks_apart)
    for number, kind in enumerate(spec.equipment, 1):
        yield f"equipment e{number} cost {kind.cost} does {_timed(spec, kind.times.items())}"
    for index, part in enumerate(spec.parts):
        share = f" share {spec.shares[index]}" if spec.shares else ""
        activation = f" activation {part.activation}" if part.activation else ""
        own = spec.part_times.get(index, {})
        yield f"part v{index + 1}{share}{activation} needs {_timed(spec, ((i, own.get(i)) for i in part.operations))}"


def _seconds(spec: Spec, time: int) -> str:
    return format((Decimal(time) / spec.scale).normalize(), "f")


def _timed(spec: Spec, times: Iterable[tuple[int, int | None]]) -> str:
    return ", ".join(f"o{index + 1}" + ("" if time is None else f" in {_seconds(spec, time)}") for index, time in times)


def _names(items: Iterable[int], prefix: str = "o") -> str:
    return ", ".join(f"{prefix}{item + 1}" for item in items)


def _apart(items: list[int], prefix: str) -> str:
    if len(items) == 2:
        return f"{_names(items[:1], prefix)} excludes {_names(items[1:], prefix)}"
    return f"not all together {_names(items, prefix)}"
