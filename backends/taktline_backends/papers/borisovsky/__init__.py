"""Borisovsky et al. (2012): Dolgui's problem as set partitioning. Only the outline is the paper's."""

from functools import partial

from taktline_backends.deferred import FROM_A_START, MipMethod, deferred
from taktline_backends.papers.dolgui import SCOPE
from taktline_backends.protocol import Method, Option

_STATIONS = Option("stations", 20_000, "the most stations to enumerate for one pick", least=1)
_RUNS = Option("attempts", 100, "independent runs", least=1)
HEURISTICS = (
    Method(
        "greedy",
        "always the station of least cost per operation; follows only Borisovsky's outline",
        exact=False,
        solve=deferred(f"{__name__}.picks", "greedy"),
        refusal=SCOPE,
        options=(_STATIONS,),
    ),
    Method(
        "random-greedy",
        "one of the few stations of least cost per operation; follows only Borisovsky's outline",
        exact=False,
        solve=deferred(f"{__name__}.picks", "random_greedy"),
        refusal=SCOPE,
        options=(_RUNS, Option("choices", 3, "best stations to pick among", least=1), _STATIONS),
    ),
)
PARTITION = MipMethod(
    "partition",
    "set partitioning with generated precedence constraints; follows only Borisovsky's outline",
    deferred(f"{__name__}.model", "formulate"),
    SCOPE,
    (Option("attempts", 5, "runs of each of the paper's heuristics, for a start"),),
    partial(FROM_A_START, heuristics=HEURISTICS),
)
