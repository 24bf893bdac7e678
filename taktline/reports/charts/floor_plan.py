"""The line's layout: stations in a row, each with its parallel machines, position and heads."""

from __future__ import annotations

from collections import Counter
from math import ceil

from taktline.reports.charts import svg
from taktline.reports.words import counted
from taktline_compiler.design import Design, Station
from taktline_compiler.line import Line

MOST_PER_ROW = 7
GAP, HEAD, MACHINE, TEXT_LINE = 22, 24, 22, 15
MOST_MACHINES_DRAWN, MOST_TOOLS_LISTED = 4, 12


def floor_plan(line: Line, design: Design) -> list[str]:
    """One drawing for each row of stations."""
    per_row = ceil(len(design) / ceil(len(design) / MOST_PER_ROW))
    return [_row(line, design[at : at + per_row], at + 1, per_row) for at in range(0, len(design), per_row)]


def _row(line: Line, stations: Design, first: int, per_row: int) -> str:
    drawing = svg.Drawing(f"Layout of stations {first} to {first + len(stations) - 1}")
    pitch = (svg.WIDTH - GAP) / max(per_row, 4)
    bay = MACHINE * min(MOST_MACHINES_DRAWN, max(station.machines for station in stations)) + 14
    notes = [_notes(line, station) for station in stations]
    height, belt, width = HEAD + bay + TEXT_LINE * max(map(len, notes)) + 8, HEAD + bay / 2, pitch - GAP
    for place, station in enumerate(stations):
        x, number = GAP + pitch * place, first + place
        drawing.box(x, 1, width, height, fill=svg.PAPER, stroke=svg.MUTED, class_="station")
        drawing.box(x, 1, width, HEAD - 1, fill=svg.station_colour(number, 0.45), stroke=svg.MUTED)
        drawing.text(x + width / 2, HEAD / 2, f"Station {number}", font_weight=600)
        _machines(drawing, station.machines, x, width, belt, svg.station_colour(number, 0.18))
        for rank, (note, is_tool) in enumerate(notes[place]):
            y = HEAD + bay + TEXT_LINE * (rank + 0.5)
            if is_tool:
                drawing.arrow_head(x + 11, y + 3, 0, 1)
            drawing.text(x + (18 if is_tool else 7), y, note, "start", width - (20 if is_tool else 9))
    for place in range(len(stations) + 1):
        drawing.line(pitch * place, belt, pitch * place + GAP - 4, belt, svg.INK, stroke_width=1.5)
        drawing.arrow_head(pitch * place + GAP, belt, 1, 0)
    return drawing.finish(height + 14)


def _machines(drawing: svg.Drawing, count: int, x: float, width: float, belt: float, fill: str) -> None:
    drawn = min(count, MOST_MACHINES_DRAWN)
    for index in range(drawn):
        y = belt + MACHINE * (index - (drawn - 1) / 2)
        branch = f"M{x:.1f},{belt}h8V{y}H{x + width - 8:.1f}V{belt}h8"
        drawing.add("path", d=branch, fill="none", stroke=svg.INK)
        drawing.box(x + 16, y - 8.5, width - 32, 17, rx=3, fill=fill, stroke=svg.INK, class_="machine")
        rest = index + 1 == drawn < count
        drawing.text(
            x + width / 2, y, f"{drawn} to {count}" if rest else f"machine {index + 1}" if count > 1 else "machine"
        )


def _notes(line: Line, station: Station) -> list[tuple[str, bool]]:
    """Each with whether it names a head or a unit of equipment."""
    notes = [(counted(len(station.operations), "operation"), False)]
    if station.position is not None:
        notes.append((f"position {line.positions[station.position].name}", False))
    tools = Counter(line.tools[step.tool].name for step in station.steps if step.tool is not None)
    notes += [(name if units == 1 else f"{units} x {name}", True) for name, units in tools.items()][:MOST_TOOLS_LISTED]
    if len(tools) > MOST_TOOLS_LISTED:
        notes.append((f"and {len(tools) - MOST_TOOLS_LISTED} more", False))
    return notes
