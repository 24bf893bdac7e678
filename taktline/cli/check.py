"""`taktline check`."""

from typing import Annotated

from typer import Argument, Exit

from taktline.cli import console, flags
from taktline.lines import description
from taktline.reports.words import counted
from taktline_dsl.diagnostics import InputError


@flags.with_flag_groups
def check(
    files: Annotated[list[str], Argument(metavar="FILE...", help="Lines or task tables.")],
    *,
    overrides: flags.Overrides,
    table: flags.TableFlags,
) -> None:
    """Report errors and warnings, without solving."""
    status = console.ALL_WELL
    for file in files:
        try:
            model = flags.read_line(file, table, overrides)
        except InputError as error:
            console.show_diagnostics(error.diagnostics)
            status = console.BAD_INPUT
        else:
            warnings = sum(each.severity == "warning" for each in model.warnings)
            verdict = counted(warnings, "warning") if warnings else "ok"
            console.say(f"{file}: {verdict} ({description(model)})")
    raise Exit(status)
