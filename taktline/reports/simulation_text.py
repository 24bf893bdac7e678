"""A simulation in words and columns, for the terminal and the page."""

from __future__ import annotations

from itertools import accumulate, pairwise

from taktline.reports.columns import Column, side_by_side
from taktline.reports.words import counted, percent
from taktline.simulation.records import STATES, CurvePoint, SimulationFields, StationStates

BAR_WIDTH = 20


def rate_text(parts_per_hour: float) -> str:
    """Four digits, so that the ends of a narrow interval differ."""
    return f"{parts_per_hour:,.0f}" if parts_per_hour >= 999.95 else f"{parts_per_hour:.4g}"


def interval_text(found: SimulationFields | CurvePoint) -> str:
    return f"{rate_text(found.low)} to {rate_text(found.high)}"


def verdict(found: SimulationFields) -> str:
    return {True: "met", False: "not met", None: "too close to call"}[found.demand_met]


def findings(found: SimulationFields) -> list[str]:
    """A sentence each on the demand, the bottleneck and any search for buffers."""
    sentences, worst = [], found.stations[found.bottleneck - 1]
    if found.demand is not None:
        margin = found.parts_per_hour / found.demand - 1
        by = f", {percent(-margin)} short" if found.demand_met is False else ""
        by = f", with {percent(margin)} to spare" if found.demand_met and margin > 1e-6 else by
        sentences.append(f"The demand of {rate_text(found.demand)} parts an hour is {verdict(found)}{by}.")
    busy = percent(worst.working + worst.broken)
    sentences.append(f"The bottleneck is station {found.bottleneck}, which is working or broken {busy} of the time.")
    limit = f"the slowest station would hold the line to {rate_text(found.capacity)} parts an hour"
    searches = {
        None: f"With endless buffers, {limit}.",
        "found": f"{_needed(found.places)} This is an estimate, not a proof.",
        "impossible": f"No buffers can meet the demand: even if it never had to wait, {limit}.",
        "unknown": f"No buffers were found that clearly meet the demand, though some may: at best, {limit}.",
    }
    return [*sentences, searches[found.buffer_search]]


def _needed(places: int) -> str:
    if places:
        return f"The fewest buffer places found to meet the demand: {places:,}."
    return "The demand is met with no buffers."


def state_columns(found: SimulationFields) -> list[Column]:
    stations = found.stations
    columns = [Column("Station", ">", [str(number) for number in range(1, len(stations) + 1)])]
    if any(each.machines > 1 for each in stations):
        columns.append(Column("Machines", ">", [str(each.machines) for each in stations]))
    columns += [Column(name.capitalize(), ">", [percent(getattr(each, name)) for each in stations]) for name in STATES]
    if found.places:
        columns.append(Column("Places after", ">", [*(f"{each.places:,}" for each in stations[:-1]), ""]))
        columns.append(Column("Mean level", ">", [f"{each.level:,.1f}" if each.places else "" for each in stations]))
    return columns


def curve_columns(found: SimulationFields) -> list[Column]:
    return [
        Column("Buffer places", ">", [f"{point.places:,}" for point in found.curve]),
        Column("Parts an hour", ">", [f"{point.parts_per_hour:,.2f}" for point in found.curve]),
        Column("95% interval", ">", [f"{point.low:,.2f} to {point.high:,.2f}" for point in found.curve]),
    ]


def simulation_lines(found: SimulationFields, unicode: bool = True) -> list[str]:
    glyphs = "█▓▒░" if unicode else "#x~."
    key = " ".join(f"{glyph} {name}" for glyph, name in zip(glyphs, STATES, strict=True))
    bars = Column("", "<", [_bar(station, glyphs) for station in found.stations])
    output = f"{rate_text(found.parts_per_hour)} parts an hour (95% interval {interval_text(found)})"
    lines = [f"{found.line}: {output}, from {counted(found.parts, 'part')} in {found.seconds:.2f} s", *findings(found)]
    lines += ["", *side_by_side([*state_columns(found), bars]), key]
    lines += ["", *side_by_side(curve_columns(found))] if len(found.curve) > 1 else []
    return [line.rstrip() for line in lines]


def _bar(station: StationStates, glyphs: str) -> str:
    edges = [round(BAR_WIDTH * edge) for edge in accumulate((getattr(station, name) for name in STATES), initial=0)]
    return "".join(glyph * (end - start) for glyph, (start, end) in zip(glyphs, pairwise(edges), strict=True))
