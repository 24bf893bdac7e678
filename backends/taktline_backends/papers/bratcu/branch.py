"""Bratcu's branch and bound, and the K rule that makes a heuristic of it."""

from __future__ import annotations

from heapq import heappop, heappush

from taktline_backends.board import Board
from taktline_backends.papers.bratcu.dominance import DominanceIndex
from taktline_backends.papers.bratcu.selection import Node, Selection
from taktline_backends.protocol import Settings
from taktline_compiler.bits import members
from taktline_compiler.problem import Problem

_NODE_BYTES = 500
"""For a node, its place in the queues and its table entry; its bit sets come on top."""
_SHARE_OF_MEMORY = 0.6


def branch(problem: Problem, board: Board, settings: Settings) -> None:
    """Ends at the first complete node that it selects, which with K = 0 is the cheapest."""
    selection, k = Selection(problem), settings.options.get("k", 0)
    if selection.problem.contradiction:
        board.prove_infeasible()
        return
    fallback = _dive(selection, board)
    if fallback is None:
        return
    if not k:
        board.offer(selection.packed(fallback))
    most_cost = fallback.cost + max(tool.cost for tool in problem.tools.values())
    expanded, cheapest = DominanceIndex(problem.count, most_cost), {0: 0}
    most_nodes = _SHARE_OF_MEMORY * settings.memory_bytes / (_NODE_BYTES + problem.count // 2)
    frontier = _Frontier(k)
    frontier.push(selection.root)
    while frontier:
        board.prove((), frontier.bound)
        if frontier.pushed > most_nodes:
            board.notice("the branch and bound stopped at the memory limit")
        if board.over or frontier.pushed > most_nodes:
            break
        node = frontier.pop()
        if node.done == problem.everything:
            board.offer(selection.packed(node))
            return
        done = members(node.done)
        if cheapest[node.done] < node.cost or expanded.dominates(reversed(done), node.cost):
            continue
        expanded.add(done, node.cost)
        for child in selection.children(node):
            if child.bound <= fallback.cost and child.cost < cheapest.get(child.done, most_cost + 1):
                cheapest[child.done] = child.cost
                frontier.push(child)
    board.offer(selection.packed(fallback))


def _dive(selection: Selection, board: Board) -> Node | None:
    """A greedy sequence, so that a search that is cut short still has a design."""
    node = selection.root
    while node.free:
        if board.over:
            return None
        paid, count = node.cost, node.done.bit_count()
        node = min(
            selection.children(node), key=lambda child: (child.cost - paid + 1) / (child.done.bit_count() - count)
        )
    return node


class _Frontier:
    """The open nodes, by least bound and by most depth for the bound."""

    def __init__(self, k: float) -> None:
        self.k = k
        self.pushed = 0
        self._open: dict[int, Node] = {}
        self._by_bound: list[tuple[float, int, int]] = []
        self._by_promise: list[tuple[float, int, int]] = []

    def __bool__(self) -> bool:
        return bool(self._open)

    @property
    def bound(self) -> int:
        return self._open[self._top(self._by_bound)].bound

    def push(self, node: Node) -> None:
        self.pushed += 1
        self._open[self.pushed] = node
        heappush(self._by_bound, (node.bound, -node.done.bit_count(), self.pushed))
        if self.k:
            heappush(self._by_promise, (-_promise(node), node.bound, self.pushed))

    def pop(self) -> Node:
        """The node of least bound, unless K times the best promise of any other is more than its own."""
        key = self._top(self._by_bound)
        lowest = self._open[key]
        if self.k and len(self._open) > 1:
            own = heappop(self._by_promise) if self._top(self._by_promise) == key else None
            rival = self._top(self._by_promise)
            if self.k * _promise(self._open[rival]) > _promise(lowest):
                key = rival
            if own:
                heappush(self._by_promise, own)
        return self._open.pop(key)

    def _top(self, heap: list[tuple[float, int, int]]) -> int:
        while heap[0][2] not in self._open:
            heappop(heap)
        return heap[0][2]


def _promise(node: Node) -> float:
    return node.done.bit_count() / max(node.bound, 1)
