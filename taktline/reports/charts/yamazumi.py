"""The Yamazumi chart: each station's steps and setups, stacked against the takt."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from taktline.reports.charts import svg
from taktline.reports.timeline import Stretch, duration, operation_names, timeline
from taktline.reports.words import counted, number
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import operations_needed

LEFT, RIGHT, TOP, FOOT = 46, 70, 22, 42
LABEL_HEIGHT = 12


class Column(NamedTuple):
    number: int
    machines: int
    stretches: list[Stretch]
    total: float
    """Per machine, as are the heights in the chart."""


class Scale(NamedTuple):
    """Shared by all charts of a page, so that their bars compare."""

    unit: str
    limit: float | None
    limit_name: str
    top: float
    height: float
    per_row: int
    side_by_side: bool


def is_timed(line: Line) -> bool:
    times = (time for tool in line.tools for time in tool.times.values())
    return bool(line.takt or any(each.time for each in line.operations) or any(times))


def yamazumi_charts(line: Line, design: Design, takt: float | None) -> Iterator[tuple[str | None, list[str]]]:
    """For each part type, its name if there are several, and its chart in rows that fit a page."""
    needs = operations_needed(line)
    names: list[str | None] = [part.name for part in line.parts] if len(needs) > 1 else [None]
    if len(needs) > 1 and not is_timed(line):  # the limit on size counts the operations of all parts together
        names, needs = [None, *names], [frozenset(range(len(line.operations))), *needs]
    charts = [_timed(line, design, needed) if is_timed(line) else _sized(line, design, needed) for needed in needs]
    scale = _scale(line, [column for chart in charts for column in chart], takt, len(design))
    for name, columns in zip(names, charts, strict=True):
        yield (
            name,
            [_row(line, columns[at : at + scale.per_row], scale) for at in range(0, len(columns), scale.per_row)],
        )


def _timed(line: Line, design: Design, needed: frozenset[int]) -> list[Column]:
    timelines = [(station.machines, timeline(line, station, needed)) for station in design]
    return [
        Column(index, machines, stretches, duration(line, stretches) / machines)
        for index, (machines, stretches) in enumerate(timelines, 1)
    ]


def _sized(line: Line, design: Design, needed: frozenset[int]) -> list[Column]:
    """A line without times is filled by its operations' sizes."""
    columns = []
    for index, station in enumerate(design, 1):
        stretches = [
            Stretch(label, sum(line.operations[operation].size for operation in step.operations), step)
            for label, _, step in timeline(line, station, needed)
            if step
        ]
        columns.append(Column(index, 1, stretches, sum(stretch.seconds for stretch in stretches)))
    return columns


def _scale(line: Line, columns: list[Column], takt: float | None, stations: int) -> Scale:
    timed, size = is_timed(line), line.size_per_station
    unit, limit, name = (" s", takt, "takt") if timed else ("", size.value if size else None, "max size")
    side_by_side = timed and line.simultaneous
    labels = [[stretch.label for stretch in column.stretches if stretch.step] for column in columns]
    most = max(map(len, labels))
    widest = 18 * most + 20 if side_by_side else max(svg.text_width(each) for held in labels for each in held) + 24
    rows = ceil(stations / int((svg.WIDTH - LEFT - RIGHT) / min(max(widest, 70), 420 if side_by_side else 140)))
    top = max(limit or 0, *(column.total for column in columns)) or 1
    steps = sorted(each.seconds / column.machines for column in columns for each in column.stretches if each.step)
    short = steps[len(steps) // 6]  # tall enough for all but the shortest steps to carry their names
    height = 200 if side_by_side or not short else min(max(LABEL_HEIGHT * top / short, 240 if rows == 1 else 150), 460)
    return Scale(unit, limit, name, top, height, ceil(stations / rows), side_by_side)


def _row(line: Line, columns: list[Column], scale: Scale) -> str:
    drawing = svg.Drawing(f"Yamazumi chart of stations {columns[0].number} to {columns[-1].number}")
    base, right = TOP + scale.height, svg.WIDTH - RIGHT
    pitch = (right - LEFT) / scale.per_row

    def level(value: float) -> float:
        return base - value / scale.top * scale.height

    for tick in svg.ticks(0, scale.top, whole=not scale.unit):
        drawing.line(LEFT, level(tick), right, level(tick))
        drawing.text(LEFT - 6, level(tick), number(tick) + scale.unit, "end", fill=svg.MUTED)
    if scale.limit:
        drawing.line(
            LEFT, level(scale.limit), right, level(scale.limit), svg.INK, stroke_width=1.6, stroke_dasharray="7 4"
        )
        drawing.text(right + 6, level(scale.limit) - 7, scale.limit_name, "start", font_weight=600)
        drawing.text(right + 6, level(scale.limit) + 7, number(scale.limit) + scale.unit, "start", font_weight=600)
    for place, column in enumerate(columns):
        middle, width = LEFT + pitch * (place + 0.5), min(pitch - 12, 400 if scale.side_by_side else 190)
        _bars(drawing, line, column, scale, middle - width / 2, width)
        crowded = scale.limit and level(column.total) - level(scale.limit) < 20
        above = level(max(column.total, scale.limit or 0) if crowded else column.total)
        drawing.text(middle, above - 10, number(round(column.total, 2) or column.total), class_="halo")
        drawing.text(middle, base + 13, f"Station {column.number}", font_weight=600)
        if column.machines > 1:
            drawing.text(middle, base + 27, counted(column.machines, "machine"), fill=svg.MUTED)
    drawing.line(LEFT, base, right, base, svg.MUTED)
    return drawing.finish(base + FOOT)


def _bars(drawing: svg.Drawing, line: Line, column: Column, scale: Scale, x: float, width: float) -> None:
    y, steps = TOP + scale.height, 0
    if scale.side_by_side and column.stretches:
        each = min(width / len(column.stretches), 64)
        x, width = x + (width - each * len(column.stretches)) / 2, each
    for label, amount, step in column.stretches:
        height = amount / column.machines / scale.top * scale.height
        held = f" ({operation_names(line, step)})" if step and step.tool is not None else ""
        tip = f"{label}{held}: {number(amount)}{scale.unit}"
        steps += step is not None
        fill = svg.station_colour(column.number, 0.45 if steps % 2 else 0.28) if step else "url(#setup)"
        kind = "step" if step else "setup"
        drawing.box(x, y - height, width, height, tip, fill=fill, stroke=svg.INK, stroke_width=0.5, class_=kind)
        if scale.side_by_side:
            if width >= LABEL_HEIGHT:
                turn = f"rotate(-90 {x + width / 2:.1f} {y - 5:.1f})"
                room = max(height - 8, column.total / scale.top * scale.height - 8, 5 * svg.LETTER_WIDTH)
                drawing.text(x + width / 2, y - 5, label, "start", room, transform=turn)
            x += width
        else:
            if step and height >= LABEL_HEIGHT - 3:
                small = None if height >= LABEL_HEIGHT else svg.FONT_SIZE - 2
                drawing.text(x + width / 2, y - height / 2 - bool(small), label, room=width - 4, font_size=small)
            y -= height
