"""`taktline diff`."""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument, Exit, Option

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.designs import comparing
from taktline.designs.reading import load_design
from taktline.errors import OptionError
from taktline.reports.columns import table as columns
from taktline.reports.words import counted, goal_amount, number
from taktline.results.records import document
from taktline_dsl.names import quote


@flags.with_flag_groups
def diff(
    before: Annotated[str, Argument(metavar="A.design", help="The earlier design.")],
    after: Annotated[str, Argument(metavar="B.design", help="The later design.")],
    file: Annotated[str | None, Argument(metavar="[FILE]", help="The line, to compare the goals' values.")] = None,
    *,
    line: Annotated[str | None, Option("--line", metavar="FILE", help="The line, as an option.")] = None,
    as_json: flags.Json = False,
    exit_code: Annotated[bool, Option("--exit-code", help="Exit with 1 if the designs differ.")] = False,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Show the moved operations and the changed stations, machines and tools."""
    if file and line:
        raise OptionError("name the line once: after the designs, or with --line")
    designs, source = (load_design(before), load_design(after)), file or line
    difference = comparing.compared(*designs, flags.read_line(source, table, overrides) if source else None)
    if as_json:
        console.say_json(document(difference))
    else:
        console.say(*_lines(difference, before, after))
    raise Exit(console.ANSWER_IS_NO if exit_code and not difference.same else console.ALL_WELL)


def _lines(difference: comparing.Difference, before: str, after: str) -> Iterator[str]:
    if difference.same:
        yield from ("The designs are the same.", "")
    moves = difference.moves
    for verb, rows in (
        ("moved", [(each, f"{each.before} -> {each.after}") for each in moves if each.before and each.after]),
        ("added", [(each, each.after) for each in moves if each.before is None]),
        ("removed", [(each, each.before) for each in moves if each.after is None]),
    ):
        if rows:
            yield f"{counted(len(rows), 'operation')} {verb}"
            yield from (*columns([(f"  {quote(each.operation)}", f"station {at}") for each, at in rows], "<<"), "")
    if changes := difference.changes:
        yield f"{counted(len({change.station for change in changes}), 'station')} changed"
        yield from (*columns([(f"  station {change.station}", change.text) for change in changes], "<<"), "")
    figures: dict[str, tuple[float, float]] = {"stations": difference.stations, "machines": difference.machines}
    if difference.verdicts:
        first, second = difference.verdicts
        figures |= {goal: (value, second.values[goal]) for goal, value in first.values.items()}
    totals = [("", before, after, "Change")]
    for name, (old, new) in figures.items():
        change = "" if old == new else "-+"[new > old] + number(abs(new - old))
        totals.append((name, goal_amount(name, old), goal_amount(name, new), change))
    if difference.verdicts:
        totals.append(("broken rules", str(len(first.violations)), str(len(second.violations)), ""))
    yield from columns(totals, "<>>>")
