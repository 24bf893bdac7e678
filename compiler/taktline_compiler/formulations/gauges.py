"""From the part types' loads to what the takt limits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from taktline_compiler.bits import members
from taktline_compiler.formulations.draft import Draft, Load, Reading
from taktline_compiler.formulations.linear import Name, Terms, times
from taktline_compiler.line import Value


def readings(draft: Draft) -> list[Reading]:
    """Made on first use, by when the loads must be complete."""
    if not draft.readings:
        loads: dict[int, dict[int, list[Load]]] = defaultdict(lambda: defaultdict(list))
        for load in draft.loads:
            loads[load.part][load.station].append(load)
        found: list[Reading] = []
        for number, (weights, scale) in enumerate(_gauges(draft), 1):
            weight = sum(weights.values())
            found += (Reading(load, weight, scale) for load in _weighted(draft, number, weights, loads))
            found += _by_mode(draft, number, weights, scale)
        if draft.line.simultaneous:
            # Part types that share a step share its row.
            found = list({(tuple(each.load.terms), each.scale): each for each in found}.values())
        draft.readings = found
    return draft.readings


def rates(draft: Draft, reading: Reading) -> dict[tuple[int, int], Fraction]:
    """Per mode and number of machines, what it may read for each unit of takt."""
    outfits = (outfit for outfit in draft.outfits[reading.load.station] if reading.mode in (None, outfit[0]))
    return {(mode, count): reading.scale * draft.problem.modes[mode].speed * count for mode, count in outfits}


def limit_loads(draft: Draft, takt: Value, prefix: str) -> None:
    """Readings are whole, so rounding each outfit's time down is exact, whatever fractions the takt and speeds are."""
    ruler = draft.scale.time
    known: dict[tuple[int, Fraction, int | None], dict[tuple[int, int], int]] = {}
    for reading in readings(draft):
        (signature, *indices), station, terms, most = reading.load
        if (rooms := known.get(reading[1:])) is None:
            paces = rates(draft, reading).items()
            rooms = {outfit: min(reading.weight * ruler.room, rate * takt // ruler.unit) for outfit, rate in paces}
            known[reading[1:]] = rooms
        if most > min(rooms.values()):
            available = [(draft.outfits[station][outfit], -room) for outfit, room in rooms.items()]
            draft.model.row((prefix + signature, *indices), terms + available, "<=", 0)


def _gauges(draft: Draft) -> Iterator[tuple[dict[int, int], Fraction]]:
    """Over the part types with loads of their own."""
    seen = []
    for gauge in draft.problem.gauges:
        weights: dict[int, int] = defaultdict(int)
        for part, weight in gauge.weights.items():
            if draft.alike[part] in draft.parts:
                weights[draft.alike[part]] += weight
        if weights and (weights, gauge.scale) not in seen:
            seen.append((weights, gauge.scale))
            yield weights, gauge.scale


def _weighted(
    draft: Draft, gauge: int, weights: Mapping[int, int], loads: Mapping[int, Mapping[int, list[Load]]]
) -> Iterator[Load]:
    for station in draft.stations:
        if len(weights) == 1:
            ((part, weight),) = weights.items()
            for (signature, *indices), _, terms, most in loads[part][station]:
                name: Name = (f"{signature[:-1]},number)", *[*indices, gauge])
                yield Load(name, station, times(terms, weight), most * weight)
        else:
            terms = [term for part in weights for term in times(_largest(draft, loads[part][station]), weights[part])]
            most = sum(weights.values()) * draft.scale.time.room + 1
            yield Load(("mean_load(station,number)", station, gauge), station, terms, most)


def _largest(draft: Draft, loads: list[Load]) -> Terms:
    if len(loads) < 2:
        return [term for load in loads for term in load.terms]
    name = ("longest(part,station)", loads[0].part, loads[0].station)
    if name not in draft.model.variables:
        largest = draft.model.variable(name, draft.scale.time.room, integer=False)
        for (signature, *indices), _, terms, _ in loads:
            draft.model.floor(largest, (f"longest_{signature}", *indices), terms)
    return [(draft.model.variables[name], 1)]


def _by_mode(draft: Draft, gauge: int, weights: Mapping[int, int], scale: Fraction) -> Iterator[Reading]:
    """Implied, but it keeps the relaxation from doing one mode's work with the time of another."""
    problem, units = draft.problem, draft.scale.time.units
    if len(problem.modes) == 1 or draft.line.simultaneous:
        return
    workers, weight = problem.workers_per_station, sum(weights.values())
    visitors = (sum(weights[part] for part in weights if draft.parts[part] >> i & 1) for i in range(problem.count))
    handling = workers * min(visitors, default=0) * units(problem.handling)
    for index, mode in enumerate(problem.modes):
        work: dict[int, int] = defaultdict(int)
        for part in weights:
            for operation in members(draft.parts[part] & mode.operations):
                work[operation] += weights[part] * units(problem.time_of(operation, part, index))
        for station, operations in draft.candidates.items() if mode.most != 0 else ():
            terms = [(draft.in_mode[each, station][index], work[each]) for each in operations if each in work]
            terms += [(variable, handling) for (its, _), variable in draft.outfits[station].items() if its == index]
            name = ("work_of(resource,station,number)", index, station, gauge)
            load = Load(name, station, terms, sum(time for _, time in terms))
            yield Reading(load, workers * weight, workers * scale, index)
