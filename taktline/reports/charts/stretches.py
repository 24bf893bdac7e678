"""How a stretch of time looks and reads, in the Yamazumi chart and the time charts alike."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from taktline.reports.charts import svg
from taktline.reports.wording import Wording
from taktline.reports.workload import Stretch
from taktline_compiler.design import Step
from taktline_compiler.line import Line

FILLS = {"step": "#b3d5e8", "setup": "#6e7781", "waiting": "url(#waiting)", "handling": "#cfd5db", "idle": "#f6f8fa"}
SEVERAL = "#e4e0d5"
"""For a step whose operations differ in colour."""
Fills = Mapping[int, str]
"""By operation."""


def drawing_for(title: str) -> svg.Drawing:
    drawing = svg.Drawing(title)
    drawing.hatching("waiting", "#e9b949")
    return drawing


def step_label(line: Line, say: Wording, step: Step) -> str:
    operations = ", ".join(say.label(line.operations[index].name) for index in step.operations)
    return operations if step.tool is None else f"{line.tools[step.tool].name}: {operations}"


def title_of(line: Line, say: Wording, stretch: Stretch) -> str:
    kind, step = stretch[:2]
    if step is None:
        return "return setup" if kind == "setup" else kind
    operations = ", ".join(say.operation(line.operations[index].name) for index in step.operations)
    if kind != "step":
        return f"{kind} before {operations}"
    return operations if step.tool is None else f"{line.tools[step.tool].name} ({operations})"


def paint(stretch: Stretch, colourings: Sequence[Fills]) -> dict[str, svg.Attribute]:
    """A step is filled by the first colouring. A style sheet can switch to another by `fill: var(--by1)`."""
    style: dict[str, svg.Attribute] = {"fill": FILLS[stretch.kind], "stroke": svg.MUTED, "stroke_width": 0.6}
    if stretch.kind == "step" and stretch.step and colourings:
        found = [{fills.get(index, FILLS["step"]) for index in stretch.step.operations} for fills in colourings]
        colours = [each.pop() if len(each) == 1 else SEVERAL for each in found]
        style["fill"] = colours[0]
        if len(colours) > 1:
            style["style"] = ";".join(f"--by{index}:{colour}" for index, colour in enumerate(colours))
    return style


def legend(drawing: svg.Drawing, x: float, y: float, kinds: Iterable[str]) -> float:
    """Of what is not a step. Returns where it ends."""
    present = set(kinds)
    for kind, fill in FILLS.items():
        if kind in present and kind != "step":
            drawing.box(x, y - 5.5, 16, 11, fill=fill, stroke=svg.MUTED, stroke_width=0.6)
            drawing.text(x + 21, y, kind, "start", fill=svg.MUTED)
            x += svg.text_width(kind) + 36
    return x
