"""Shifts a step to another station, or swaps two. Each station keeps its machines, position, resource and crew."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from taktline.polish.draft import Draft, Edit
from taktline_compiler.bits import bits
from taktline_compiler.design import Station, Step
from taktline_compiler.line import Value
from taktline_compiler.measure import station_load

LEAST_WORK, WORK_PER_OPERATION = 2000, 15
"""One unit is a glance at one step."""
WORK_TO_MEASURE = 4
"""For each step and part type of a station whose load is worked out."""
NEIGHBOURS = 8
"""How far along the line a light station looks for work."""
VISIBLE = 0.01
"""The share of the takt that a shift must gain."""


class Shift(NamedTuple):
    """A step goes from the source to the target, and perhaps another comes back."""

    source: int
    target: int
    step: Step
    back: Step | None = None


class Shifter:
    """It judges two stations at a time by the line's primitives. The draft then has the verifier judge the whole."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.line, self.problem = draft, draft.line, (problem := draft.problem)
        self.stations, self.held = list(draft.stations), draft.held()
        self.loads = [station_load(self.line, station) for station in self.stations]
        self.work = LEAST_WORK + WORK_PER_OPERATION * problem.count
        self._tied = 0
        """Operations whose rules reach beyond their station stay where they are."""
        for group in (*problem.together, *(rule.left | rule.right for rule in problem.distances)):
            self._tied |= group
        charges = [charge for goal in (*self.line.goals, *self.line.caps) for charge in problem.charges[goal]]
        self._charged = [charge for charge in charges if charge.tally.startswith("touching")]

    def evened(self) -> Edit:
        """The lightest station draws work from a heavier one, for as long as that lowers the heavier of the two."""
        least_gain, is_stale = VISIBLE * float(self.draft.pace), not self.line.simultaneous
        while is_stale:
            heapify(queue := [(self._busy(index), index) for index in range(len(self.stations))])
            is_stale = False
            while queue and self.work > 0:
                busy, target = heappop(queue)
                if busy == self._busy(target) and (shift := self._draw(target, least_gain)):
                    is_stale = True
                    for index in (shift.source, target):
                        heappush(queue, (self._busy(index), index))
        return dict(enumerate(self.stations))

    def sent_home(self, counterparts: Mapping[int, int]) -> Edit:
        """Steps go back to the station that they came from, alone or in exchange for one that is away too."""
        lives_on = {old + 1: new for new, old in counterparts.items()}
        homes = {operation: lives_on.get(old) for operation, old in (self.line.reference or {}).items()}

        def ways_home(source: int) -> Iterator[Shift]:
            for step in self.stations[source].steps:
                found = {homes.get(operation) for operation in step.operations}
                self.work -= 1
                if len(found) == 1 and (target := found.pop()) is not None and target != source and self.work > 0:
                    self.work -= len(self.stations[target].steps)
                    yield Shift(source, target, step)
                    for back in self.stations[target].steps:
                        if all(homes.get(operation) != target for operation in back.operations):
                            yield Shift(source, target, step, back)

        is_stale = True
        while is_stale and self.work > 0:
            is_stale = False
            for source in range(len(self.stations)):
                while any(map(self._make, ways_home(source))):
                    is_stale = True
        return dict(enumerate(self.stations))

    def _busy(self, index: int) -> float:
        return float(self.loads[index] / self.stations[index].machines)

    def _draw(self, target: int, least_gain: float) -> Shift | None:
        """Tries the shifts by what they promise, going by the operations' least times."""
        times, busy, machines = self.problem.times, self._busy(target), self.stations[target].machines
        backs = [(0, None), *((times[step.operations[0]], step) for step in self.stations[target].steps)]
        hopes: list[tuple[float, int, Shift]] = []
        for source in range(max(0, target - NEIGHBOURS), min(len(self.stations), target + NEIGHBOURS + 1)):
            self.work -= 1
            if (gap := self._busy(source) - busy) <= 2 * least_gain:
                continue
            station, passed = self.stations[source], self._passed(source, target)
            for step in station.steps:
                self.work -= 1
                if self.work > 0 and self._is_free(step, source < target, passed):
                    self.work -= len(backs)
                    for time, back in backs:
                        moved = times[step.operations[0]] - time
                        if (gain := min(moved / station.machines, gap - moved / machines)) > least_gain:
                            hopes.append((-gain, len(hopes), Shift(source, target, step, back)))
        for _, _, shift in sorted(hopes):
            if self._make(shift, self._busy(shift.source) - least_gain):
                return shift
        return None

    def _passed(self, source: int, target: int) -> int:
        """The operations that a step overtakes on its way."""
        way = range(source, target, 1 if source < target else -1)
        passed = self.held[target] if self.line.simultaneous else 0
        for index in way:
            passed |= self.held[index]
        return passed

    def _is_free(self, step: Step, forwards: bool, passed: int) -> bool:
        ordered = self.problem.after if forwards else self.problem.before
        for operation in step.operations:  # noqa: SIM110 (the innermost loop, where `any` takes twice as long)
            if ordered[operation] & passed or self._tied >> operation & 1:
                return False
        return True

    def _make(self, shift: Shift, busiest: float | None = None) -> bool:
        """Makes the shift if all seems well, and no machine of the two stations is then busier than given."""
        source, target, step, back = shift
        self.work -= WORK_TO_MEASURE + abs(source - target)
        if self.work <= 0 or not self._is_free(step, source < target, self._passed(source, target)):
            return False
        moved = bits(step.operations)
        if back and not self._is_free(back, target < source, self._passed(target, source) | moved):
            return False
        moved |= bits(back.operations) if back else 0
        held = {index: self.held[index] ^ moved for index in (source, target)}
        if not self._pays_the_same(shift, held, moved):
            return False
        if not (gainer := self._changed(target, held[target], back, step)):
            return False
        if not (loser := self._changed(source, held[source], step, back)):
            return False
        pair = {source: loser, target: gainer}
        if busiest is not None and (
            any(load > busiest * station.machines for station, load in pair.values())
            or (self.problem.has_setups and loser[1] + gainer[1] > self.loads[source] + self.loads[target])
        ):
            return False
        if "takt" in self.line.goals and self._sets_the_takt(source, target):
            return False
        for index, (station, load) in pair.items():
            self.stations[index], self.loads[index], self.held[index] = station, load, held[index]
        return True

    def _sets_the_takt(self, source: int, target: int) -> bool:
        """Whether no other station is as slow as the takt that the run reached."""
        pace = float(self.draft.pace)
        if pace not in (self._busy(source), self._busy(target)):
            return False
        self.work -= len(self.stations)
        return all(self._busy(index) < pace for index in range(len(self.stations)) if index not in (source, target))

    def _pays_the_same(self, shift: Shift, held: Mapping[int, int], moved: int) -> bool:
        machines = {index: self.stations[index].machines for index in held}
        self.work -= len(self._charged) // 4
        return (shift.step.tool is None or len(set(machines.values())) == 1) and not any(
            sum(
                (bool(held[index] & charge.item) - bool(self.held[index] & charge.item))
                * (machines[index] if charge.tally == "touching machines" else 1)
                for index in held
            )
            for charge in self._charged
            if charge.item & moved
        )

    def _changed(self, index: int, held: int, gone: Step | None, come: Step | None) -> tuple[Station, Value] | None:
        """The station and its load, with the new step at its best place; none if it cannot be."""
        station = self.stations[index]
        steps = tuple(step for step in station.steps if step is not gone)
        if come and not self._admits(index, held, (*steps, come)):
            return None
        best = None
        for order in self._orders(station, steps, come) if come else [steps]:
            self.work -= WORK_TO_MEASURE * len(order) * len(self.problem.needs)
            if self.work <= 0:
                break
            changed = station._replace(steps=order)
            if changed.workers == station.workers:
                load = station_load(self.line, changed)
                best = best if best and best[1] <= load else (changed, load)
        return best if best and best[1] <= station.machines * self.draft.pace else None

    def _admits(self, index: int, held: int, steps: tuple[Step, ...]) -> bool:
        """By the rules of a station, to which the last of these steps is new."""
        problem, number = self.problem, index + 1
        self.work -= len(problem.apart) // 4 + len(steps) * len(problem.capacities)
        self.work -= sum(len(rule.sets) for rule in problem.families) // 4
        if any(
            problem.excluded[operation] & held
            or not problem.earliest[operation] <= number <= problem.latest[operation]
            or problem.holes.get(operation, 0) >> number & 1
            for operation in steps[-1].operations
        ):
            return False
        if (tool := steps[-1].tool) is not None:
            tools = bits(step.tool for step in steps if step.tool is not None)
            is_barred = problem.tools_excluded[tool] & tools or any(not each & ~tools for each in problem.tools_apart)
            if is_barred or len(steps) > problem.tools_per_station:
                return False
        operations = [operation for step in steps for operation in step.operations]
        return (
            all(group & ~held for group in problem.apart)
            and all(sum(rule.weights[each] for each in operations) <= rule.room for rule in problem.capacities)
            and all(sum(bool(group & held) for group in rule.sets) <= rule.most for rule in problem.families)
        )

    def _orders(self, station: Station, steps: tuple[Step, ...], come: Step) -> Iterator[tuple[Step, ...]]:
        """With each worker and at each place, as far as those can make a difference."""
        awaited, mine = self.draft.awaited(come), bits(come.operations)
        first = max((place for place, step in enumerate(steps, 1) if bits(step.operations) & awaited), default=0)
        last = next((place for place, step in enumerate(steps) if self.draft.awaited(step) & mine), len(steps))
        places = range(first, last + 1)
        for worker in sorted({step.worker for step in station.steps}):
            if self.draft.reaches(station, step := Step(come.operations, come.tool, worker)):
                for place in places if self.problem.has_setups or station.workers > 1 else places[-1:]:
                    yield (*steps[:place], step, *steps[place:])
