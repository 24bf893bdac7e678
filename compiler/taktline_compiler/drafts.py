"""A station under construction, and the rules for adding to it. Heuristics and enumerators share these."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from taktline_compiler.bits import bits, members
from taktline_compiler.design import Station, Step
from taktline_compiler.pace import Pace
from taktline_compiler.problem import Problem


class Piece(NamedTuple):
    """Operations that enter a station together, with all that the rules ask of them."""

    operations: int
    order: tuple[int, ...]
    """Each after its predecessors."""
    before: int
    after: int
    """Predecessors and successors outside the piece."""
    barred: int
    apart: tuple[int, ...]
    positions: int
    usage: int
    sets: int
    earliest: int
    latest: int


class Timetable(NamedTuple):
    """One part type's way through a crew."""

    ends: Mapping[int, int]
    """By operation."""
    spans: Mapping[int, tuple[int, int]]
    """Each worker's first and last operation."""


class Draft(NamedTuple):
    steps: tuple[Step, ...]
    loads: tuple[int, ...]
    """Per part type, before handling and speed."""
    held: int
    positions: int
    usage: int
    """Of all capacities at once: each has a field of bits, whose top one is set when it overflows."""
    sets: int
    """Those that it touches, numbered through all families."""
    tools: int
    barred: int
    pace: Pace
    workers: int = 1
    sides: tuple[int, ...] = ()
    timetables: tuple[Timetable, ...] = ()


class StationRules:
    """What one station may hold. Whatever involves other stations is the caller's."""

    def __init__(self, problem: Problem, takt: Fraction | None) -> None:
        """`takt` is the problem's, or a shorter one."""
        self.problem = problem
        self.simultaneous = problem.line.simultaneous
        self._usage, self._overflow, start = [0] * problem.count, 0, 0
        for weights, room, *_ in problem.capacities:
            shift, top = self._overflow.bit_length(), 1 << sum(weights).bit_length()
            self._usage = [usage | weight << shift for usage, weight in zip(self._usage, weights, strict=True)]
            self._overflow, start = self._overflow | top << shift, start | top - 1 - room << shift
        self._unused, self._sets, self._families, number = start, [0] * problem.count, [], 0
        for sets, most, *_ in problem.families:
            self._families.append((bits(range(number, number + len(sets))), most))
            for operations in sets:
                for operation in members(operations):
                    self._sets[operation] |= 1 << number
                number += 1
        self._times_vary = problem.line.tooling == "plain" and not problem.kinds.isdisjoint(("mode", "own-times"))
        self._apart = _by_member(problem.apart)
        self._tools_apart = _by_member(problem.tools_apart)
        self._costs = {(charge.tally, charge.item): charge.price for charge in problem.charges["cost"]}
        self.set_takt(takt)

    def set_takt(self, takt: Fraction | None) -> None:
        self.takt, self._paces = takt, dict[tuple[int, int], Pace]()
        self.empty = self.opened(0, self.problem.machines_per_station)

    def opened(self, mode: int, machines: int, barred: int = 0) -> Draft:
        """An empty station of a mode, with at most so many machines, that keeps some operations out."""
        problem = self.problem
        key = (mode, min(machines, problem.machines_per_station))
        if key not in self._paces:
            self._paces[key] = Pace(problem, self.takt, *key)
        barred |= problem.everything ^ problem.modes[mode].operations
        return Draft((), (0,) * len(problem.needs), 0, -1, self._unused, 0, 0, barred, self._paces[key])

    def piece(self, operations: int) -> Piece:
        problem, order = self.problem, members(operations)
        before = after = barred = usage = sets = 0
        positions, earliest, latest = -1, 1, problem.max_stations
        for operation in order:
            before |= problem.before[operation]
            after |= problem.after[operation]
            barred |= problem.excluded[operation] | problem.conflicts[operation]
            positions &= problem.reach[operation]
            usage += self._usage[operation]
            sets |= self._sets[operation]
            earliest, latest = max(earliest, problem.earliest[operation]), min(latest, problem.latest[operation])
        if self.simultaneous:
            barred |= before | after
        if len(order) > 1:
            order.sort(key=lambda operation: (problem.before[operation] & operations).bit_count())
        apart = tuple({rule for operation in order for rule in self._apart[operation]}) if problem.apart else ()
        before, after = before & ~operations, after & ~operations
        return Piece(operations, tuple(order), before, after, barred, apart, positions, usage, sets, earliest, latest)

    def admit(self, draft: Draft, piece: Piece) -> Draft | None:
        """The draft with the piece's operations, which are yet to be given steps; none if a rule forbids that."""
        steps, loads, held, positions, usage, sets, tools, barred, pace, workers, sides, timetables = draft
        held |= piece.operations
        positions &= piece.positions
        usage += piece.usage
        sets |= piece.sets
        if (
            held & (piece.barred | barred)
            or not positions
            or usage & self._overflow
            or (piece.sets and any((sets & family).bit_count() > most for family, most in self._families))
            or (piece.apart and any(rule & held == rule for rule in piece.apart))
        ):
            return None
        return Draft(steps, loads, held, positions, usage, sets, tools, barred, pace, workers, sides, timetables)

    def append(self, draft: Draft, step: Step, operations: int, time: int) -> Draft | None:
        """The draft with a last step for admitted operations, with no setups or crew; none if it does not fit.

        A plain operation takes the mode's or the part type's own time, if there is one.
        """
        problem = self.problem
        steps, loads, held, positions, usage, sets, tools, barred, pace, _, _, _ = draft
        if len(loads) == 1 and not self._times_vary:
            loads = (max(loads[0], time) if self.simultaneous else loads[0] + time,)
        else:
            grown = list(loads)
            for part, needed in enumerate(problem.needs):
                if needed & operations:
                    own = problem.time_of(step.operations[0], part, pace.mode) if self._times_vary else time
                    grown[part] = max(loads[part], own) if self.simultaneous else loads[part] + own
            loads = tuple(grown)
        if not pace.fits(loads, held):
            return None
        if (tool := step.tool) is not None:
            tools |= 1 << tool
            if (
                len(steps) >= problem.tools_per_station
                or tools & problem.tools_excluded[tool]
                or (problem.tools_apart and any(rule & tools == rule for rule in self._tools_apart[tool]))
            ):
                return None
        return Draft((*steps, step), loads, held, positions, usage, sets, tools, barred, pace)

    def machines(self, draft: Draft) -> int:
        return draft.pace.machines(draft.loads, draft.held)

    def cost(self, draft: Draft) -> int:
        """Of the station, its machines and their tools."""
        tools = sum([self._costs.get(("tool", step.tool), 0) for step in draft.steps if step.tool is not None])
        return self._costs.get(("stations", 0), 0) + self.machines(draft) * (
            self._costs.get(("machines", 0), 0) + tools
        )

    def station(self, draft: Draft) -> Station:
        position, mode = first_position(self.problem, draft.positions), draft.pace.mode
        return Station(
            draft.steps, self.machines(draft), position, mode if "mode" in self.problem.kinds else None, draft.sides
        )


