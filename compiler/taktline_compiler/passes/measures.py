"""Amounts that operations bring to a station, of which it can take only so much."""

from __future__ import annotations

from collections.abc import Sequence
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


def station_measures(problem: Problem) -> list[Measure]:
    """Only those that can bind."""
    ones = [1] * problem.count
    measures = [Measure(ones, problem.operations_per_station), Measure(problem.sizes, problem.size_per_station)]
    if problem.line.tooling != "plain":
        measures.append(Measure(ones, problem.tools_per_station, along_chains=True))
    if problem.line.tooling == "blocks":
        shares = least_shares(problem, dict.fromkeys(problem.tools, _WHOLE_BLOCK))
        measures.append(Measure(shares, _WHOLE_BLOCK * problem.tools_per_station))
    if (capacity := problem.capacity) is not None:
        measures += [work._replace(room=capacity + work.room) for work in work_measures(problem)]
    return [measure for measure in measures if 0 < measure.room < sum(measure.weights)]


def work_measures(problem: Problem) -> list[Measure]:
    """A station's load is at least its operations' weight less `room`."""
    if problem.line.simultaneous:
        return []
    works = [Measure(problem.times, 0, along_chains=not times_add_up(problem))]
    if problem.line.tooling == "blocks":
        times = {index: max(tool.times.values()) for index, tool in problem.tools.items()}
        works.append(Measure(least_shares(problem, times), 0))
    if problem.setup_into:
        entries = list(zip(problem.times, problem.setup_into, problem.return_into, strict=True))
        # Only a station's first operation has the return setup in place of a forward one.
        saving = max(0, max(setup - back for _, setup, back in entries))
        works = [Measure([time + min(setup, back) for time, setup, back in entries], 0)]
        if saving:
            works.append(Measure([time + setup for time, setup, _ in entries], saving))
    if len(problem.needs) == 1:
        return works
    return [work._replace(weights=only(work.weights, needed)) for needed in set(problem.needs) for work in works]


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
