"""General solvers with one direct model for each kind of line. They use nothing of the product."""

from __future__ import annotations

from typing import NamedTuple

PEERS = {"cpsat": "ortools", "didppy": "didppy"}
"""Each peer, and the package that it needs."""

Step = tuple[list[int], int | None]
"""Operations, and their block or equipment."""
Stations = list[list[Step]]


class Answer(NamedTuple):
    stations: Stations | None
    bounds: list[int]
    """Proven for the leading goals, in the spec's units."""
    proven: bool


def one_step_each(stations: list[list[int]]) -> Stations:
    return [[([operation], None) for operation in station] for station in stations]
