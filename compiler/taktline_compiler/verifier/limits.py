"""Checks the limits on counts, totals, time and goals."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from taktline_compiler.design import Station
from taktline_compiler.line import Limit
from taktline_compiler.measure import goal_value, mean_load, part_loads
from taktline_compiler.verifier.layout import Layout, Violation


def _line_limits(layout: Layout) -> Iterator[Violation]:
    line, design = layout.line, layout.design
    machines = sum(station.machines for station in design)
    for what, count, limit in (("stations", len(design), line.max_stations), ("machines", machines, line.max_machines)):
        if limit is not None and count > limit.value:
            yield Violation(f"the line has {count} {what}, over the limit of {limit.value}", limit.origin)


def _station_limits(layout: Layout) -> Iterator[Violation]:
    line = layout.line
    limits: list[tuple[str, Limit | None, Callable[[Station], int]]] = [
        ("machines", line.machines_per_station, lambda station: station.machines),
        ("workers", line.workers_per_station, lambda station: station.workers),
        ("operations", line.operations_per_station, lambda station: len(station.operations)),
        ("blocks", line.tools_per_station, lambda station: sum(step.tool is not None for step in station.steps)),
        ("units of size", line.size_per_station, lambda each: sum(line.operations[i].size for i in each.operations)),
    ]
    # Sides limit a crew by themselves, since no two workers share one.
    one_by_default = ("machines",) if line.sides else ("machines", "workers")
    for what, limit, count_in in limits:
        for number, station, _ in layout.stations if limit or what in one_by_default else ():
            if (count := count_in(station)) > (limit.value if limit else 1):
                why = f"over the limit of {limit.value}" if limit else f"and `max {what} per station` is 1 by default"
                origin = limit.origin if limit else None
                yield Violation(f"station {number} has {count} {what}, {why}", origin, (number,))


def _resource_counts(layout: Layout) -> Iterator[Violation]:
    numbers: dict[int | None, list[int]] = {}
    for number, station, _ in layout.stations:
        numbers.setdefault(station.resource, []).append(number)
    for index, resource in enumerate(layout.line.resources):
        count = sum(layout.design[number - 1].machines for number in numbers.get(index, ()))
        if resource.most is not None and count > resource.most:
            message = f"the line has {count} of {resource.name}, over its count of {resource.most}"
            yield Violation(message, resource.origin, tuple(numbers[index]))


def _values(layout: Layout, key: str) -> Iterator[tuple[int, dict[int, str]]]:
    """For each station, the value of each operation that has the key."""
    operations = layout.line.operations
    for number, _, held in layout.stations:
        yield number, {each: operations[each].attributes[key] for each in held if key in operations[each].attributes}


def _max_different(layout: Layout) -> Iterator[Violation]:
    for key, most, origin in layout.line.max_different:
        for number, values in _values(layout, key):
            if (count := len(set(values.values()))) > most:
                message = f"station {number} has {count} different values of {key}, over the limit of {most}"
                yield Violation(message, origin, (number,), tuple(values))


def _max_total(layout: Layout) -> Iterator[Violation]:
    for key, most, origin in layout.line.max_totals:
        for number, values in _values(layout, key):
            if (total := sum(map(Fraction, values.values()))) > most:
                message = f"station {number} has a total {key} of {float(total):.12g}"
                yield Violation(f"{message}, over the limit of {float(most):.12g}", origin, (number,), tuple(values))


def _takt(layout: Layout) -> Iterator[Violation]:
    line = layout.line
    if line.takt is None:
        return
    for number, station, _ in layout.stations:
        loads, allowed = part_loads(line, station), station.machines * line.takt.ticks
        what, load = ("a mean load", mean_load(line, loads)) if line.average else ("a load", max(loads))
        if load > allowed:
            taken, limit = layout.times(load, allowed)
            message = f"station {number} has {what} of {taken}, over the {limit} that it has"
            yield Violation(message, line.takt.origin, (number,))
        if line.average and line.average.peak and max(loads) > (peak := allowed * line.average.peak):
            whose = f" for {line.parts[loads.index(max(loads))].name}" if line.parts else ""
            taken, limit = layout.times(max(loads), peak)
            message = f"station {number} has a load of {taken}{whose}, over the peak of {limit}"
            yield Violation(message, line.average.origin, (number,))


def _caps(layout: Layout) -> Iterator[Violation]:
    for goal, cap in layout.line.caps.items():
        if goal_value(layout.line, layout.design, goal) > cap:
            yield Violation(f"{goal} is over its cap of {float(layout.line.in_user_units(goal, cap)):.10g}")


CHECKS = (_line_limits, _station_limits, _resource_counts, _max_different, _max_total, _takt, _caps)
