"""What backends solve: a line as bit sets and ranges, which the passes tighten.

Indices are those of the `Line`, so a design of the problem is a design of the line. Every design of a
problem is valid for its line, and passes keep at least one that is best for the line's goals.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from taktline_compiler.bits import members
from taktline_compiler.line import Goal, Line, Tool, Value
from taktline_compiler.primitives import Capacity, Charge, Distance, Family, Gauge, Mode


class Contradiction(NamedTuple):
    """Why the passes found that no design exists."""

    message: str
    operations: tuple[int, ...] = ()


class Work(NamedTuple):
    """A gauge as it stands in the best case. It reads at least `fixed` and a worker's operations' weights."""

    weights: tuple[int, ...]
    rate: Fraction
    """What it may read for each tick of machines x takt."""
    fixed: int
    """The least handling of any station."""
    shares: tuple[int, ...]
    """Per operation, what a tick of setup before it adds."""

    def room(self, ticks: Fraction) -> int:
        return int(self.rate * ticks) - self.fixed


@dataclass(frozen=True)
class Problem:
    line: Line
    kinds: frozenset[str]
    """The kinds of primitive that the line has."""
    takt: Fraction | None
    """The ceiling on load / machines, in ticks."""
    counts: Mapping[str, int]
    """The limits on counts as they were stated. The four below are tightened."""
    max_stations: int
    max_machines: int
    machines_per_station: int
    tools_per_station: int
    workers_per_station: int
    """Limits are always numbers; one that the line lacks is too large to bind."""
    times: tuple[int, ...]
    """Per operation, the least time of a step that holds it, with any tool, mode and part type."""
    part_times: tuple[Mapping[int, int], ...]
    """Per part type, the times that differ from the operation's own."""
    handling: int
    gauges: tuple[Gauge, ...]
    works: tuple[Work, ...]
    """One for each gauge."""
    modes: tuple[Mode, ...]
    """Indexed as `Station.resource`. With none declared there is one, which does everything."""
    capacities: tuple[Capacity, ...]
    families: tuple[Family, ...]
    """Only those that can bind."""
    distances: tuple[Distance, ...]
    charges: Mapping[Goal, tuple[Charge, ...]]
    """The terms of each goal that adds up over the design."""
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
    side_reach: tuple[int, ...]
    """Per operation, the set of sides that reach it. Empty with none declared."""
    needs: tuple[int, ...]
    """Per part type, the set of operations that it needs. With none declared there is one, which needs all."""
    tools: Mapping[int, Tool]
    """The blocks or equipment still worth using, by index in the line. Equipment may have lost operations."""
    tools_excluded: tuple[int, ...]
    tools_apart: tuple[int, ...]
    """As `excluded` and `apart`, over the line's blocks."""
    earliest: tuple[int, ...]
    latest: tuple[int, ...]
    """Per operation, the first and last station that it may be in."""
    holes: Mapping[int, int]
    """For some operations, the set of station numbers between those two that they may not be in."""
    setup_into: tuple[int, ...] = ()
    return_into: tuple[int, ...] = ()
    """Per operation, no setup and no return setup into it is shorter. Empty where unknown."""
    setup_trees: tuple[tuple[int, ...], ...] = ()
    """Per part type and operation, its link in a least spanning tree of the setups. Empty where unknown."""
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
        """No part type's load at a station is larger, in ticks."""
        return None if self.takt is None else int(self.takt * self.stretch * self.machines_per_station)

    def machines_for(self, load: int) -> int:
        """No fewer machines carry a load that fits `capacity`."""
        return max(1, -(-load // (self.takt * self.stretch))) if self.takt else 1

    @cached_property
    def stretch(self) -> Fraction:
        """The most takts of one part type's load that a machine may carry: 1 but for speeds and averaging."""
        alone = [
            min(gauge.scale / gauge.weights[part] for gauge in self.gauges if part in gauge.weights)
            for part in range(len(self.needs))
        ]
        return max(alone) * max(mode.speed for mode in self.modes)

    def time_of(self, operation: int, part: int, mode: int) -> int:
        """For a plain operation, before the mode's speed."""
        own = self.line.operations[operation].time or 0
        return self.modes[mode].times.get(operation, self.part_times[part].get(operation, own))

    @cached_property
    def most_operations(self) -> int:
        """No station holds more."""
        fitting = (sum(total <= rule.room for total in accumulate(sorted(rule.weights))) for rule in self.capacities)
        return min(fitting, default=self.count)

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

    # For plug-ins and the papers' methods, which get no line with another capacity.

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(operation.size for operation in self.line.operations)

    @cached_property
    def size_per_station(self) -> int:
        return min([sum(self.sizes), *(self.line.size_per_station or ())[:1]])

    @cached_property
    def operations_per_station(self) -> int:
        return min([self.count, *(self.line.operations_per_station or ())[:1]])
