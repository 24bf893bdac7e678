"""Makes the nodes of the grammar's rules that are no plain `Phrase`. Lark calls these by name, with the children."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from taktline_dsl import syntax
from taktline_dsl.syntax import Atom, Listing, Pair, TimedItems

Children = list[Any]


class RepeatedError(Exception):
    """Something that a statement may hold once is there twice."""

    def __init__(self, what: str, first: Atom, second: Atom) -> None:
        self.what, self.first, self.second = what, first, second


class _Clause(NamedTuple):
    name: str
    value: Atom


def _once(named: Iterable[tuple[str, Atom]]) -> dict[str, Atom]:
    found: dict[str, Atom] = {}
    for name, atom in named:
        if found.setdefault(name, atom) is not atom:
            raise RepeatedError(name, found[name], atom)
    return found


def _distinct(pairs: list[Any]) -> list[Any]:
    _once((key.text, key) for key, _ in pairs)
    return pairs


def _clause(name: str) -> Callable[[Children], _Clause]:
    return lambda children: _Clause(name, children[0])


def _listing(kind: str) -> Callable[[Children], Listing]:
    def make(children: Children) -> Listing:
        name, *rest = children
        listed = rest.pop() if rest and not isinstance(rest[-1], _Clause) else []
        timed = listed if isinstance(listed, TimedItems) else TimedItems(listed, [None] * len(listed))
        return Listing(kind, name, _once(rest), timed)

    return make


time, deviation, size, cost = map(_clause, ("time", "deviation", "size", "cost"))
count, speed, share, activation = map(_clause, ("count", "speed", "share", "activation"))
block, equipment, resource, part = map(_listing, ("block", "equipment", "resource", "part"))
position, side, group = map(_listing, ("position", "side", "group"))
items = names = attributes = list
pair = selection = Pair._make
parameter = range = tuple[Atom, Atom | None]
use = syntax.Use._make


def timed_items(children: Children) -> TimedItems:
    return TimedItems(children[::2], children[1::2])


own_times = timed_items


def operation(children: Children) -> syntax.Operation:
    name, description, *rest = children
    clauses = _once(clause for clause in rest if isinstance(clause, _Clause))
    pairs = _distinct([each for clause in rest if isinstance(clause, list) for each in clause])
    return syntax.Operation(name, description, clauses, pairs)


def forward(_: Children) -> bool:
    return False


def backward(_: Children) -> bool:
    return True


def template(children: Children) -> syntax.Template:
    return syntax.Template(children[0], _distinct(children[1:]), [])


def end(_: Children) -> None:
    return None


def feature(children: Children) -> syntax.Feature:
    return syntax.Feature(children[0], children[1], _distinct(children[2:]))
