"""What the passes found. The fields are the keys of `taktline compile --json`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from taktline.compiling.pass_log import PassReport


@dataclass(frozen=True)
class Range:
    """The first and last station that an operation or a tool may be in, and an operation's first and last place."""

    name: str
    stations: tuple[int, int]
    places: tuple[int, int] | None = None


@dataclass(frozen=True)
class Reduction:
    """The line after one round of the passes. `model` counts the general MIP; none if that is too large to build."""

    passes: tuple[PassReport, ...]
    max_stations: int
    bounds: Mapping[str, float]
    operations: tuple[Range, ...]
    tools: tuple[Range, ...]
    model: Mapping[str, int] | None


@dataclass(frozen=True, kw_only=True)
class Findings:
    """`tightened` holds for the designs that are no worse than the warm start on the first goal."""

    line: str
    infeasible: str | None
    """Why no design exists, if the passes alone show that."""
    model_without_passes: Mapping[str, int] | None
    presolved: Reduction
    warm_start: Mapping[str, float] | None
    tightened: Reduction | None

    @property
    def bounds(self) -> Mapping[str, float]:
        """Goal to lower bound, over all designs."""
        return self.presolved.bounds
