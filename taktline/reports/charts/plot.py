"""One quantity against another, as an SVG file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from taktline.reports.charts import svg
from taktline.reports.words import number, rounded

WIDTH, HEIGHT = 760, 400
LEFT, RIGHT, TOP, BOTTOM = 84, 24, 44, 48
LEGEND_LINE = 16
MOST_LABELS = 12
_SHAPES = (None, "m-5,-5h10v10h-10z", "m0,-7l7,7l-7,7l-7,-7z", "m0,-7l7,12h-14z")
"""Colour is not the only thing that tells series apart. The first is a circle."""


class Mark(NamedTuple):
    """With no `y`, a run without a design."""

    x: float
    y: float | None
    proven: bool
    bound: float | None = None


class Series(NamedTuple):
    name: str
    marks: Sequence[Mark]
    is_whole: bool = False
    """Each value is known to hold up to the next mark, so a staircase joins them."""


class Axis(NamedTuple):
    low: float
    high: float
    start: float
    end: float
    ticks: list[float]

    def at(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)


def plot(title: str, x_label: str, y_label: str, series: Sequence[Series]) -> str:
    marks = [mark for each in series for mark in each.marks]
    base, drawing = HEIGHT - BOTTOM, svg.Drawing(f"{title}: {y_label} against {x_label}", WIDTH)
    heights = [value for mark in marks if mark.y is not None for value in (mark.y, mark.bound) if value is not None]
    across, up = axis([mark.x for mark in marks], LEFT, WIDTH - RIGHT), axis(heights, base, TOP)
    legend = [each.name for each in series] if len(series) > 1 else []
    height = HEIGHT + LEGEND_LINE * (len(legend) + 1) + 6
    drawing.box(0, 0, WIDTH, height, fill=svg.PAPER)
    drawing.text(LEFT, 18, title, "start", (WIDTH - LEFT) * 0.7, font_size=15, font_weight=600)
    frame(drawing, across, up, x_label, y_label)
    for index, each in enumerate(series):
        colour, shape = svg.station_colour(index + 1), _SHAPES[index % len(_SHAPES)]
        ordered = sorted(each.marks, key=lambda mark: mark.x)
        stairs = [(across.at(mark.x), up.at(mark.y)) for mark in ordered if mark.y is not None]
        if stairs and each.is_whole:
            path = "M{:.1f},{:.1f}".format(*stairs[0]) + "".join(f"H{x:.1f}V{y:.1f}" for x, y in stairs[1:])
            drawing.add("path", d=path, fill="none", stroke=colour, stroke_width=1.6)
        for mark in ordered:
            _mark(drawing, mark, across, up, colour, shape)
            if mark.y is not None and not legend and len(marks) <= MOST_LABELS:
                drawing.text(across.at(mark.x), up.at(mark.y) - 14, rounded(mark.y))
        if legend:
            y = HEIGHT + LEGEND_LINE * (index + 1.5)
            _dot(drawing, LEFT + 7, y, None, shape, fill=colour)
            drawing.text(LEFT + 22, y, each.name, "start", WIDTH - LEFT - 60)
    key = "Filled: proven. Hollow: not proven, with a stem down to any bound. Cross: no design."
    drawing.text(LEFT, HEIGHT + LEGEND_LINE / 2, key, "start", fill=svg.MUTED)
    return drawing.finish(height) + "\n"


def frame(drawing: svg.Drawing, across: Axis, up: Axis, x_label: str, y_label: str) -> None:
    left, right, base, middle = across.start, across.end, up.start, (up.start + up.end) / 2
    for tick in up.ticks:
        drawing.line(left, up.at(tick), right, up.at(tick))
        drawing.text(left - 8, up.at(tick), number(tick), "end", fill=svg.MUTED)
    for tick in across.ticks:
        drawing.line(across.at(tick), base, across.at(tick), base + 5, svg.MUTED)
        drawing.text(across.at(tick), base + 15, number(tick), fill=svg.MUTED)
    drawing.line(left, base, right, base, svg.MUTED)
    drawing.text((left + right) / 2, base + 34, x_label, font_weight=600)
    drawing.text(14, middle, y_label, font_weight=600, transform=f"rotate(-90 14 {middle:g})")


def axis(values: Sequence[float], start: float, end: float) -> Axis:
    low, high = min(values, default=0), max(values, default=0)
    margin = (high - low) * 0.07 or max(high * 0.1, 1)
    ticks = svg.ticks(max(0, low - margin), high + margin, whole=all(isinstance(value, int) for value in values))
    return Axis(low - margin, high + margin, start, end, ticks)


def _mark(drawing: svg.Drawing, mark: Mark, across: Axis, up: Axis, colour: str, shape: str | None) -> None:
    x = across.at(mark.x)
    if mark.y is None:
        cross = f"M{x - 4:.1f},{up.start - 4:.1f}l8,8m0,-8l-8,8"
        drawing.add("path", f"{number(mark.x)}: no design", d=cross, stroke=colour, stroke_width=2)
        return
    if mark.bound is not None and mark.bound < mark.y:
        drawing.line(x, up.at(mark.y), x, up.at(mark.bound), colour, stroke_dasharray="2 2")
    tip, fill = f"{number(mark.x)}: {number(mark.y)}", colour if mark.proven else svg.PAPER
    _dot(drawing, x, up.at(mark.y), tip, shape, fill=fill, fill_opacity=0.75, stroke=colour, stroke_width=1.6)


def _dot(drawing: svg.Drawing, x: float, y: float, tip: str | None, shape: str | None, **style: svg.Attribute) -> None:
    if shape is None:
        drawing.add("circle", tip, cx=x, cy=y, r=4.5, **style)
    else:
        drawing.add("path", tip, d=f"M{x:.1f},{y:.1f}{shape}", **style)
