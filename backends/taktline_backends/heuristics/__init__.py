"""The `heuristic` backend: fast methods that find designs and prove nothing."""

from __future__ import annotations

from taktline_backends import papers
from taktline_backends.heuristics.multi_start import HANDLES, construct, warm_start
from taktline_backends.protocol import Backend, Method, Option

__all__ = ["BACKEND", "warm_start"]

BACKEND = Backend(
    "heuristic",
    (
        Method(
            "construct",
            "randomized station-by-station construction, for every line",
            exact=False,
            solve=construct,
            options=(
                Option("attempts", 60, "constructions to make", least=1),
                Option("trials", 6, "fillings to try for each station", least=1),
            ),
            handles=HANDLES,
        ),
        *papers.HEURISTICS,
    ),
)
