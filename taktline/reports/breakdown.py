"""Where the money and the machines' time go."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from taktline.lines.units import amount
from taktline.reports.charts import svg
from taktline.reports.timeline import duration, timeline
from taktline.reports.words import counted, number, percent
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import operations_needed

ROW_HEIGHT, LABELS, FIGURES = 24, 330, 150
MOST_TOOLS = 12


class Share(NamedTuple):
    label: str
    amount: float


def cost_shares(line: Line, design: Design) -> list[Share]:
    """They add up to the goal `cost`. The dearest tools have a row each."""
    machines = sum(station.machines for station in design)
    units: Counter[int] = Counter()
    for station in design:
        for step in station.steps:
            if step.tool is not None:
                units[step.tool] += station.machines
    items = [(counted(len(design), "station"), len(design), line.station_cost)]
    items.append((counted(machines, "machine"), machines, line.machine_cost))
    tools = [(f"{count} x {line.tools[tool].name}", count, line.tools[tool].cost) for tool, count in units.items()]
    tools.sort(key=lambda tool: -tool[1] * tool[2])
    shares = [
        Share(f"{label} at {number(amount(line, 'cost', price))}", amount(line, "cost", count * price))
        for label, count, price in items + tools[:MOST_TOOLS]
        if price
    ]
    if rest := sum(count * price for _, count, price in tools[MOST_TOOLS:]):
        shares.append(Share(counted(len(tools) - MOST_TOOLS, "other tool"), amount(line, "cost", rest)))
    return shares


def activation_shares(line: Line, design: Design) -> list[Share]:
    shares = []
    for part, needed in zip(line.parts, operations_needed(line), strict=False):
        visits = sum(not needed.isdisjoint(station.operations) for station in design)
        label = f"{part.name}: {counted(visits, 'station')} at {number(amount(line, 'activation', part.activation))}"
        shares.append(Share(label, amount(line, "activation", visits * part.activation)))
    return [share for share in shares if share.amount]


def time_shares(line: Line, design: Design, pace: float) -> list[Share]:
    """The machines' seconds in one takt, with each station on the part that loads it most."""
    needs, busy, setups = operations_needed(line), 0.0, 0.0
    for station in design:
        heaviest = max((timeline(line, station, needed) for needed in needs), key=lambda each: duration(line, each))
        busy += duration(line, heaviest)
        setups += sum(stretch.seconds for stretch in heaviest if stretch.step is None)
    idle = round(pace * sum(station.machines for station in design) - busy, 6)
    return [
        share
        for share in (Share("work", busy - setups), Share("setups", setups), Share("idle", idle))
        if share.amount > 0
    ]


def share_chart(title: str, shares: list[Share], unit: str = "") -> str:
    drawing, total = svg.Drawing(title), sum(share.amount for share in shares)
    largest, room = max(share.amount for share in shares), svg.WIDTH - LABELS - FIGURES
    for rank, (label, value) in enumerate(shares):
        y = ROW_HEIGHT * (rank + 0.5)
        drawing.text(0, y, label, "start", LABELS - 20)
        drawing.box(LABELS, y - 8, value / largest * room, 16, fill=svg.COLOURS[0])
        drawing.text(svg.WIDTH - 60, y, number(value) + unit, "end")
        drawing.text(svg.WIDTH, y, percent(value / total), "end", fill=svg.MUTED)
    y = ROW_HEIGHT * len(shares) + 2
    drawing.line(0, y, svg.WIDTH, y)
    drawing.text(0, y + 13, "Total", "start", font_weight=600)
    drawing.text(svg.WIDTH - 60, y + 13, number(total) + unit, "end", font_weight=600)
    return drawing.finish(y + ROW_HEIGHT + 2)
