"""`taktline diff`."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Annotated

from typer import Argument, Exit, Option

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.designs import comparing
from taktline.designs.named import Station
from taktline.designs.reading import load_design
from taktline.errors import OptionError
from taktline.reports.columns import table as columns
from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline.results.records import document


@flags.with_flag_groups
def diff(
    before: Annotated[str, Argument(metavar="A.design", help="The earlier design.")],
    after: Annotated[str, Argument(metavar="B.design", help="The later design.")],
    file: Annotated[str | None, Argument(metavar="[FILE]", help="The line, to compare the goals' values.")] = None,
    *,
    line_file: Annotated[str | None, Option("--line", metavar="FILE", help="The line, as an option.")] = None,
    as_json: flags.Json = False,
    exit_code: Annotated[bool, Option("--exit-code", help="Exit with 1 if the designs differ.")] = False,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Show the moved operations and the inserted, removed and changed stations."""
    if file and line_file:
        raise OptionError("name the line once: after the designs, or with --line")
    designs, source = (load_design(before), load_design(after)), file or line_file
    line = flags.read_line(source, table, overrides) if source else None
    difference, say = comparing.compared(*designs, line), Wording(line)
    if as_json:
        console.say_json(document(difference))
    else:
        console.say(*_operations(difference, say), *_stations(difference))
        console.say(*columns([("", before, after, "Change"), *_totals(difference, designs, say)], "<>>>"))
        if line:
            console.say("", f"Both designs are valued by {source} as it is today, at its times and prices.")
    raise Exit(console.ANSWER_IS_NO if exit_code and not difference.same else console.ALL_WELL)


def _operations(difference: comparing.Difference, say: Wording) -> Iterator[str]:
    if difference.same:
        yield from ("The designs are the same.", "")
    moves, was = difference.moves, {new: old for old, new in difference.matching}

    def way(move: comparing.Move) -> str:
        """A move between equal numbers would read as none."""
        other = f" (was {was[move.after]})" if was[move.after] else " (new)"
        return f"{move.before} -> {move.after}" + other * (move.before == move.after)

    for verb, rows in (
        ("moved", [(each, way(each)) for each in difference.reassignments]),
        ("added", [(each, each.after) for each in moves if each.before is None]),
        ("removed", [(each, each.before) for each in moves if each.after is None]),
    ):
        if rows:
            yield f"{counted(len(rows), 'operation')} {verb}"
            yield from columns([(f"  {say.operation(each.operation)}", f"station {at}") for each, at in rows], "<<")
            yield ""


def _stations(difference: comparing.Difference) -> Iterator[str]:
    if changes := difference.changes:
        rows, is_gone = [], False
        for change in changes:
            is_gone |= change.text == "removed"
            is_taken = is_gone and change.station <= difference.stations[1]
            rows.append((f"  {'old ' * is_taken}station {change.station}", change.text))
        yield from ("Changes to stations", *columns(rows, "<<"), "")
    kept = [(old, new) for old, new in difference.matching if old and new]
    spans = [list(span) for shift, span in groupby(kept, lambda pair: pair[1] - pair[0]) if shift]
    for (old, new), (last_old, last_new) in ((span[0], span[-1]) for span in spans):
        if old == last_old:
            yield f"Station {old} is now station {new}."
        else:
            yield f"Stations {old} to {last_old} are now {new} to {last_new}."
    yield from [""] * bool(spans)


def _totals(
    difference: comparing.Difference, designs: Sequence[Sequence[Station]], say: Wording
) -> Iterator[tuple[str, ...]]:
    verdicts = difference.verdicts or ()
    olds, news = (dict[str, float](say.counts(design)) for design in designs)
    for figures, verdict in zip((olds, news), verdicts, strict=False):
        figures.update(verdict.values)
    for goal, old in olds.items():
        change = "" if old == news[goal] else "-+"[news[goal] > old] + say.amount(goal, abs(news[goal] - old))
        yield say.goal_name(goal), say.amount(goal, old), say.amount(goal, news[goal]), change
    if verdicts:
        yield "broken rules", *(str(len(verdict.violations)) for verdict in verdicts), ""
