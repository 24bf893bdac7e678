"""Reads the edges of a Graphviz graph."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from taktline.importers.grids.grid import Cell
from taktline.importers.wording import shown
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError
from taktline_dsl.source import Span

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_COMMENT = r"//[^\n]*+|/\*(?:.*?\*/|.*)|^\#[^\n]*+"
_START = re.compile(
    r'(?:^|\*/)[ \t]*(?:strict\s+)?(?:di)?graph\b\s*+(?:\w++|"[^"]*+")?\s*+\{', re.IGNORECASE | re.MULTILINE
)
_TOKEN = re.compile(
    rf"""{_COMMENT} | (?P<attributes>\[(?:{_STRING}|[^\]"\[])*+\]?) | (?P<sign>->|[{{}};,=:])
    | (?P<name>{_STRING}|[\w.]++) | (?P<stray>\S)""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_LABEL = re.compile(rf"\blabel\s*=\s*({_STRING}|[\w.]+)")
_KEYWORDS = ("strict", "digraph", "graph", "subgraph", "node", "edge")


class Graph(NamedTuple):
    edges: list[tuple[Cell, Cell]]
    labels: dict[str, str]
    """By node, the first line of its label."""


def is_graphviz(text: str) -> bool:
    return bool(_START.search(text, 0, 10_000))


class _Token(NamedTuple):
    kind: str
    """`name`, `attributes`, or the sign itself."""
    cell: Cell


def read_graph(text: str, file: str) -> Graph:
    parser = _Parser(_tokens(text, file))
    while parser.next.kind != "end":
        parser.statement(0)
    return parser.graph


def _tokens(text: str, file: str) -> Iterator[_Token]:
    line, line_start, counted = 1, 0, 0
    for token in _TOKEN.finditer(text):
        if breaks := text.count("\n", counted, token.start()):
            line, line_start = line + breaks, text.rindex("\n", 0, token.start()) + 1
        counted = token.start()
        cell = Cell(_unquoted(token[0]), Span(file, line, counted - line_start + 1, line, token.end() - line_start + 1))
        if token["stray"] or (token["attributes"] and re.search(r'\bdir\s*=\s*"?back', token[0])):
            raise _refusal(cell)
        if token.lastgroup:
            is_keyword = token[0].lower() in _KEYWORDS
            yield _Token(token["sign"] or ("keyword" if is_keyword else token.lastgroup), cell)
    while True:
        yield _Token("end", Cell("the end of the file", Span(file, line, 1, line, 2)))


def _refusal(cell: Cell) -> InputError:
    hint = "write each arc as `a -> b`, with quotes around a name that has spaces or signs"
    return InputError([Diagnostic(cell.span, f"{shown(cell.text)} is not expected in a graph of arcs", hint)])


class _Parser:
    def __init__(self, tokens: Iterator[_Token]) -> None:
        self.tokens, self.next, self.graph = tokens, next(tokens), Graph([], {})

    def take(self, kind: str) -> Cell | None:
        if self.next.kind != kind:
            return None
        cell, self.next = self.next.cell, next(self.tokens)
        return cell

    def statement(self, depth: int) -> list[Cell]:
        """Returns the nodes that it names."""
        nodes = tails = self.nodes(depth)
        is_edge = self.next.kind == "->"
        while arrow := self.take("->"):
            heads = self.nodes(depth)
            if len(self.graph.edges) + len(tails) * len(heads) > limits.MAX_STATEMENTS:
                raise InputError([Diagnostic(arrow.span, limits.too_many("arcs", limits.MAX_STATEMENTS))])
            self.graph.edges.extend(product(tails, heads))
            nodes += heads
            tails = heads
        while attributes := self.take("attributes"):
            if not is_edge and len(nodes) == 1 and (label := _LABEL.search(attributes.text)):
                self.graph.labels[nodes[0].text] = re.split(r"\\[nlr]|\n", _unquoted(label[1]))[0].strip()
        while self.take(";") or self.take(","):
            pass
        return nodes

    def nodes(self, depth: int) -> list[Cell]:
        """One end of an edge: names, or a graph in braces. A setting names none."""
        nodes: list[Cell] = []
        if self.next.kind == "keyword":
            while self.take("keyword"):
                pass
            if not self.take("name") and self.next.kind == "attributes":
                return []
        if depth < limits.MAX_NESTING and self.take("{"):
            while not self.take("}"):
                nodes += self.statement(depth + 1)
            return nodes
        while name := self.take("name"):
            if self.take("=") and self.take("name"):
                return nodes
            while self.take(":"):
                self.take("name")
            nodes.append(name)
            if not self.take(","):
                break
        if not nodes:
            raise _refusal(self.next.cell)
        return nodes


def _unquoted(word: str) -> str:
    return word[1:-1].replace('\\"', '"') if word.startswith('"') and len(word) > 1 else word
