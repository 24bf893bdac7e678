"""Solves many lines: one line at many takts, or many files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from taktline.errors import OptionError
from taktline.lines.units import stated_takt
from taktline.results.records import as_json
from taktline.results.result import Result
from taktline.simulation.outcome import Simulation
from taktline.solving.options import Options
from taktline.whatif.pool import WorkersLost, failure_text, open_pool
from taktline.whatif.workers import Workers
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError


@dataclass(frozen=True, kw_only=True)
class Run:
    """One line of a sweep: its result, or the error that it failed with, or neither if the sweep ended first."""

    file: str
    takt: float | None = None
    demand: float | None = None
    result: Result | None = None
    error: str | None = None
    simulation: Simulation | None = None

    @property
    def status(self) -> str:
        """That of the result, or `failed`, or `skipped`."""
        return self.result.status if self.result else "skipped" if self.error is None else "failed"

    def to_dict(self) -> dict[str, Any]:
        simulation = self.simulation.to_dict() if self.simulation else None
        return {"status": self.status, **as_json(replace(self, simulation=None)), "simulation": simulation}


Planned = tuple[Run, Callable[[], Line]]
"""A run yet to be made, and how to get its line. Lines are made one at a time, as there may be thousands."""


def run_sweep(
    plan: Sequence[Planned], options: Options, workers: Workers, progress: Callable[[Run], None]
) -> tuple[Run, ...]:
    runs = [run for run, _ in plan]

    def finish(index: int, result: Result | None, error: str | None) -> None:
        runs[index] = replace(runs[index], result=result, error=error)
        progress(runs[index])

    def collect() -> None:
        index, (result, _, error) = pool.next()
        finish(index, result, error)

    with suppress(KeyboardInterrupt, WorkersLost), open_pool(workers, options, len(plan)) as pool:
        for index, (run, make) in enumerate(plan):
            try:
                line = make()
            except InputError as error:
                finish(index, None, failure_text(error))
                continue
            runs[index] = replace(run, takt=stated_takt(line))
            pool.submit(index, line)
            if not pool.has_room:
                collect()
        while pool.running:
            collect()
    return tuple(runs)


def with_simulations(
    runs: Sequence[Run], plan: Sequence[Planned], options: Options, progress: Callable[[str], None] = lambda text: None
) -> tuple[Run, ...]:
    """All take one seed, so that luck favours none. A design that cannot be simulated gets a notice."""
    from taktline.simulation.run import simulate_design

    def tell(index: int, text: str) -> None:
        progress(f"simulating {index + 1}/{len(runs)}: {text}")

    done = list(runs)
    if any(run.status == "skipped" for run in runs):
        return tuple(done)
    with suppress(KeyboardInterrupt):
        for index, (run, (_, make)) in enumerate(zip(runs, plan, strict=True)):
            if not run.result or not run.result.stations:
                continue
            try:
                found = simulate_design(make(), run.result.stations, options, progress=partial(tell, index))
            except (InputError, OptionError) as error:
                notices = (*run.result.notices, f"not simulated: {error}")
                done[index] = replace(run, result=replace(run.result, notices=notices))
                continue
            done[index] = replace(run, simulation=found)
            if found.interrupted:
                break
    return tuple(done)
