"""A run of neighbouring stations of a design of blocks, as a line of its own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from taktline_compiler.design import Design, Step
from taktline_compiler.line import Exclusion, Limit, Line, Members, Precedence
from taktline_dsl.source import Origin


class Window:
    """Any design of `line` can take the stations' place.

    No chain of precedence leaves a window and comes back, and no `same station` set crosses its edge,
    so the statements on its own operations and blocks are all that bind it.
    """

    def __init__(self, whole: Line, stations: Design, most_stations: int) -> None:
        self._operations = sorted(operation for station in stations for operation in station.operations)
        operations = self._operation_index = _index(self._operations)
        self._blocks = [index for index, tool in enumerate(whole.tools) if tool.times.keys() <= operations.keys()]
        blocks = self._block_index = _index(self._blocks)
        precedences = (
            Precedence(_within(before, operations), _within(after, operations), origin)
            for before, after, origin in whole.precedences
        )
        exclusions = (
            Exclusion(_within(left, blocks), _within(right, blocks), origin)
            for left, right, origin in whole.block_exclusions
            if not blocks.keys().isdisjoint(left)
        )
        self.line = replace(
            whole,
            operations=tuple(whole.operations[operation] for operation in self._operations),
            tools=tuple(
                tool._replace(times={operations[operation]: time for operation, time in tool.times.items()})
                for tool in map(whole.tools.__getitem__, self._blocks)
            ),
            max_stations=Limit(most_stations, Origin.outside_text(whole.file, f"max stations {most_stations}")),
            precedences=tuple(rule for rule in precedences if rule.before and rule.after),
            same_station=_wholly_within(whole.same_station, operations),
            block_exclusions=tuple(rule for rule in exclusions if rule.right),
            blocks_not_all_together=_wholly_within(whole.blocks_not_all_together, blocks),
            reference=None,
        )

    def inward(self, stations: Design) -> Design:
        return _renumbered(stations, self._operation_index, self._block_index)

    def outward(self, stations: Design) -> Design:
        return _renumbered(stations, self._operations, self._blocks)


def _index(items: Sequence[int]) -> dict[int, int]:
    return {item: index for index, item in enumerate(items)}


def _within(items: Iterable[int], index: Mapping[int, int]) -> tuple[int, ...]:
    return tuple([index[item] for item in items if item in index])


def _wholly_within(rules: Iterable[Members], index: Mapping[int, int]) -> tuple[Members, ...]:
    return tuple(Members(_within(items, index), origin) for items, origin in rules if index.keys() >= set(items))


def _renumbered(
    design: Design, operations: Mapping[int, int] | Sequence[int], blocks: Mapping[int, int] | Sequence[int]
) -> Design:
    def renumbered(step: Step) -> Step:
        assert step.tool is not None
        return Step(tuple(operations[operation] for operation in step.operations), blocks[step.tool])

    return tuple(station._replace(steps=tuple(map(renumbered, station.steps))) for station in design)
