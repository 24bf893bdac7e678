"""What happens within the shop model's stations: the order of steps with setups, and the schedules of crews."""

from __future__ import annotations

import math
from itertools import pairwise

from benchmarks.peers.shop_model import Layout, Slot, Variable


class Timing:
    """`keys` sort a station's steps, `extras` are for `Layout.limit_loads`, and `workers` is by slot."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.facts, self.spec, self.model = layout, layout.facts, layout.spec, layout.model
        self.keys: list[Variable] = []
        self.lanes: list[dict[int, Variable]] = []
        self.durations: list[Variable] = list(self.spec.times)
        self.workers: list[Variable] = [slot.used for slot in layout.slots]
        self.extras: list[list[Variable]] = [[0] * len(self.facts.needs) for _ in layout.slots]
        top_rate = max(self.facts.top_rate(gauge) for gauge in self.facts.gauges)
        self.stride = max(1, math.floor(layout.takt * top_rate) - self.spec.handling)
        """With crews the line has one time axis, of which each station owns this much."""
        if self.spec.crew > 1:
            self._schedule()
        elif self.spec.setups:
            self._sequence()

    def _sequence(self) -> None:
        layout, model = self.layout, self.model
        self.keys = [layout.integer(self.spec.count - 1) for _ in self.facts.operations]
        for first, second, _ in self.spec.order():
            model.add(self.keys[first] < self.keys[second])
        longest = max(map(max, self.spec.setups + self.spec.return_setups))
        for part, needed in enumerate(self.facts.needs):
            after = self._routes(part, sorted(needed), longest) if needed else {}
            for slot, extras in zip(layout.slots, self.extras, strict=True):
                setups = {i: layout.integer(longest) for i in slot.holds if i in needed}
                for operation, setup in setups.items():
                    model.add(setup == after[operation]).only_enforce_if(slot.holds[operation])
                    model.add(setup == 0).only_enforce_if(~slot.holds[operation])
                extras[part] = sum(setups.values())
                if not self.spec.parts and self.spec.setup_rules:
                    model.add(extras[part] >= self._changes(slot))
            model.add(sum(extras[part] for extras in self.extras) == sum(after.values()))

    def _changes(self, slot: Slot) -> Variable:
        """Redundant: a cycle through several values of a key changes to each of them."""
        least = 0
        for key, time in self.spec.setup_rules.items():
            values = [has for (own, _), has in slot.values.items() if own == key]
            several = self.layout.flag()
            self.model.add(sum(values) <= 1).only_enforce_if(~several)
            least += time * (sum(values) - slot.used + several)
        return least

    def _routes(self, part: int, needed: list[int], longest: int) -> dict[int, Variable]:
        """Each station that the part type visits is one route. Per operation, the setup that follows it."""
        layout, spec, model = self.layout, self.spec, self.model
        node = {operation: index for index, operation in enumerate(needed, 1)}
        first, last = ({i: layout.flag() for i in needed} for _ in range(2))
        leader = {i: layout.integer(spec.count - 1) for i in needed if spec.return_setups}
        arcs = [(0, node[i], first[i]) for i in needed] + [(node[i], 0, last[i]) for i in needed]
        after = {}
        for source in needed:
            setups = []
            for to in self._followers(source, needed):
                arcs.append((node[source], node[to], follows := layout.flag()))
                setups.append(spec.setups[source][to] * follows)
                model.add(layout.at[source] == layout.at[to]).only_enforce_if(follows)
                model.add(self.keys[source] < self.keys[to]).only_enforce_if(follows)
                if leader:
                    model.add(leader[source] == leader[to]).only_enforce_if(follows)
            if leader:
                back, paid = layout.integer(longest), layout.integer(longest)
                model.add(leader[source] == source).only_enforce_if(first[source])
                model.add_element(leader[source], spec.return_setups[source], back)
                model.add(paid == back).only_enforce_if(last[source])
                model.add(paid == 0).only_enforce_if(~last[source])
                setups.append(paid)
            after[source] = layout.integer(longest)
            model.add(after[source] == sum(setups))
        model.add_multiple_circuit(arcs)
        model.add(sum(first.values()) == sum(slot.active[part] for slot in layout.slots))
        return after

    def _followers(self, source: int, needed: list[int]) -> list[int]:
        before, windows = self.facts.before, self.layout.windows
        later, numbers = self.facts.after[source].intersection(needed), set(windows[source])
        free = (to for to in needed if to != source and to not in before[source] and later.isdisjoint(before[to]))
        return [to for to in free if not numbers.isdisjoint(windows[to])]

    def _schedule(self) -> None:
        layout, facts, spec, model = self.layout, self.facts, self.spec, self.model
        horizon = self.stride * len(layout.slots)
        self.keys, ends = ([layout.integer(horizon) for _ in facts.operations] for _ in range(2))
        self.lanes = [{lane: layout.flag() for lane in facts.lanes(i)} for i in facts.operations]
        self.durations = [self._duration(operation) for operation in facts.operations]
        steps = list(zip(self.keys, self.durations, ends, strict=True))
        for operation, lanes in enumerate(self.lanes):
            model.add_exactly_one(lanes.values())
            model.add(self.keys[operation] >= self.stride * (layout.at[operation] - 1))
            model.add(ends[operation] <= self.stride * layout.at[operation])
        for first, second in spec.arcs:
            model.add(self.keys[second] >= ends[first])
        for lane in range(len(spec.sides) or spec.crew):
            able = [i for i in facts.operations if lane in self.lanes[i]]
            model.add_no_overlap(model.new_optional_interval_var(*steps[i], self.lanes[i][lane], "") for i in able)
        model.add_cumulative([model.new_interval_var(*step, "") for step in steps], [1] * spec.count, spec.crew)
        for index, slot in enumerate(layout.slots):
            self.extras[index] = [span := layout.integer(self.stride)]
            for operation, held in slot.holds.items():
                model.add(span >= ends[operation] - self.stride * index).only_enforce_if(held)
            self.workers[index] = self._man(slot)

    def _duration(self, operation: int) -> Variable:
        times = [self.spec.time_of(operation, 0, kind) for kind in self.facts.kinds]
        if len(set(times)) == 1:
            return times[0]
        duration = self.layout.integer(max(times))
        self.model.add(duration == sum(times[kind] * does for kind, does in self.layout.done_by[operation].items()))
        return duration

    def _man(self, slot: Slot) -> Variable:
        spec, model = self.spec, self.model
        manned = [self.layout.flag() for _ in range(len(spec.sides) or spec.crew)]
        for operation, held in slot.holds.items():
            for lane, does in self.lanes[operation].items():
                model.add_bool_or([~held, ~does, manned[lane]])
        for lane, following in [] if spec.sides else pairwise(manned):
            model.add_implication(following, lane)
        model.add((workers := self.layout.integer(spec.crew)) == sum(manned))
        model.add(workers <= spec.crew * slot.used)
        model.add(workers >= slot.used)
        # Redundant: the work fits the crew, and what only one side reaches fits that side.
        work = {i: self.facts.least[-1][i] * held for i, held in slot.holds.items()}
        model.add(sum(work.values()) <= self.stride * workers)
        for lane, is_manned in enumerate(manned if spec.sides else []):
            model.add(sum(time for i, time in work.items() if [*self.lanes[i]] == [lane]) <= self.stride * is_manned)
        return workers
