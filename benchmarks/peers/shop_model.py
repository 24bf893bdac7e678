"""One CP-SAT model for lines of plain operations with the shop's statements: places, limits and loads."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.shop_facts import Facts, Gauge
from benchmarks.spec import Resource

Variable = Any


class Slot(NamedTuple):
    """A station that may be used."""

    holds: dict[int, Variable]
    used: Variable
    modes: dict[tuple[int, int], Variable]
    """By kind of resource and number of machines."""
    kinds: list[Variable]
    active: list[Variable]
    """By part type."""
    values: dict[tuple[str, str], Variable]

    def machines(self, kind: int | None = None) -> Variable:
        return sum(count * mode for (own, count), mode in self.modes.items() if kind in (own, None))


class Layout:
    """Operations in a row of slots, of which a leading part is used. `takt` is the most that the line may have."""

    def __init__(self, facts: Facts, stations: int, takt: int) -> None:
        self.facts, self.spec, self.takt, self.model = facts, facts.spec, takt, cp_model.CpModel()
        self.windows = facts.windows(stations, takt)
        self.slots = [self._slot(number) for number in range(1, stations + 1)]
        self.at = [self._place(operation) for operation in facts.operations]
        self.done_by = [self._doers(operation) for operation in facts.operations] if self.spec.resources else []
        rates = (gauge.rate(facts.kinds[kind], count) for gauge in facts.gauges for kind, count in self.slots[0].modes)
        self.takt_scale = math.lcm(*(rate.numerator for rate in rates))
        self.scaled_takt = self.integer(takt * self.takt_scale) if "takt" in self.spec.goals else None
        """The goal, in a unit of which each load over its rate is a whole number."""
        self._limit_the_line()

    def integer(self, most: int) -> Variable:
        return self.model.new_int_var(0, most, "")

    def flag(self) -> Variable:
        return self.model.new_bool_var("")

    def any_of(self, literals: Iterable[Variable]) -> Variable:
        self.model.add_max_equality(flag := self.flag(), list(literals) or [0])
        return flag

    def one_of(self, literals: list[Variable]) -> Variable:
        """Of literals that exclude each other."""
        if len(literals) == 1:
            return literals[0]
        self.model.add((flag := self.flag()) == sum(literals))
        return flag

    def _slot(self, number: int) -> Slot:
        facts, spec = self.facts, self.spec
        holds = {i: self.flag() for i in facts.operations if number in self.windows[i]}
        kinds, counts = range(len(facts.kinds)), range(1, spec.machines_per_station + 1)
        modes = {(kind, count): self.flag() for kind in kinds for count in counts}
        chosen = [self.one_of([modes[kind, count] for count in counts]) for kind in kinds]
        used = self.one_of(chosen)
        self.model.add_max_equality(used, [*holds.values(), 0])
        active = [self.any_of(holds[i] for i in holds if i in needed) for needed in facts.needs] if spec.parts else []
        values = {
            (key, value): self.any_of(held for i, held in holds.items() if spec.attributes[key].get(i) == value)
            for key in sorted({*spec.max_different, *spec.setup_rules, *facts.priced})
            for value in sorted(spec.values_of(key, list(holds)))
        }
        slot = Slot(holds, used, modes, chosen, active or [used], values)
        self._limit_contents(slot)
        return slot

    def _limit_contents(self, slot: Slot) -> None:
        facts, spec, model, holds = self.facts, self.spec, self.model, slot.holds
        for group in spec.apart:
            if all(i in holds for i in group):
                model.add_bool_or([~holds[i] for i in group])
        if spec.operations_per_station:
            model.add(sum(holds.values()) <= spec.operations_per_station * slot.used)
        if spec.size_per_station:
            model.add(sum(spec.sizes[i] * held for i, held in holds.items()) <= spec.size_per_station * slot.used)
        for key, most in spec.max_total.items():
            model.add(sum(spec.total_of(key, [i]) * held for i, held in holds.items()) <= most * slot.used)
        for key, most in spec.max_different.items():
            model.add(sum(has for (own, _), has in slot.values.items() if own == key) <= most * slot.used)
        clamped = [self.flag() for _ in spec.positions]
        model.add_at_most_one(clamped)
        for operation, held in holds.items():
            if clamped:
                model.add_bool_or([~held, *(clamped[position] for position in facts.positions([operation]))])
            if len(able := [slot.kinds[k] for k, kind in enumerate(facts.kinds) if kind.can(operation)]) < len(
                slot.kinds
            ):
                model.add_bool_or([~held, *able])

    def _place(self, operation: int) -> Variable:
        window = self.windows[operation]
        at = self.model.new_int_var_from_domain(cp_model.Domain.from_values(window or [1]), "")
        self.model.add_exactly_one(self.slots[number - 1].holds[operation] for number in window)
        for number in window:
            held = self.slots[number - 1].holds[operation]
            self.model.add(at == number).only_enforce_if(held)
            self.model.add(at != number).only_enforce_if(~held)
        return at

    def _doers(self, operation: int) -> dict[int, Variable]:
        doers = {index: self.flag() for index, kind in enumerate(self.facts.kinds) if kind.can(operation)}
        self.model.add_exactly_one(doers.values())
        for slot in (self.slots[number - 1] for number in self.windows[operation]):
            for index, does in doers.items():
                self.model.add_bool_or([~slot.holds[operation], ~slot.kinds[index], does])
        return doers

    def _limit_the_line(self) -> None:
        facts, spec, model, at = self.facts, self.spec, self.model, self.at
        for slot, following in pairwise(self.slots):
            model.add_implication(following.used, slot.used)
        for first, second, span in spec.order():
            if span or facts.after[first].isdisjoint(facts.before[second]):
                model.add(at[second] - at[first] >= span)
        mates = [(one, other, 0) for group in spec.together for one, other in pairwise(group)]
        for one, other, span in [*spec.near, *mates]:
            model.add_linear_constraint(at[one] - at[other], -span, span)
        for index, kind in enumerate(facts.kinds):
            if kind.most:
                model.add(sum(slot.machines(index) for slot in self.slots) <= kind.most)
        if spec.max_machines:
            model.add(sum(slot.machines() for slot in self.slots) <= spec.max_machines)
        # Redundant: an operation's successors need stations after its own, and all the work needs some.
        stations = self.integer(len(self.slots))
        model.add(stations == sum(slot.used for slot in self.slots))
        model.add(stations >= facts.stations_for(set(facts.operations), self.takt))
        for operation in facts.operations:
            model.add(
                stations >= at[operation] - 1 + facts.stations_for(facts.after[operation] | {operation}, self.takt)
            )

    def limit_loads(self, extras: list[list[Variable]]) -> None:
        """Per slot and part type, `extras` has its setups; with crews, the time until the last worker is done."""
        facts, spec = self.facts, self.spec
        for slot, extra in zip(self.slots, extras, strict=True):
            fixed = [time + spec.handling * active for time, active in zip(extra, slot.active, strict=True)]
            for index, kind in enumerate(facts.kinds):
                loads = [self._work(slot, part, kind) + time for part, time in enumerate(fixed)]
                for gauge in facts.gauges:
                    self._fit(slot, index, gauge, sum(weight * loads[part] for part, weight in gauge.weights.items()))
            for gauge, least in zip(facts.gauges, facts.least, strict=True):
                if spec.resources and facts.sequential and spec.crew == 1:
                    # Redundant: whatever the resource, each operation takes its least time.
                    load = sum(least[i] * held for i, held in slot.holds.items())
                    load += sum(weight * fixed[part] for part, weight in gauge.weights.items())
                    self.model.add(load <= self._room(slot, gauge, range(len(facts.kinds))))
                    self._within_takt(load, facts.top_rate(gauge))
        if spec.resources and facts.sequential:
            self._limit_work_by_resource()

    def _work(self, slot: Slot, part: int, kind: Resource) -> Variable:
        if self.spec.crew > 1:
            return 0
        needed = [i for i in slot.holds if i in self.facts.needs[part] and kind.can(i)]
        times = [self.spec.time_of(i, part, kind) for i in needed]
        terms = [time * slot.holds[i] for i, time in zip(needed, times, strict=True)]
        if self.facts.sequential:
            return sum(terms)
        self.model.add_max_equality(longest := self.integer(max(times, default=0)), [*terms, 0])
        return longest

    def _room(self, slot: Slot, gauge: Gauge, kinds: Iterable[int]) -> Variable:
        return sum(
            math.floor(self.takt * gauge.rate(self.facts.kinds[kind], count)) * slot.modes[kind, count]
            for kind in kinds
            for count in range(1, self.spec.machines_per_station + 1)
        )

    def _fit(self, slot: Slot, kind: int, gauge: Gauge, load: Variable) -> None:
        fits = self.model.add(load <= self._room(slot, gauge, [kind]))
        if len(slot.kinds) > 1:
            fits.only_enforce_if(slot.kinds[kind])
        for count in range(1, self.spec.machines_per_station + 1):
            always = len(slot.kinds) == 1 and count == self.spec.machines_per_station
            rate = gauge.rate(self.facts.kinds[kind], count)
            self._within_takt(load, rate, [] if always else [slot.modes[kind, count]])

    def _within_takt(self, load: Variable, rate: Fraction, conditions: Iterable[Variable] = ()) -> None:
        if self.scaled_takt is not None:
            rate /= self.takt_scale
            self.model.add(rate.denominator * load <= rate.numerator * self.scaled_takt).only_enforce_if([*conditions])

    def _limit_work_by_resource(self) -> None:
        """Redundant: all that a resource does fits its machines."""
        facts, crew = self.facts, self.spec.crew
        for gauge in facts.gauges:
            for index, kind in enumerate(facts.kinds):
                work = sum(facts.amount(gauge, i, kind) * by[index] for i, by in enumerate(self.done_by) if index in by)
                self.model.add(work <= crew * sum(self._room(slot, gauge, [index]) for slot in self.slots))
                if kind.most:
                    self._within_takt(work, crew * gauge.rate(kind, kind.most))
