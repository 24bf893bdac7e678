"""A run of a design's stations as a line of its own.

Its rules are written from the primitives, so a statement that lowers to those needs nothing here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from taktline_compiler import line as stated
from taktline_compiler.bits import bits, members
from taktline_compiler.design import Design, Step
from taktline_compiler.line import KeyLimit, Limit, Line, Members, Setups
from taktline_compiler.measure import matched_stations, things_in
from taktline_compiler.problem import Problem
from taktline_dsl.source import Origin

_Item = TypeVar("_Item")


class Excerpt:
    """A design of `line` with as many stations can take the run's place. With more or fewer, see `keeps_places`.

    No chain of precedence leaves a run and comes back, and no `same station` set crosses its edge.
    """

    def __init__(self, problem: Problem, design: Design, run: range, most_stations: int) -> None:
        """`problem` is as lowered, with nothing reduced. `run` has indices of the design."""
        self._problem, self._run, whole = problem, run, problem.line
        self._before, self._after = design[: run.start], design[run.stop :]
        self._numbers = station_numbers(design)
        self.operations = sorted(operation for index in run for operation in design[index].operations)
        self._inside, self._index = bits(self.operations), _index(self.operations)
        self._origin = origin = Origin.outside_text(whole.file, "the rest of the line")
        usable = all if whole.tooling == "blocks" else any
        self._tools = [i for i, tool in problem.tools.items() if usable(each in self._index for each in tool.times)]
        tools = _index(self._tools)
        self.stations = _renumbered(design[run.start : run.stop], self._index, tools)
        rest = things_in(whole, self._before + self._after)
        needs = zip(whole.parts, problem.needs, strict=False)
        line = Line(
            whole.file,
            whole.title,
            tuple(whole.operations[operation] for operation in self.operations),
            whole.goals,
            simultaneous=whole.simultaneous,
            takt=whole.takt,
            max_stations=Limit(most_stations, origin),
            max_machines=whole.max_machines and Limit(whole.max_machines.value - rest.machines, origin),
            machines_per_station=whole.machines_per_station,
            tools_per_station=whole.tools_per_station,
            workers_per_station=whole.workers_per_station,
            station_cost=whole.station_cost,
            machine_cost=whole.machine_cost,
            worker_cost=whole.worker_cost,
            prices=whole.prices,
            handling=whole.handling,
            shares=whole.shares,
            average=whole.average,
            parts=tuple(part._replace(operations=self._own(needed)) for part, needed in needs),
            part_times=tuple(each._replace(times=self._keyed(each.times)) for each in whole.part_times),
            positions=self._reaching(whole.positions, problem.reach),
            sides=self._reaching(whole.sides, problem.side_reach),
            setups=self._setups(whole.setups),
            return_setups=self._setups(whole.return_setups),
            resources=tuple(
                each._replace(
                    does=each.does and self._keyed(each.does), most=each.most and each.most - rest.resources.get(i, 0)
                )
                for i, each in enumerate(whole.resources)
            ),
            tooling=whole.tooling,
            tools=tuple(whole.tools[i]._replace(times=self._keyed(whole.tools[i].times)) for i in self._tools),
            block_exclusions=self._pairs(problem.tools_excluded, tools),
            blocks_not_all_together=self._sets(problem.tools_apart, tools),
            precedences=tuple(map(stated.Precedence._make, self._pairs(problem.predecessors, self._index, True))),
            exclusions=self._pairs(problem.excluded, self._index),
            not_all_together=self._sets(problem.apart, self._index),
            same_station=self._sets(problem.together, self._index),
            reference=self._reference(),
            installed=whole.installed and _left_over(whole.installed, rest, tools),
        )
        for weights, room, *_ in problem.capacities:
            line = with_capacity(line, [weights[operation] for operation in self.operations], room)
        for sets, most, *_ in problem.families:
            values = {operation: number for number, each in enumerate(sets) for operation in self._own(each)}
            line, key = _with_key(line, values)
            line = replace(line, max_different=(*line.max_different, KeyLimit(key, most, origin)))
        self.line = self._with_places(line, most_stations)

    def spliced(self, stations: Design) -> Design:
        """The whole design, with these stations of `line` in the run's place."""
        return self._before + _renumbered(stations, self.operations, self._tools) + self._after

    def _own(self, operations: int) -> tuple[int, ...]:
        return tuple([self._index[operation] for operation in members(operations & self._inside)])

    def _keyed(self, by_operation: Mapping[int, _Item]) -> dict[int, _Item]:
        return {own: by_operation[operation] for operation, own in self._index.items() if operation in by_operation}

    def _reaching(self, places: Sequence[stated.Position], reach: Sequence[int]) -> tuple[stated.Position, ...]:
        return tuple(
            place._replace(operations=tuple(own for item, own in self._index.items() if reach[item] >> number & 1))
            for number, place in enumerate(places)
        )

    def _setups(self, setups: Setups) -> Setups:
        rows = (row for row in setups.rows if row.source in self._index)
        own = tuple(row._replace(source=self._index[row.source], times=self._keyed(row.times)) for row in rows)
        return Setups(tuple(row for row in own if row.times), setups.rules)

    def _pairs(
        self, related: Sequence[int], index: Mapping[int, int], ordered: bool = False
    ) -> tuple[stated.Exclusion, ...]:
        inside = bits(index)
        others = ((own, related[item] & inside & (-1 if ordered else (1 << item) - 1)) for item, own in index.items())
        return tuple(
            stated.Exclusion(tuple(index[item] for item in members(items)), (own,), self._origin)
            for own, items in others
            if items
        )

    def _sets(self, sets: Iterable[int], index: Mapping[int, int]) -> tuple[Members, ...]:
        outside = ~bits(index)
        return tuple(
            Members(tuple(index[i] for i in members(each)), self._origin) for each in sets if not each & outside
        )

    def _reference(self) -> dict[int, int] | None:
        """The earlier stations that the run can stand for, counted from 1."""
        reference, run = self._problem.line.reference, self._run
        if reference is None:
            return None
        low, high = run.start, max(reference.values(), default=0) + 1
        if "moves" not in self._problem.kinds:
            matched = matched_stations((old, self._numbers[operation]) for operation, old in reference.items())
            low = max((old for old, new in matched if new <= run.start), default=0)
            high = min((old for old, new in matched if new > run.stop), default=high)
        return {operation: old - low for operation, old in self._keyed(reference).items() if low < old < high}

    def _with_places(self, line: Line, most_stations: int) -> Line:
        """Distances within the run stay distances, and those that leave it become ranges of stations."""
        problem, offset, origin = self._problem, self._run.start, self._origin
        earliest, latest = (
            [ends[operation] for operation in self.operations] for ends in (problem.earliest, problem.latest)
        )
        gaps, within = list[stated.Spacing](), list[stated.Spacing]()
        for left, right, least, _ in problem.distances:
            lefts, rights = self._own(left), self._own(right)
            for other in members(left & ~self._inside) if rights else ():
                for own in rights:
                    earliest[own] = max(earliest[own], self._numbers[other] + least)
            for other in members(right & ~self._inside) if lefts else ():
                for own in lefts:
                    latest[own] = min(latest[own], self._numbers[other] - least)
            if lefts and rights:
                (gaps if least > 0 else within).append(stated.Spacing(lefts, rights, abs(least), origin))
        lists = []
        for own, operation in enumerate(self.operations):
            first, last = max(1, earliest[own] - offset), min(most_stations, latest[own] - offset)
            allowed = (1 << last + 1) - (1 << first) & ~(problem.holes.get(operation, 0) >> offset)
            if allowed.bit_count() < most_stations:
                lists.append(stated.StationList((own,), tuple(_ranges(members(allowed))), origin))
        return replace(line, gaps=tuple(gaps), within=tuple(within), station_lists=tuple(lists))


