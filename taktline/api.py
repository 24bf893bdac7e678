"""The public functions that load a line, solve it and write the answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Unpack

from taktline.designs.named import Station
from taktline.files import FilePath
from taktline.lines import Goals, Line, Time, model_of
from taktline.options import Keywords, options_from
from taktline.results import Objective, Result, objectives_of
from taktline_backends.board import Standing


def load(
    path: FilePath,
    *,
    takt: Time | None = None,
    max_stations: int | None = None,
    minimize: Goals | None = None,
    columns: str | None = None,
    sheet: str | None = None,
    setups: FilePath | None = None,
) -> Line:
    """Read a `.line`, `.alb` or `.IN2` file or a task table. Raises `InputError`."""
    from taktline.importers import load_any

    line = Line(load_any(path, columns=columns, sheet=sheet, setups=setups))
    return line.override(takt=takt, max_stations=max_stations, minimize=minimize)


def loads(text: str, *, file: str = "<text>") -> Line:
    """Read `.line` text. Errors name `file`, and `use` looks beside it. Raises `InputError`."""
    from taktline_compiler.frontend import line_from_text

    return Line(line_from_text(text, file))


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
    from taktline.solving import solve_model

    model = model_of(line)

    def watch(standing: Standing, seconds: float) -> None:
        if progress:
            progress(seconds, objectives_of(model, standing))

    return solve_model(model, options_from(options), start, watch).result


def report(line: Line, result: Result, path: FilePath) -> None:
    """Write one self-contained HTML page with charts."""
    from taktline.reports.page import write_page

    write_page(model_of(line), result, path)


def export(line: Line, result: Result, path: FilePath) -> None:
    """Write the station plan as `.xlsx` or `.csv`."""
    from taktline.reports.plan import write_plan

    write_plan(model_of(line), result, path)
