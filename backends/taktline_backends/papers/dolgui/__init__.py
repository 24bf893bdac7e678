"""Dolgui et al. (2005): the cheapest line of blocks from a catalogue."""

from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.protocol import Method, Option
from taktline_backends.scope import only

SCOPE = only(
    "blocks",
    simultaneous=True,
    features=["same_station", "block_exclusions", "blocks_not_all_together", "max_stations", "tools_per_station"],
    goals=[("cost",)],
)
"""With Borisovsky's exclusions of more than two blocks."""

BLOCKS = MipMethod("blocks", "the block MIP of Dolgui et al.", deferred(f"{__name__}.model", "formulate"), SCOPE)
GRAPH = Method(
    "graph",
    "Dolgui's constrained shortest path over part states, with a station on each arc",
    exact=True,
    solve=deferred(f"{__name__}.graph", "graph"),
    refusal=SCOPE,
)
DECOMPOSE = Method(
    "decompose",
    "Dolgui's Algorithm 2: re-solve windows of heuristic designs by graph or MIP",
    exact=False,
    solve=deferred(f"{__name__}.decompose", "decompose"),
    refusal=SCOPE,
    options=(
        Option("window-stations", 6, "the most stations in a sub-problem", least=1),
        Option("window-operations", 20, "the most operations in a sub-problem", least=1),
        Option("attempts", 2, "decompositions of each heuristic design", least=1),
        Option("trials", 0, "stop after this many heuristic designs; 0 goes on to the time limit"),
        Option("patience", 0, "stop after this many designs in a row that bring no improvement; 0 goes on"),
        Option("target", 0, "stop at a cost below this"),
        Option("mip-from", 25, "a sub-problem of this many operations or more goes to the MIP, not to the graph"),
    ),
)
