"""Writes a task list as `.line` text, in the formatter's layout."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from taktline.importers.task_list import Seconds, TaskList
from taktline.importers.vocabulary import MINUTES
from taktline.importers.wording import decimal
from taktline_compiler.line import Line
from taktline_dsl.formatter import format_text
from taktline_dsl.names import quote, quoted


def line_text(source: TaskList, line: Line) -> str:
    """`line` is the task list's own, with any takt, limit and goals that flags gave it."""
    names = [quote(task.name) for task in source.tasks]

    def time(seconds: Seconds) -> str:
        minutes = Fraction(seconds) / 60
        in_minutes = source.unit == MINUTES and (minutes * 10**6).denominator == 1
        return f"{decimal(minutes)} min" if in_minutes else f"{decimal(seconds)} s"

    def settings() -> Iterator[str]:
        if line.takt:
            yield f"takt {time(line.takt.ticks / line.ticks_per_second)}"
        elif "takt" not in line.goals:
            yield "# State the takt here, such as: takt 60 s"
        if line.max_stations:
            yield f"max stations {line.max_stations.value}"
        yield f"minimize {' then '.join(line.goals)}"

    operations = [
        f"operation {name}{f' {quoted(task.description)}' if task.description else ''} time {time(task.seconds)}"
        for name, task in zip(names, source.tasks, strict=True)
    ]
    precedences = [
        f"{names[first]} precedes {', '.join(names[task] for task in later)}" for first, later in _successors(source)
    ]
    setups = [
        [
            f"{words} from {names[row.source]} to "
            + ", ".join(f"{names[target]} in {time(seconds)}" for target, seconds in row.seconds.items())
            for row in rows
        ]
        for words, rows in (("setup", source.setups), ("return setup", source.return_setups))
    ]
    paragraphs = [[f"line {quoted(source.title)}"], list(settings()), operations, precedences, *setups]
    return format_text("\n\n".join("\n".join(paragraph) for paragraph in paragraphs if paragraph), source.file)


def _successors(source: TaskList) -> list[tuple[int, list[int]]]:
    """The same text results, whether the table listed predecessors, successors or pairs."""
    successors: dict[int, set[int]] = {}
    for rule in source.precedences:
        for first in rule.before:
            successors.setdefault(first, set()).update(rule.after)
    return [(first, sorted(later)) for first, later in sorted(successors.items())]
