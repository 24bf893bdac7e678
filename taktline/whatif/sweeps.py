"""Solves many lines: one line at many takts, or many files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Unpack

from taktline.lines import Line, model_of, stated_takt
from taktline.options import Keywords, Options, options_from
from taktline.results import Result, as_json
from taktline.whatif.pool import Workers, failure_text, open_pool
from taktline_compiler.line import Line as Model
from taktline_dsl.diagnostics import InputError


@dataclass(frozen=True, kw_only=True)
class Run:
    """One line of a sweep: its result, or the error that it failed with, or neither if Ctrl-C came first."""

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


Planned = tuple[Run, Callable[[], Model]]
"""A run yet to be made, and how to get its line. Lines are made one at a time, as there may be thousands."""


def sweep(
    lines: Iterable[Line],
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: Callable[[Run], None] = lambda run: None,
    **options: Unpack[Keywords],
) -> tuple[Run, ...]:
    """Solve each line, `jobs` at a time. A failure or Ctrl-C loses no finished run. `progress` sees each as it ends."""

    def planned(model: Model) -> Planned:
        return Run(file=model.file), lambda: model

    plan = [planned(model_of(line)) for line in lines]
    return run_sweep(plan, options_from(options), Workers(executor, jobs), progress)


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

    with suppress(KeyboardInterrupt), open_pool(workers, options, len(plan)) as pool:
        for index, (run, make) in enumerate(plan):
            try:
                model = make()
            except InputError as error:
                finish(index, None, failure_text(error))
                continue
            runs[index] = replace(run, takt=stated_takt(model))
            pool.submit(index, model)
            if not pool.has_room:
                collect()
        while pool.running:
            collect()
    return tuple(runs)
