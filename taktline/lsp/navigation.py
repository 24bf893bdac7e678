"""Finds the mention under the cursor, its declarations and its other mentions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from lsprotocol.types import Location, Position

from taktline.lsp.project import Document, Project
from taktline.lsp.text import holds
from taktline_compiler.frontend.mentions import Mention, Target
from taktline_compiler.frontend.sources import LIBRARY, identity
from taktline_compiler.frontend.survey import Survey
from taktline_dsl.names import STRING, unquote
from taktline_dsl.source import Span

_PIECE = re.compile(rf'{STRING}|[^."]+')


class Spelling(NamedTuple):
    """The stretch of a word that holds a mention. Quotes may enclose more of the name, `before` and `after` it."""

    span: Span
    written: str
    before: str
    after: str


def spelling(mention: Mention) -> Spelling:
    passage = mention.passage
    span = passage.span_of(mention.word.number)
    word = passage.words(mention.word.number + 1)[mention.word.number]
    end = mention.start + len(mention.target.name)
    offset, pieces = 0, []
    for piece in _PIECE.finditer(word):
        length = len(unquote(piece[0]))
        if offset <= end and mention.start <= offset + length:
            pieces.append((piece, offset))
        offset += length + 1
    (first, skipped), last = pieces[0], pieces[-1][0]
    written = word[first.start() : last.end()]
    span = span._replace(column=span.column + first.start(), end_column=span.column + last.end())
    return Spelling(span, written, unquote(written)[: mention.start - skipped], unquote(written)[end - skipped :])


def mentions_at(survey: Survey, document: Document, position: Position) -> list[Mention]:
    """Several where a word in a template means different things for different features."""
    place = document.text.place(position)
    above = [each for each in survey.mentions if each.word.file == document.key and each.word.line <= place[0]]
    if not above:
        return []
    passage = max(above, key=lambda each: each.word.line).passage
    rows = passage.text.split("\n")[: place[0] - passage.line]
    offset = sum(len(row) + 1 for row in rows) + place[1] - (1 if rows else passage.column)
    numbers = {number for number, word in enumerate(passage.matches()) if word.start() <= offset <= word.end()}
    near = (each for each in above if each.word.line == passage.line and each.word.number in numbers)
    return sorted((each for each in near if holds(spelling(each).span, place)), key=lambda each: -each.start)


def declarations(survey: Survey, target: Target) -> list[Mention]:
    """A position, say, may be named in templates alone; then the first mention stands in."""
    mentions = [each for each in survey.mentions if each.target == target]
    return [each for each in mentions if each.declares] or mentions[:1]


def everywhere(project: Project, survey: Survey, targets: set[Target]) -> list[tuple[Survey, Mention]]:
    """The mentions in this line, and in every line that shares a file which holds one."""
    files = {each.passage.file for each in survey.mentions if each.target in targets}
    lines = [survey, *project.lines_with(sorted(file for file in files if not is_standard(file)))]
    found = {
        (each.word, each.start): (line, each) for line in lines for each in line.mentions if each.target in targets
    }
    return [found[place] for place in sorted(found)]


def is_standard(file: str) -> bool:
    return identity(file).startswith(identity(LIBRARY))


def definition(project: Project, document: Document, position: Position) -> list[Location]:
    survey, place = project.view(document), document.text.place(position)
    for span, file in survey.uses:
        if holds(span, place) and identity(span.file) == document.key:
            return [project.location(survey, Span(file, 1, 1, 1, 1))]
    targets = dict.fromkeys(each.target for each in mentions_at(survey, document, position))
    return _locations(project, ((survey, each) for target in targets for each in declarations(survey, target)))


def references(project: Project, document: Document, position: Position, with_declarations: bool) -> list[Location]:
    survey = project.view(document)
    found = everywhere(project, survey, {each.target for each in mentions_at(survey, document, position)})
    return _locations(project, ((line, each) for line, each in found if with_declarations or not each.declares))


def _locations(project: Project, mentions: Iterable[tuple[Survey, Mention]]) -> list[Location]:
    uri, text = cache(project.uri), cache(project.text)
    spans = {spelling(mention).span: survey for survey, mention in mentions}
    return [Location(uri(span.file), text(survey, span.file).range(span)) for span, survey in spans.items()]
