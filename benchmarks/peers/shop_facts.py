"""What the shop model and its first design both read from a spec."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from benchmarks.spec import Resource, Spec


class Gauge(NamedTuple):
    """The part types' loads, weighted, are at most `allowance` x speed x machines x takt."""

    weights: dict[int, int]
    allowance: Fraction

    def rate(self, kind: Resource, machines: int) -> Fraction:
        return self.allowance * machines * kind.speed / 100


class Facts:
    def __init__(self, spec: Spec) -> None:
        self.spec, self.operations = spec, range(spec.count)
        self.before, self.after, self.needs = spec.ancestors(), spec.descendants(), spec.needs()
        self.kinds = spec.resources or [Resource()]
        self.sequential = spec.timing == "sequential"
        self.homes = {i: number for number, old in enumerate(spec.earlier, 1) for i in old.operations}
        self.priced = sorted({key for key, _ in spec.prices})
        peak = Fraction(spec.peak, 100) if spec.shares else Fraction(1)
        self.gauges = [Gauge(dict(enumerate(spec.shares)), Fraction(sum(spec.shares)))] if spec.shares else []
        self.gauges += [Gauge({part: 1}, peak) for part in range(len(self.needs)) if peak]
        self.least = [
            [
                min((self.amount(gauge, i, kind) for kind in self.kinds if kind.can(i)), default=0)
                for i in self.operations
            ]
            for gauge in self.gauges
        ]
        """Per gauge and operation, its amount with the quickest resource."""

    def amount(self, gauge: Gauge, operation: int, kind: Resource) -> int:
        needing = (part for part in gauge.weights if operation in self.needs[part])
        return sum(gauge.weights[part] * self.spec.time_of(operation, part, kind) for part in needing)

    def top_rate(self, gauge: Gauge) -> Fraction:
        return max(gauge.rate(kind, self.spec.machines_per_station) for kind in self.kinds)

    def lanes(self, operation: int) -> list[int]:
        """The sides, or without sides the workers, that can do it."""
        sides = self.spec.sides
        reaching = [side for side, reached in enumerate(sides) if operation in reached]
        return reaching or list(range(len(sides) or self.spec.crew))

    def positions(self, operations: list[int]) -> list[int]:
        return [index for index, reached in enumerate(self.spec.positions) if all(i in reached for i in operations)]

    def may_stand(self, operation: int, number: int) -> bool:
        first, last = self.spec.pins.get(operation, (number, number))
        return first <= number <= last and number in self.spec.allowed.get(operation, [number])

    def most_stations(self) -> int:
        """That any design can have."""
        spec = self.spec
        staff = sum(counts) if all(counts := [kind.most for kind in self.kinds]) else 0
        return min(filter(None, [spec.count, spec.max_stations, spec.max_machines, staff]))

    def stations_for(self, operations: set[int], takt: int) -> int:
        """A lower bound, from their work and the roomiest station."""
        needed = 1
        handling = self.spec.handling if len(self.needs) == 1 else 0
        for gauge, least in zip(self.gauges, self.least, strict=True):
            room = (math.floor(takt * self.top_rate(gauge)) - handling) * self.spec.crew
            if self.sequential and room > 0:
                needed = max(needed, -(-sum(least[i] for i in operations) // room))
        return needed

    def windows(self, stations: int, takt: int) -> list[list[int]]:
        """Per operation, the station numbers that it can have in a line of at most so many."""
        first = [self.stations_for(self.before[i] | {i}, takt) for i in self.operations]
        last = [stations + 1 - self.stations_for(self.after[i] | {i}, takt) for i in self.operations]

        def window(operation: int) -> list[int]:
            return [each for each in range(first[operation], last[operation] + 1) if self.may_stand(operation, each)]

        for operation in {*self.spec.pins, *self.spec.allowed}:
            numbers = window(operation) or [stations + 1, 0]
            first[operation], last[operation] = numbers[0], numbers[-1]
        order = sorted(self.spec.order(), key=lambda arc: len(self.before[arc.first]))
        for earlier, later, span in order:
            first[later] = max(first[later], first[earlier] + span)
        for earlier, later, span in reversed(order):
            last[earlier] = min(last[earlier], last[later] - span)
        return [window(operation) for operation in self.operations]
