"""The `heuristic` backend: fast methods that find designs and prove nothing."""

from __future__ import annotations

from taktline_backends.deferred import deferred
from taktline_backends.heuristics.multi_start import construct, warm_start
from taktline_backends.paper_scopes import BLOCK_CATALOGUE, KOVALEV
from taktline_backends.protocol import Backend, Method, Option

__all__ = ["BACKEND", "FILLS", "warm_start"]

_STARTS = Option("attempts", 1000, "independent runs", least=1)
_STATIONS = Option("stations", 20_000, "the most stations to enumerate for one pick", least=1)

FILLS = tuple(
    Method(name, summary, False, deferred("heuristics.fills", name.replace("-", "_")), KOVALEV, (_STARTS,))
    for name, summary in (
        ("subset-sum", "Kovalev's GreedyNumber1: fill each station with the most size"),
        ("random-fill", "Kovalev's GreedyNumber2: fill each station at random"),
        ("knapsack", "Kovalev's GreedyCost: fill each station with the most activation cost"),
    )
)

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
        ),
        *FILLS,
        Method(
            "greedy",
            "Borisovsky's greedy: always the station of least cost per operation",
            exact=False,
            solve=deferred("heuristics.picks", "greedy"),
            refusal=BLOCK_CATALOGUE,
            options=(_STATIONS,),
        ),
        Method(
            "random-greedy",
            "Borisovsky's randomized greedy: one of the few stations of least cost per operation",
            exact=False,
            solve=deferred("heuristics.picks", "random_greedy"),
            refusal=BLOCK_CATALOGUE,
            options=(_STARTS._replace(default=100), Option("choices", 3, "best stations to pick among", 1), _STATIONS),
        ),
    ),
)
