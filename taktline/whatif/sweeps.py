"""Solves many lines: one line at many takts, or many files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from taktline.lines.units import stated_takt
from taktline.results.records import as_json
from taktline.results.result import Result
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

    @property
    def status(self) -> str:
        """That of the result, or `failed`, or `skipped`."""
        return self.result.status if self.result else "skipped" if self.error is None else "failed"

    def to_dict(self) -> dict[str, Any]:
        return {"status": self.status, **as_json(self)}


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
