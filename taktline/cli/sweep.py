"""`taktline sweep`."""

import re
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Annotated

from typer import Argument, Exit, Option

from taktline.cli import console, flags
from taktline.cli.batch import BatchFlags
from taktline.cli.progress import Progress
from taktline.cli.table_flags import TableFlags
from taktline.designs.rebalancing import with_reference
from taktline.errors import OptionError
from taktline.lines.overrides import overridden, parse_takt
from taktline.lines.plausibility import doubts
from taktline.lines.units import plain_number
from taktline.reports.columns import bar
from taktline.reports.whatif_views import run_text, sweep_lines, sweep_plot, sweep_rows
from taktline.reports.wording import Wording
from taktline.results.records import document
from taktline.whatif import ranges
from taktline.whatif.sweeps import Planned, Run, run_sweep, with_simulations
from taktline_compiler.frontend import stated_demand
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError, file_error


@flags.with_flag_groups
def sweep(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Lines or task tables.")],
    *,
    takt: Annotated[
        str | None, Option("--takt", metavar="RANGE", help="Such as 40..80, '1..2 min' or 45,50,60.")
    ] = None,
    demand: Annotated[
        str | None, Option("--demand", metavar="RANGE", help="Such as 400..600 or '400..600 per 8 h'.")
    ] = None,
    step: Annotated[str | None, Option("--step", metavar="STEP", help="Default: a round tenth of the range.")] = None,
    per: Annotated[
        str | None, Option("--per", metavar="TIME", help="The working time for --demand. Default: the file's.")
    ] = None,
    simulate: Annotated[bool, Option("--simulate", help="Add the simulated output of each design.")] = False,
    batch: BatchFlags,
    max_stations: flags.MaxStations = None,
    max_machines: flags.MaxMachines = None,
    without: flags.Without = None,
    minimize: flags.Minimize = None,
    solver: flags.SolverFlags,
    earlier: flags.Earlier = None,
    table: TableFlags,
) -> None:
    """Solve over a range of takts or demands, or over many files."""
    demand, *stated = [None] if demand is None else re.split(r"(?i)\bper\b", demand, maxsplit=1)
    if stated and per is not None:
        raise OptionError("give the period once: in --demand, or with --per")
    options, start, settings = solver.options(), flags.read_earlier(earlier), _settings(takt, demand, step, per)
    period = next((parse_takt(text, "period") for text in (*stated, per) if text is not None), None)
    overrides = flags.Overrides(None, max_stations, minimize, None, max_machines, without)
    batch.check([*files, *table.files])
    unreadable: dict[str, InputError] = {}

    @lru_cache(maxsize=1)
    def base(file: str) -> Line:
        if file not in unreadable:
            try:
                return with_reference(flags.read_line(file, table, overrides, is_final=not any(settings[0])), start)
            except InputError as error:
                unreadable[file] = error
        raise unreadable[file]

    def variant(file: str, run_takt: Fraction | None, run_demand: Fraction | None) -> Line:
        if run_demand:
            available = base(file).availability if stated else 1
            run_takt = (period or _working_time(base(file))) * available / run_demand
        line = overridden(base(file), run_takt)
        return line if per is None else replace(line, availability=Fraction(1))

    if len(files) == 1:
        first = variant(files[0], *settings[0])  # a sweep that cannot start is a plain error
        console.show_diagnostics(list(doubts(first)) if any(settings[0]) else [])
    say = Wording(base(files[0]) if len(files) == 1 else None)
    plan: list[Planned] = [
        (
            Run(file=file, takt=plain_number(a) if a else None, demand=plain_number(b) if b else None),
            partial(variant, file, a, b),
        )
        for file in files
        for a, b in settings
    ]
    finished, began = 0, time.monotonic()
    with batch.workers() as workers, Progress() as progress:

        def tick() -> None:
            done = bar(finished / len(plan), 20, console.has_unicode())
            progress.show(f"{done} {finished}/{len(plan)} runs, {time.monotonic() - began:.0f} s  [Ctrl-C stops]")

        def log(run: Run) -> None:
            nonlocal finished
            finished += 1
            progress.log(f"[{finished}/{len(plan)}] {run_text(run, say)}")

        runs = run_sweep(plan, options, workers._replace(tick=tick), log)
        if simulate:
            runs = with_simulations(runs, plan, options, lambda text: progress.show(f"{text}  [Ctrl-C stops]"))
    records = [record for run in runs for record in (run.result, run.simulation) if record]
    console.tell(*dict.fromkeys(f"note: {notice}" for record in records for notice in record.notices))
    answer = document({"runs": [run.to_dict() for run in runs]})
    batch.deliver(
        sweep_lines(runs, say, console.has_unicode()), sweep_rows(runs), answer, lambda: sweep_plot(runs, say)
    )
    raise Exit(console.BAD_INPUT if unreadable else _status(runs))


def _settings(
    takt: str | None, demand: str | None, step: str | None, per: str | None
) -> list[tuple[Fraction | None, Fraction | None]]:
    """The takt or the demand of each run of a file."""
    if takt is not None and demand is not None:
        raise OptionError("sweep either --takt or --demand, not both")
    if per is not None and demand is None:
        raise OptionError("--per goes with --demand")
    if takt is not None:
        return [(each, None) for each in ranges.takts(takt, step)]
    if demand is not None:
        return [(None, each) for each in ranges.demands(demand, step)]
    if step is not None:
        raise OptionError("--step needs a range: --takt 40..80 or --demand 400..600")
    return [(None, None)]


def _working_time(line: Line) -> Fraction:
    """The seconds of the file's period that are available."""
    if line.takt is None or (demand := stated_demand(line)) is None:
        raise file_error(line.file, "the line states no `demand N per T`", "give the period, as in --per '7.5 h'")
    return line.takt.ticks * demand / line.ticks_per_second


def _status(runs: Sequence[Run]) -> int:
    statuses = {run.status for run in runs}
    if statuses & {"failed", "skipped", "unknown"}:
        return console.NO_ANSWER
    return console.ANSWER_IS_NO if statuses == {"infeasible"} else console.ALL_WELL
