"""Checks a design, simulates it, and words the outcome as a `Simulation`."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from taktline.designs.checking import judged
from taktline.designs.named import Station, with_indices
from taktline.errors import OptionError
from taktline.reports.words import number, percent
from taktline.simulation.buffers import MOST_PLACES, fewest_places, output_curve
from taktline.simulation.estimate import ROUNDING, Estimate, estimate, meets_demand
from taktline.simulation.flow import BLOCKED, BUSY, CLOCK, QUEUED, STARVED
from taktline.simulation.outcome import Simulation
from taktline.simulation.plant import Plant
from taktline.simulation.records import CurvePoint, Search, StationStates
from taktline.simulation.watch import Watch
from taktline.solving.options import SEEDS, Options
from taktline_compiler.line import Line, Reliability
from taktline_dsl.diagnostics import Diagnostic, Report, about, file_error
from taktline_dsl.source import Origin, Span

MOST_MACHINES = 10_000


def simulate_design(
    line: Line,
    stations: Sequence[Station],
    options: Options,
    *,
    buffers: bool = False,
    curve: bool = False,
    progress: Callable[[str], None] = lambda text: None,
    file: str | None = None,
    spans: Mapping[tuple[int, str], Span] = {},
) -> Simulation:
    """Of the options it takes the seed and the time limit. `file` and `spans` say where the design is written."""
    began, watch, seed = time.monotonic(), Watch(options.time_limit, progress), options.seed % len(SEEDS)
    notices = _overloads(line, stations, file or line.file, spans)
    plant, places = _plant(line, stations), _places(line, stations)
    if any(count > MOST_PLACES for count in places):
        notices.append(f"a buffer of more than {MOST_PLACES:,} places is simulated with {MOST_PLACES:,}")
    search, found = _searched(line, plant, seed, watch) if buffers else (None, None)
    if found:
        stations = [replace(each, buffer=count) for each, count in zip(stations, (*found.places, None), strict=True)]
    run = found or estimate(plant, [min(count, MOST_PLACES) for count in places], seed, watch)
    runs = output_curve(plant, run, seed, watch) if curve else []
    if not run.is_precise:
        cause = "Ctrl-C" if watch.interrupted else "the time limit"
        notices.append(f"{cause} came before the run was long enough for 1%, so the interval is rough too")
    states = _states(plant, run)
    return Simulation(
        line=line.title,
        parts_per_hour=_tidy(run.output),
        low=run.low,
        high=run.high,
        demand=plant.demand,
        demand_met=meets_demand(plant, run),
        capacity=_tidy(plant.capacity),
        bottleneck=1 + max(range(len(states)), key=lambda index: states[index].working + states[index].broken),
        stations=states,
        buffer_search=search,
        curve=tuple(CurvePoint(sum(each.places), _tidy(each.output), each.low, each.high) for each in runs),
        parts=run.parts,
        precise=run.is_precise,
        seed=options.seed,
        seconds=round(time.monotonic() - began, 4),
        notices=(*notices, *_assumptions(line, plant)),
        interrupted=watch.interrupted,
        design=tuple(stations),
    )


def _overloads(line: Line, stations: Sequence[Station], file: str, spans: Mapping[tuple[int, str], Span]) -> list[str]:
    """Any other broken rule is an error."""
    about_pace = [rule.origin for rule in (line.takt, line.average) if rule]
    report, overloads = Report(), []
    for message, place in judged(line, stations, spans)[0]:
        text = f"cannot simulate a design that breaks a rule: {message}"
        if not isinstance(place, Origin):
            report.error(Diagnostic(place or Span(file, 1, 1, 1, 1), text))
        elif place in about_pace:
            overloads.append(f"overloaded: {message}")
        else:
            report.error(about(place, text))
    report.raise_if_failed()
    return overloads


def _plant(line: Line, stations: Sequence[Station]) -> Plant:
    if (machines := sum(station.machines for station in stations)) > MOST_MACHINES:
        raise OptionError(f"a simulation takes at most {MOST_MACHINES:,} machines, and the design has {machines:,}")
    plant = Plant(line, with_indices(line, stations)[0])
    if not any(plant.mean_work):
        raise file_error(line.file, "there is nothing to simulate: no step takes any time", "give operations a `time`")
    return plant


def _places(line: Line, stations: Sequence[Station]) -> list[int]:
    for index, station in enumerate(stations, 1):
        if station.buffer is not None and (not isinstance(station.buffer, int) or station.buffer < 0):
            raise OptionError(f"the buffer of station {index} must be a whole number, 0 or more, not {station.buffer}")
    usual = (line.reliability or Reliability()).buffer
    return [usual if station.buffer is None else station.buffer for station in stations[:-1]]


def _searched(line: Line, plant: Plant, seed: int, watch: Watch) -> tuple[Search, Estimate | None]:
    if plant.demand is None:
        hint = "state a `demand` or a `takt`, or give --demand '480 per 8 h'"
        raise file_error(line.file, "buffers are sized for a demand, and the line has none", hint)
    # Among random stations, each is sometimes blocked or starved, so the capacity itself is out of reach.
    is_reached = not plant.is_random or len(plant.machines) == 1
    if plant.capacity < plant.demand * (1 - ROUNDING if is_reached else 1 + ROUNDING):
        return "impossible", None
    found = fewest_places(plant, seed, watch)
    return "found" if found else "unknown", found


def _states(plant: Plant, run: Estimate) -> tuple[StationStates, ...]:
    tallies, states = run.tallies.tolist(), []
    levels = [tally[QUEUED] / (tally[CLOCK] or 1) for tally in tallies[1:]]
    for machines, tally, repairs, places, level in zip(
        plant.machines, tallies, run.repairs.tolist(), (*run.places, 0), (*levels, 0.0), strict=True
    ):
        spent = [max(0.0, tally[BUSY] - repairs), repairs, tally[BLOCKED], tally[STARVED]]
        working, broken, blocked, starved = (_tidy(each / sum(spent)) for each in spent) if any(spent) else (0, 0, 1, 0)
        states.append(StationStates(machines, working, broken, blocked, starved, places, _tidy(min(level, places))))
    return tuple(states)


def _assumptions(line: Line, plant: Plant) -> list[str]:
    notices = [] if plant.is_random else ["nothing here is random: state a `breakdown` or a `variation`"]
    if plant.demand is None or line.availability == 1:
        return notices
    stated = f"availability {number(float(line.availability * 100))}%"
    more = percent(1 / line.availability - 1)
    if line.reliability and line.reliability.breakdowns:
        told = f"the breakdowns take the place of {stated}, so the output is compared with the demand itself"
        return [*notices, f"{told}; if the availability stands for other stops, the line needs {more} more"]
    told = f"no breakdown is stated, so {stated} still allows for the stops"
    return [*notices, f"{told}: the output is for an hour of running, and is compared with {more} more than the demand"]


def _tidy(figure: float) -> float:
    """Without the noise of a long sum."""
    return float(f"{figure:.10g}")
