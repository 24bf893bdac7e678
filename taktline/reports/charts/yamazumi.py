"""The Yamazumi chart: each station's steps, stacked against the takt.

For scripts, a station is a group with `data-station`, a lane in it also has `data-worker`, and a step in that also has
`data-operation`. Stations and workers count from 1. Operations are indices, with spaces between those of one step.
A station's room is given by its `data-left` and `data-width`, and by its row's `data-top` and `data-base`. Within a row
heights count from that base, so an edit changes the markup of no other station.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from taktline.reports.charts import stretches, svg
from taktline.reports.charts.stacks import LABEL_HEIGHT, Scale, Stack, in_rows, limit_of, scale_of, stacks_of
from taktline.reports.wording import Wording
from taktline.reports.words import counted, number
from taktline.reports.workload import Lane, Stretch, is_timed
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.verifier import Violation

LEFT, RIGHT, HEAD, GAP, TEXT_LINE = 54, 72, 26, 12, 14
WIDEST_LANE, NARROWEST_LANE = 190, 60
"""A narrower one is labelled upright."""


class Marks(NamedTuple):
    """What to show of a design, and what to point out."""

    part: int | None = None
    """A type's index. None shows every step, at its mean time over the types."""
    colourings: Sequence[stretches.Fills] = ()
    violations: Sequence[Violation] = ()
    """Each is marked by its number, counted from 1."""
    notes: Mapping[int, str] = {}
    """By operation, such as `from 3`. Such a step gets a heavy outline."""
    station_notes: Mapping[int, str] = {}
    scale: Scale | None = None
    stations: range | None = None
    """The numbers of those to draw, if not all."""


def yamazumi(line: Line, design: Design, marks: Marks | None = None) -> str:
    """One SVG, of any design, valid or not. A long line wraps into rows."""
    return _Chart(line, design, marks or Marks()).drawn()


