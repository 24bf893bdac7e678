"""Solves tiny lines by trying everything. It reads only the `Line`, and shares no logic with the product."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from operator import le

from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Line, Value

Values = tuple[Value, ...]


def optimum(line: Line) -> Values | None:
    """The best values of the line's goals, in their order; none if no design exists."""
    return min(_values(line, _efficient), default=None)


def efficient_values(line: Line) -> set[Values]:
    """The values that no design matches on every goal and beats on one."""
    return _efficient(_values(line, _efficient))


def all_values(line: Line) -> set[Values]:
    """The goals' values of every valid design."""
    return _values(line, set)


def designs(line: Line) -> Iterator[Design]:
    """Every valid design, with every order of steps, position and number of machines. For up to 4 or 5 operations."""
    rules = _Rules(line)
    choices = cache(lambda held: [station for station, _ in rules.stations(held, every_variant=True)])

    def spent(design, goal):
        if goal == "moves":
            return sum(rules.moves(station.operations, number) for number, station in enumerate(design, 1))
        return sum(rules.share(goal, station, 0) for station in design)

    def extend(design, done, machines):
        if done == rules.everything and all(spent(design, goal) <= cap for goal, cap in line.caps.items()):
            yield design
        for held in rules.next_sets(done, len(design) + 1):
            for station in choices(held):
                if _within(machines + station.machines, line.max_machines):
                    yield from extend((*design, station), done | held, machines + station.machines)

    return extend((), frozenset(), 0)


def _values(line, keep):
    """Station by station, the values with which each (finished set, machines used) can be reached."""
    if line.caps:
        goals = len(line.goals)
        uncapped = _values(replace(line, goals=(*line.goals, *line.caps), caps={}), keep)
        return {values[:goals] for values in uncapped if all(map(le, values[goals:], line.caps.values()))}
    rules = _Rules(line)

    @cache
    def choices(held):
        """For each number of machines, what a station that holds these operations can add to the goals."""
        found = {}
        for station, load in rules.stations(held, every_variant=False):
            found.setdefault(station.machines, set()).add(
                tuple(rules.share(goal, station, load) for goal in line.goals)
            )
        return [(machines, shares) for machines, all_shares in found.items() for shares in keep(all_shares)]

    complete = set()
    layer = {(frozenset(), 0): {(0,) * len(line.goals)}}
    for number in range(1, len(line.operations) + 1):
        following = {}
        for (done, used), reached in layer.items():
            for held in rules.next_sets(done, number):
                moves = rules.moves(held, number)
                for machines, shares in choices(held):
                    if not _within(used + machines, line.max_machines):
                        continue
                    key = done | held, used + machines if line.max_machines else 0
                    following.setdefault(key, set()).update(_add(line, values, shares, moves) for values in reached)
        layer = {key: keep(reached) for key, reached in following.items()}
        complete.update(*(reached for (done, _), reached in layer.items() if done == rules.everything))
    return complete


def _add(line, values, shares, moves):
    return tuple(
        max(value, share) if goal == "takt" else value + (moves if goal == "moves" else share)
        for goal, value, share in zip(line.goals, values, shares, strict=True)
    )


def _efficient(vectors):
    kept = []
    for vector in sorted(vectors):
        if not any(all(low <= high for low, high in zip(other, vector, strict=True)) for other in kept):
            kept.append(vector)
    return set(kept)


def _within(count, limit):
    return limit is None or count <= limit.value


def _subsets(items):
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def _kept_apart(held, exclusions, sets):
    return not any(held.intersection(left) and held.intersection(right) for left, right, _ in exclusions) and not any(
        held.issuperset(items) for items, _ in sets
    )


