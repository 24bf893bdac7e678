"""What the Yamazumi chart stacks for each station, and at what scale."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import ceil
from typing import NamedTuple

from taktline.lines.units import stated_takt
from taktline.reports.workload import Lane, Stretch, Workload, is_timed, workloads
from taktline_compiler.design import Design, Station
from taktline_compiler.line import Line
from taktline_compiler.measure import operations_needed

LABEL_HEIGHT = 12
ROWS_ON_A_PAGE = 2
LOWEST, TALLEST = 220, 420
MOST_IN_ONE_ROW, MOST_IN_A_ROW = 11, 9
"""In lanes of the usual width."""
STEP_LANE = 0.25
"""The width of a simultaneous step."""


class Stack(NamedTuple):
    """A station. Its figures are loads, which the chart divides by the machines."""

    station: Station
    machines: int
    lanes: list[Lane]
    load: float
    peak: float | None
    """The load of the heaviest type, where the lanes show the mean."""
    width: float
    """In lanes of the usual width."""


class Scale(NamedTuple):
    """Charts that share one can be compared."""

    pixels: float
    """For a second, or on a line without times for a unit of size."""
    across: float
    """How many lanes of the usual width a row holds."""


def stacks_of(line: Line, design: Design, part: int | None) -> list[Stack]:
    if is_timed(line):
        return [_timed(line, workload, part) for workload in workloads(line, design)]
    return [_sized(line, station, part) for station in design]


def limit_of(line: Line) -> float | None:
    if is_timed(line):
        return stated_takt(line)
    return line.size_per_station.value if line.size_per_station else None


def common_scale(line: Line, designs: Sequence[Design]) -> Scale:
    return scale_of(line, [stacks_of(line, design, None) for design in designs])


def scale_of(line: Line, charts: Sequence[Sequence[Stack]]) -> Scale:
    """Tall enough for all but the shortest steps to carry their names, in rows that are about equally full."""
    stacks = [stack for chart in charts for stack in chart]
    tallest = max(((stack.peak or stack.load) / stack.machines for stack in stacks), default=0)
    limit = limit_of(line)
    top = (max(limit, tallest / 1.5) if limit else tallest) or 1
    steps = sorted(
        each.seconds / stack.machines
        for stack in stacks
        for lane in stack.lanes
        for each in lane.stretches
        if each.kind == "step" and each.seconds
    )
    width = max(sum(stack.width for stack in chart) for chart in charts)
    rows = 1 if width <= MOST_IN_ONE_ROW else ceil(width / MOST_IN_A_ROW)
    wanted = LABEL_HEIGHT * top / steps[len(steps) // 8] if steps and not line.simultaneous else 0
    height = min(max(wanted, LOWEST + 50 * (rows == 1)), TALLEST - 120 * (rows > 2))
    across = max(ceil(width / rows), 2, *(stack.width for stack in stacks))
    while any(len(in_rows(chart, across)) > rows for chart in charts) and across < MOST_IN_ONE_ROW:
        across += 1
    return Scale(height / top, across)


def in_rows(stacks: Sequence[Stack], across: float, first: int = 1) -> list[list[tuple[int, Stack]]]:
    """Each with its station's number."""
    rows: list[list[tuple[int, Stack]]] = []
    room = 0.0
    for number, stack in enumerate(stacks, first):
        if stack.width > room:
            rows.append([])
            room = across
        rows[-1].append((number, stack))
        room -= stack.width
    return rows


def by_page(line: Line, design: Design, scale: Scale) -> list[range]:
    """Runs of stations whose chart fits a printed page, as a picture cannot be broken between its rows."""
    rows = in_rows(stacks_of(line, design, None), scale.across)
    firsts = [row[0][0] for row in rows[::ROWS_ON_A_PAGE]]
    return [range(*pair) for pair in pairwise([*firsts, len(design) + 1])]


def _timed(line: Line, workload: Workload, part: int | None) -> Stack:
    lanes = workload.lanes(part)
    width = max(1, len(lanes) * (STEP_LANE if line.simultaneous else 1))
    peak = workload.peak if part is None and len(line.parts) > 1 else None
    return Stack(workload.station, workload.machines, lanes, workload.load_of(part), peak, width)


def _sized(line: Line, station: Station, part: int | None) -> Stack:
    """A line without times is filled by its operations' sizes."""
    needed = None if part is None else operations_needed(line)[part]
    steps = [step for step in station.steps if needed is None or not needed.isdisjoint(step.operations)]
    sizes = [sum(line.operations[index].size for index in step.operations) for step in steps]
    stretches = [Stretch("step", *each) for each in zip(steps, accumulate(sizes, initial=0), sizes, strict=False)]
    return Stack(station, 1, [Lane(0, stretches)], sum(sizes), None, 1)
