"""What a name is: its declaration, and for operations their times and the stations that they can be in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from lsprotocol import types

from taktline.lsp.navigation import declarations, mentions_at, spelling
from taktline.lsp.project import Document, Project
from taktline.lsp.ranges import Ranges
from taktline.reports.words import number
from taktline_compiler.frontend.mentions import Mention
from taktline_compiler.frontend.survey import Survey
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem
from taktline_dsl.names import quote
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.suggestions import listed

MOST_OPERATIONS = 10
MOST_CHARACTERS = 400
_OF_OPERATIONS = ("operation", "feature")


async def hover(project: Project, ranges: Ranges, document: Document, position: types.Position) -> types.Hover | None:
    survey = project.view(document)
    mentions = mentions_at(survey, document, position)
    if not mentions:
        return None
    parts = [_declaration(survey, mentions[0])]
    if survey.line and (operations := _operations(survey, survey.line, mentions)):
        parts += _facts(survey.line, await ranges.of(survey.line), operations)
    markdown = types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(parts))
    return types.Hover(markdown, document.text.range(spelling(mentions[0]).span))


def _declaration(survey: Survey, mention: Mention) -> str:
    """With the comment just above it."""
    passage = declarations(survey, mention.target)[0].passage
    above = (row.strip() for row in reversed(survey.texts[passage.file][: passage.offset].split("\n")[:-1]))
    comment = list(takewhile(lambda row: row.startswith("#"), above))
    rows = [*reversed(comment), passage.one_line()]
    code = "\n".join(row if len(row) <= MOST_CHARACTERS else f"{row[:MOST_CHARACTERS]} ..." for row in rows)
    fence = max(["``", *re.findall("`+", code)], key=len) + "`"
    return f"{fence}taktline\n{code}\n{fence}"


def _operations(survey: Survey, line: Line, mentions: list[Mention]) -> list[int]:
    """Those that an operation's or a feature's name stands for."""
    program = survey.program
    names = {name for each in mentions if each.target.kind in _OF_OPERATIONS for name in survey.record.found[each]}
    members = (
        program.operations[index] for name in names & program.symbols.keys() for index in program.symbols[name].members
    )
    wanted = {site.scope.prefix + operation.name.text for operation, site in members}
    return [index for index, operation in enumerate(line.operations) if operation.name in wanted]


def _facts(line: Line, problem: Problem | None, operations: list[int]) -> Iterator[str]:
    for index in operations[:MOST_OPERATIONS]:
        facts = [_times(line, index)]
        if problem and not problem.contradiction:
            first, last = problem.earliest[index], problem.latest[index]
            facts.append(f"station {first}" if first == last else f"stations {first} to {last}")
        yield _escaped(f"{quote(line.operations[index].name)}: {'; '.join(facts)}")
    if len(operations) > MOST_OPERATIONS:
        yield f"and {len(operations) - MOST_OPERATIONS:,} more"
    if problem is None:
        yield "The stations are still being worked out."
    elif problem.contradiction:
        yield _escaped(f"No design exists: {problem.contradiction.message}")


def _times(line: Line, index: int) -> str:
    """Its own, and those that blocks, equipment, resources and parts state for it."""

    def shown(ticks: int) -> str:
        return f"{number(ticks * 1000 / (line.ticks_per_second * MILLISECONDS[line.time_unit]))} {line.time_unit}"

    own = line.operations[index].time
    others = [
        *((f"on {quote(tool.name)}", tool.times.get(index)) for tool in line.tools),
        *((f"on {quote(each.name)}", (each.does or {}).get(index)) for each in line.resources),
        *((f"for {quote(line.parts[each.part].name)}", each.times.get(index)) for each in line.part_times),
    ]
    times = [f"{shown(ticks)} {where}" for where, ticks in others if ticks is not None and ticks != own]
    return listed(times if own is None else [shown(own), *times], most=6) or "no time"


def _escaped(text: str) -> str:
    """The user's names stay text, and never become a link or a picture."""
    return re.sub(r"[\\`*_\[\]<>&~|#!$@]|:(?=/)|(?<=www)\.", r"\\\g<0>", text)
