"""Makes the node for each rule of the grammar. Lark calls these by name with the rule's children."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from taktline_dsl import syntax
from taktline_dsl.syntax import Atom, Listing, Pair, Relation, Setting

Children = list[Any]


class RepeatedError(Exception):
    """Something that a statement may hold once is there twice."""

    def __init__(self, what: str, first: Atom, second: Atom) -> None:
        self.what, self.first, self.second = what, first, second


def _once(named: Iterable[tuple[str, Atom]]) -> dict[str, Atom]:
    found: dict[str, Atom] = {}
    for name, atom in named:
        if found.setdefault(name, atom) is not atom:
            raise RepeatedError(name, found[name], atom)
    return found


def _distinct(pairs: list[Any]) -> list[Any]:
    _once((key.text, key) for key, _ in pairs)
    return pairs


def _setting(name: str) -> Callable[[Children], Setting]:
    return lambda children: Setting(name, [child for child in children if child is not None])


def _clause(name: str) -> Callable[[Children], tuple[str, Atom]]:
    return lambda children: (name, children[0])


title = _setting("line")
takt = _setting("takt")
demand = _setting("demand")
availability = _setting("availability")
sequential = _setting("stations sequential")
simultaneous = _setting("stations simultaneous")
max_stations = _setting("max stations")
max_machines = _setting("max machines")
machines_per_station = _setting("max machines per station")
operations_per_station = _setting("max operations per station")
blocks_per_station = _setting("max blocks per station")
size_per_station = _setting("max size per station")
station_cost = _setting("station cost")
machine_cost = _setting("machine cost")
minimize = _setting("minimize")
time, size, cost = _clause("time"), _clause("size"), _clause("cost")
items = names = attributes = list
pair = selection = Pair._make
parameter = tuple[Atom, Atom | None]


def timed_items(children: Children) -> syntax.TimedItems:
    return syntax.TimedItems(children[::2], children[1::2])


def operation(children: Children) -> syntax.Operation:
    name, description, *rest = children
    clauses = _once(clause for clause in rest if isinstance(clause, tuple))
    pairs = _distinct([each for clause in rest if isinstance(clause, list) for each in clause])
    return syntax.Operation(name, description, clauses.get("time"), clauses.get("size"), pairs)


def block(children: Children) -> Listing:
    clauses = _once(children[1:-1])
    return Listing("block", children[0], children[-1], clauses.get("cost"), clauses.get("time"))


def equipment(children: Children) -> syntax.Equipment:
    name, cost_clause, does = children
    return syntax.Equipment(name, cost_clause and cost_clause[1], does)


def position(children: Children) -> Listing:
    return Listing("position", *children)


def part(children: Children) -> Listing:
    name, activation, needs = children
    return Listing("part", name, needs, activation)


def group(children: Children) -> Listing:
    return Listing("group", *children)


def precedes(children: Children) -> Relation:
    return Relation("precedes", children)


def excludes(children: Children) -> Relation:
    return Relation("excludes", children)


def same_station(children: Children) -> Relation:
    return Relation("same station", children)


def not_all_together(children: Children) -> Relation:
    return Relation("not all together", children)


def pin(children: Children) -> syntax.Pin:
    pinned, first, last = children
    return syntax.Pin(pinned, first, last or first)


def forward(_: Children) -> bool:
    return False


def backward(_: Children) -> bool:
    return True


setup = syntax.Setup._make
setup_rule = syntax.SetupRule._make
use = syntax.Use._make


def template(children: Children) -> syntax.Template:
    return syntax.Template(children[0], _distinct(children[1:]), [])


def end(_: Children) -> None:
    return None


def feature(children: Children) -> syntax.Feature:
    return syntax.Feature(children[0], children[1], _distinct(children[2:]))
