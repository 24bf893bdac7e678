"""Gathers a line's primitives into a problem."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any

from taktline_compiler.bits import bits
from taktline_compiler.line import GOALS, Line, Position
from taktline_compiler.lowering.goals import charges, needs
from taktline_compiler.lowering.statements import lowered
from taktline_compiler.lowering.times import gauges, with_tools
from taktline_compiler.primitives import Apart, Domain, Mode, Order, kind_of
from taktline_compiler.problem import Problem


def lower(line: Line) -> Problem:
    """The line as it stands, with nothing reduced."""
    count, rules = len(line.operations), defaultdict[str, list[Any]](list)
    for _, _, primitive in lowered(line):
        rules[kind_of(primitive)].append(primitive)
    kinds, most = frozenset(rules), dict[str, int]()
    for counted, limit, _ in rules["count"]:
        most[counted] = min(limit, most.get(counted, limit))
    order, predecessors, before, after = _precedence(count, rules["order"])
    excluded, apart, lone = _exclusions(count, [rule for rule in rules["apart"] if not rule.of_tools])
    tools_excluded, tools_apart, lone_blocks = _exclusions(len(line.tools), [r for r in rules["apart"] if r.of_tools])
    max_stations = min(count, most.get("stations", count), most.get("machines", count))
    per_station = min(most.get("machines per station", 1), most.get("machines", 1 << 62))
    earliest, latest, holes = _domains(count, max_stations, rules["domain"])
    needed = needs(line)
    part_times: list[dict[int, int]] = [{} for _ in needed]
    for part, times, _ in line.part_times:
        part_times[part].update(times)
    problem = Problem(
        line=line,
        kinds=kinds,
        takt=line.takt and line.takt.ticks,
        counts=most,
        max_stations=max_stations,
        max_machines=most.get("machines", max_stations * per_station),
        machines_per_station=per_station,
        tools_per_station=min(count, most.get("tools per station", count)),
        workers_per_station=min(line.crew_size, max(1, count)),
        times=(),
        part_times=tuple(part_times),
        handling=line.handling.value if line.handling else 0,
        gauges=gauges(line),
        works=(),
        modes=tuple(rules["mode"]) or (Mode((1 << count) - 1, {}, Fraction(1), None, None),),
        capacities=tuple(rule for rule in rules["capacity"] if sum(rule.weights) > rule.room),
        families=tuple(rule for rule in rules["family"] if len(rule.sets) > rule.most),
        distances=tuple(rules["distance"]),
        charges={goal: tuple(charges(line, goal)) for goal in GOALS},
        order=order,
        predecessors=predecessors,
        before=before,
        after=after,
        together=tuple(rule.operations for rule in rules["together"] if rule.operations.bit_count() > 1),
        excluded=excluded,
        conflicts=excluded,
        apart=apart,
        reach=_reach(count, line.positions),
        side_reach=_reach(count, line.sides) if line.sides else (),
        needs=needed,
        tools={index: tool for index, tool in enumerate(line.tools) if index not in lone_blocks},
        tools_excluded=tools_excluded,
        tools_apart=tools_apart,
        earliest=earliest,
        latest=latest,
        holes=holes,
        ceilings=dict(line.caps),
    )
    problem = with_tools(problem, problem.tools)
    return problem.refuted("no station may hold {}", 1 << lone[0]) if lone else problem


def _precedence(count: int, rules: Sequence[Order]) -> tuple[tuple[int, ...], ...]:
    """A statement on two lists is one node between them, so that they do not multiply out."""
    targets: list[list[int]] = [[] for _ in range(count)]
    predecessors = [0] * count
    for left, right, _ in rules:
        stated, later = bits(left), list(right)
        for operation in right:
            predecessors[operation] |= stated
        if len(left) > 1 and len(right) > 1:
            targets.append(later)
            later = [len(targets) - 1]
        for operation in left:
            targets[operation] += later
    waiting = Counter(chain.from_iterable(targets))
    nodes = [node for node in range(len(targets)) if node not in waiting]
    before, after = [0] * len(targets), [0] * len(targets)
    for node in nodes:
        passed = before[node] | (1 << node if node < count else 0)
        for target in targets[node]:
            before[target] |= passed
            waiting[target] -= 1
            if not waiting[target]:
                nodes.append(target)
    for node in reversed(nodes):
        for target in targets[node]:
            after[node] |= after[target] | (1 << target if target < count else 0)
    order = tuple(node for node in nodes if node < count)
    return order, tuple(predecessors), tuple(before[:count]), tuple(after[:count])


def _exclusions(count: int, rules: Sequence[Apart]) -> tuple[tuple[int, ...], tuple[int, ...], list[int]]:
    """Pairs, larger sets, and the items that a set of one bars from every station."""
    excluded = [0] * count
    for left, right in (rule.sides for rule in rules if len(rule.sides) == 2):
        for items, others in ((left, bits(right)), (right, bits(left))):
            for item in items:
                excluded[item] |= others
    larger = tuple(bits(item for (item,) in rule.sides) for rule in rules if len(rule.sides) > 2)
    return tuple(excluded), larger, [rule.sides[0][0] for rule in rules if len(rule.sides) == 1]


def _domains(count: int, end: int, rules: Sequence[Domain]) -> tuple[tuple[int, ...], tuple[int, ...], dict[int, int]]:
    earliest, latest, holes = [1] * count, [end] * count, dict[int, int]()
    for operations, ranges, _ in rules:
        between = bits(n for (_, last), (first, _) in pairwise(ranges) for n in range(last + 1, min(first, end + 1)))
        for operation in operations:
            earliest[operation] = max(earliest[operation], ranges[0][0])
            latest[operation] = min(latest[operation], ranges[-1][1])
            if between:
                holes[operation] = holes.get(operation, 0) | between
    return tuple(earliest), tuple(latest), holes


def _reach(count: int, places: Sequence[Position]) -> tuple[int, ...]:
    reach = [0] * count
    for index, place in enumerate(places):
        for operation in place.operations:
            reach[operation] |= 1 << index
    anywhere = (1 << max(1, len(places))) - 1
    return tuple(found or anywhere for found in reach)
