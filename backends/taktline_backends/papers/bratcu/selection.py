"""Bratcu's first sub-problem: a sequence of equipment units that does all operations at the least cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.drafts import StationRules
from taktline_compiler.passes.tools import drop_unusable_tools
from taktline_compiler.problem import Problem


class Node(NamedTuple):
    """A partial sequence whose last block is closed."""

    bound: int
    cost: int
    done: int
    free: int
    """The operations whose predecessors are all done."""
    kind: int | None = None
    parent: Node | None = None


class Selection:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem = drop_unusable_tools(problem)
        self._able = {kind: bits(tool.times) for kind, tool in problem.tools.items()}
        self._gates: dict[int, int] = {}
        """For each distinct set of predecessors, the operations that wait for it."""
        for operation, needed in enumerate(problem.predecessors):
            self._gates[needed] = self._gates.get(needed, 0) | 1 << operation
        self._successors = [0] * problem.count
        for needed, waiting in self._gates.items():
            for operation in members(needed):
                self._successors[operation] |= waiting
        kinds: list[list[int]] = [[] for _ in range(problem.count)]
        for kind, tool in problem.tools.items():
            for operation in tool.times:
                kinds[operation].append(kind)
        costs = {kind: tool.cost for kind, tool in problem.tools.items()}
        self._cheapest_chains = self._chains(
            {operation: min(map(costs.__getitem__, able), default=0) for operation, able in enumerate(kinds)}
        )
        self._own_chains = [
            self._chains({operation: costs[kind] for operation in tool.times if len(kinds[operation]) == 1})
            for kind, tool in problem.tools.items()
            if any(len(kinds[operation]) == 1 for operation in tool.times)
        ]
        first = self._gates.get(0, 0)
        self.root = Node(self._still_to_pay(first), 0, 0, first)

    def children(self, node: Node) -> Iterator[Node]:
        """A block stays open while it has a candidate, so each kind of equipment closes exactly one."""
        problem = self.problem
        for kind, able in self._able.items():
            if block := node.free & able:
                done, cost = node.done | block, node.cost + problem.tools[kind].cost
                woken = members(union(self._successors, members(block)))
                free = node.free ^ block | bits(item for item in woken if not problem.predecessors[item] & ~done)
                yield Node(max(node.bound, cost + self._still_to_pay(free)), cost, done, free, kind, node)

    def packed(self, node: Node) -> Design:
        """The second sub-problem. The blocks' order is fixed, so filling each station in turn needs the fewest."""
        blocks = []
        while node.parent is not None and node.kind is not None:
            blocks.append((node.done ^ node.parent.done, node.kind))
            node = node.parent
        rules, stations = StationRules(self.problem, self.problem.takt), list[Station]()
        draft = rules.empty
        for block, kind in reversed(blocks):
            step = Step(tuple(members(block)), kind)
            time = max(self.problem.tools[kind].times[operation] for operation in step.operations)
            if not (grown := rules.append(draft, step, block, time)):
                stations.append(rules.station(draft))
                grown = rules.append(rules.empty, step, block, time)
            assert grown is not None
            draft = grown
        return (*stations, rules.station(draft))

    def _still_to_pay(self, free: int) -> int:
        """Operations on one chain need a unit each, and units of different kinds are different units.

        So both of these are bounds: the dearest chain, with each operation at its cheapest kind; and the sum,
        over the kinds, of the longest chain of operations that only that kind does.
        """
        starts = members(free)
        if not starts:
            return 0
        own = sum([max(map(chains.__getitem__, starts)) for chains in self._own_chains])
        return max(own, *map(self._cheapest_chains.__getitem__, starts))

    def _chains(self, weights: Mapping[int, int]) -> list[int]:
        """Per operation, the weight of the heaviest chain that starts with it."""
        chains, beyond = [0] * self.problem.count, {0: 0}
        for operation in reversed(self.problem.order):
            if (successors := self._successors[operation]) not in beyond:
                beyond[successors] = max(map(chains.__getitem__, members(successors)))
            chains[operation] = weights.get(operation, 0) + beyond[successors]
        return chains
