"""What follows from a line alone. It is worked out once for each line, as every offered design is measured."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import wraps
from typing import TypeVar

from taktline_compiler.frontend.order import Order
from taktline_compiler.line import Line

_Fact = TypeVar("_Fact")


def _once_a_line(work_out: Callable[[Line], _Fact]) -> Callable[[Line], _Fact]:
    """By identity: a line holds mappings, so it has no hash."""
    known: dict[int, _Fact] = {}

    @wraps(work_out)
    def fact(line: Line) -> _Fact:
        if id(line) not in known:
            known[id(line)] = work_out(line)
            weakref.finalize(line, known.pop, id(line), None)
        return known[id(line)]

    return fact


@_once_a_line
def operations_needed(line: Line) -> Sequence[frozenset[int]]:
    """For each part type, the operations that it needs. With no part declared, one needs all."""
    unlisted = frozenset(range(len(line.operations))).difference(*(part.operations for part in line.parts))
    return [unlisted.union(part.operations) for part in line.parts] or [unlisted]


@_once_a_line
def part_weights(line: Line) -> Sequence[Fraction]:
    """Each type's share of all parts. They add up to 1."""
    shares = line.shares or (Fraction(1),) * max(len(line.parts), 1)
    return [Fraction(share, sum(shares)) for share in shares]


@_once_a_line
def own_times(line: Line) -> Mapping[tuple[int, int], int]:
    """By part type and operation."""
    return {(each.part, operation): time for each in line.part_times for operation, time in each.times.items()}


@_once_a_line
def predecessors(line: Line) -> Sequence[int]:
    """For each operation, as bits, all that precede it, directly or not."""
    return Order(line).predecessors()


@_once_a_line
def prices(line: Line) -> Mapping[str, Mapping[str | None, int]]:
    """By key, and then by value; under None is the key's general price."""
    by_key: dict[str, dict[str | None, int]] = {}
    for price in line.prices:
        by_key.setdefault(price.key, {})[price.value] = price.cost
    return by_key
