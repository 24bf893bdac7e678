"""`taktline import`: a table, `.alb` or `.IN2` file becomes `.line` text, and its current stations a design."""

import os
from typing import Annotated

from typer import Argument, Option

from taktline.cli import console
from taktline.cli.flags import Overrides, with_flag_groups
from taktline.cli.table_flags import TableFlags
from taktline.files import check_outputs, suffix_of, write_atomically
from taktline.importers import read_task_list
from taktline.importers.task_list import to_line
from taktline.lines.overrides import overridden
from taktline.reports.words import counted
from taktline_dsl.diagnostics import file_error

Table = Annotated[str, Argument(metavar="TABLE", help="A .csv, .tsv, .txt, .xlsx, .xls, .ods, .alb or .IN2 file.")]
Output = Annotated[str | None, Option("-o", "--output", metavar="X.line", help="Default: standard output.")]
Save = Annotated[
    str | None,
    Option("--save", metavar="X.design", help="For the current-station column. Default: beside the output."),
]


@with_flag_groups
def import_table(
    file: Table, table: TableFlags, overrides: Overrides, output: Output = None, save: Save = None
) -> None:
    """Write a task table as .line text, and its current stations as a design."""
    from taktline.designs.writing import numbered_design_text
    from taktline.importers.line_text import line_text
    from taktline.importers.stations import station_numbers

    if suffix_of(file) == ".line":
        raise file_error(file, "this is a .line file already", "`taktline fmt` tidies one")
    check_outputs([output, save], [file, *table.files])
    source = read_task_list(file, **table.keywords)
    line = overridden(to_line(source), *overrides)
    console.show_diagnostics(line.warnings)
    station_of, remarks = station_numbers(source)
    if save and not station_of:
        raise file_error(file, "no one column gives the current stations", "name it with --columns station=NUMBER")
    if output:
        write_atomically(output, line_text(source, line))
        console.tell(f"Wrote {output}: {counted(len(source.tasks), 'operation')}.")
    else:
        console.say_file(line_text(source, line))
    if not station_of:
        return
    beside = output and suffix_of(output) == ".line" and f"{os.path.splitext(output)[0]}.design"
    if target := save or (beside and not os.path.lexists(beside) and beside):
        write_atomically(target, numbered_design_text(line, station_of))
        console.tell(f"Wrote {target}: the table's {counted(max(station_of.values()), 'current station')}.")
        console.tell(*(f"  note: {remark}" for remark in remarks))
    else:
        there = f"{beside} is there already, and is left alone. " if beside else ""
        console.tell(f"{there}Add --save X.design to write the table's current stations.")
