"""A line as the constructive heuristic sees it: units that enter a station whole, and how urgent each is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

from taktline_compiler.bits import Weights, members, union
from taktline_compiler.drafts import StationRules
from taktline_compiler.passes.same_station import merge_same_station
from taktline_compiler.problem import Problem

_RESOLUTION = 255
"""Shares are rounded to this many steps where they are summed over all successors."""


class Units:
    """A unit is one operation, or a `same station` set with all that precedence forces into it.

    Taking such a set whole is the look-ahead: no station is ever left owing an operation that does not fit.
    """

    def __init__(self, rules: StationRules) -> None:
        problem = self.problem = rules.problem
        groups = list(merge_same_station(problem).together)
        groups += [1 << operation for operation in members(problem.everything & ~union(groups, range(len(groups))))]
        self.pieces = [rules.piece(group) for group in groups]
        self.unit_of = [0] * problem.count
        for unit, piece in enumerate(self.pieces):
            for operation in piece.order:
                self.unit_of[operation] = unit
        self._link()
        self.shares = station_shares(problem)
        """Per operation, about how much of a station it takes."""
        self.weights = [sum([self.shares[operation] for operation in piece.order]) for piece in self.pieces]
        self._summed = Weights([round(share * _RESOLUTION) for share in self.shares])
        self.order = self._topological_order()
        self.gap = int(rules.simultaneous)
        self.due = self._pulled_forward([piece.latest for piece in self.pieces], self.gap)
        """Per unit, the last station that it may be in."""
        self.hopeless = any(due < piece.earliest for due, piece in zip(self.due, self.pieces, strict=True))
        self.due_at: defaultdict[int, int] = defaultdict(int)
        for piece, due in zip(self.pieces, self.due, strict=True):
            self.due_at[int(due)] |= piece.operations
        self.slack = self._slack()
        """Per unit, about the station in which it must start if all that follows is to fit."""
        self._spare = self._spare_units()
        self.kin = self._kin()
        """Per unit, the sets that it touches and that a station pays for, or has only so many of."""
        reference = (problem.line.reference or {}) if problem.kinds & {"moves", "matching"} else {}
        homes = [[reference[item] for item in piece.order if item in reference] for piece in self.pieces]
        self.homes = [max(numbers, key=numbers.count) if numbers else 0 for numbers in homes]
        """Per unit, its station in the earlier design, or 0."""
        at_home: defaultdict[int, int] = defaultdict(int)
        for operation, number in reference.items():
            at_home[number] |= 1 << operation
        self.at_home = sorted(at_home.items())

    def among(self, operations: int) -> list[int]:
        return list({self.unit_of[operation] for operation in members(operations)}) if operations else []

    def with_mates(self, operations: int) -> int:
        return sum([self.pieces[unit].operations for unit in self.among(operations)])

    def share_of(self, operations: int) -> float:
        return self._summed.total(operations) / _RESOLUTION

    def is_ready(self, unit: int, done: int, number: int) -> bool:
        return not self.pieces[unit].before & ~done and self.pieces[unit].earliest <= number

    def _kin(self) -> list[list[int]]:
        problem = self.problem
        charges = (term for goal in problem.line.goals for term in problem.charges[goal])
        priced = {term.item for term in charges if term.tally == "touching machines"}
        kin: list[list[int]] = [[] for _ in self.pieces]
        for operations in priced.union(*(family.sets for family in problem.families)):
            for unit in self.among(operations):
                kin[unit].append(operations)
        return kin

    def _link(self) -> None:
        """Units that wait for the same set share a gate, so that a statement on long lists does not multiply out."""
        waiting: defaultdict[int, list[int]] = defaultdict(list)
        for unit, piece in enumerate(self.pieces):
            waiting[union(self.problem.predecessors, piece.order) & ~piece.operations].append(unit)
        self.first = waiting.pop(0, [])
        self.gates = list(waiting.items())
        self.feeds: list[list[int]] = [[] for _ in self.pieces]
        for gate, (needed, _) in enumerate(self.gates):
            for unit in {self.unit_of[operation] for operation in members(needed)}:
                self.feeds[unit].append(gate)

    def released(self, entered: Sequence[int], placed: int) -> list[int]:
        """The units whose last predecessor is among those that just entered."""
        gates = self.feeds[entered[0]] if len(entered) == 1 else {g for unit in entered for g in self.feeds[unit]}
        found: list[int] = []
        for gate in gates:
            needed, units = self.gates[gate]
            if needed & placed == needed:
                found += units
        return found

    def quota(self, number: int, placed: int) -> int:
        """How many units station `number` may take and still leave one for each station before a pinned one."""
        return self._spare[number] + number - placed if number < len(self._spare) else len(self.pieces)

    def _spare_units(self) -> list[int]:
        if "domain" not in self.problem.kinds:
            return []
        earliest = [piece.earliest for piece in self.pieces]
        at_gate = [0] * len(self.gates)
        gate_of = {unit: gate for gate, (_, units) in enumerate(self.gates) for unit in units}
        for unit in self.order:
            earliest[unit] = max(earliest[unit], at_gate[gate_of[unit]] if unit in gate_of else 0)
            for gate in self.feeds[unit]:
                at_gate[gate] = max(at_gate[gate], earliest[unit] + self.gap)
        last = min(max(earliest), self.problem.max_stations)
        waking = [0] * (last + 1)
        for number in earliest:
            waking[min(number, last)] += 1
        spare = [awake - number for number, awake in enumerate(accumulate(waking))]
        return list(accumulate(reversed(spare[1:]), min))[::-1]

    def _topological_order(self) -> list[int]:
        order, placed = list(self.first), 0
        for unit in order:
            placed |= self.pieces[unit].operations
            order += self.released([unit], placed)
        return order

    def _pulled_forward(self, own: Sequence[float], gap: float) -> list[float]:
        """Per unit, its own value or `gap` below a successor's, whichever is less."""
        values, at_gate = list(own), dict[int, float]()
        for unit in reversed(self.order):
            for gate in self.feeds[unit]:
                if gate not in at_gate:
                    at_gate[gate] = min([values[later] for later in self.gates[gate][1]]) - gap
                if at_gate[gate] < values[unit]:
                    values[unit] = at_gate[gate]
        return values

    def _slack(self) -> list[float]:
        own = [
            min(self.problem.max_stations - self.share_of(piece.after), piece.latest) - weight
            for piece, weight in zip(self.pieces, self.weights, strict=True)
        ]
        return self._pulled_forward(own, self.gap)


def station_shares(problem: Problem) -> list[float]:
    """By the scarcest of a station's resources; where none is scarce, by time, which the takt goal levels."""
    line, count = problem.line, problem.count
    uses = [[weight / max(1, rule.room) for weight in rule.weights] for rule in problem.capacities]
    uses.append([1 / max(1, count)] * count)
    if line.tools:
        uses.append([1 / max(2, 2 * problem.tools_per_station)] * count)
    if not line.simultaneous:
        times = [float(time) for time in problem.times]
        if "mean" in problem.kinds:
            weights, rate, *_ = problem.works[0]
            times = [weight / float(rate) for weight in weights]
        capacity = float((problem.takt or 0) * problem.machines_per_station)
        if problem.takt is None or line.goals[0] == "takt":
            stations = min(problem.max_stations, sum(mode.most or count for mode in problem.modes))
            capacity = max(max(times, default=0), sum(times) // max(1, stations))
        setups = problem.setup_into or (0,) * count
        overlap = 2 if line.tools else 1
        uses.append([(time + setup) / max(1, overlap * capacity) for time, setup in zip(times, setups, strict=True)])
    scarcest = max(uses, key=sum)
    return [min(1.0, share) + 0.001 for share in scarcest]
