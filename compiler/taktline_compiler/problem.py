"""What backends solve: a line as bit sets and ranges, which the passes tighten.

Indices are those of the `Line`, so a design of the problem is a design of the line. Every design of a
problem is valid for its line, and passes keep at least one that is best for the line's goals.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from taktline_compiler.bits import bits, members
from taktline_compiler.line import Exclusion, Goal, Limit, Line, Members, Tool, Value


class Contradiction(NamedTuple):
    """Why the passes found that no design exists."""

    message: str
    operations: tuple[int, ...] = ()


@dataclass(frozen=True)
class Problem:
    line: Line
    takt: Fraction | None
    """The ceiling on load / machines, in ticks."""
    max_stations: int
    max_machines: int
    machines_per_station: int
    operations_per_station: int
    tools_per_station: int
    size_per_station: int
    """Limits are always numbers; one that the line lacks is too large to bind."""
    times: tuple[int, ...]
    """Per operation, the least time of a step that holds it."""
    sizes: tuple[int, ...]
    order: tuple[int, ...]
    """All operations, each after its predecessors."""
    predecessors: tuple[int, ...]
    """Per operation, a set of predecessors from which all others follow; the direct ones after presolve."""
    before: tuple[int, ...]
    after: tuple[int, ...]
    """Per operation, the sets of all its predecessors and of all its successors."""
    together: tuple[int, ...]
    """Sets that share a station; disjoint after presolve."""
    excluded: tuple[int, ...]
    """Per operation, the set that a backend must keep out of its station. Symmetric."""
    conflicts: tuple[int, ...]
    """Per operation, the set that cannot be in its station for any known reason: `excluded` and what is implied."""
    apart: tuple[int, ...]
    """Sets of three or more operations of which no station holds all."""
    reach: tuple[int, ...]
    """Per operation, the set of positions that reach it. With none declared there is one, which reaches all."""
    needs: tuple[int, ...]
    """Per part type, the set of operations that it needs. With none declared there is one, which needs all."""
    tools: Mapping[int, Tool]
    """The blocks or equipment still worth using, by index in the line. Equipment may have lost operations."""
    tools_excluded: tuple[int, ...]
    tools_apart: tuple[int, ...]
    """As `excluded` and `apart`, over the line's blocks."""
    earliest: tuple[int, ...]
    latest: tuple[int, ...]
    """Per operation, the first and last station that it may be in. These carry the pins."""
    setup_into: tuple[int, ...] = ()
    return_into: tuple[int, ...] = ()
    """Per operation, no setup and no return setup into it is shorter. Empty where unknown."""
    ceilings: Mapping[Goal, Value] = field(default_factory=dict)
    """Designs above one of these are of no interest and may have been cut off. Backends need not enforce them."""
    bounds: Mapping[Goal, Value] = field(default_factory=dict)
    """Lower bounds over the designs within the ceilings; a missing one is 0."""
    contradiction: Contradiction | None = None

    @property
    def count(self) -> int:
        return len(self.times)

    @property
    def everything(self) -> int:
        return (1 << self.count) - 1

    @property
    def has_setups(self) -> bool:
        return bool(self.line.setups or self.line.return_setups)

    @property
    def capacity(self) -> int | None:
        """The largest load of a station, in ticks."""
        return None if self.takt is None else int(self.takt * self.machines_per_station)

    def machines_for(self, load: int) -> int:
        """The fewest machines that carry a load that fits `capacity`."""
        return max(1, -(-load // self.takt)) if self.takt else 1

    @cached_property
    def arcs(self) -> tuple[tuple[int, int], ...]:
        return tuple((first, second) for second in self.order for first in members(self.predecessors[second]))

    def refuted(self, message: str, operations: int = 0) -> Problem:
        """This problem, marked as having no design. `{}` in the message stands for the operations' names."""
        involved = tuple(members(operations))
        names = ", ".join(self.line.operations[operation].name for operation in involved)
        return replace(self, contradiction=Contradiction(message.replace("{}", names), involved))

    def tool_range(self, tool: int) -> range:
        """The stations that a block, or a unit of a kind of equipment, may be in."""
        firsts = [self.earliest[operation] for operation in self.tools[tool].times]
        lasts = [self.latest[operation] for operation in self.tools[tool].times]
        if self.line.tooling == "blocks":
            return range(max(firsts), min(lasts) + 1)
        return range(min(firsts), max(lasts) + 1)


def lower(line: Line) -> Problem:
    """The line as it stands, with nothing reduced."""
    count = len(line.operations)
    order, predecessors, before, after = _precedence(line)
    excluded, apart, lone_operations = _exclusions(count, line.exclusions, line.not_all_together)
    tools_excluded, tools_apart, lone_blocks = _exclusions(
        len(line.tools), line.block_exclusions, line.blocks_not_all_together
    )
    tools = {index: tool for index, tool in enumerate(line.tools) if index not in lone_blocks}
    sizes = tuple(operation.size for operation in line.operations)
    max_stations = min(count, _value(line.max_stations, count), _value(line.max_machines, count))
    per_station = _value(line.machines_per_station, 1)
    per_station = min(per_station, _value(line.max_machines, per_station))
    earliest, latest = [1] * count, [max_stations] * count
    for pin in line.pins:
        for operation in pin.operations:
            earliest[operation] = max(earliest[operation], pin.first)
            latest[operation] = min(latest[operation], pin.last)
    contradiction = None
    if lone_operations:
        name = line.operations[lone_operations[0]].name
        contradiction = Contradiction(f"no station may hold {name}", (lone_operations[0],))
    return Problem(
        line=line,
        takt=line.takt and line.takt.ticks,
        max_stations=max_stations,
        max_machines=_value(line.max_machines, max_stations * per_station),
        machines_per_station=per_station,
        operations_per_station=min(count, _value(line.operations_per_station, count)),
        tools_per_station=min(count, _value(line.tools_per_station, count)) if line.tools else count,
        size_per_station=min(sum(sizes), _value(line.size_per_station, sum(sizes))),
        times=least_times(line, tools),
        sizes=sizes,
        order=order,
        predecessors=predecessors,
        before=before,
        after=after,
        together=tuple(bits(rule.items) for rule in line.same_station if len(rule.items) > 1),
        excluded=excluded,
        conflicts=excluded,
        apart=apart,
        reach=_reach(line),
        needs=_needs(line),
        tools=tools,
        tools_excluded=tools_excluded,
        tools_apart=tools_apart,
        earliest=tuple(earliest),
        latest=tuple(latest),
        ceilings=dict(line.caps),
        contradiction=contradiction,
    )


def least_times(line: Line, tools: Mapping[int, Tool]) -> tuple[int, ...]:
    if line.tooling == "plain":
        return tuple(operation.time or 0 for operation in line.operations)
    least: dict[int, int] = {}
    for tool in tools.values():
        for operation, time in tool.times.items():
            least[operation] = min(time, least.get(operation, time))
    return tuple(least.get(operation, 0) for operation in range(len(line.operations)))


def _value(limit: Limit | None, default: int) -> int:
    return default if limit is None else limit.value


def _precedence(line: Line) -> tuple[tuple[int, ...], ...]:
    """A statement is one node between its sides, so that long lists do not multiply out."""
    count = len(line.operations)
    sources: dict[int, list[int]] = {node: [] for node in range(count + len(line.precedences))}
    predecessors = [0] * count
    for node, rule in enumerate(line.precedences, count):
        sources[node], stated = list(rule.before), bits(rule.before)
        for operation in rule.after:
            sources[operation].append(node)
            predecessors[operation] |= stated
    nodes = list(TopologicalSorter(sources).static_order())
    before, after = [0] * len(nodes), [0] * len(nodes)
    for node in nodes:
        for source in sources[node]:
            before[node] |= before[source] | (1 << source if source < count else 0)
    for node in reversed(nodes):
        reached = after[node] | (1 << node if node < count else 0)
        for source in sources[node]:
            after[source] |= reached
    order = tuple(node for node in nodes if node < count)
    return order, tuple(predecessors), tuple(before[:count]), tuple(after[:count])


def _exclusions(
    count: int, exclusions: tuple[Exclusion, ...], sets: tuple[Members, ...]
) -> tuple[tuple[int, ...], tuple[int, ...], list[int]]:
    """Pairs, larger sets, and the items that a set of one bars from every station."""
    sides = [(rule.left, rule.right) for rule in exclusions]
    sides += [(items[:1], items[1:]) for items, _ in sets if len(items) == 2]
    excluded = [0] * count
    for left, right in sides:
        for items, others in ((left, bits(right)), (right, bits(left))):
            for item in items:
                excluded[item] |= others
    larger = tuple(bits(items) for items, _ in sets if len(items) > 2)
    return tuple(excluded), larger, [items[0] for items, _ in sets if len(items) == 1]


def _reach(line: Line) -> tuple[int, ...]:
    reach = [0] * len(line.operations)
    for index, position in enumerate(line.positions):
        for operation in position.operations:
            reach[operation] |= 1 << index
    anywhere = (1 << max(1, len(line.positions))) - 1
    return tuple(positions or anywhere for positions in reach)


def _needs(line: Line) -> tuple[int, ...]:
    listed = bits(operation for part in line.parts for operation in part.operations)
    unlisted = (1 << len(line.operations)) - 1 & ~listed
    return tuple(bits(part.operations) | unlisted for part in line.parts) or (unlisted,)
