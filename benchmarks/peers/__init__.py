"""General solvers with one direct model for each kind of line. They use nothing of the product."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

PEERS = {"cpsat": "ortools", "didppy": "didppy"}
"""Each peer, and the package that it needs."""
SHOP = "shop"
"""The model for the shop's statements, which only CP-SAT has."""

Step = tuple[list[int], int | None]
"""Operations, and their block or equipment."""
Stations = list[list[Step]]


class Manning(NamedTuple):
    machines: int
    kind: int
    """Of resource."""
    lanes: list[int]
    """By step: the side, or without sides the worker."""


class Answer(NamedTuple):
    stations: Stations | None
    bounds: Sequence[int | Fraction]
    """Proven for the leading goals, in the spec's units."""
    proven: bool
    """With no stations, that no design exists."""
    manning: Sequence[Manning] = ()


def one_step_each(stations: list[list[int]]) -> Stations:
    return [[([operation], None) for operation in station] for station in stations]
