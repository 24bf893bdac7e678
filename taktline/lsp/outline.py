"""The declarations of a file. Only the start of each statement is read, so a half-typed one counts too."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol.types import DocumentSymbol, SymbolKind

from taktline.lsp.text import Text
from taktline_dsl.feeding import StuckError, feeder
from taktline_dsl.passages import Passage, passages
from taktline_dsl.syntax import Atom

DECLARING = {
    "operation": SymbolKind.Method,
    "feature": SymbolKind.Object,
    "template": SymbolKind.Class,
    "group": SymbolKind.Array,
    "block": SymbolKind.Struct,
    "equipment": SymbolKind.Struct,
    "resource": SymbolKind.Variable,
    "part": SymbolKind.Package,
    "position": SymbolKind.Enum,
    "side": SymbolKind.Enum,
}


class Heading(NamedTuple):
    """A declaration, or an `end`."""

    keyword: str
    names: list[Atom]
    passage: Passage


def headings(text: str) -> Iterator[Heading]:
    for passage in passages(text, ""):
        words = passage.words(6)
        keyword = words[0].lower()
        if keyword == "feature":
            words = passage.words()
            tokens = _readable(words, words.index("=") if "=" in words else len(words))
        else:
            tokens = _readable(words, min(2, len(words))) if keyword in DECLARING or keyword == "end" else []
        if tokens and tokens[0].type != "NAME":
            yield Heading(keyword, [token for token in tokens if token.type == "NAME"], passage)


def _readable(words: list[str], stop: int) -> list[Atom]:
    try:
        return feeder().tokens(words, stop)
    except StuckError as stuck:
        return feeder().tokens(words, stuck.index)


def open_templates(text: str) -> list[str]:
    """The names of the templates that have not ended by the end of the text, outermost first."""
    names: list[str] = []
    for keyword, declared, _ in headings(text):
        if keyword == "template":
            names.append(declared[0].text if declared else "")
        elif keyword == "end":
            del names[-1:]
    return names


def outline(text: Text) -> list[DocumentSymbol]:
    top: list[DocumentSymbol] = []
    templates: list[tuple[list[DocumentSymbol], list[DocumentSymbol]]] = []
    for keyword, names, passage in headings(text.plain):
        whole = text.range(passage.span())
        for template in (each for symbols, _ in templates for each in symbols):
            template.range.end = whole.end
        if keyword == "end":
            del templates[-1:]
            continue
        body: list[DocumentSymbol] = []
        symbols = [
            DocumentSymbol(
                name=name.text if name.text.strip() else f'"{name.text}"',
                detail=keyword,
                kind=DECLARING[keyword],
                range=whole,
                selection_range=text.range(name.span(passage)),
                children=body if keyword == "template" else None,
            )
            for name in names
        ]
        (templates[-1][1] if templates else top).extend(symbols)
        if keyword == "template":
            templates.append((symbols, body if symbols else top))
    return top
