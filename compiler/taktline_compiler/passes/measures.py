"""Amounts that operations bring to a station, of which it can take only so much."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline_compiler.bits import members
from taktline_compiler.passes.fit import times_add_up
from taktline_compiler.problem import Problem

_WHOLE_BLOCK = 720_720
"""Divides evenly among up to 16 operations; other shares round down, which keeps them valid."""


class Measure(NamedTuple):
    weights: Sequence[int]
    room: int
    along_chains: bool = False
    """Whether the weights add up only over operations that precede one another, and so never share a step."""


class Effort(NamedTuple):
    """Over any k stations with m machines in all, the measure's weight is at most `rate` x m x takt + k x its room."""

    measure: Measure
    rate: Fraction


def station_measures(problem: Problem) -> list[Measure]:
    """Only those that can bind."""
    measures = [Measure(rule.weights, rule.room) for rule in problem.capacities]
    if problem.line.tooling != "plain":
        measures.append(Measure([1] * problem.count, problem.tools_per_station, along_chains=True))
    if problem.line.tooling == "blocks":
        shares = least_shares(problem, dict.fromkeys(problem.tools, _WHOLE_BLOCK))
        measures.append(Measure(shares, _WHOLE_BLOCK * problem.tools_per_station))
    if problem.takt is not None:
        most = problem.takt * problem.machines_per_station
        measures += [work._replace(room=int(rate * most) + work.room) for work, rate in efforts(problem)]
    return [measure for measure in measures if 0 < measure.room < sum(measure.weights)]


def efforts(problem: Problem) -> list[Effort]:
    """What the takt limits in sequential stations. A crew shares the work, but not that of one chain."""
    found, crew = [], problem.workers_per_station
    for weights, rate, fixed, shares in () if problem.line.simultaneous else dict.fromkeys(problem.works):
        works = [Measure(weights, -fixed * crew, along_chains=not times_add_up(problem))]
        if problem.line.tooling == "blocks":
            times = least_shares(problem, {index: max(tool.times.values()) for index, tool in problem.tools.items()})
            works.append(Measure([time * share for time, share in zip(times, shares, strict=True)], -fixed))
        if problem.setup_into:
            works = _with_setups(problem, weights, shares, fixed)
        found += [Effort(work, rate * crew) for work in works]
        if crew > 1:
            found.append(Effort(Measure(weights, -fixed, along_chains=True), rate))
    return found


def _with_setups(problem: Problem, weights: Sequence[int], shares: Sequence[int], fixed: int) -> list[Measure]:
    """A worker's first operation has the return setup in place of a forward one.

    The room allows for some such saving, and an operation's weight loses whatever more it could save.
    """
    entries = list(zip(weights, shares, problem.setup_into, problem.return_into, strict=True))
    savings = sorted([max(0, setup - back) for *_, setup, back in entries], reverse=True)
    usual = savings[min(int(problem.bounds.get("stations", 0)), problem.count - 1)]
    return [
        Measure(
            [time + share * min(setup, back + saving) for time, share, setup, back in entries],
            (saving * _heaviest_share(problem, shares) - fixed) * problem.workers_per_station,
        )
        for saving in sorted({0, usual, savings[0]})
    ]


def _heaviest_share(problem: Problem, shares: Sequence[int]) -> int:
    """At least the gauge's weight of all part types, each of which has a first operation of its own."""
    return max(shares) * (len(problem.needs) if "mean" in problem.kinds else 1)


def least_shares(problem: Problem, amounts: dict[int, int]) -> list[int]:
    """Per operation, its least share of a tool's amount, split evenly over all that the tool can do."""
    shares: dict[int, int] = {}
    for index, tool in problem.tools.items():
        for operation in tool.times:
            share = amounts[index] // len(tool.times)
            shares[operation] = min(share, shares.get(operation, share))
    return [shares.get(operation, 0) for operation in range(problem.count)]


def only(weights: Sequence[int], among: int) -> list[int]:
    kept = [0] * len(weights)
    for operation in members(among):
        kept[operation] = weights[operation]
    return kept


def chain_weights(weights: Sequence[int], arcs: Sequence[tuple[int, int]]) -> list[int]:
    """Per operation, the heaviest chain that ends in it. Each arc comes after those into its source."""
    chains = list(weights)
    for first, second in arcs:
        if chains[first] + weights[second] > chains[second]:
            chains[second] = chains[first] + weights[second]
    return chains


def total(problem: Problem, measure: Measure) -> int:
    if measure.along_chains:
        return max(chain_weights(measure.weights, problem.arcs), default=0)
    return sum(measure.weights)
