"""`taktline solve`."""

import time
from dataclasses import replace
from typing import Annotated, NamedTuple

from typer import Exit, Option

from taktline import cli
from taktline.cli import console, flags
from taktline.cli.progress import Progress
from taktline.cli.table_flags import TableFlags
from taktline.designs.named import Station
from taktline.errors import OptionError
from taktline.files import check_outputs, suffix_of
from taktline.reports.result_text import progress_line, result_lines
from taktline.reports.wording import Wording
from taktline.results.records import objectives_of
from taktline.results.result import Result
from taktline.solving.options import Options
from taktline.solving.run import Outcome, solve_line
from taktline.solving.supervisor import within
from taktline_backends.board import Standing
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError

FREE_LOADING_SECONDS = 0.5
"""Starting and reading the file count against the time limit beyond this."""
LONGEST_OVERRUN_SECONDS = 1.5
"""How far past the time limit the file may still be loading."""
WRITING_SECONDS_PER_OPERATION = 1e-4
FREE_WRITING_SECONDS = 0.6
STATUSES = {"optimal": 0, "feasible": 0, "infeasible": console.ANSWER_IS_NO, "unknown": console.NO_ANSWER}


class Outputs(NamedTuple):
    save: str | None
    report: str | None
    export: str | None
    force: bool
    color_by: str | None

    def check(self, inputs: list[str | None], earlier: str | None) -> None:
        if self.color_by is not None and self.report is None:
            raise OptionError("--color-by goes with --report")
        check_outputs([self.save, self.report, self.export], inputs)
        check_outputs([self.report, self.export], [earlier])  # only a design may replace it
        if self.save and not self.force:
            from taktline.designs.saving import stored_design

            stored_design(self.save)
        if self.export:
            from taktline.reports.plan import check_plan_suffix

            check_plan_suffix(self.export)

    def seconds_needed(self, line: Line) -> float:
        """A rough price of the report and the workbook, which on a large line would overrun the time limit."""
        passes = (3 + len(line.parts)) * bool(self.report) + 1.5 * (suffix_of(self.export or "") == ".xlsx")
        return passes * len(line.operations) * WRITING_SECONDS_PER_OPERATION

    def write(self, outcome: Outcome, start: tuple[Station, ...] | None) -> None:
        line, _, result = outcome
        if self.save and result.stations:
            from taktline.designs.saving import save

            if reason := save(line, result.stations, self.save, force=self.force):
                console.tell(f"note: kept {self.save}: {reason}; --force replaces it")
        if self.report:
            from taktline.reports.page import write_page

            write_page(line, result, self.report, start, self.color_by)
        if self.export and result.stations:
            from taktline.reports.plan import write_plan

            write_plan(line, result, self.export)
        if not result.stations and (unwritten := " and ".join(filter(None, (self.save, self.export)))):
            console.tell(f"note: with no design, nothing was written to {unwritten}")


@flags.with_flag_groups
def solve(
    file: flags.File,
    *,
    as_json: flags.Json = False,
    overrides: flags.Overrides,
    solver: flags.SolverFlags,
    earlier: flags.Earlier = None,
    save: Annotated[
        str | None, Option("--save", metavar="X.design", help="Write the design, unless the file holds one as good.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Let --save replace whatever the file holds.")] = False,
    report: Annotated[str | None, Option("--report", metavar="X.html", help="Write a page with charts.")] = None,
    color_by: flags.ColorBy = None,
    export: Annotated[str | None, Option("--export", metavar="X.xlsx|X.csv", help="Write the station plan.")] = None,
    table: TableFlags,
) -> None:
    """Find the best design, with a proof or a gap. Ctrl-C prints the best so far."""
    options, outputs = solver.options(), Outputs(save, report, export, force, color_by)
    outputs.check([file, *table.files], earlier)
    latest = cli.started + options.time_limit + LONGEST_OVERRUN_SECONDS
    try:
        loaded = within(latest, lambda: (flags.read_line(file, table, overrides), flags.read_earlier(earlier)))
    except KeyboardInterrupt:
        raise _shown(Result(line=file, status="unknown", interrupted=True), as_json) from None
    if loaded is None:
        raise _shown(Result(line=file, status="unknown", notices=("the time ran out while reading the file",)), as_json)
    line, start = loaded
    if color_by is not None:
        from taktline.reports.page import check_colour_key

        check_colour_key(line, color_by)
    outcome = _watched(line, start, options, outputs)
    try:
        outputs.write(outcome, start)
    except InputError:
        _shown(outcome.result, as_json, outcome.line)  # a full disk must not lose the answer
        raise
    except KeyboardInterrupt:
        console.tell("note: interrupted while writing the files")
        raise _shown(replace(outcome.result, interrupted=True), as_json, outcome.line) from None
    raise _shown(outcome.result, as_json, outcome.line)


def _watched(line: Line, start: tuple[Station, ...] | None, options: Options, outputs: Outputs) -> Outcome:
    overrun = max(0.0, time.monotonic() - cli.started - FREE_LOADING_SECONDS)
    seconds_left = max(0.0, options.time_limit - overrun)
    seconds_left -= min(max(0.0, outputs.seconds_needed(line) - FREE_WRITING_SECONDS), seconds_left / 4)
    say = Wording(line)
    with Progress() as progress:

        def watch(standing: Standing, seconds: float) -> None:
            goals = objectives_of(line, standing)
            progress.show(progress_line(standing.status, goals, seconds + overrun, options.time_limit, say))

        return solve_line(line, options._replace(time_limit=seconds_left), start, watch)


def _shown(result: Result, as_json: bool, line: Line | None = None) -> Exit:
    """Prints the result, and returns the way out that it calls for."""
    console.tell(*(f"note: {notice}" for notice in result.notices))
    if as_json:
        console.say_json(result.to_dict())
    else:
        console.say(*result_lines(result, console.width(), console.has_unicode(), line))
    return Exit(STATUSES[result.status])
