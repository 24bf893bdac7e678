"""The line's layout: stations in a row, each with its machines or its crew, and what it is fitted with."""

from __future__ import annotations

from collections import Counter
from math import ceil

from taktline.reports.charts import svg
from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline_compiler.design import Design, Station
from taktline_compiler.line import Line

MOST_PER_ROW = 7
GAP, HEAD, MACHINE, TEXT_LINE = 22, 24, 22, 15
MOST_MACHINES_DRAWN, MOST_TOOLS_LISTED = 4, 12


def floor_plan(line: Line, design: Design) -> list[str]:
    """One drawing for each row of stations."""
    per_row = ceil(len(design) / ceil(len(design) / MOST_PER_ROW))
    say = Wording(line)
    return [_row(line, say, design[at : at + per_row], at + 1, per_row) for at in range(0, len(design), per_row)]


def _row(line: Line, say: Wording, stations: Design, first: int, per_row: int) -> str:
    drawing = svg.Drawing(f"Layout of stations {first} to {first + len(stations) - 1}")
    pitch = (svg.WIDTH - GAP) / max(per_row, 4)
    boxes = [_boxes(line, say, station) for station in stations]
    bay = MACHINE * max(map(len, boxes)) + 14
    notes = [_notes(line, say, station) for station in stations]
    height, belt, width = HEAD + bay + TEXT_LINE * max(map(len, notes)) + 8, HEAD + bay / 2, pitch - GAP
    for place, station in enumerate(stations):
        x, number = GAP + pitch * place, first + place
        drawing.box(x, 1, width, height, fill=svg.PAPER, stroke=svg.MUTED, class_="station")
        drawing.box(x, 1, width, HEAD - 1, fill=svg.station_colour(number, 0.45), stroke=svg.MUTED)
        drawing.text(x + width / 2, HEAD / 2, f"Station {number}", font_weight=600)
        fill = svg.station_colour(number, 0.18)
        _draw_boxes(drawing, boxes[place], say.has_machines or station.workers == 1, x, width, belt, fill)
        for rank, (note, is_tool) in enumerate(notes[place]):
            y = HEAD + bay + TEXT_LINE * (rank + 0.5)
            if is_tool:
                drawing.arrow_head(x + 11, y + 3, 0, 1)
            drawing.text(x + (18 if is_tool else 7), y, note, "start", width - (20 if is_tool else 9))
    for place in range(len(stations) + 1):
        drawing.line(pitch * place, belt, pitch * place + GAP - 4, belt, svg.INK, stroke_width=1.5)
        drawing.arrow_head(pitch * place + GAP, belt, 1, 0)
    return drawing.finish(height + 14)


def _boxes(line: Line, say: Wording, station: Station) -> list[str]:
    """The names of its machines, or of its workers."""
    if not say.has_machines and (station.workers > 1 or station.sides):
        names = [line.sides[side].name for side in station.sides]
        names = names or [f"worker {rank}" for rank in range(1, station.workers + 1)]
        count = len(names)
    else:
        noun = "machine" if say.has_machines else "worker"
        noun, count = noun if station.resource is None else line.resources[station.resource].name, station.machines
        names = [noun] * min(count, MOST_MACHINES_DRAWN)
    if count > MOST_MACHINES_DRAWN:
        return [*names[: MOST_MACHINES_DRAWN - 1], f"{count - MOST_MACHINES_DRAWN + 1:,} more"]
    return names


def _draw_boxes(
    drawing: svg.Drawing, names: list[str], are_parallel: bool, x: float, width: float, belt: float, fill: str
) -> None:
    """Each parallel machine has a branch of the belt. A crew stands round one part."""
    if not are_parallel:
        drawing.line(x, belt, x + width, belt, svg.INK)
    for index, name in enumerate(names):
        y = belt + MACHINE * (index - (len(names) - 1) / 2)
        if are_parallel:
            drawing.add("path", d=f"M{x:.1f},{belt}h8V{y}H{x + width - 8:.1f}V{belt}h8", fill="none", stroke=svg.INK)
        drawing.box(x + 16, y - 8.5, width - 32, 17, rx=3, fill=fill, stroke=svg.INK, class_="machine")
        drawing.text(x + width / 2, y, name, room=width - 34)


def _notes(line: Line, say: Wording, station: Station) -> list[tuple[str, bool]]:
    """Each with whether it names a head or a unit of equipment."""
    notes = [(counted(len(station.operations), "operation"), False)]
    if say.has_machines and say.has_workers:
        notes.append((counted(station.workers, "worker") + " each" * (station.machines > 1), False))
    if station.resource is not None and station.workers > 1 and not say.has_machines:
        notes.append((line.resources[station.resource].name, False))
    if station.position is not None:
        notes.append((f"position {line.positions[station.position].name}", False))
    tools = Counter(line.tools[step.tool].name for step in station.steps if step.tool is not None)
    notes += [(name if units == 1 else f"{units} x {name}", True) for name, units in tools.items()][:MOST_TOOLS_LISTED]
    if len(tools) > MOST_TOOLS_LISTED:
        notes.append((f"and {len(tools) - MOST_TOOLS_LISTED} more", False))
    return notes
