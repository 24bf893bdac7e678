"""What a simulation's stations spend their time on, and its output against buffer places."""

from __future__ import annotations

from math import ceil

from taktline.reports.charts import svg
from taktline.reports.charts.plot import Axis, axis, frame
from taktline.reports.simulation_text import interval_text, rate_text
from taktline.reports.words import counted, percent
from taktline.simulation.records import STATES, SimulationFields

LEFT, RIGHT, TOP = 64, 24, 34
BAR_HEIGHT, ROW_HEIGHT, MOST_IN_A_ROW = 200, 250, 24
CURVE_HEIGHT = 300
_FILLS = (svg.tint(svg.COLOURS[0], 0.6), svg.tint(svg.COLOURS[5], 0.8), "url(#blocked)", "#eef1f4")


def state_charts(found: SimulationFields) -> list[str]:
    """A picture for each row of stations."""
    count = len(found.stations)
    across = ceil(count / ceil(count / MOST_IN_A_ROW))
    return [_row(found, range(first, min(first + across, count)), across) for first in range(0, count, across)]


def _row(found: SimulationFields, indices: range, across: int) -> str:
    drawing, base = svg.Drawing("The time of each station: working, broken, blocked and starved"), TOP + BAR_HEIGHT
    drawing.hatching("blocked", svg.tint(svg.COLOURS[1], 0.7))
    for rank, (name, fill) in enumerate(zip(STATES, _FILLS, strict=True)):
        drawing.box(LEFT + 90 * rank, 8, 11, 11, fill=fill, stroke=svg.MUTED, stroke_width=0.5)
        drawing.text(LEFT + 90 * rank + 17, 13, name, "start")
    for quarter in range(5):
        y = base - BAR_HEIGHT * quarter / 4
        drawing.line(LEFT, y, svg.WIDTH - RIGHT, y)
        drawing.text(LEFT - 8, y, f"{25 * quarter}%", "end", fill=svg.MUTED)
    drawing.text(LEFT - 8, base + 16, "Station", "end", fill=svg.MUTED)
    pitch = (svg.WIDTH - LEFT - RIGHT) / across
    width = min(0.72 * pitch, 96)
    for rank, index in enumerate(indices):
        x, y = LEFT + (rank + 0.5) * pitch, float(base)
        for name, fill in zip(STATES, _FILLS, strict=True):
            share = getattr(found.stations[index], name)
            y -= (height := BAR_HEIGHT * share)
            tip = f"station {index + 1}: {name} {percent(share)}"
            drawing.box(
                x - width / 2, y, width, height, tip, class_=name, fill=fill, stroke=svg.MUTED, stroke_width=0.5
            )
            if height >= 12:
                drawing.text(x, y + height / 2, f"{share:.0%}", pointer_events="none")
        is_bottleneck = index + 1 == found.bottleneck
        drawing.text(x, base + 16, str(index + 1), font_weight=600, fill=svg.ALERT if is_bottleneck else None)
        if is_bottleneck:
            drawing.text(x, base + 30, "bottleneck", fill=svg.ALERT)
    return drawing.finish(TOP + ROW_HEIGHT - 10)


def buffer_curve(found: SimulationFields) -> str:
    drawing, points = svg.Drawing("Parts an hour against buffer places"), found.curve
    rates = [found.capacity, found.demand or found.capacity, *(end for at in points for end in (at.low, at.high))]
    across, up = axis([at.places for at in points], LEFT, svg.WIDTH - RIGHT), axis(rates, CURVE_HEIGHT - 48, 12)
    frame(drawing, across, up, "buffer places in the whole line", "parts an hour")
    _level(drawing, up, found.capacity, "endless buffers", svg.MUTED, is_left=True)
    if found.demand:
        _level(drawing, up, found.demand, "demand", svg.ALERT, is_left=False)
    colour = svg.COLOURS[0]
    corners = " ".join(f"{across.at(at.places):.1f},{up.at(at.parts_per_hour):.1f}" for at in points)
    drawing.add("polyline", points=corners, fill="none", stroke=colour, stroke_width=1.6)
    for point in points:
        x, y, is_own = across.at(point.places), up.at(point.parts_per_hour), point.places == found.places
        drawing.line(x, up.at(point.low), x, up.at(point.high), colour)
        tip = f"{counted(point.places, 'place')}: {interval_text(point)} parts an hour"
        drawing.add(
            "circle", tip, cx=x, cy=y, r=5 if is_own else 3, fill=colour if is_own else svg.PAPER, stroke=colour
        )
        if is_own:
            # The curve rises, so there is room to the upper left of a point and to its lower right.
            side, anchor = (1, "start") if x < LEFT + 100 else (-1, "end")
            drawing.text(x + 8 * side, y + 12 * side, "this design", anchor, font_weight=600)
    return drawing.finish(CURVE_HEIGHT)


def _level(drawing: svg.Drawing, up: Axis, rate: float, name: str, colour: str, is_left: bool) -> None:
    drawing.line(LEFT, up.at(rate), svg.WIDTH - RIGHT, up.at(rate), colour, stroke_dasharray="6 4")
    x, anchor = (LEFT + 4, "start") if is_left else (svg.WIDTH - RIGHT, "end")
    drawing.text(x, up.at(rate) - 9, f"{name}: {rate_text(rate)}", anchor, fill=colour)