def station_numbers(design: Design) -> dict[int, int]:
    return {operation: number for number, station in enumerate(design, 1) for operation in station.operations}


def keeps_places(problem: Problem, numbers: Mapping[int, int]) -> bool:
    """Whether those of the operations that have a station number keep their ranges and distances."""
    for operation, number in numbers.items():
        in_hole = problem.holes.get(operation, 0) >> number & 1
        if in_hole or not problem.earliest[operation] <= number <= problem.latest[operation]:
            return False
    for left, right, least, _ in problem.distances:
        lefts, rights = ([numbers[item] for item in members(side) if item in numbers] for side in (left, right))
        if lefts and rights and min(rights) - max(lefts) < least:
            return False
    return True


def with_capacity(line: Line, weights: Sequence[int], room: int) -> Line:
    line, key = _with_key(line, dict(enumerate(weights)))
    return replace(line, max_totals=(*line.max_totals, KeyLimit(key, room, Origin.outside_text(line.file, key))))


def _with_key(line: Line, values: Mapping[int, int]) -> tuple[Line, str]:
    """No name in a file holds a line break, so the key is new."""
    key = f"limit\n{len(line.max_totals) + len(line.max_different)}"
    operations = tuple(
        each._replace(attributes={**each.attributes, key: str(values[index])}) if index in values else each
        for index, each in enumerate(line.operations)
    )
    return replace(line, operations=operations), key


def _left_over(owned: stated.Installed, used: stated.Installed, tools: Mapping[int, int]) -> stated.Installed:
    def spare(own: Mapping[_Item, int], taken: Mapping[_Item, int]) -> dict[_Item, int]:
        return {thing: max(0, count - taken.get(thing, 0)) for thing, count in own.items()}

    return stated.Installed(
        max(0, owned.stations - used.stations),
        max(0, owned.machines - used.machines),
        spare(owned.resources, used.resources),
        {tools[tool]: count for tool, count in spare(owned.tools, used.tools).items() if tool in tools},
        spare(owned.values, used.values),
    )


def _ranges(numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield run[0], run[-1]


def _index(items: Sequence[int]) -> dict[int, int]:
    return {item: index for index, item in enumerate(items)}


def _renumbered(
    design: Design, operations: Mapping[int, int] | Sequence[int], tools: Mapping[int, int] | Sequence[int]
) -> Design:
    def renumbered(step: Step) -> Step:
        tool = None if step.tool is None else tools[step.tool]
        return step._replace(operations=tuple(operations[operation] for operation in step.operations), tool=tool)

    return tuple(station._replace(steps=tuple(map(renumbered, station.steps))) for station in design)