class _Chart:
    def __init__(self, line: Line, design: Design, marks: Marks) -> None:
        self.line, self.marks, self.say = line, marks, Wording(line)
        self.is_timed, self.limit = is_timed(line), limit_of(line)
        shown = marks.stations or range(1, len(design) + 1)
        self.first, self.stacks = shown.start, stacks_of(line, design[shown.start - 1 : shown.stop - 1], marks.part)
        self.scale = marks.scale or scale_of(line, [self.stacks])
        peak = line.average and line.average.peak
        self.peak_limit = self.limit * float(peak) if self.limit and peak and self.is_timed else None
        self.drawing = stretches.drawing_for("Yamazumi chart")
        self.station_faults: defaultdict[int, list[int]] = defaultdict(list)
        self.operation_faults: defaultdict[int, list[int]] = defaultdict(list)
        for rank, violation in enumerate(marks.violations, 1):
            for station in set(violation.stations):
                self.station_faults[station].append(rank)
            for operation in set(violation.operations):
                self.operation_faults[operation].append(rank)

    def drawn(self) -> str:
        self._legend(6)
        y = 12.0 + 6 * bool(self.peak_limit)
        for row in in_rows(self.stacks, self.scale.across, self.first):
            y = self._row(row, y)
        return self.drawing.finish(y - 8)

    def _level(self, value: float) -> float:
        return -value * self.scale.pixels

    def _amount(self, value: float) -> str:
        return self.say.time(value) if self.is_timed else number(value)

    def _row(self, row: list[tuple[int, Stack]], y: float) -> float:
        """Returns where the next one begins."""
        heights = [(stack.peak or stack.load) / stack.machines for _, stack in row]
        top = max(self.peak_limit or self.limit or 0, *heights) or 1
        base = round(y + HEAD + top * self.scale.pixels, 1)
        pitch, x, foot = (svg.WIDTH - LEFT - RIGHT) / self.scale.across, float(LEFT), 0.0
        with self.drawing.group(transform=f"translate(0 {base})", data_top=y + 6, data_base=base):
            with self.drawing.group():
                self._grid(top)
            self._limit(self.peak_limit, "peak", "2 3", lift=True)
            self._limit(self.limit, "takt" if self.is_timed else "max size", "7 4")
            for station, stack in row:
                room = stack.width * pitch
                with self.drawing.group(class_="stack", data_station=station, data_left=x, data_width=room):
                    foot = max(foot, self._station(station, stack, x, room))
                x += room
            self.drawing.line(LEFT, 0, svg.WIDTH - RIGHT, 0, svg.MUTED)
        return base + foot + 8

    def _grid(self, top: float) -> None:
        per_tick, unit = (self.say.in_unit(1), f" {self.say.unit}") if self.is_timed else (1, "")
        for tick in svg.ticks(0, top * per_tick, whole=not self.is_timed):
            y = self._level(tick / per_tick)
            self.drawing.line(LEFT, y, svg.WIDTH - RIGHT, y)
            self.drawing.text(LEFT - 4, y, number(tick) + unit * (len(number(tick) + unit) < 8), "end", fill=svg.MUTED)

    def _limit(self, value: float | None, name: str, dashes: str, *, lift: bool = False) -> None:
        if not value:
            return
        y, right = self._level(value), svg.WIDTH - RIGHT
        self.drawing.line(LEFT, y, right, y, svg.INK, stroke_width=1.5, stroke_dasharray=dashes)
        y += -7 if lift else 7 * bool(self.peak_limit)  # the two labels stay apart, however near their lines
        self.drawing.text(right + 6, y - 7, name, "start", font_weight=600)
        self.drawing.text(right + 6, y + 6, self._amount(value), "start")

    def _station(self, station: int, stack: Stack, x: float, room: float) -> float:
        """Returns where its caption ends."""
        side_by_side = self.is_timed and self.line.simultaneous
        lanes = stack.lanes or [Lane(0, [])]
        lane_width = min((room - GAP) / len(lanes), WIDEST_LANE)
        middle, width = x + room / 2, lane_width * len(lanes)
        left = middle - width / 2
        is_crew = self.is_timed and (stack.station.workers > 1 or bool(self.line.sides))
        for place, lane in enumerate(lanes):
            at = left + place * lane_width
            with self.drawing.group(class_="lane", data_station=station, data_worker=lane.worker + 1):
                height = max(0, (self.limit or stack.load / stack.machines) * self.scale.pixels - 1)
                self.drawing.box(at, -height, lane_width, height, fill=stretches.FILLS["idle"], stroke=svg.RULE)
                for stretch in lane.stretches:
                    self._stretch(station, stack, stretch, at, lane_width, side_by_side and lane_width < NARROWEST_LANE)
            if is_crew:
                name = self._worker(stack, lane.worker)
                self.drawing.text(at + lane_width / 2, 11, name, room=lane_width - 4, fill=svg.MUTED)
        if side_by_side:  # the figure stands over the step that sets it
            left, width = left + lane_width * max(range(len(lanes)), key=lambda at: lanes[at].load), lane_width
        self._totals(stack, left, width)
        y = 13 + TEXT_LINE * is_crew
        self.drawing.text(middle, y, f"Station {station}", font_weight=600)
        for caption in self._captions(station, stack):
            y += TEXT_LINE
            self.drawing.text(middle, y, caption, room=room - 2, fill=svg.MUTED)
        if faults := self.station_faults.get(station):
            y += TEXT_LINE + 3
            self._badge(middle, y, "breaks " + ", ".join(map(str, faults)), room - GAP, faults)
        return y + TEXT_LINE

    def _worker(self, stack: Stack, worker: int) -> str:
        sides = stack.station.sides
        return self.line.sides[sides[worker]].name if worker < len(sides) else f"worker {worker + 1}"

    def _captions(self, station: int, stack: Stack) -> list[str]:
        resource, machines = stack.station.resource, stack.station.machines
        captions = [self.marks.station_notes.get(station, "")]
        captions += [] if resource is None else [self.line.resources[resource].name]
        if machines > 1:
            captions.append(counted(machines, "machine") if self.say.has_machines else f"{machines} in parallel")
            captions += [f"{self.say.time(self._deciding_load(stack))} ÷ {machines}"] * self.is_timed
        return [caption for caption in captions if caption]

    def _deciding_load(self, stack: Stack) -> float:
        return stack.load if self.line.average or stack.peak is None else stack.peak

    def _totals(self, stack: Stack, left: float, width: float) -> None:
        """The cycle time over the bar, the heaviest type's as a whisker, and whatever is over its limit."""
        total, peak = self._deciding_load(stack) / stack.machines, (stack.peak or 0) / stack.machines
        limit = self.peak_limit if self.line.average and self.marks.part is not None else self.limit
        is_over = limit is not None and round(total - limit, 9) > 0
        if limit is not None and is_over:
            frame = left, self._level(total), width, (total - limit) * self.scale.pixels
            self.drawing.box(
                *frame, class_="over", fill=svg.ALERT, fill_opacity=0.3, stroke=svg.ALERT, pointer_events="none"
            )
        middle = left + width / 2
        if peak:
            colour = svg.ALERT if self.peak_limit and round(peak - self.peak_limit, 9) > 0 else svg.INK
            x = left + width - 6 if self.line.average else middle  # the figure stands over what it measures
            path = f"M{x:.1f},{self._level(stack.load / stack.machines):.1f}V{self._level(peak):.1f}m-5,0h10"
            self.drawing.add("path", f"heaviest type: {self._amount(peak)}", d=path, stroke=colour, stroke_width=1.5)
        y = self._level(total)
        for value in filter(None, (self.limit, self.peak_limit)):
            y = self._level(value) if 0 < y - self._level(value) < 19 else y
        colour = svg.ALERT if is_over else svg.INK
        self.drawing.text(middle, y - 10, self._amount(total), class_="total", fill=colour, font_weight=600)

    def _stretch(self, station: int, stack: Stack, stretch: Stretch, x: float, width: float, upright: bool) -> None:
        kind, step, start, seconds = stretch
        height, y = seconds / stack.machines * self.scale.pixels, self._level((start + seconds) / stack.machines)
        tip = f"{stretches.title_of(self.line, self.say, stretch)}: {self._amount(seconds)}"
        style = stretches.paint(stretch, self.marks.colourings)
        if kind != "step" or step is None:
            self.drawing.box(x, y, width, height, tip, class_=kind, **style)
            return
        note = ", ".join(dict.fromkeys(filter(None, map(self.marks.notes.get, step.operations))))
        faults = sorted({rank for index in step.operations for rank in self.operation_faults.get(index, ())})
        indices = " ".join(map(str, step.operations))
        with self.drawing.group(data_station=station, data_worker=step.worker + 1, data_operation=indices):
            self.drawing.box(x, y, width, height, tip + f" ({note})" * bool(note), class_=kind, **style)
            if note or faults:
                colour = svg.ALERT if faults else svg.INK
                self.drawing.box(
                    x, y + 0.4, width, max(height - 0.8, 0.5), fill="none", stroke=colour, stroke_width=1.6
                )
            label = stretches.step_label(self.line, self.say, step)
            if upright:
                self._upright_label(label, x, width, stack.load / stack.machines * self.scale.pixels)
            else:
                details = [each for each in (note, self._amount(seconds) * self.is_timed) if each]
                self._label(label, details, x + 16 * bool(faults), y, width - 16 * bool(faults), height)
            if faults:
                self._badge(x + 10, y + min(height / 2, 10), str(faults[0]), 30, faults)

    def _label(self, label: str, details: list[str], x: float, y: float, width: float, height: float) -> None:
        """In as many lines as there is room for, and then the details."""
        if height < LABEL_HEIGHT - 3:
            return
        most = max(1, int((height - 2) / LABEL_HEIGHT))
        size = svg.FONT_SIZE - 1 - (height < LABEL_HEIGHT)
        room = (width - 5) * svg.FONT_SIZE / size
        lines: list[tuple[str, str | None]] = [(each, None) for each in svg.in_lines(label, room, most)]
        lines += [(each, "#3d454d") for each in details[: most - len(lines)]]
        for rank, (words, colour) in enumerate(lines):
            at = y + height / 2 + LABEL_HEIGHT * (rank - (len(lines) - 1) / 2) - 0.6
            self.drawing.text(x + width / 2, at, words, room=room, font_size=size, fill=colour, pointer_events="none")

    def _upright_label(self, label: str, x: float, width: float, room: float) -> None:
        lines = svg.in_lines(label, room - 8, int(width / LABEL_HEIGHT)) if width >= LABEL_HEIGHT else []
        for rank, words in enumerate(lines):
            at, y = x + width / 2 + LABEL_HEIGHT * (rank - (len(lines) - 1) / 2), -5
            turn = f"rotate(-90 {at:.1f} {y:.1f})"
            self.drawing.text(at, y, words, "start", room - 8, transform=turn, font_size=10, pointer_events="none")

    def _badge(self, x: float, y: float, words: str, room: float, faults: Sequence[int]) -> None:
        tip = "; ".join(self.marks.violations[rank - 1].message for rank in faults[:5])
        width = min(svg.text_width(words) + 9, room)
        self.drawing.box(x - width / 2, y - 7.5, width, 15, tip, rx=7.5, fill=svg.ALERT, class_="broken")
        self.drawing.text(x, y, words, room=width - 6, fill=svg.PAPER, font_size=10, pointer_events="none")

    def _legend(self, y: float) -> None:
        kinds: set[str] = {each.kind for stack in self.stacks for lane in stack.lanes for each in lane.stretches}
        x = stretches.legend(self.drawing, LEFT, y + 2, kinds | {"idle"} if self.is_timed else ())
        if any(stack.peak for stack in self.stacks):
            self.drawing.add("path", d=f"M{x + 8:.1f},{y + 8:.1f}v-11m-5,0h10", stroke=svg.INK, stroke_width=1.5)
            self.drawing.text(x + 21, y + 2, "heaviest part type", "start", fill=svg.MUTED)
