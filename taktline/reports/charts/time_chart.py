"""One station's time from left to right, with a row for each worker and part type."""

from __future__ import annotations

from collections.abc import Sequence

from taktline.reports.charts import stretches, svg
from taktline.reports.figures import Figures
from taktline.reports.words import number
from taktline.reports.workload import Lane, Workload

RIGHT, TOP, ROW, BAR = 40, 18, 27, 22
LEAST_FOR_A_NAME = 46


def time_chart(figures: Figures, station: int, colourings: Sequence[stretches.Fills] = ()) -> str:
    """A step that is too short for its name carries its number in the station."""
    line, say, workload = figures.line, figures.say, figures.workloads[station - 1]
    rows = _rows(figures, workload)
    available = figures.pace * workload.machines
    left = min(max(svg.text_width(name) for name, _ in rows) + 14, 190)
    end = max(available, workload.peak) or 1
    pixels, base = (svg.WIDTH - left - RIGHT) / end, TOP + ROW * len(rows)
    drawing = stretches.drawing_for(f"Time chart of station {station}")
    for tick in svg.ticks(0, say.in_unit(end)):
        x = left + tick / say.in_unit(1) * pixels
        drawing.line(x, TOP, x, base + 3)
        drawing.text(x, base + 12, f"{number(tick)} {say.unit}", "middle" if tick else "start", fill=svg.MUTED)
    ranks = {step: rank for rank, step in enumerate(workload.station.steps, 1)}
    for place, (name, lane) in enumerate(rows):
        y = TOP + ROW * place + (ROW - BAR) / 2
        if name:
            drawing.text(left - 7, y + BAR / 2, name, "end", left - 10)
        drawing.box(left, y, available * pixels, BAR, fill=stretches.FILLS["idle"], stroke=svg.RULE)
        for stretch in lane.stretches:
            x, width = left + stretch.start * pixels, stretch.seconds * pixels
            tip = (
                f"{stretches.title_of(line, say, stretch)}: {say.time(stretch.seconds)} from {say.time(stretch.start)}"
            )
            drawing.box(x, y, width, BAR, tip, class_=f"{stretch.kind} timed", **stretches.paint(stretch, colourings))
            if stretch.kind == "step" and stretch.step:
                words = stretches.step_label(line, say, stretch.step)
                if width < min(svg.text_width(words) + 4, LEAST_FOR_A_NAME):
                    words = f"{ranks[stretch.step]}."
                if width > svg.text_width(words) or width >= LEAST_FOR_A_NAME:
                    drawing.text(x + width / 2, y + BAR / 2, words, room=max(width - 4, 26), pointer_events="none")
    if figures.takt:
        x, machines = left + available * pixels, workload.machines
        drawing.line(x, TOP - 2, x, base, svg.INK, stroke_width=1.5, stroke_dasharray="5 3")
        name = "takt" if machines == 1 else f"{machines} takts"
        drawing.text(x + 20, 7, f"{name} {say.time(available)}", "end" if x > 150 else "start", font_weight=600)
    stretches.legend(drawing, left, 7, {each.kind for _, lane in rows for each in lane.stretches})
    return drawing.finish(base + 22)


def _rows(figures: Figures, workload: Workload) -> list[tuple[str, Lane]]:
    rows = []
    for part, name in enumerate(figures.mix() if figures.is_mixed else [""]):
        for lane in workload.lanes(part):
            worker = (workload.side(lane.worker) or f"worker {lane.worker + 1}") * figures.has_crews
            if lane.stretches or not figures.line.simultaneous:
                rows.append((", ".join(filter(None, (name, worker))), lane))
    return rows
