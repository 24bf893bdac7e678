"""From a solver's values back to a design."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from math import ceil

from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.formulations.crews import AHEAD, BY
from taktline_compiler.formulations.draft import Draft, Picked
from taktline_compiler.formulations.modes import MODE
from taktline_compiler.formulations.setups import NEXT
from taktline_compiler.formulations.stations import MACHINES, POSITION
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value, station_loads
from taktline_compiler.problem import Problem


def pick(draft: Draft, values: Iterable[float]) -> Picked:
    picked = defaultdict(list)
    for name, value in zip(draft.model.variables, values, strict=False):
        if value > 0.5:
            picked[name[0]].append(name[1:])
    return picked


def decode(draft: Draft, picked: Picked) -> Design | None:
    """None if the steps cannot be put in order. Otherwise it is for the verifier to say if the design is valid."""
    steps: dict[int, list[Step]] = defaultdict(list)
    machines, positions, modes, lanes = (
        {index[0]: index[1] for index in picked[signature]} for signature in (MACHINES, POSITION, MODE, BY)
    )
    follows = [0] * draft.problem.count
    for *_, source, target in picked[NEXT] + picked[AHEAD]:
        follows[target] |= 1 << source

    def station(number: int) -> Station:
        ordered = _in_order(draft.problem, steps[number], follows)
        plain = Station(ordered, machines.get(number, 1), positions.get(number), modes.get(number))
        return draft.arrange(_with_crew(draft, plain, lanes) if lanes else plain)

    try:
        if draft.read_design:
            return draft.read_design(picked)
        for number, step in draft.read_steps(picked):
            steps[number].append(step)
        return tuple(map(station, sorted(steps)))
    except CycleError:
        return None


def without_spare_machines(line: Line, design: Design) -> Design:
    """A model is free to add machines that no goal counts."""
    takt = goal_value(line, design, "takt") if "takt" in (*line.goals, *line.caps) else line.takt and line.takt.ticks
    return tuple(
        station._replace(machines=min(station.machines, max(1, ceil(Fraction(load) / takt) if takt else 1)))
        for station, load in zip(design, station_loads(line, design), strict=True)
    )


def _with_crew(draft: Draft, station: Station, lanes: dict[int, int]) -> Station:
    places = [(lanes.get(step.operations[0], 1) - 1) % draft.crew for step in station.steps]
    used = sorted(set(places))
    steps = (step._replace(worker=used.index(place)) for step, place in zip(station.steps, places, strict=True))
    return station._replace(steps=tuple(steps), sides=tuple(used) if draft.problem.side_reach else ())


def _in_order(problem: Problem, steps: list[Step], follows: list[int]) -> tuple[Step, ...]:
    """Keeps the given order if it is a valid one."""
    step_of = {operation: rank for rank, step in enumerate(steps) for operation in step.operations}
    held = bits(step_of)
    waits = [
        members(held & (union(problem.before, step.operations) | union(follows, step.operations))) for step in steps
    ]
    graph = {rank: [step_of[operation] for operation in each] for rank, each in enumerate(waits)}
    if all(earlier < rank for rank, each in graph.items() for earlier in each):
        return tuple(steps)
    return tuple(steps[rank] for rank in TopologicalSorter(graph).static_order())
