"""Bratcu: the cheapest sequence of equipment units, packed into stations."""

from taktline_backends.deferred import deferred
from taktline_backends.protocol import Method, Option, Refusal
from taktline_backends.scope import only
from taktline_compiler.line import Line

_SELECTION = only(
    "equipment", simultaneous=False, features=["tools_per_station"], goals=[("cost",), ("cost", "stations")]
)


def _scope(line: Line) -> Refusal | None:
    """The first stage chooses equipment before there are stations, so nothing else may cost."""
    if refusal := _SELECTION(line):
        return refusal
    if line.station_cost or line.machine_cost:
        cost = "station cost" if line.station_cost else "machine cost"
        return Refusal(f"it does not model `{cost}`", line.stated_at.get(cost))
    return None


BRANCH = Method(
    "branch",
    "Bratcu's best-first branch and bound for the cheapest equipment, then packing; proves only the cost",
    exact=False,
    solve=deferred(f"{__name__}.branch", "branch"),
    refusal=_scope,
)
DEEP_BRANCH = BRANCH._replace(
    name="deep-branch",
    summary="Bratcu's branch and bound with the K rule, which favours deep nodes",
    options=(Option("k", 0.9, "how strongly deep nodes are favoured; 0 is best-first"),),
)