class _Rules:
    def __init__(self, line):
        self.line = line
        self.everything = frozenset(range(len(line.operations)))
        self.before = {operation: set() for operation in self.everything}
        for _ in line.operations:
            for rule in line.precedences:
                for later in rule.after:
                    self.before[later].update(rule.before, *(self.before[earlier] for earlier in rule.before))
        self.needs = self._with_unlisted(line.parts)
        self.reaches = self._with_unlisted(line.positions)
        self.may_share = cache(self._may_share)
        self.setup, self.return_setup = cache(line.setup), cache(line.return_setup)

    def _with_unlisted(self, lists):
        unlisted = self.everything.difference(*(each.operations for each in lists))
        return [unlisted.union(each.operations) for each in lists] or [self.everything]

    def next_sets(self, done, number):
        """The sets of operations that station `number` may hold after `done`."""
        if not _within(number, self.line.max_stations):
            return
        barred = {item for pin in self.line.pins if not pin.first <= number <= pin.last for item in pin.operations}
        for held in _subsets(sorted(self.everything - done - barred)):
            if held and self.may_share(held) and all(self.before[operation] - held <= done for operation in held):
                yield held

    def _may_share(self, held):
        line = self.line
        return (
            _within(len(held), line.operations_per_station)
            and _within(sum(line.operations[operation].size for operation in held), line.size_per_station)
            and all(held.issuperset(items) or held.isdisjoint(items) for items, _ in line.same_station)
            and _kept_apart(held, line.exclusions, line.not_all_together)
            and not (line.simultaneous and any(self.before[operation] & held for operation in held))
        )

    def stations(self, held, every_variant):
        """The stations that hold exactly these operations, each with its load. Variants differ in no goal."""
        line = self.line
        positions = [index if line.positions else None for index, reach in enumerate(self.reaches) if held <= reach]
        most = line.machines_per_station.value if line.machines_per_station else 1
        for steps in self._step_sets(held) if positions else ():
            tools = [step.tool for step in steps if step.tool is not None]
            if not _within(len(tools), line.tools_per_station):
                continue
            if not _kept_apart(set(tools), line.block_exclusions, line.blocks_not_all_together):
                continue
            for order in self._orders(steps, held):
                load = max(self._load(order, needed) for needed in self.needs)
                for machines in range(1, most + 1):
                    if line.takt is None or load <= machines * line.takt.ticks:
                        for position in positions if every_variant else positions[:1]:
                            yield Station(order, machines, position), load
                if not (every_variant or line.setups or line.return_setups):
                    break

    def _step_sets(self, left):
        """The ways to split the operations into steps, in no order."""
        if not left:
            yield ()
            return
        first, *others = sorted(left)
        steps = [Step((first,))] if self.line.tooling == "plain" else []
        for index, tool in enumerate(self.line.tools):
            if first in tool.times and self.line.tooling == "equipment":
                able = [operation for operation in others if operation in tool.times]
                steps += [Step((first, *sorted(more)), index) for more in _subsets(able)]
            elif first in tool.times and left.issuperset(tool.times):
                steps.append(Step(tuple(sorted(tool.times)), index))
        for step in steps:
            for rest in self._step_sets(left.difference(step.operations)):
                yield (step, *rest)

    def _orders(self, steps, left):
        if not steps:
            yield ()
        for index, step in enumerate(steps):
            if not any(self.before[operation] & left for operation in step.operations):
                for rest in self._orders(steps[:index] + steps[index + 1 :], left.difference(step.operations)):
                    yield (step, *rest)

    def _load(self, order, needed):
        line = self.line
        steps = [step for step in order if needed.intersection(step.operations)]
        if not steps:
            return 0
        if line.tooling == "plain":
            times = [line.operations[step.operations[0]].time or 0 for step in steps]
        else:
            times = [max(line.tools[step.tool].times[operation] for operation in step.operations) for step in steps]
        if line.simultaneous:
            return max(times)
        run = [step.operations[0] for step in steps]
        return sum(times) + sum(self.setup(*pair) for pair in pairwise(run)) + self.return_setup(run[-1], run[0])

    def moves(self, held, number):
        return sum((self.line.reference or {}).get(operation, number) != number for operation in held)

    def share(self, goal, station, load):
        """What a station adds to a goal; `moves` depends on its number and is counted by the caller."""
        line = self.line
        match goal:
            case "stations":
                return 1
            case "machines":
                return station.machines
            case "cost":
                tools = sum(line.tools[step.tool].cost for step in station.steps if step.tool is not None)
                return line.station_cost + station.machines * (line.machine_cost + tools)
            case "activation":
                parts = zip(line.parts, self.needs, strict=False)
                return sum(part.activation for part, needed in parts if needed.intersection(station.operations))
            case "takt":
                return Fraction(load, station.machines)
        return 0
