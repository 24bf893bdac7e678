"""The papers' methods that are searches, not MIP models. The `search` backend lists them."""

from __future__ import annotations

from taktline_backends.deferred import deferred
from taktline_backends.paper_scopes import BLOCK_CATALOGUE
from taktline_backends.protocol import Method, Option, Refusal
from taktline_backends.scope import only
from taktline_backends.search import MISSING_KERNEL, has_kernel
from taktline_compiler.line import Line

_equipment_selection = only(
    "equipment", simultaneous=False, features=["tools_per_station"], goals=[("cost",), ("cost", "stations")]
)


def _dolgui(line: Line) -> Refusal | None:
    return BLOCK_CATALOGUE(line) or (None if has_kernel() else Refusal(MISSING_KERNEL))


def _bratcu(line: Line) -> Refusal | None:
    """The first stage chooses equipment before there are stations, so nothing else may cost."""
    if refusal := _equipment_selection(line):
        return refusal
    if line.station_cost or line.machine_cost:
        cost = "station cost" if line.station_cost else "machine cost"
        return Refusal(f"it does not model `{cost}`", line.stated_at.get(cost))
    return None


METHODS: tuple[Method, ...] = (
    Method(
        "graph",
        "Dolgui's constrained shortest path over part states",
        exact=True,
        solve=deferred("search", "solve_by_states"),
        refusal=_dolgui,
    ),
    Method(
        "decompose",
        "Dolgui's Algorithm 2: re-solve windows of heuristic designs exactly",
        exact=False,
        solve=deferred("published.decompose", "decompose"),
        refusal=_dolgui,
        options=(
            Option("window-stations", 6, "the most stations in a sub-problem", least=1),
            Option("window-operations", 20, "the most operations in a sub-problem", least=1),
            Option("attempts", 2, "decompositions of each heuristic design", least=1),
            Option("trials", 50, "stop after this many heuristic designs", least=1),
            Option("patience", 15, "stop after this many designs in a row that bring no improvement", least=1),
            Option("target", 0, "stop at a cost below this"),
        ),
    ),
    Method(
        "branch",
        "Bratcu's best-first branch and bound for the cheapest equipment, then packing; proves only the cost",
        exact=False,
        solve=deferred("published.branch", "branch"),
        refusal=_bratcu,
    ),
    Method(
        "deep-branch",
        "Bratcu's branch and bound with the K rule, which favours deep nodes",
        exact=False,
        solve=deferred("published.branch", "branch"),
        refusal=_bratcu,
        options=(Option("k", 0.9, "how strongly deep nodes are favoured; 0 is best-first"),),
    ),
)
