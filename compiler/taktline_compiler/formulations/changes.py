"""The goals that count changes from an earlier design."""

from __future__ import annotations

from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts, placements
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.measure import matched_stations

MATCHED = "matched(number,station)"


def moves(draft: Draft) -> Terms:
    return [
        (variable, 1)
        for operation, earlier in (draft.line.reference or {}).items()
        for station, variables in draft.at[operation].items()
        if station != earlier
        for variable in variables
    ]


def reassignments(draft: Draft) -> Terms:
    model, earlier, terms = draft.model, draft.line.reference or {}, []
    matched = _matching(draft, sorted(set(earlier.values())))
    for operation, old in earlier.items():
        for station, variables in draft.at[operation].items():
            terms.append((moved := model.variable(("reassigned(operation,station)", operation, station)), 1))
            row = [*total(variables), (matched[old, station], -1)]
            model.floor(moved, ("stays_if_matched(operation,station)", operation, station), row)

    def encode(design: Design) -> Facts:
        places = ((earlier[operation], station) for operation, station in placements(design) if operation in earlier)
        return (((MATCHED, *pair), 1) for pair in matched_stations(places))

    draft.encoders.append(encode)
    return terms


def _matching(draft: Draft, olds: list[int]) -> dict[tuple[int, int], int]:
    """Two pairs clash if one's old station is no later and its new one no earlier.

    So a walk up the old stations and down the new ones may meet one pair at most, and `met` counts them on the worst.
    """
    model, matched, met = draft.model, {}, dict[tuple[int, int], int]()
    for index, old in enumerate(olds):
        for station in reversed(draft.stations):
            pair = matched[old, station] = model.variable((MATCHED, old, station))
            here = met[index, station] = model.variable(("met(number,station)", old, station), integer=False)
            for way, came in (("up", (index - 1, station)), ("down", (index, station + 1))):
                row = total([pair, met[came]] if came in met else [pair])
                model.floor(here, (f"met_{way}(number,station)", old, station), row)
    return matched
