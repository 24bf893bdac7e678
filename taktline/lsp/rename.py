"""Renames a thing wherever it is mentioned, once the front end has confirmed that no line would change its meaning."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from functools import cache

from lsprotocol import types

from taktline.lsp.navigation import Spelling, everywhere, is_standard, mentions_at, spelling
from taktline.lsp.project import Document, Project
from taktline_compiler.frontend.mentions import Mention, Target
from taktline_compiler.frontend.survey import Survey
from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.names import NAME_PATTERN, quote, quoted, unquote

_Places = dict[str, list[tuple[Spelling, Survey]]]
"""By the `identity` of their file, in order."""


class RefusedError(Exception):
    """Says why, for the editor to show."""


def prepare(project: Project, document: Document, position: types.Position) -> types.PrepareRenamePlaceholder:
    mention = _renamable(project.view(document), document, position)
    return types.PrepareRenamePlaceholder(document.text.range(spelling(mention).span), mention.target.name)


def rename(project: Project, document: Document, position: types.Position, typed: str) -> types.WorkspaceEdit:
    """The new name may be typed with quotes or without."""
    survey, typed = project.view(document), unicodedata.normalize("NFC", typed.strip())
    target = _renamable(survey, document, position).target
    name = unquote(typed) if re.fullmatch(NAME_PATTERN, typed) else typed
    if not name:
        raise RefusedError("a name cannot be empty")
    places: _Places = defaultdict(list)
    for line, mention in everywhere(project, survey, {target}):
        places[mention.word.file].append((spelling(mention), line))
    lines = project.lines_with(found[0][0].span.file for found in places.values())
    for line in lines:
        _require_no_errors(line)
    # A keyword is a fine name in most places, and needs quotes in a few.
    faults = []
    for spell in (quote, quoted):
        respell = _respelling(target, name, spell)
        texts = project.unsaved() | {key: _edited(found, respell) for key, found in places.items()}
        if fault := next(filter(None, (_difference(line, Survey(line.file, texts)) for line in lines)), None):
            faults.append(fault)
        else:
            return _workspace_edit(project, places, respell)
    raise RefusedError(f"cannot rename `{quote(target.name)}` to `{quote(name)}`: {faults[0]}")


def _renamable(survey: Survey, document: Document, position: types.Position) -> Mention:
    _require_no_errors(survey)
    found = mentions_at(survey, document, position)
    if not found:
        raise RefusedError("there is no name to rename here")
    target = found[0].target
    if any(map(is_standard, {each.passage.file for each in survey.mentions if each.target == target})):
        raise RefusedError(f"`{quote(target.name)}` is a name of the standard library")
    return found[0]


def _require_no_errors(survey: Survey) -> None:
    """A statement with an error may hide a mention."""
    if survey.errors:
        raise RefusedError(f"mend this error first: {_in_words(survey.errors[0])}")


def _in_words(error: Diagnostic) -> str:
    return f"{error.message} ({os.path.basename(error.span.file)}, line {error.span.line})"


def _respelling(target: Target, name: str, spell: Callable[[str], str]) -> Callable[[Spelling], str]:
    def respell(old: Spelling) -> str:
        # Needless quotes stay, since in a template they keep a word from being read as a parameter.
        keeps_quotes = old.written == quoted(target.name) and quote(target.name) == target.name
        return (quoted if keeps_quotes else spell)(old.before + name + old.after)

    return respell


def _edited(places: list[tuple[Spelling, Survey]], respell: Callable[[Spelling], str]) -> str:
    first, survey = places[0]
    rows = survey.texts[first.span.file].split("\n")
    for old, _ in reversed(places):
        row = rows[old.span.line - 1]
        rows[old.span.line - 1] = row[: old.span.column - 1] + respell(old) + row[old.span.end_column - 1 :]
    return "\n".join(rows)


def _difference(before: Survey, after: Survey) -> str | None:
    if after.errors:
        return _in_words(after.errors[0])
    file = os.path.basename(before.file)
    if _bindings(before) != _bindings(after):
        return f"a name in {file} would come to mean something else"
    if _values(before) != _values(after):
        return f"in {file} an argument that names it serves as a value too"
    return None


def _bindings(survey: Survey) -> set[frozenset[object]]:
    """Which words mean the same thing, whatever it is called."""
    words = defaultdict(set)
    for mention in survey.mentions:
        words[mention.target].add(mention.word)
    return {frozenset((target.kind, *each)) for target, each in words.items()}


def _values(survey: Survey) -> list[object]:
    operations = survey.line.operations if survey.line else ()
    return [len(survey.warnings), *((each.time, each.size, *each.attributes.values()) for each in operations)]


def _workspace_edit(project: Project, places: _Places, respell: Callable[[Spelling], str]) -> types.WorkspaceEdit:
    text = cache(project.text)
    return types.WorkspaceEdit(
        changes={
            project.uri(found[0][0].span.file): [
                types.TextEdit(text(survey, old.span.file).range(old.span), respell(old)) for old, survey in found
            ]
            for found in places.values()
        }
    )
