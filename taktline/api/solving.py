"""The public functions that solve or compile one line, and write the answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Unpack

from taktline.api.lines import Line, unwrapped
from taktline.compiling.compilation import Compilation, compile_line
from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.errors import OptionError
from taktline.files import FilePath
from taktline.results.records import Objective, objectives_of
from taktline.results.result import Result
from taktline.simulation.outcome import Simulation
from taktline.solving.choice import MethodInfo, methods_for
from taktline.solving.options import Keywords, options_from
from taktline.solving.run import solve_line
from taktline_backends.board import Standing


def solve(
    line: Line,
    *,
    start: Sequence[Station] | None = None,
    progress: Callable[[float, tuple[Objective, ...]], None] | None = None,
    **options: Unpack[Keywords],
) -> Result:
    """The best design found within the time limit, verified. Ctrl-C ends the run and sets `Result.interrupted`.

    `start` is an earlier design. `progress` gets the seconds so far and the goals, ten times a second.
    """

    def watch(standing: Standing, seconds: float) -> None:
        if progress:
            progress(seconds, objectives_of(unwrapped(line), standing))

    return solve_line(unwrapped(line), options_from(options), start, watch).result


def methods(line: Line) -> tuple[MethodInfo, ...]:
    """Every method of every backend that loads, whether it applies to the line or not."""
    return methods_for(unwrapped(line))


def compile(line: Line, *, start: Sequence[Station] | None = None) -> Compilation:
    """Run the passes and say what they found, without solving. `start` is what changes count from."""
    return compile_line(with_reference(unwrapped(line), start))


def report(
    line: Line,
    result: Result | Simulation | Sequence[Station],
    path: FilePath,
    *,
    start: Sequence[Station] | None = None,
    color_by: str | None = None,
) -> None:
    """Write one self-contained HTML page, of a result, a simulation or any design. `start` adds a comparison."""
    from taktline.reports.page import write_design_page, write_page

    if isinstance(result, Result):
        write_page(unwrapped(line), result, path, start, color_by)
    elif isinstance(result, Simulation):
        write_design_page(unwrapped(line), result.design, path, start, color_by, result)
    elif result:
        write_design_page(unwrapped(line), result, path, start, color_by)
    else:
        raise OptionError("there is no design to report")


def export(line: Line, result: Result, path: FilePath) -> None:
    """Write the station plan as `.xlsx` or `.csv`."""
    from taktline.reports.plan import write_plan

    write_plan(unwrapped(line), result, path)
