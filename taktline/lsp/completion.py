"""What may be typed at the cursor. The parser says which words and kinds of word fit; the survey knows the names."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Kind

from taktline.lsp.outline import DECLARING, open_templates
from taktline.lsp.project import Document, Project
from taktline_compiler.frontend.mentions import OF_THE_LINE
from taktline_compiler.frontend.sources import identity, libraries, used_path
from taktline_compiler.frontend.survey import TRIAL, Survey
from taktline_compiler.line import GOALS
from taktline_dsl.feeding import StuckError, feeder
from taktline_dsl.names import LETTER, STRING, quote, quoted
from taktline_dsl.nodes import RepeatedError
from taktline_dsl.passages import passages
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.syntax import Atom

_STAND_IN = "x"
"""Typed in thought at the cursor, so that there is always a last word."""
_REST_OF_WORD = re.compile(f"{LETTER}*")
_REST_OF_STRING = re.compile(STRING[1:])
_KINDS = {"keyword": Kind.Keyword, "unit": Kind.Unit, "goal": Kind.Keyword, "key": Kind.Property, "value": Kind.Value}
_KINDS |= {"template": Kind.Class, "parameter": Kind.TypeParameter, "library": Kind.Module, "file": Kind.File}

_Offer = tuple[str, str]
"""A word as it is written, and what it is."""


def completions(project: Project, document: Document, position: types.Position) -> list[types.CompletionItem]:
    text = document.text
    line, column = text.place(position)
    before = text.before(line, column) + _STAND_IN
    statement = deque(passages(before, document.path), maxlen=1)
    if not statement or statement[0].offset + len(statement[0].text) < len(before):
        return []  # in a comment
    *words, last = statement[0].words()
    if words[-1:] == ["."] and len(words) > 1 and before.endswith(f"{words[-2]}.{last}"):
        words, last = words[:-2], f"{words[-2]}.{last}"  # `left."rough cu`
    typed = last.removesuffix(_STAND_IN)
    try:
        tokens = feeder().tokens([*words, _STAND_IN], len(words))
        expected = feeder().expected([*words, _STAND_IN], len(words))
    except (StuckError, RepeatedError):
        return []
    in_quotes = '"' in re.sub(STRING, "", typed)
    rest = (_REST_OF_STRING if in_quotes else _REST_OF_WORD).match(text.row(line), column - 1)
    start = text.position(line, column - len(typed))
    replaced = types.Range(start, text.position(line, rest.end() + 1 if rest else column))
    offers = _Offers(project.view(document, may_be_stale=True), document, open_templates(before), tokens)
    return [
        types.CompletionItem(
            label=word,
            kind=_KINDS.get(what, Kind.Variable),
            detail=what,
            filter_text=_as_typed(word, typed),
            text_edit=types.TextEdit(replaced, word),
        )
        for word, what in dict(offers.fitting(expected, typed)).items()
    ]


def _as_typed(word: str, typed: str) -> str:
    """The editor matches this against what was typed, so it has quotes where that has."""
    bare = word.replace('"', "")
    head, mark, _ = typed.partition('"')
    return f'{head}"{bare.removeprefix(head)}"' if mark and bare.startswith(head) else bare


class _Offers:
    def __init__(self, survey: Survey, document: Document, templates: list[str], tokens: list[Atom]) -> None:
        self._survey, self._document, self._tokens = survey, document, tokens
        self._keywords = [token.text for token in tokens if token.type not in ("NAME", "KEY", "VALUE")]
        self._statement = tokens[0].text if tokens and tokens[0].type != "NAME" else ""
        inside = (
            scope
            for scope, (template, home) in reversed(survey.record.scopes.items())
            if [template.name.text] == templates[-1:] and survey.record.identity(home.passage.file) == document.key
        )
        self._scopes = next(inside, survey.top).chain()

    def fitting(self, expected: set[str], typed: str) -> Iterator[_Offer]:
        last = self._tokens[-1] if self._tokens else Atom("", "", 0)
        if '"' not in typed:
            yield from ((word, "keyword") for word in sorted(expected) if word.islower())
        if last.type == "NAME" and last.text.lower() == "all":
            yield "with", "keyword"
        if last.type in ("DURATION", "VALUE") and last.text[-1:].isdigit() and not last.unit:
            yield from ((unit, "unit") for unit in MILLISECONDS)
        if "NAME" in expected:
            yield from self._names(typed)
        if "KEY" in expected and self._statement != "template":
            yield from self._arguments() if self._statement == "feature" else self._mentioned("key")
        if "GOAL" in expected:
            yield from ((goal, "goal") for goal in GOALS)
        if "VALUE" in expected:
            yield from self._values(self._tokens[-2].text)
        if expected & {"VALUE", "NUMBER", "DURATION", "GOAL"}:
            yield from self._parameters()

    def _names(self, typed: str) -> Iterator[_Offer]:
        if self._statement == "use":
            yield from ((name, "library") for name in libraries())
            yield from self._files(typed)
            return
        if self._statement == "feature" and "=" in self._keywords:
            yield from _named("template", (name for scope in self._scopes for name in scope.templates))
        elif self._statement == "breakdown":
            yield from self._mentioned("resource")
        elif self._statement in OF_THE_LINE and len(self._tokens) == 1:
            yield from self._mentioned(self._statement)
        elif self._statement == "feature" or (self._statement in DECLARING and len(self._tokens) == 1):
            return  # a name of the user's choice
        else:
            yield from self._items()
        yield from self._parameters()

    def _items(self) -> Iterator[_Offer]:
        program = self._survey.program
        symbols = list(program.symbols.values())
        if self._statement in ("", "not", "group") and not {"precedes", "at", "within"} & set(self._keywords):
            symbols += (tool for tool in program.tools.values() if tool.kind == "block")
        for scope in reversed(self._scopes):
            for symbol in symbols:
                if symbol.name.startswith(scope.prefix) and TRIAL not in (name := symbol.name[len(scope.prefix) :]):
                    yield quote(name), symbol.kind

    def _parameters(self) -> Iterator[_Offer]:
        return _named("parameter", (name for scope in self._scopes for name in scope.arguments))

    def _arguments(self) -> Iterator[_Offer]:
        name = [token.text for token in self._tokens if token.type == "NAME"][-1]
        given = {token.text for token in self._tokens if token.type == "KEY"}
        template = next((scope.templates[name][0] for scope in self._scopes if name in scope.templates), None)
        parameters = [key.text for key, _ in template.parameters] if template else []
        return _named("parameter", (key for key in parameters if key not in given))

    def _values(self, key: str) -> Iterator[_Offer]:
        for operation, site in self._survey.program.operations:
            if TRIAL not in site.scope.prefix:
                for value in (site.value(each.value)[0] for each in operation.attributes if each.key.text == key):
                    yield value.with_unit if value.unit else quote(value.text), "value"
        if self._statement == "feature":
            yield from self._items()

    def _mentioned(self, kind: str) -> Iterator[_Offer]:
        targets = (each.target for each in self._survey.mentions if each.declares or kind != "key")
        return _named(kind, {target.name: None for target in targets if target.kind == kind})

    def _files(self, typed: str) -> Iterator[_Offer]:
        folder = typed[1 : typed.rfind("/") + 1] if typed.startswith('"') else ""
        with suppress(OSError, ValueError):
            for entry in list(os.scandir(used_path(self._document.path, folder) or ".")):
                if entry.name.lower().endswith(".line") and identity(entry.path) != self._document.key:
                    yield quoted(folder + entry.name), "file"


def _named(what: str, names: Iterable[str]) -> Iterator[_Offer]:
    return ((quote(name), what) for name in names)
