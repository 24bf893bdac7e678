"""Every station that can hold a set of operations, for the exhaustive solver."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations

from taktline_compiler.design import Station, Step


def within(count, limit):
    return limit is None or count <= limit.value


def subsets(items):
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def _kept_apart(held, exclusions, sets):
    return not any(held.intersection(left) and held.intersection(right) for left, right, _ in exclusions) and not any(
        held.issuperset(items) for items, _ in sets
    )


class Stations:
    def __init__(self, line):
        self.line = line
        self.everything = frozenset(range(len(line.operations)))
        self.before = {operation: set() for operation in self.everything}
        for _ in line.operations:
            for earlier, later, *_ in (*line.precedences, *line.gaps, *line.waits):
                for operation in later:
                    self.before[operation].update(earlier, *(self.before[each] for each in earlier))
        self.needs, self.reaches, self.sides = map(self._with_unlisted, (line.parts, line.positions, line.sides))
        self.crew = line.workers_per_station.value if line.workers_per_station else len(line.sides) or 1
        self.most_machines = line.machines_per_station.value if line.machines_per_station else 1
        self.handling = line.handling.value if line.handling else 0
        self.prices = {(price.key, price.value): price.cost for price in line.prices}
        self.setup, self.return_setup = cache(line.setup), cache(line.return_setup)
        for name in ("may_share", "price", "_times", "_crews", "_sides_for", "_judged"):
            setattr(self, name, cache(getattr(self, name)))

    def _with_unlisted(self, lists):
        unlisted = self.everything.difference(*(each.operations for each in lists))
        return [unlisted.union(each.operations) for each in lists] or [self.everything]

    def _values(self, held, key):
        attributes = (self.line.operations[operation].attributes for operation in held)
        return [each[key] for each in attributes if key in each]

    def may_share(self, held):
        line = self.line
        return (
            within(len(held), line.operations_per_station)
            and within(sum(line.operations[operation].size for operation in held), line.size_per_station)
            and all(held.issuperset(items) or held.isdisjoint(items) for items, _ in line.same_station)
            and _kept_apart(held, line.exclusions, line.not_all_together)
            and not (line.simultaneous and any(self.before[operation] & held for operation in held))
            and all(len({*self._values(held, key)}) <= most for key, most, _ in line.max_different)
            and all(sum(map(Fraction, self._values(held, key))) <= most for key, most, _ in line.max_totals)
        )

    def holding(self, held, every_variant):
        """The stations that hold exactly these operations, each with its load. Variants differ in no goal."""
        line = self.line
        positions = [index if line.positions else None for index, reach in enumerate(self.reaches) if held <= reach]
        able = [index for index, each in enumerate(line.resources) if each.does is None or held <= {*each.does}]
        for resource in (able if line.resources else [None]) if positions else ():
            seen = set()
            for steps, loads, all_sides in (self._shared if self.crew > 1 or line.sides else self._alone)(
                held, resource, every_variant
            ):
                variant = loads, len({step.worker for step in steps}), frozenset(Counter(s.tool for s in steps).items())
                if every_variant or variant not in seen:
                    seen.add(variant)
                    load, fewest = self._judged(loads, resource)
                    for machines in range(fewest, self.most_machines + 1):
                        for position in positions if every_variant else positions[:1]:
                            for sides in all_sides if every_variant else all_sides[:1]:
                                yield Station(steps, machines, position, resource, sides), load

    def _judged(self, loads, resource):
        """The load that machines x takt must cover, given each type's at the usual speed, and the fewest that do."""
        line, load = self.line, max(loads)
        if line.average:
            shares = line.shares or [1] * len(loads)
            mean = Fraction(sum(share * each for share, each in zip(shares, loads, strict=True)), sum(shares))
            load = max(mean, load / line.average.peak) if line.average.peak else mean
        if resource is not None:
            load = Fraction(load) / line.resources[resource].speed
        return load, max(1, -(-load // line.takt.ticks)) if line.takt else 1

    def _times(self, resource, part):
        times = {index: operation.time or 0 for index, operation in enumerate(self.line.operations)}
        own = [each.times for each in self.line.part_times if each.part == part]
        own += [self.line.resources[resource].does or {}] if resource is not None else []
        return times | {operation: time for each in own for operation, time in each.items() if time is not None}

    def _alone(self, held, resource, every_variant):
        line = self.line
        for steps in self._step_sets(held):
            tools = [step.tool for step in steps if step.tool is not None]
            if not within(len(tools), line.tools_per_station):
                continue
            if not _kept_apart(set(tools), line.block_exclusions, line.blocks_not_all_together):
                continue
            for order in self._orders(steps, held):
                yield order, tuple(self._load(order, resource, part) for part in range(len(self.needs))), [()]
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
                steps += [Step((first, *sorted(more)), index) for more in subsets(able)]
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

    def _load(self, order, resource, part):
        line, needed = self.line, self.needs[part]
        steps = [step for step in order if needed.intersection(step.operations)]
        if not steps:
            return 0
        run = [step.operations[0] for step in steps]
        if line.tooling == "plain":
            times = [*map(self._times(resource, part).get, run)]
        else:
            times = [max(line.tools[step.tool].times[operation] for operation in step.operations) for step in steps]
        if line.simultaneous:
            return max(times) + self.handling
        setups = sum(self.setup(*pair) for pair in pairwise(run)) + self.return_setup(run[-1], run[0])
        return sum(times) + setups + self.handling

    def _shared(self, held, resource, _):
        for rows, order, loads in self._crews(held, resource).values():
            worker = {operation: index for index, row in enumerate(rows) for operation in row}
            yield tuple(Step((each,), None, worker[each]) for each in order), loads, self._sides_for(_sets(rows))

    def _crews(self, held, resource):
        """Each way to deal the operations into workers' rows, with one list for it: the rows decide every start.

        A crew is built from that without its last step. Another step only adds to the time before the return
        setups, so a crew is dropped once that is too long.
        """
        if not held:
            return {frozenset(): ((), (), ())}
        found, tried = {}, set()
        for last in sorted(held.difference(*(self.before[operation] for operation in held))):
            for earlier, listed, _ in self._crews(held - {last}, resource).values():
                for worker in range(min(len(earlier) + 1, self.crew)):
                    row = earlier[worker] if worker < len(earlier) else ()
                    rows, order = (*earlier[:worker], (*row, last), *earlier[worker + 1 :]), (*listed, last)
                    if (key := frozenset(rows)) not in tried and self._sides_for(_sets(rows)):
                        tried.add(key)
                        spans = [self._spans(rows, order, resource, part) for part in range(len(self.needs))]
                        busy, loads = zip(*spans, strict=True)
                        if self._judged(busy, resource)[1] <= self.most_machines:
                            found[key] = rows, order, loads
        return found

    def _sides_for(self, rows):
        if not self.line.sides:
            return [()]
        ways = permutations(range(len(self.sides)), len(rows))
        return [way for way in ways if all(row <= self.sides[side] for row, side in zip(rows, way, strict=True))]

    def _spans(self, rows, order, resource, part):
        """The type's load without the return setups, and with them."""
        needed, times = self.needs[part], self._times(resource, part)
        runs = [run for row in rows if (run := [operation for operation in row if operation in needed])]
        if not runs:
            return 0, 0
        previous, ends = {later: earlier for run in runs for earlier, later in pairwise(run)}, {}
        for operation in filter(needed.__contains__, order):
            start = max([ends.get(earlier, 0) for earlier in self.before[operation]], default=0)
            if operation in previous:
                start = max(start, ends[previous[operation]] + self.setup(previous[operation], operation))
            ends[operation] = start + times[operation]
        done = max(ends[run[-1]] + self.return_setup(run[-1], run[0]) for run in runs)
        return max(ends.values()) + self.handling, done + self.handling

    def things(self, station):
        """How many of each thing that can be bought it has."""
        each = [("machine",), *(("tool", step.tool) for step in station.steps if step.tool is not None)]
        each += [("resource", station.resource)] if station.resource is not None else []
        for key in {key for key, _ in self.prices}:
            each += [("value", key, value) for value in {*self._values(station.operations, key)}]
        return {("station",): 1} | {thing: each.count(thing) * station.machines for thing in each}

    def price(self, thing):
        line = self.line
        match thing:
            case ("station",):
                return line.station_cost
            case ("machine",):
                return line.machine_cost
            case ("tool", index):
                return line.tools[index].cost
            case ("resource", index):
                return line.resources[index].cost
        _, key, value = thing
        return self.prices.get((key, value), self.prices.get((key, None), 0))

    def share(self, goal, station, load):
        """What a station adds to a goal, apart from what depends on its number or on the other stations."""
        match goal:
            case "stations":
                return 1
            case "machines":
                return station.machines
            case "workers":
                return station.machines * len({step.worker for step in station.steps})
            case "investment":
                return sum(count * self.price(thing) for thing, count in self.things(station).items())
            case "cost":
                wages = self.line.worker_cost and self.line.worker_cost * self.share("workers", station, load)
                return self.share("investment", station, load) + wages
            case "activation":
                parts = zip(self.line.parts, self.needs, strict=False)
                return sum(part.activation for part, needed in parts if needed.intersection(station.operations))
            case "takt":
                return Fraction(load, station.machines)
        return 0


def _sets(rows):
    return tuple(map(frozenset, rows))
