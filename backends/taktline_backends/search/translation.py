"""From a problem to the kernel's model, and from the kernel's steps to a design."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from taktline_backends.search import _kernel as kernel
from taktline_backends.search.prices import price_list, unit
from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Line, Setups
from taktline_compiler.measure import station_loads
from taktline_compiler.problem import Problem

_MOST_LOAD = kernel.UNLIMITED // 4
"""Above any load within the language's limits, and safe to add to."""


def untimed_model(problem: Problem) -> kernel.Model:
    """The line's rules, without the takt and the prices.

    The limits on the whole line are the stated ones. Those that follow from the best design are left to the cutoff:
    the search would otherwise have to keep apart states that differ only in them.
    """
    line, model = problem.line, kernel.Model()
    model.count = problem.count
    model.simultaneous = line.simultaneous
    model.tooling = kernel.Tooling[line.tooling]
    model.time, model.size, model.order = problem.times, problem.sizes, problem.order
    model.predecessors = [members(sources) for sources in problem.predecessors]
    model.conflicts = _table(problem.conflicts)
    model.conflicts_are_implied = not any(problem.excluded)
    model.together = [members(group) for group in problem.together]
    model.apart = [members(rule) for rule in problem.apart]
    model.reach = problem.reach
    model.part_count = len(problem.needs)
    model.parts_of = [
        bits(part for part, needed in enumerate(problem.needs) if needed >> operation & 1)
        for operation in range(problem.count)
    ]
    model.operations_per_station, model.tools_per_station = problem.operations_per_station, problem.tools_per_station
    if problem.size_per_station < sum(problem.sizes):
        model.size_per_station = problem.size_per_station
    if line.max_stations:
        model.max_stations = min(line.max_stations.value, problem.count)
    if line.max_machines:
        model.max_machines = min(line.max_machines.value, kernel.UNLIMITED)
        model.max_stations = min(model.max_stations, model.max_machines)
    if line.pins:
        model.earliest, model.latest = problem.earliest, problem.latest
    if line.reference and ("moves" in line.goals or "moves" in line.caps):
        model.reference = [line.reference.get(operation, 0) for operation in range(problem.count)]
    model.caps = [
        kernel.Cap(kernel.Prices(*price_list(problem, {goal: 1})), most // unit(problem, goal))
        for goal, most in line.caps.items()
    ]
    _add_tools(model, problem)
    _add_setups(model, line)
    model.likeness = _likeness(problem, model)
    return model


def with_takt(model: kernel.Model, problem: Problem, takt: Fraction | None) -> kernel.Model:
    """A copy that holds to the takt, or in which time is no limit."""
    timed = kernel.Model(model)
    if takt is None:
        timed.forget_times()
    else:
        timed.capacity = [
            min(int(takt * machines), _MOST_LOAD) for machines in range(1, problem.machines_per_station + 1)
        ]
        timed.takt = float(takt)
    return timed


def design_from(problem: Problem, takt: Fraction | None, found: list[list[kernel.Step]]) -> Design:
    """Each station gets the first position that reaches its operations, and the fewest machines."""
    line, tools = problem.line, list(problem.tools)
    stations = []
    for steps in found:
        station = Station(tuple(Step(tuple(step.operations), tools[step.tool] if tools else None) for step in steps))
        if line.positions:
            positions = -1
            for operation in station.operations:
                positions &= problem.reach[operation]
            station = station._replace(position=members(positions)[0])
        stations.append(station)
    if not takt or problem.machines_per_station == 1:
        return tuple(stations)
    loads = zip(stations, station_loads(line, tuple(stations)), strict=True)
    return tuple(station._replace(machines=max(1, -(-load // takt))) for station, load in loads)


def _table(rows: Iterable[int]) -> kernel.SetTable:
    return kernel.SetTable([row.to_bytes((row.bit_length() + 7) // 8, "little") for row in rows])


def _likeness(problem: Problem, model: kernel.Model) -> list[int]:
    """With tools or simultaneous steps, two ready operations can differ by what the open station holds."""
    line = problem.line
    if line.tools or line.simultaneous:
        return list(range(problem.count))
    in_sets = bits(operation for group in (*problem.together, *problem.apart) for operation in members(group))
    optional = [column for column in (model.earliest, model.latest, model.reference) if column]
    rows = zip(
        problem.times,
        problem.sizes,
        problem.reach,
        problem.excluded,
        model.parts_of,
        model.setup_class,
        *optional,
        strict=True,
    )
    numbers: dict[object, int] = {}
    return [numbers.setdefault(index if in_sets >> index & 1 else row, len(numbers)) for index, row in enumerate(rows)]


def _add_tools(model: kernel.Model, problem: Problem) -> None:
    """The kernel numbers only the tools that are left."""
    number = {tool: index for index, tool in enumerate(problem.tools)}
    left = bits(problem.tools)

    def renumbered(tools: int) -> list[int]:
        return [number[tool] for tool in members(tools & left)]

    model.tools = [kernel.Tool(list(tool.times), list(tool.times.values())) for tool in problem.tools.values()]
    model.tool_conflicts = [renumbered(problem.tools_excluded[tool]) for tool in problem.tools]
    model.tools_apart = [renumbered(rule) for rule in problem.tools_apart if rule & left == rule]


def _add_setups(model: kernel.Model, line: Line) -> None:
    """Operations that no stated pair names, and that no rule tells apart, are one class: their states can merge."""
    named: set[int] = set()
    keys: list[str] = []
    for setups in (line.setups, line.return_setups):
        named.update(setups.stated, *setups.stated.values())
        keys += [rule.key for rule in setups.rules]
    numbers: dict[object, int] = {}
    classes = [
        numbers.setdefault(index if index in named else tuple(map(operation.attributes.get, keys)), len(numbers))
        for index, operation in enumerate(line.operations)
    ]
    model.setup_class = classes
    if line.setups:
        model.set_setups(_setup_times(line, line.setups, classes))
    if line.return_setups:
        model.set_return_setups(_setup_times(line, line.return_setups, classes))


def _setup_times(line: Line, setups: Setups, classes: Sequence[int]) -> kernel.SetupTimes:
    examples = dict(zip(classes, line.operations, strict=True))
    rules = []
    for key, time, _ in setups.rules:
        codes: dict[str | None, int] = {None: -1}
        values = [examples[number].attributes.get(key) for number in range(len(examples))]
        rules.append((time, [codes.setdefault(value, len(codes)) for value in values]))
    rows = [
        (classes[source], [classes[target] for target in times], list(times.values()))
        for source, times in setups.stated.items()
    ]
    return kernel.SetupTimes(len(examples), rules, rows)
