"""The syntax tree. A statement's passage gives the span of the whole and of each atom in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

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
    times: Sequence[Atom]


class Setting(NamedTuple):
    """A statement about the whole line, such as `takt` or `minimize`, under the words that begin it."""

    name: str
    values: Sequence[Atom]


class Operation(NamedTuple):
    name: Atom
    description: Atom | None
    time: Atom | None
    size: Atom | None
    attributes: Sequence[Pair]


class Listing(NamedTuple):
    """A named list. A part's `cost` is its activation."""

    kind: Literal["block", "position", "part", "group"]
    name: Atom
    items: Items
    cost: Atom | None = None
    time: Atom | None = None


class Equipment(NamedTuple):
    name: Atom
    cost: Atom | None
    does: TimedItems


class Relation(NamedTuple):
    kind: Literal["precedes", "excludes", "same station", "not all together"]
    sides: Sequence[Items]


class Pin(NamedTuple):
    items: Items
    first: Atom
    last: Atom


class Setup(NamedTuple):
    returning: bool
    sources: Items
    targets: TimedItems


class SetupRule(NamedTuple):
    returning: bool
    time: Atom
    key: Atom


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


Node = Setting | Operation | Listing | Equipment | Relation | Pin | Setup | SetupRule | Template | Feature | Use


class Statement(NamedTuple):
    node: Node
    passage: Passage
    words: int
    """What expanding it costs. A hundred characters count as a word, if that gives more."""


class Tree(NamedTuple):
    statements: list[Statement]
    unread_names: set[str]
    """The words of statements with a syntax error; what they meant to declare is not reported as unknown."""
