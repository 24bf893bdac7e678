"""What the takt limits, and the least that each operation adds to it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm

from taktline_compiler.bits import members
from taktline_compiler.line import Line, Tool
from taktline_compiler.primitives import Gauge, Mode
from taktline_compiler.problem import Problem, Work

_GRAIN_OF_SPEEDS = 1000
"""Where speeds differ, work is counted in this many parts of a tick, rounded down."""


def gauges(line: Line) -> tuple[Gauge, ...]:
    parts, peak = range(len(line.parts) or 1), line.average.peak if line.average else Fraction(1)
    gauges = [Gauge({part: 1}, peak) for part in parts] if peak is not None else []
    if line.average:
        shares = line.shares or [Fraction(1)] * len(parts)
        unit = Fraction(gcd(*(share.numerator for share in shares)), lcm(*(share.denominator for share in shares)))
        gauges.insert(0, Gauge({part: int(shares[part] / unit) for part in parts}, sum(shares) / unit))
    return tuple(gauges)


def with_tools(problem: Problem, tools: Mapping[int, Tool]) -> Problem:
    """The problem with only these tools, and the least times that follow."""
    own = [operation.time or 0 for operation in problem.line.operations]
    if problem.line.tooling != "plain":
        own = _least(len(own), (tool.times.items() for tool in tools.values()))
    needed = [members(operations) for operations in problem.needs]
    by_part = [
        {index: times.get(index, own[index]) for index in needed[p]} for p, times in enumerate(problem.part_times)
    ]
    usual = _least(len(own), (times.items() for times in by_part))
    modes = [(mode, members(mode.operations)) for mode in problem.modes if mode.most != 0]
    fastest = max(mode.speed for mode in problem.modes)
    grain = 1 if all(mode.speed == fastest for mode, _ in modes) else _GRAIN_OF_SPEEDS

    def work(gauge: Gauge) -> Work:
        shares, weighted = [0] * len(own), [0] * len(own)
        for part, weight in gauge.weights.items():
            for index, time in by_part[part].items():
                shares[index] += weight
                weighted[index] += weight * time

        def in_mode(mode: Mode, operations: list[int]) -> Iterator[tuple[int, int]]:
            over, under = (grain * fastest / mode.speed).as_integer_ratio()
            for index in operations:
                yield (
                    index,
                    (shares[index] * mode.times[index] if index in mode.times else weighted[index]) * over // under,
                )

        weights = _least(len(own), (in_mode(*mode) for mode in modes))
        fixed = problem.handling * min(shares, default=0) * grain
        return Work(tuple(weights), gauge.scale * fastest * grain, fixed, tuple(share * grain for share in shares))

    times = _least(len(own), (((i, mode.times.get(i, usual[i])) for i in operations) for mode, operations in modes))
    return replace(problem, tools=tools, times=tuple(times), works=tuple(map(work, problem.gauges)))


def _least(count: int, choices: Iterable[Iterable[tuple[int, int]]]) -> list[int]:
    least: dict[int, int] = {}
    for times in choices:
        for operation, time in times:
            if time < least.setdefault(operation, time):
                least[operation] = time
    return [least.get(operation, 0) for operation in range(count)]
