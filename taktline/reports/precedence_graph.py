"""The precedence graph. Each station is a band, so every arc runs down the page or along a band."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from taktline.reports import svg
from taktline.reports.words import number
from taktline_compiler.design import Design
from taktline_compiler.line import Line as Model
from taktline_compiler.passes.precedence import reduce_precedence
from taktline_compiler.problem import lower

LEFT, NODE_HEIGHT, ROW_HEIGHT, GAP = 78, 20, 44, 16
FEW_OPERATIONS = 40
MOST_ARCS = 4000
BOLD_ARCS = 60
"""With more arcs than this they are drawn faint, so that the names stay in front."""


class Graph(NamedTuple):
    picture: str
    arcs: int
    arcs_drawn: int


class _Node(NamedTuple):
    x: float
    y: float
    width: float
    station: int
    place: int


def precedence_graph(model: Model, design: Design) -> Graph:
    drawing = svg.Drawing("Precedence graph, with a band for each station")
    nodes, height = _bands(drawing, model, design)
    reduced = reduce_precedence(lower(model))
    count = sum(mask.bit_count() for mask in reduced.predecessors)
    arcs = reduced.arcs if count <= 25 * MOST_ARCS else ()
    arcs = tuple(sorted(arcs, key=lambda arc: nodes[arc[1]].y - nodes[arc[0]].y)[:MOST_ARCS])
    strength = 0.85 if len(arcs) <= BOLD_ARCS else 0.4
    arriving: Counter[int] = Counter()
    for source, target in arcs:
        arriving[target] += 1
        _arc(drawing, nodes[source], nodes[target], arriving[target], f"arc n{source} n{target}", strength)
    for index, (x, y, width, station, _) in nodes.items():
        operation = model.operations[index]
        time = "" if operation.time is None else f", {number(operation.time / model.ticks_per_second)} s"
        tip = f"{operation.name}{time}{': ' * bool(operation.description)}{operation.description}"
        style: dict[str, svg.Attribute] = {
            "fill": svg.station_colour(station, 0.45),
            "stroke": svg.INK,
            "stroke_width": 0.7,
        }
        drawing.box(
            x - width / 2, y - NODE_HEIGHT / 2, width, NODE_HEIGHT, tip, rx=5, class_="node", id=f"n{index}", **style
        )
        drawing.text(x, y, operation.name, room=width - 4, pointer_events="none")
    return Graph(drawing.finish(height), count, len(arcs))


def _bands(drawing: svg.Drawing, model: Model, design: Design) -> tuple[dict[int, _Node], float]:
    nodes: dict[int, _Node] = {}
    widths = [min(max(34, svg.text_width(operation.name) + 10), 160) for operation in model.operations]
    row_height = ROW_HEIGHT * (1.3 if len(widths) <= FEW_OPERATIONS else 1)
    top = 0.0
    for station_number, station in enumerate(design, 1):
        rows = _rows(station.operations, widths)
        height = len(rows) * row_height + 4
        drawing.box(0, top, svg.WIDTH, height - 2, fill=svg.station_colour(station_number, 0.1))
        drawing.box(0, top, 4, height - 2, fill=svg.station_colour(station_number))
        drawing.text(9, top + height / 2, f"Station {station_number}", "start", font_weight=600)
        for rank, row in enumerate(rows):
            gap = (svg.WIDTH - LEFT - sum(widths[operation] for operation in row)) / len(row)
            x, y = LEFT + gap / 2, top + row_height * (rank + 0.5) + 4
            for place, operation in enumerate(row):
                nodes[operation] = _Node(x + widths[operation] / 2, y, widths[operation], station_number, place)
                x += widths[operation] + gap
        top += height
    return nodes, top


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


def _arc(drawing: svg.Drawing, source: _Node, target: _Node, rank: int, classes: str, strength: float) -> None:
    """`rank` counts the arcs into the target, which fan out along its upper edge."""
    half = NODE_HEIGHT / 2
    x, y, heading = target.x + (rank // 2 % 3) * (-1) ** rank * 7, target.y - half, (0, 1)
    if source.y != target.y:
        bend = min((y - source.y - half) * 0.6, 60)
        path = _curve(source.x, source.y + half, source.y + half + bend, x, y - 5 - bend, y - 5)
    elif target.place == source.place + 1:
        x, y, heading = target.x - target.width / 2, target.y, (1, 0)
        path = f"M{source.x + source.width / 2:.0f},{y:.0f}H{x - 4:.0f}"
    else:
        path = _curve(source.x + 8, y, y - 17, x, y - 19, y - 5)
    drawing.add("path", d=path, fill="none", stroke=svg.INK, stroke_width=0.9, opacity=strength, class_=classes)
    drawing.arrow_head(x, y, *heading, opacity=strength, class_=classes)


def _curve(from_x: float, from_y: float, via_first: float, to_x: float, via_second: float, to_y: float) -> str:
    """Upright at both ends."""
    return f"M{from_x:.0f},{from_y:.0f}C{from_x:.0f},{via_first:.0f} {to_x:.0f},{via_second:.0f} {to_x:.0f},{to_y:.0f}"
