"""CP-SAT on the shop model: a first design gives the hint, the number of stations and a ceiling on the goal."""

from __future__ import annotations

import time
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers import Answer, Manning, one_step_each
from benchmarks.peers.cpsat_goals import hint_all, minimize_in_order
from benchmarks.peers.shop_facts import Facts
from benchmarks.peers.shop_goals import goal_of
from benchmarks.peers.shop_model import Layout
from benchmarks.peers.shop_start import Filled, Start, first_design, worth
from benchmarks.peers.shop_timing import Timing
from benchmarks.spec import Spec

NEVER_CAPPED = 20
"""Up to so many operations, the model holds every design that could be the best."""
START_SHARE = 0.05
"""Of the time, for the tries at a first design."""
_COUNTED = ("stations", "machines", "workers", "cost")


def solve(spec: Spec, deadline: float, start: Start | None = None) -> Answer:
    """`start` replaces the greedy first design."""
    facts, allowance = Facts(spec), START_SHARE * (deadline - time.monotonic())
    start = start or first_design(facts, time.monotonic() + allowance)
    takt = start.takt if start and spec.goals[0] == "takt" else spec.takt or _ample_takt(facts)
    enough = _enough_stations(facts, start)
    stations = enough if spec.count <= NEVER_CAPPED else min(enough, _rule_of_thumb(facts, start, takt))
    layout = Layout(facts, stations, takt)
    timing = Timing(layout)
    layout.limit_loads(timing.extras)
    goals = [goal_of(name, layout, timing) for name in spec.goals]
    if start:
        if spec.goals[0] in _COUNTED:
            layout.model.add(goals[0] <= worth(facts, start.stations))
        _hint(layout, timing, start, allowance)
    else:
        for operation, home in facts.homes.items():
            if home in layout.windows[operation]:
                layout.model.add_hint(layout.slots[home - 1].holds[operation], True)
    solver, found, closed = minimize_in_order(layout.model, goals, deadline)
    scales = [layout.takt_scale if name == "takt" else 1 for name in spec.goals]
    bounds = [Fraction(bound, scale) for bound, scale in zip(found, scales, strict=False)]
    if solver:
        return answer_of(_read(layout, timing, solver), bounds, closed)
    if start:
        return answer_of(start.stations, bounds, False)
    return Answer(None, [], closed and stations == enough)


def _ample_takt(facts: Facts) -> int:
    """No station needs more."""
    spec = facts.spec
    ways = [(part, kind) for part in range(len(facts.needs)) for kind in facts.kinds]
    work = sum(max(spec.time_of(i, *way) for way in ways) for i in facts.operations)
    setups = spec.count * max(map(max, spec.setups + spec.return_setups), default=0)
    slowest = min(kind.speed for kind in facts.kinds) * min(100, spec.peak or 100)
    return (work + setups + spec.handling) * 10_000 // slowest + 1


def _enough_stations(facts: Facts, start: Start | None) -> int:
    """For every design that is no worse than the first."""
    spec, price = facts.spec, 1
    if spec.goals[0] == "cost":
        price = spec.station_cost + spec.machine_cost + spec.worker_cost + min(kind.cost for kind in facts.kinds)
    if start and price and spec.goals[0] in _COUNTED:
        return min(facts.most_stations(), worth(facts, start.stations) // price)
    return facts.most_stations()


def _rule_of_thumb(facts: Facts, start: Start | None, takt: int) -> int:
    """Only a line that sets no limit on its stations, nor by its first design, gets one."""
    spec = facts.spec
    if (start and spec.goals[0] in _COUNTED) or facts.most_stations() < spec.count or spec.goals[0] == "takt":
        return spec.count
    usual = facts.stations_for(set(facts.operations), takt) * spec.crew * spec.machines_per_station
    pinned = [first for first, _ in spec.pins.values()] + [min(numbers) for numbers in spec.allowed.values()]
    slack = 2 if spec.max_different or spec.max_total or not facts.sequential else 1.5 if spec.resources else 1.15
    return 3 + max(round(slack * usual), len(start.stations) if start else 0, len(spec.earlier), *pinned)


def _hint(layout: Layout, timing: Timing, start: Start, seconds: float) -> None:
    """The design's own variables first; then all, because only a complete hint survives presolve as a solution."""
    model, rank = layout.model, 0
    for index, (slot, station) in enumerate(zip(layout.slots, start.stations, strict=False)):
        model.add_hint(slot.modes[station.kind, station.machines], True)
        for step, operation in enumerate(station.operations):
            model.add_hint(layout.at[operation], index + 1)
            if timing.lanes:
                model.add_hint(timing.lanes[operation][station.lanes[step]], True)
                if station.starts:
                    model.add_hint(timing.keys[operation], index * timing.stride + station.starts[step])
            elif timing.keys:
                model.add_hint(timing.keys[operation], rank)
            rank += 1
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, 4 * seconds
    if solver.solve(model) == cp_model.OPTIMAL:
        hint_all(model, solver)


def _read(layout: Layout, timing: Timing, solver: Any) -> list[Filled]:
    def turn(operation: int) -> tuple[int, ...]:
        key = solver.value(timing.keys[operation]) if timing.keys else 0
        # A step that takes no time comes before another that starts with it.
        takes_time = bool(timing.lanes) and solver.value(timing.durations[operation]) > 0
        return key, takes_time, len(layout.facts.before[operation])

    def lane(operation: int) -> int:
        return next(each for each, does in timing.lanes[operation].items() if solver.value(does)) if timing.lanes else 0

    stations = []
    for slot in layout.slots:
        if held := sorted((i for i, holds in slot.holds.items() if solver.value(holds)), key=turn):
            kind, machines = next(mode for mode, chosen in slot.modes.items() if solver.value(chosen))
            stations.append(Filled(held, machines, kind, [lane(i) for i in held], []))
    return stations


def answer_of(stations: list[Filled], bounds: list[Fraction], proven: bool) -> Answer:
    manning = [Manning(station.machines, station.kind, station.lanes) for station in stations]
    return Answer(one_step_each([station.operations for station in stations]), bounds, proven, manning)
