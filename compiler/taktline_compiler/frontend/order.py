"""The precedence graph of a line. A statement is one node between its sides, so long lists do not multiply out."""

from __future__ import annotations

from collections import deque

from taktline_compiler.line import Line, Precedence
from taktline_dsl.diagnostics import Diagnostic, about
from taktline_dsl.names import quote

_MOST_LINKS_SHOWN = 40


class Order:
    def __init__(self, line: Line) -> None:
        self._line, self._count = line, len(line.operations)
        self._rules: list[Precedence] = [*line.precedences]
        self._rules += [Precedence(rule.left, rule.right, rule.origin) for rule in (*line.gaps, *line.waits)]
        self._sources: list[list[int]] = [[] for _ in line.operations]
        self._sources += [list(rule.before) for rule in self._rules]
        self._targets: list[list[int]] = [[] for _ in line.operations]
        self._targets += [list(rule.after) for rule in self._rules]
        for node, rule in enumerate(self._rules, self._count):
            for operation in rule.before:
                self._targets[operation].append(node)
            for operation in rule.after:
                self._sources[operation].append(node)
        self._waiting = [len(sources) for sources in self._sources]
        self._sorted = [node for node, waiting in enumerate(self._waiting) if not waiting]
        for node in self._sorted:
            for target in self._targets[node]:
                self._waiting[target] -= 1
                if not self._waiting[target]:
                    self._sorted.append(target)

    def predecessors(self) -> list[int]:
        """Per operation, the set of all that precede it."""
        before = [0] * self._count
        for node in self._sorted:
            if node >= self._count:
                reached = 0
                for source in self._sources[node]:
                    reached |= before[source] | 1 << source
                for target in self._targets[node]:
                    before[target] |= reached
        return before

    def cycle(self) -> Diagnostic | None:
        """Shown at the last of its statements, which is most often the one just added."""
        nodes = self._short_cycle()
        if not nodes:
            return None
        last = nodes.index(max(nodes))
        nodes = nodes[last + 1 :] + nodes[: last + 1]
        names = [quote(self._line.operations[node].name) for node in (*nodes[::2], nodes[0])]
        origins = [self._rules[node - self._count].origin for node in nodes[1::2]]
        if len(origins) == 1:
            return about(origins[0], f"precedence cycle: `{names[0]}` precedes itself", "take it off one of the sides")
        links = [(origin.span, f"{names[i]} precedes {names[i + 1]}") for i, origin in enumerate(origins)]
        if len(links) > _MOST_LINKS_SHOWN:
            names[_MOST_LINKS_SHOWN:-1] = [f"({len(links) - _MOST_LINKS_SHOWN:,} more)"]
        message = f"precedence cycle: {' -> '.join(names)}"
        return about(origins[-1], message, "remove or reverse one of these", tuple(links[:_MOST_LINKS_SHOWN]))

    def _short_cycle(self) -> list[int]:
        """Walks back among the unsorted nodes until one repeats, then takes the shortest way round from it."""
        start = next((node for node, waiting in enumerate(self._waiting) if waiting), None)
        if start is None:
            return []
        seen: set[int] = set()
        while start not in seen:
            seen.add(start)
            start = next(source for source in self._sources[start] if self._waiting[source])
        came_from: dict[int, int] = {}
        queue = deque([start])
        while start not in came_from:
            node = queue.popleft()
            for target in self._targets[node]:
                if target not in came_from:
                    came_from[target] = node
                    queue.append(target)
        nodes = [came_from[start]]
        while nodes[-1] != start:
            nodes.append(came_from[nodes[-1]])
        return nodes[::-1]
