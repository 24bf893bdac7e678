"""`taktline verify`."""

from typing import Annotated

from typer import Argument, Exit

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.designs.checking import judged, verdict_of
from taktline.designs.reading import read_design
from taktline.designs.rebalancing import with_reference
from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline.results.records import document
from taktline_dsl.source import Origin, Span


@flags.with_flag_groups
def verify(
    file: flags.File,
    design: Annotated[str, Argument(metavar="X.design", help="The design to judge.")],
    *,
    as_json: flags.Json = False,
    overrides: flags.Overrides,
    earlier: flags.Earlier = None,
    table: TableFlags,
) -> None:
    """List every rule that a design breaks, and its goals' values."""
    line = with_reference(flags.read_line(file, table, overrides), flags.read_earlier(earlier), required=False)
    faults, values = judged(line, *read_design(design))
    if as_json:
        console.say_json(document(verdict_of(faults, values)))
    else:
        lines = []
        for message, place in faults:
            span = place.span if isinstance(place, Origin) else place or Span(design, 1, 1, 1, 1)
            lines.append(f"{span.file}:{span.line}:{span.column}: {message}")
            if isinstance(place, Origin):
                lines.append(f"  breaks: {' '.join(place.text.split())}")
                lines += [f"  for the feature at {use.file}:{use.line}" for use in place.used_at]
        verdict = f"not valid, {counted(len(faults), 'broken rule')}" if faults else "valid"
        console.say(*lines, f"{design}: {verdict}; {Wording(line).goals(values)}")
    raise Exit(console.ANSWER_IS_NO if faults else console.ALL_WELL)
