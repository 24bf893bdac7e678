"""Dolgui et al. (2005): the cheapest line of blocks from a catalogue."""

from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.protocol import Method, Option, Refusal
from taktline_backends.scope import only
from taktline_compiler.line import Line

SCOPE = only(
    "blocks",
    simultaneous=True,
    features=["same_station", "block_exclusions", "blocks_not_all_together", "max_stations", "tools_per_station"],
    goals=[("cost",)],
)
"""With Borisovsky's exclusions of more than two blocks."""


def _with_kernel(line: Line) -> Refusal | None:
    from taktline_backends.search import MISSING_KERNEL, has_kernel

    return SCOPE(line) or (None if has_kernel() else Refusal(MISSING_KERNEL))


BLOCKS = MipMethod("blocks", "the block MIP of Dolgui et al.", deferred(f"{__name__}.model", "formulate"), SCOPE)
GRAPH = Method(
    "graph",
    "Dolgui's constrained shortest path over part states",
    exact=True,
    solve=deferred("taktline_backends.search", "solve_by_states"),
    refusal=_with_kernel,
)
DECOMPOSE = Method(
    "decompose",
    "Dolgui's Algorithm 2: re-solve windows of heuristic designs exactly",
    exact=False,
    solve=deferred(f"{__name__}.decompose", "decompose"),
    refusal=_with_kernel,
    options=(
        Option("window-stations", 6, "the most stations in a sub-problem", least=1),
        Option("window-operations", 20, "the most operations in a sub-problem", least=1),
        Option("attempts", 2, "decompositions of each heuristic design", least=1),
        Option("trials", 50, "stop after this many heuristic designs", least=1),
        Option("patience", 15, "stop after this many designs in a row that bring no improvement", least=1),
        Option("target", 0, "stop at a cost below this"),
    ),
)
