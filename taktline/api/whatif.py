"""The public functions that make many runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Unpack

from taktline.api.lines import Line, unwrapped
from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.lines.overrides import Names
from taktline.solving.options import Keywords, options_from
from taktline.whatif.fronts import Front, trace_front, with_two_goals
from taktline.whatif.sweeps import Run, run_sweep, with_simulations
from taktline.whatif.workers import Workers


def sweep(
    lines: Iterable[Line],
    *,
    simulate: bool = False,
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: Callable[[Run], None] = lambda run: None,
    **options: Unpack[Keywords],
) -> tuple[Run, ...]:
    """Solve each line, `jobs` at a time. A failure or Ctrl-C loses no finished run. `progress` sees each as it ends."""
    plan = [(Run(file=unwrapped(line).file), partial(unwrapped, line)) for line in lines]
    runs = run_sweep(plan, options_from(options), Workers(executor, jobs), progress)
    return with_simulations(runs, plan, options_from(options)) if simulate else runs


def pareto(
    line: Line,
    goals: Names | None = None,
    *,
    start: Sequence[Station] | None = None,
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: Callable[[Front], None] = lambda front: None,
    **options: Unpack[Keywords],
) -> Front:
    """The efficient designs for two goals. The time limit is for each run. `progress` sees the front as it grows."""
    two_goals = with_reference(with_two_goals(unwrapped(line), goals), start)
    return trace_front(two_goals, options_from(options), Workers(executor, jobs), progress)
