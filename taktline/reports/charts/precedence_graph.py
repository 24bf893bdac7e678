"""The precedence graph. Each station is a band, so every arc runs down the page or along a band."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from taktline.reports.charts import svg
from taktline.reports.wording import Wording
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.passes.precedence import reduce_precedence

LEFT, NODE_HEIGHT, GAP = 78, 20, 16
ROW_HEIGHT, ROOMY_ROW_HEIGHT, FEW_OPERATIONS = 46, 60, 40
ROWS_PER_SLICE = 8
"""The graph is a stack of drawings, so that a printed page ends between rows."""
MOST_STROKES = 5000
"""An arc takes one in each slice that it crosses. The longest arcs are left out first."""


class Graph(NamedTuple):
    slices: list[str]
    arcs: int
    arcs_drawn: int


class _Node(NamedTuple):
    x: float
    y: float
    width: float
    station: int
    place: int
    slice: int


def precedence_graph(line: Line, design: Design) -> Graph:
    """Arcs that the design breaks are marked, and those of an operation that it lacks are left out."""
    say = Wording(line)
    widths = [min(max(34, svg.text_width(say.label(each.name)) + 10), 200) for each in line.operations]
    rows = [(index, row) for index, station in enumerate(design, 1) for row in _rows(station.operations, widths)]
    height = ROOMY_ROW_HEIGHT if len(widths) <= FEW_OPERATIONS else ROW_HEIGHT
    starts = range(0, len(rows), ROWS_PER_SLICE)
    slices = [svg.Drawing(f"Precedence graph, from station {rows[start][0]}") for start in starts]
    nodes: dict[int, _Node] = {}
    for rank, (station, row) in enumerate(rows):
        _band(slices[rank // ROWS_PER_SLICE], station, rank * height, height, not rank or rows[rank - 1][0] != station)
        gap = (svg.WIDTH - LEFT - sum(widths[operation] for operation in row)) / len(row)
        x, y = LEFT + gap / 2, height * (rank + 0.5) + 5
        for place, operation in enumerate(row):
            width = widths[operation]
            nodes[operation] = _Node(x + width / 2, y, width, station, place, rank // ROWS_PER_SLICE)
            x += width + gap
    arcs, drawn = _arcs(slices, line, nodes)
    for operation, node in nodes.items():
        _node(slices[node.slice], line, say, operation, node)
    pictures = [
        drawing.finish(height * min(ROWS_PER_SLICE, len(rows) - start), top=height * start)
        for drawing, start in zip(slices, starts, strict=True)
    ]
    return Graph(pictures, arcs, drawn)


def _rows(operations: tuple[int, ...], widths: list[float]) -> list[list[int]]:
    rows: list[list[int]] = []
    room = 0.0
    for operation in operations:
        if widths[operation] + GAP > room:
            rows.append([])
            room = svg.WIDTH - LEFT
        rows[-1].append(operation)
        room -= widths[operation] + GAP
    return rows


def _band(drawing: svg.Drawing, station: int, top: float, height: float, first: bool) -> None:
    top, height = top + 2 * first, height - 2 * first + 1  # rows overlap, or a seam would show between them
    drawing.box(0, top, svg.WIDTH, height, fill=svg.station_colour(station, 0.1))
    drawing.box(0, top, 4, height, fill=svg.station_colour(station))
    if first:
        drawing.text(9, top + height / 2 + 3, f"Station {station}", "start", font_weight=600)


def _node(drawing: svg.Drawing, line: Line, say: Wording, index: int, node: _Node) -> None:
    operation = line.operations[index]
    time = "" if operation.time is None else f": {say.time(operation.time / line.ticks_per_second)}"
    tip = say.operation(operation.name) + time
    frame = (node.x - node.width / 2, node.y - NODE_HEIGHT / 2, node.width, NODE_HEIGHT)
    fill = svg.station_colour(node.station, 0.45)
    drawing.box(*frame, tip, rx=5, class_="node", id=f"n{index}", fill=fill, stroke=svg.INK, stroke_width=0.7)
    drawing.text(node.x, node.y, say.label(operation.name), room=node.width - 4, pointer_events="none")


def _arcs(slices: list[svg.Drawing], line: Line, nodes: dict[int, _Node]) -> tuple[int, int]:
    """Draws the direct precedences. Returns how many there are, and how many it drew."""
    reduced = reduce_precedence(lower(line))
    count = sum(mask.bit_count() for mask in reduced.predecessors)
    arcs = [arc for arc in (reduced.arcs if count <= 20 * MOST_STROKES else ()) if nodes.keys() >= set(arc)]
    arcs.sort(key=lambda arc: nodes[arc[1]].y - nodes[arc[0]].y)
    opacity = 0.85 if count <= 60 else 0.4 if count <= 250 else 0.25  # the names must stay in front
    arriving: Counter[int] = Counter()
    strokes = 0
    for source, target in arcs:
        first, last = sorted((nodes[source].slice, nodes[target].slice))
        crossed = slices[first : last + 1]
        if (strokes := strokes + len(crossed)) > MOST_STROKES:
            break
        arriving[target] += 1
        path, point = _course(nodes[source], nodes[target], arriving[target])
        is_broken = (nodes[target].y, nodes[target].x) < (nodes[source].y, nodes[source].x)
        colour, width, shade = (svg.ALERT, 2, 1.0) if is_broken else (svg.INK, 0.9, opacity)
        classes = f"arc n{source} n{target}"
        for drawing in crossed:
            drawing.add("path", d=path, fill="none", stroke=colour, stroke_width=width, opacity=shade, class_=classes)
        slices[nodes[target].slice].arrow_head(*point, fill=colour, opacity=shade, class_=classes)
    return count, arriving.total()


def _course(source: _Node, target: _Node, rank: int) -> tuple[str, tuple[float, float, float, float]]:
    """An arc's path, and its point and heading. `rank` counts the arcs into the target, which fan out along its top."""
    if source.y == target.y and target.place == source.place + 1:
        x = target.x - target.width / 2
        return f"M{source.x + source.width / 2:.0f},{target.y:.0f}H{x - 4:.0f}", (x, target.y, 1, 0)
    x, y = target.x + (rank // 2 % 3) * (-1) ** rank * 7, target.y - NODE_HEIGHT / 2
    if source.y == target.y:
        start_x, start_y, via_first, via_second = source.x + 8, y, y - 17, y - 19
    else:
        start_x, start_y = source.x, source.y + NODE_HEIGHT / 2
        bend = min(abs(y - start_y) * 0.6, 60)
        via_first, via_second = start_y + bend, y - 5 - bend
    path = f"M{start_x:.0f},{start_y:.0f}C{start_x:.0f},{via_first:.0f} {x:.0f},{via_second:.0f} {x:.0f},{y - 5:.0f}"
    return path, (x, y, 0, 1)
