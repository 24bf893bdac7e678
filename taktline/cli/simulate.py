"""`taktline simulate`."""

from typing import Annotated

from typer import Argument, Exit, Option

from taktline.cli import console, flags
from taktline.cli.progress import Progress
from taktline.cli.table_flags import TableFlags
from taktline.designs.reading import read_design
from taktline.designs.saving import stored_design
from taktline.designs.writing import design_text
from taktline.errors import OptionError
from taktline.files import check_outputs, write_atomically
from taktline.reports.simulation_text import simulation_lines
from taktline.solving.options import Options
from taktline_dsl.diagnostics import InputError, file_error

_DEFAULTS = Options()
_STATUSES = {"impossible": console.ANSWER_IS_NO, "unknown": console.NO_ANSWER}


@flags.with_flag_groups
def simulate(
    file: flags.File,
    design: Annotated[str, Argument(metavar="X.design", help="The design to simulate.")],
    copy: Annotated[str | None, Argument(metavar="[NEW.design]", help="Where --save writes instead.")] = None,
    *,
    buffers: Annotated[bool, Option("--buffers", help="Find few buffer places that meet the demand.")] = False,
    save: Annotated[bool, Option("--save", help="Write those buffers into X.design.")] = False,
    report: Annotated[str | None, Option("--report", metavar="X.html", help="Write a page with charts.")] = None,
    as_json: flags.Json = False,
    seed: Annotated[int, Option("--seed", metavar="N", help="For the random numbers.")] = _DEFAULTS.seed,
    time_limit: Annotated[
        float, Option("--time-limit", metavar="SECONDS", help="For all runs together.")
    ] = _DEFAULTS.time_limit,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Estimate what a design really makes, with breakdowns, variation and buffers."""
    from taktline.simulation.run import simulate_design

    if save and not buffers:
        raise OptionError("--save writes the buffers that --buffers finds; give both")
    if copy is not None and not save:
        raise OptionError(f"simulate takes one design; a second name, such as {copy}, goes with --save")
    options = Options(time_limit=time_limit, seed=seed).checked()
    line, (stations, spans) = flags.read_line(file, table, overrides), read_design(design)
    target = design if copy is None else copy
    check_outputs([target if save else None], [file, *table.files])
    check_outputs([report], [file, design, target, *table.files])
    try:
        if copy is not None:
            stored_design(copy)
    except InputError:
        raise file_error(
            target, "not saving over a file that does not read as a design", "choose another name"
        ) from None
    with Progress() as progress:
        found = simulate_design(
            line,
            stations,
            options,
            buffers=buffers,
            curve=report is not None,
            progress=lambda text: progress.show(f"{text}  [Ctrl-C stops]"),
            file=design,
            spans=spans,
        )
    if as_json:
        console.say_json(found.to_dict())
    else:
        console.say(*simulation_lines(found, console.has_unicode()))
    console.tell(*(f"note: {notice}" for notice in found.notices))
    if save and found.buffer_search == "found":
        write_atomically(target, design_text(found.design))
        console.tell(f"Saved the buffers in {target}.")
    elif save:
        console.tell(f"note: there are no buffers to save, so {target} was not written")
    if report is not None:
        from taktline.reports.page import write_design_page

        write_design_page(line, found.design, report, simulation=found)
        console.tell(f"Wrote {report}.")
    raise Exit(_STATUSES.get(found.buffer_search or "", console.ALL_WELL))
