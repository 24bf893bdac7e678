"""`taktline pareto`."""

import time
from typing import Annotated

from typer import Exit, Option

from taktline.cli import console, flags
from taktline.cli.batch import BatchFlags
from taktline.cli.progress import Progress
from taktline.cli.table_flags import TableFlags
from taktline.designs.rebalancing import with_reference
from taktline.lines.plausibility import doubts
from taktline.reports.whatif_views import front_lines, front_plot, front_rows
from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline.whatif.fronts import Front, trace_front, with_two_goals


@flags.with_flag_groups
def pareto(
    file: flags.File,
    *,
    goals: Annotated[
        str | None,
        Option(
            "--minimize", "--goals", metavar="A,B", help="Default: the line's first two goals, or its one and takt."
        ),
    ] = None,
    batch: BatchFlags,
    takt: flags.Takt = None,
    demand: flags.Demand = None,
    max_stations: flags.MaxStations = None,
    max_machines: flags.MaxMachines = None,
    without: flags.Without = None,
    solver: flags.SolverFlags,
    earlier: flags.Earlier = None,
    table: TableFlags,
) -> None:
    """Find every efficient trade-off between two goals."""
    options = solver.options()
    batch.check([file, *table.files])
    overrides = flags.Overrides(takt, max_stations, None, demand, max_machines, without)
    line = with_two_goals(flags.read_line(file, table, overrides, is_final=False), goals)
    console.show_diagnostics(list(doubts(line)))
    line = with_reference(line, flags.read_earlier(earlier))
    seen: set[str] = set()
    began, say = time.monotonic(), Wording(line)
    with batch.workers() as workers, Progress() as progress:

        def tick() -> None:
            progress.show(f"{counted(len(seen), 'design')} so far, {time.monotonic() - began:.0f} s  [Ctrl-C stops]")

        def log(front: Front) -> None:
            for point in front.points:
                if (text := say.goals(point.values)) not in seen:
                    seen.add(text)
                    progress.log(f"found {text}{'' if point.proven else ' (unproven)'}")

        front = trace_front(line, options, workers._replace(tick=tick), log)
    console.tell(*(f"note: {notice}" for notice in front.notices))
    batch.deliver(front_lines(front, say), front_rows(front), front.to_dict(), lambda: front_plot(front, say))
    raise Exit(console.ALL_WELL if front.points else console.ANSWER_IS_NO if front.complete else console.NO_ANSWER)
