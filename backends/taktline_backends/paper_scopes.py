"""The lines that each paper's methods accept, as values for `Method.refusal`."""

from __future__ import annotations

from taktline_backends.scope import only

KOVALEV = only(
    "plain",
    simultaneous=True,
    features=["exclusions", "not_all_together", "parts", "size_per_station", "max_stations"],
    goals=[("stations",), ("stations", "activation")],
)
BLOCK_CATALOGUE = only(
    "blocks",
    simultaneous=True,
    features=["same_station", "block_exclusions", "blocks_not_all_together", "max_stations", "tools_per_station"],
    goals=[("cost",)],
)
"""Dolgui's problem, with Borisovsky's exclusions of more than two blocks."""
