"""From a problem to the kernel's model, and from the kernel's steps to a design."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate

from taktline_backends.search import _kernel as kernel
from taktline_backends.search.prices import Inventory, unit
from taktline_backends.search.setup_classes import add_setups
from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Goal
from taktline_compiler.measure import station_loads
from taktline_compiler.primitives import Gauge
from taktline_compiler.problem import Problem

_MOST_LOAD = kernel.UNLIMITED // 32
"""Above any load within the language's limits, and safe to add up over a crew."""


def untimed_model(problem: Problem, weights: Mapping[Goal, int]) -> kernel.Model:
    """The line's rules without the takt, priced as the weighted sum of these goals.

    The limits on the whole line are the stated ones. Those that follow from the best design are left to the cutoff:
    the search would otherwise have to keep apart states that differ only in them.
    """
    line, model = problem.line, kernel.Model()
    model.count = problem.count
    model.simultaneous = line.simultaneous
    model.tooling = kernel.Tooling[line.tooling]
    model.order = problem.order
    model.predecessors = [members(sources) for sources in problem.predecessors]
    model.tools_per_station = problem.tools_per_station
    model.max_machines = min(problem.counts.get("machines", kernel.UNLIMITED), kernel.UNLIMITED)
    model.max_stations = min(problem.counts.get("stations", kernel.UNLIMITED), model.max_machines)
    _add_station_rules(model, problem)
    _add_places(model, problem)
    _add_loads(model, problem)
    _add_tools(model, problem)
    add_setups(model, line)
    inventory = Inventory(problem, {*weights, *line.caps})
    model.sets, model.stocks = [members(each) for each in inventory.sets], inventory.stocks()
    model.prices = inventory.prices(weights)
    model.caps = [
        kernel.Cap(inventory.prices({goal: 1}), most // unit(problem, goal)) for goal, most in line.caps.items()
    ]
    if line.reference and not {"moves", "reassignments"}.isdisjoint([*weights, *line.caps]):
        model.reference = [line.reference.get(operation, 0) for operation in range(problem.count)]
    model.likeness = _likeness(problem, model, inventory)
    return model


def with_takt(model: kernel.Model, problem: Problem, takt: Fraction | None) -> kernel.Model:
    """A copy that holds to the takt, or in which time is no limit."""
    timed = kernel.Model(model)
    if takt is None:
        timed.forget_times()
        return timed
    mean = _mean_gauge(problem)
    alone = max(
        gauge.scale / min(gauge.weights.values())
        for gauge in problem.gauges
        if gauge is not mean or len(problem.gauges) == 1
    )

    def rooms(speed: Fraction) -> kernel.Rooms:
        ticks = [takt * speed * machines for machines in range(1, problem.machines_per_station + 1)]
        capacity = [min(int(each * alone) - problem.handling, _MOST_LOAD) for each in ticks]
        return kernel.Rooms(capacity, [min(int(each * mean.scale), _MOST_LOAD) for each in ticks] if mean else [])

    by_speed = {speed: rooms(speed) for speed in {mode.speed for mode in problem.modes}}
    timed.set_rooms(by_speed[max(by_speed)], [by_speed[mode.speed] for mode in problem.modes])
    return timed


def design_from(problem: Problem, takt: Fraction | None, found: list[list[kernel.Step]]) -> Design:
    """Each station gets the first position that reaches its operations, and the fewest machines."""
    line, tools = problem.line, list(problem.tools)
    stations = []
    for steps in found:
        sides = dict(sorted({(step.worker, step.side) for step in steps}))
        numbers = {worker: number for number, worker in enumerate(sides)}
        station = Station(
            tuple(
                Step(tuple(step.operations), tools[step.tool] if tools else None, numbers[step.worker])
                for step in steps
            ),
            resource=steps[0].mode if "mode" in problem.kinds else None,
            sides=tuple(sides.values()) if problem.side_reach else (),
        )
        if "reach" in problem.kinds:
            positions = -1
            for operation in station.operations:
                positions &= problem.reach[operation]
            station = station._replace(position=members(positions)[0])
        stations.append(station)
    if not takt or problem.machines_per_station == 1:
        return tuple(stations)
    loads = zip(stations, station_loads(line, tuple(stations)), strict=True)
    return tuple(station._replace(machines=max(1, -(-load // takt))) for station, load in loads)


def _mean_gauge(problem: Problem) -> Gauge | None:
    return problem.gauges[0] if "mean" in problem.kinds else None


def _add_station_rules(model: kernel.Model, problem: Problem) -> None:
    model.conflicts = _table(problem.conflicts)
    model.conflicts_are_implied = not any(problem.excluded)
    model.together = [members(group) for group in problem.together]
    model.apart = [members(rule) for rule in problem.apart]
    model.reach = problem.reach
    model.capacities = [kernel.Capacity(rule.weights, rule.room) for rule in problem.capacities]
    starts = accumulate((len(family.sets) for family in problem.families), initial=0)
    model.families = [
        kernel.Family(first, first + len(family.sets), family.most)
        for first, family in zip(starts, problem.families, strict=False)
    ]


def _add_places(model: kernel.Model, problem: Problem) -> None:
    def within_line(number: int) -> int:
        return max(-problem.count, min(number, problem.count + 1))

    model.distances = [
        kernel.Distance(members(left), members(right), within_line(least))
        for left, right, least, _ in problem.distances
    ]
    if "domain" in problem.kinds:
        model.earliest, model.latest = [*map(within_line, problem.earliest)], problem.latest
        model.holes = _table(problem.holes.get(operation, 0) >> 1 for operation in range(problem.count))


def _add_loads(model: kernel.Model, problem: Problem) -> None:
    operations, parts = range(problem.count), range(len(problem.needs))
    model.time, model.handling, model.part_count = problem.times, problem.handling, len(parts)
    model.parts_of = [bits(part for part in parts if problem.needs[part] >> each & 1) for each in operations]
    own = [operation.time or 0 for operation in problem.line.operations]
    if "own-times" in problem.kinds:
        model.part_times = [[times.get(each, own[each]) for each in operations] for times in problem.part_times]
    if mean := _mean_gauge(problem):
        model.shares = list(mean.weights.values())
    if "mode" in problem.kinds:
        usual = [kernel.AS_USUAL] * problem.count if model.part_times else own
        model.modes = [
            kernel.Mode(
                [mode.times.get(i, usual[i]) if mode.operations >> i & 1 else kernel.UNABLE for i in operations]
            )
            for mode in problem.modes
        ]
    if "crew" in problem.kinds and (problem.side_reach or problem.workers_per_station > 1):
        model.crew, model.sides_of = problem.workers_per_station, problem.side_reach
        model.sides = max(problem.side_reach, default=0).bit_length()


def _table(rows: Iterable[int]) -> kernel.SetTable:
    return kernel.SetTable([row.to_bytes((row.bit_length() + 7) // 8, "little") for row in rows])


def _likeness(problem: Problem, model: kernel.Model, inventory: Inventory) -> list[int]:
    """With tools or simultaneous steps, two ready operations can differ by what the open station holds."""
    if problem.tools or problem.line.simultaneous:
        return list(range(problem.count))
    sets = [
        *inventory.sets,
        *problem.together,
        *problem.apart,
        *(side for rule in problem.distances for side in rule[:2]),
    ]
    memberships: list[tuple[int, ...]] = [()] * problem.count
    for index, operations in enumerate(sets):
        for operation in members(operations):
            memberships[operation] += (index,)
    columns: list[Iterable[object]] = [problem.times, problem.reach, problem.excluded, memberships]
    columns += [model.parts_of, model.setup_class, *model.part_times, *(rule.weights for rule in problem.capacities)]
    columns += filter(None, (model.earliest, model.latest, model.reference, model.sides_of))
    columns += [[problem.holes.get(operation) for operation in range(problem.count)]] * bool(problem.holes)
    columns += (mode.times for mode in model.modes)
    if model.crew:  # a step waits for its own predecessors, whichever way the search runs
        columns += [problem.before, problem.after]
    numbers: dict[object, int] = {}
    return [numbers.setdefault(row, len(numbers)) for row in zip(*columns, strict=True)]


def _add_tools(model: kernel.Model, problem: Problem) -> None:
    """The kernel numbers only the tools that are left."""
    number = {tool: index for index, tool in enumerate(problem.tools)}
    left = bits(problem.tools)

    def renumbered(tools: int) -> list[int]:
        return [number[tool] for tool in members(tools & left)]

    model.tools = [kernel.Tool(list(tool.times), list(tool.times.values())) for tool in problem.tools.values()]
    model.tool_conflicts = [renumbered(problem.tools_excluded[tool]) for tool in problem.tools]
    model.tools_apart = [renumbered(rule) for rule in problem.tools_apart if rule & left == rule]
