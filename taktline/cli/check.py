"""`taktline check`."""

from typing import Annotated

from typer import Argument, Exit

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.lines.description import description
from taktline.reports.words import counted
from taktline_dsl.diagnostics import InputError


@flags.with_flag_groups
def check(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Lines or task tables.")],
    *,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Report errors and warnings, without solving."""
    status = console.ALL_WELL
    for file in files:
        try:
            line = flags.read_line(file, table, overrides)
        except InputError as error:
            console.show_diagnostics(error.diagnostics)
            status = console.BAD_INPUT
        else:
            warnings = sum(each.severity == "warning" for each in line.warnings)
            verdict = counted(warnings, "warning") if warnings else "ok"
            console.say(f"{file}: {verdict} ({description(line)})")
    raise Exit(status)
