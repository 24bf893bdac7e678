"""`taktline compile`."""

from typing import Annotated

from typer import Exit, Option

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.compiling import compilation as compiling
from taktline.compiling.text import compilation_lines
from taktline.designs.rebalancing import with_reference
from taktline.files import check_outputs
from taktline_compiler.lowering import lower


@flags.with_flag_groups
def compile_line(
    file: flags.File,
    *,
    as_json: flags.Json = False,
    output: Annotated[str | None, Option("-o", "--output", metavar="X.lp|X.mps", help="Write the MIP.")] = None,
    method: Annotated[str, Option("--method", metavar="NAME", help="The formulation that -o writes.")] = "general",
    no_presolve: Annotated[bool, Option("--no-presolve", help="Let -o write the model without the passes.")] = False,
    overrides: flags.Overrides,
    earlier: flags.Earlier = None,
    table: TableFlags,
) -> None:
    """Show what the passes do: ranges, bounds and the model's size."""
    if output is not None:
        compiling.check_model_suffix(output)
        check_outputs([output], [file, *table.files])
    line = with_reference(flags.read_line(file, table, overrides), flags.read_earlier(earlier))
    compilation = compiling.compile_line(line)
    if output is not None and no_presolve:
        compiling.write_model(lower(line), output, method)
    elif output is not None:
        compilation.write_model(output, method)
    if as_json:
        console.say_json(compilation.to_dict())
    else:
        console.say(*compilation_lines(compilation))
    raise Exit(console.ANSWER_IS_NO if compilation.infeasible else console.ALL_WELL)
