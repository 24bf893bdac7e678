"""didppy: complete anytime beam search, on two threads, over a model's dynamic programme."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Any

import didppy

from benchmarks.peers import Answer, one_step_each
from benchmarks.peers.didp_models import MODELS, Programme
from benchmarks.peers.starts import takt_range
from benchmarks.spec import Spec


def solve(spec: Spec, kind: str, deadline: float) -> Answer:
    if kind == "takt":
        return _shortest_takt(spec, deadline)
    programme = MODELS[kind](spec)
    found = _solver(programme, deadline).search()
    stations = None if found.cost is None else programme.design([step.name for step in found.transitions])
    bounds = programme.goal_values(found.best_bound or 0)
    return Answer(stations, bounds if found.is_optimal else bounds[:1], found.is_optimal)


def _solver(programme: Programme, deadline: float, below: int | None = None) -> Any:
    """On two cores, the shared beam was up to 28 times faster than didppy's default way of using threads."""
    seconds, shared = max(0.01, deadline - time.monotonic()), didppy.BeamParallelizationMethod.Sbs
    return didppy.CABS(
        programme.model, primal_bound=below, time_limit=seconds, quiet=True, threads=2, parallelization_method=shared
    )


def _shortest_takt(spec: Spec, deadline: float) -> Answer:
    """Bisects on the takt. A probe may use half the time left; one that runs out moves the search up, not the bound."""
    bound, best, first_fit = takt_range(spec)
    stations, least = one_step_each(first_fit), bound
    while bound < best and (now := time.monotonic()) < deadline:
        takt = (min(least, best - 1) + best - 1) // 2
        programme = MODELS["plain"](replace(spec, takt=takt))
        until = deadline if takt == best - 1 else (now + deadline) / 2
        found, _ = _solver(programme, until, below=spec.max_stations + 1).search_next()
        if found.cost is not None:
            stations = programme.design([step.name for step in found.transitions])
            best = max(sum(spec.times[step[0][0]] for step in station) for station in stations)
        else:
            least = takt + 1
            bound = least if found.is_infeasible else bound
    return Answer(stations, [bound], bound == best)
