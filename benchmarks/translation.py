"""Between the product's `Line` and the peers: a line goes out as a `Spec`, and stations come back as a `Design`.

Only the user's statements are read, so a mistake in the product's lowering does not reach the peers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import product

from benchmarks.peers import SHOP, Manning, Stations
from benchmarks.spec import Block, Distance, Equipment, OldStation, Part, Resource, Spec
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Exclusion, Limit, Line, Members, Spacing
from taktline_compiler.measure import machines_needed

_CNC = "takt setups machines_per_station operations_per_station max_stations positions"
_MODELS = [
    # The peers' model, its goals, the features that it needs, and those that it may have besides.
    ("plain", "stations", "takt", ""),
    ("takt", "takt", "max_stations", ""),
    ("setups", "stations", "takt setups", "return_setups"),
    ("setups", "stations", "takt return_setups", ""),
    ("cnc", "machines", _CNC, "same_station exclusions"),
    ("parts", "stations activation", "simultaneous parts size_per_station", "exclusions"),
    ("blocks", "cost", "simultaneous blocks tools_per_station", "station_cost same_station block_exclusions"),
    ("equipment", "cost stations", "equipment takt", ""),
]
_SHOP_FEATURES = (
    f"{_CNC} return_setups simultaneous max_machines tools_per_station size_per_station station_cost machine_cost "
    "same_station exclusions not_all_together pins parts reference installed handling resources max_different "
    "max_totals prices station_lists gaps waits within shares part_times average workers_per_station worker_cost sides"
)
_NOT_FEATURES = (
    "file title operations goals precedences tooling tools warnings stated_at ticks_per_second units_per_money "
    "time_unit availability reliability"
)


def peer_model(line: Line) -> str | None:
    """The model that expresses the whole line, if the peers have one. Only CP-SAT has `SHOP`."""
    stated = {field.name for field in fields(line) if getattr(line, field.name)}.difference(_NOT_FEATURES.split())
    features = stated | {line.tooling} - {"plain"}
    if line.takt and line.takt.ticks.denominator != 1:
        return None
    for model, goals, needed, allowed in _MODELS:
        if " ".join(line.goals) == goals and set(needed.split()) == features.difference(allowed.split()):
            return model
    return SHOP if features.issubset(_SHOP_FEATURES.split()) and _suits_the_shop_model(line) else None


def _suits_the_shop_model(line: Line) -> bool:
    whole = [resource.speed * 100 for resource in line.resources] + [limit.value for limit in line.max_totals]
    whole += [line.average.peak * 100] if line.average and line.average.peak else []
    amounts = (operation.attributes.get(limit.key, "0") for limit in line.max_totals for operation in line.operations)
    if any(number.denominator != 1 for number in whole) or not all(amount.isdecimal() for amount in amounts):
        return False
    if line.crew_size > 1 and (line.parts or line.setups or line.return_setups):
        return False
    return (line.crew_size > 1 or not line.sides) and all(each.time is not None for each in line.operations)


def spec_of(line: Line, earlier: Design = ()) -> Spec:
    operations = range(len(line.operations))
    listed = {operation for position in line.positions for operation in position.operations}
    times = [operation.time for operation in line.operations if operation.time is not None]
    spec = Spec(
        name=line.title,
        count=len(operations),
        goals=list(line.goals),
        timing="simultaneous" if line.simultaneous else "sequential",
        takt=int(line.takt.ticks) if line.takt else 0,
        times=times if line.tooling == "plain" and len(times) == len(operations) else [],
        sizes=[operation.size for operation in line.operations],
        arcs=sorted({arc for rule in line.precedences for arc in product(rule.before, rule.after)}),
        together=[sorted(group.items) for group in line.same_station],
        apart=_kept_apart(line.exclusions, line.not_all_together),
        positions=[[i for i in operations if i not in listed or i in held.operations] for held in line.positions],
        blocks_apart=_kept_apart(line.block_exclusions, line.blocks_not_all_together),
        parts=[Part(part.activation, sorted(part.operations)) for part in line.parts],
        max_stations=_value(line.max_stations),
        max_machines=_value(line.max_machines),
        machines_per_station=_value(line.machines_per_station) or 1,
        operations_per_station=_value(line.operations_per_station),
        blocks_per_station=_value(line.tools_per_station),
        size_per_station=_value(line.size_per_station),
        station_cost=line.station_cost,
        machine_cost=line.machine_cost,
        earlier=[OldStation(list(each.operations), each.machines, each.resource) for each in earlier],
    )
    for part, needed in zip(spec.parts, spec.needs(), strict=False):
        part.operations[:] = sorted(needed)
    if line.setups or line.return_setups:
        spec.setups = [[line.setup(source, to) for to in operations] for source in operations]
    if line.return_setups:
        spec.return_setups = [[line.return_setup(source, to) for to in operations] for source in operations]
    if line.tooling == "blocks":
        spec.blocks = [Block(list(tool.times), tool.cost) for tool in line.tools]
    if line.tooling == "equipment":
        spec.equipment = [Equipment(tool.cost, dict(tool.times)) for tool in line.tools]
    _add_shop(spec, line)
    _add_places(spec, line)
    return spec


def _add_shop(spec: Spec, line: Line) -> None:
    spec.handling, spec.crew, spec.worker_cost = _value(line.handling), line.crew_size, line.worker_cost
    spec.sides = [list(side.operations) for side in line.sides]
    spec.resources = [
        Resource(each.cost, each.most or 0, int(each.speed * 100), None if each.does is None else dict(each.does))
        for each in line.resources
    ]
    for index, operation in enumerate(line.operations):
        for key, value in operation.attributes.items():
            spec.attributes.setdefault(key, {})[index] = value
    for limits, stated in ((spec.max_different, line.max_different), (spec.max_total, line.max_totals)):
        for key, most, _ in stated:
            limits[key] = min(int(most), limits.get(key, int(most)))
    spec.prices = {(price.key, price.value): price.cost for price in line.prices}
    for part, times, _ in line.part_times:
        spec.part_times.setdefault(part, {}).update(times)
    if line.average:
        unit = math.lcm(*(share.denominator for share in line.shares))
        spec.shares = [int(share * unit) for share in line.shares] or [1] * len(spec.needs())
        spec.peak = int(100 * (line.average.peak or 0))
    rules = {key: time for key, time, _ in line.setups.rules}
    alike = spec.setups == spec.return_setups and not line.setups.rows and len(rules) == len(line.setups.rules)
    if alike and all(len(spec.attributes.get(key, {})) == spec.count for key in rules):
        spec.setup_rules = rules


def _add_places(spec: Spec, line: Line) -> None:
    def distances(rules: Sequence[Spacing]) -> Iterator[Distance]:
        return (Distance(*pair, rule.value) for rule in rules for pair in product(rule.left, rule.right))

    spec.near, spec.gaps = list(distances(line.within)), list(distances(line.gaps))
    spec.gaps += [wait._replace(stations=1 - (-wait.stations // spec.takt)) for wait in distances(line.waits)]
    lists = [(pin.operations, ((pin.first, pin.last),)) for pin in line.pins]
    for operations, ranges in [*lists, *(rule[:2] for rule in line.station_lists)]:
        for operation in operations:
            numbers = spec.allowed.get(operation, range(1, spec.count + 1))
            kept = [number for number in numbers if any(first <= number <= last for first, last in ranges)]
            spec.allowed[operation] = kept or [spec.count + 1]


def design_of(line: Line, stations: Stations, manning: Sequence[Manning] = ()) -> Design:
    """A station gets the first position that reaches it all, and unless told the fewest machines that carry it."""
    listed = {operation for position in line.positions for operation in position.operations}

    def clamped(station: Station) -> Station:
        held = listed.intersection(station.operations)
        reaching = (index for index, position in enumerate(line.positions) if held.issubset(position.operations))
        return station._replace(position=next(reaching, None))

    def manned(station: Station, machines: int, kind: int, lanes: list[int]) -> Station:
        taken = sorted(set(lanes))
        steps = tuple(step._replace(worker=taken.index(lane)) for step, lane in zip(station.steps, lanes, strict=True))
        return Station(steps, machines, None, kind if line.resources else None, tuple(taken) if line.sides else ())

    bare = [Station(tuple(Step(tuple(held), tool) for held, tool in steps)) for steps in stations if steps]
    if manning:
        return tuple(clamped(manned(station, *crew)) for station, crew in zip(bare, manning, strict=True))
    return tuple(clamped(station._replace(machines=machines_needed(line, station))) for station in bare)


def _value(limit: Limit | None) -> int:
    return limit.value if limit else 0


def _kept_apart(exclusions: tuple[Exclusion, ...], sets: tuple[Members, ...]) -> list[list[int]]:
    pairs = [[left, right] for rule in exclusions for left in rule.left for right in rule.right]
    return pairs + [list(rule.items) for rule in sets]