def first_position(problem: Problem, positions: int) -> int | None:
    return (positions & -positions).bit_length() - 1 if "reach" in problem.kinds else None


class Block(NamedTuple):
    piece: Piece
    step: Step
    time: int


class Catalogue:
    """The blocks of a problem that can be a step."""

    def __init__(self, rules: StationRules) -> None:
        self.rules = rules
        self.blocks: dict[int, Block] = {}
        self.doing = [0] * rules.problem.count
        """Per operation, the set of blocks that do it."""
        for index, tool in rules.problem.tools.items():
            operations = bits(tool.times)
            if not any(rules.problem.before[operation] & operations for operation in tool.times):
                piece = rules.piece(operations)
                self.blocks[index] = Block(piece, Step(piece.order, index), max(tool.times.values()))
                for operation in piece.order:
                    self.doing[operation] |= 1 << index
        self._without_single = rules.problem.everything & ~bits(
            piece.order[0] for piece, _, _ in self.blocks.values() if len(piece.order) == 1
        )

    def add(self, draft: Draft, index: int) -> Draft | None:
        """The draft with a block, which shares no operation with it, as its last step."""
        piece, step, time = self.blocks[index]
        grown = self.rules.admit(draft, piece)
        return grown and self.rules.append(grown, step, piece.operations, time)

    def strands(self, placed: int, newly: Iterable[int]) -> bool:
        """Whether the newly placed operations took the last block from one that is still to be placed."""
        if not self._without_single & ~placed:
            return False
        neighbours = 0
        for operation in newly:
            for index in members(self.doing[operation]):
                neighbours |= self.blocks[index].piece.operations
        return any(
            all(self.blocks[index].piece.operations & placed for index in members(self.doing[operation]))
            for operation in members(neighbours & self._without_single & ~placed)
        )


def _by_member(sets: Iterable[int]) -> defaultdict[int, list[int]]:
    holding = defaultdict(list)
    for rule in sets:
        for item in members(rule):
            holding[item].append(rule)
    return holding
