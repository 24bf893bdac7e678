"""The syntax tree. A statement's passage gives the span of the whole and of each atom in it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from taktline_dsl.passages import Passage
from taktline_dsl.source import Span


class Atom:
    """A name, number or string without its quotes. Also the parser's token, whence `type`."""

    __slots__ = ("index", "quoted", "text", "type", "unit")

    def __init__(self, type: str, text: str, index: int, quoted: bool = False) -> None:
        self.type = type
        self.text = text
        self.index = index
        """Its number among the words of its statement."""
        self.quoted = quoted
        self.unit = ""
        """The unit of time that follows as a word of its own."""

    @property
    def with_unit(self) -> str:
        return f"{self.text} {self.unit}" if self.unit else self.text

    def span(self, passage: Passage) -> Span:
        return passage.span_of(self.index, 2 if self.unit else 1)

    def __repr__(self) -> str:
        return f"Atom({self.with_unit!r})"


class Pair(NamedTuple):
    """`KEY = VALUE`; in a list, all operations with it."""

    key: Atom
    value: Atom


Item = Atom | Pair
Items = Sequence[Item]


class TimedItems(NamedTuple):
    items: Items
    times: Sequence[Atom | None]


class Phrase(NamedTuple):
    """A statement that declares no name. `kind` is its grammar rule's name, with spaces between the words."""

    kind: str
    children: Sequence[Any]
    """As in the rule: atoms and lists, with None for what was left out in square brackets."""


class Operation(NamedTuple):
    name: Atom
    description: Atom | None
    clauses: Mapping[str, Atom]
    """By keyword, such as `time`."""
    attributes: Sequence[Pair]


class Listing(NamedTuple):
    """A named list, such as a block, a part or a group. `kind` is the keyword that begins it."""

    kind: str
    name: Atom
    clauses: Mapping[str, Atom]
    listed: TimedItems


class Template(NamedTuple):
    name: Atom
    parameters: Sequence[tuple[Atom, Atom | None]]
    body: list[Statement]


class Feature(NamedTuple):
    names: Sequence[Atom]
    template: Atom
    arguments: Sequence[Pair]


class Use(NamedTuple):
    """A file if the target is quoted, else a standard library."""

    target: Atom


Node = Phrase | Operation | Listing | Template | Feature | Use


class Statement(NamedTuple):
    node: Node
    passage: Passage
    words: int
    """What expanding it costs. A hundred characters count as a word, if that gives more."""


class Tree(NamedTuple):
    statements: list[Statement]
    unread_names: set[str]
    """The words of statements with a syntax error; what they meant to declare is not reported as unknown."""
