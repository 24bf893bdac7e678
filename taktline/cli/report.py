"""`taktline report`."""

from typing import Annotated

from typer import Argument, Option

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.designs.checking import judged
from taktline.designs.reading import load_design
from taktline.files import check_outputs
from taktline.reports.words import counted


@flags.with_flag_groups
def report(
    file: flags.File,
    design: Annotated[str, Argument(metavar="X.design", help="The design to draw.")],
    *,
    output: Annotated[str, Option("-o", "--output", metavar="X.html", help="The page to write.")],
    earlier: Annotated[
        str | None, Option("--from", metavar="OLD.design", help="An earlier design, to show before and after.")
    ] = None,
    color_by: flags.ColorBy = None,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Draw a given design, valid or not, without solving."""
    from taktline.reports.page import write_design_page

    check_outputs([output], [file, design, earlier, *table.files])
    line, stations = flags.read_line(file, table, overrides), load_design(design)
    write_design_page(line, stations, output, flags.read_earlier(earlier), color_by)
    faults, _ = judged(line, stations, {})
    verdict = f"breaks {counted(len(faults), 'rule')}" if faults else "is valid"
    console.say(f"Wrote {output}: {design} {verdict}.")
