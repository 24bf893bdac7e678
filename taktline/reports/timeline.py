"""What a station does to one part, step by step, in seconds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from taktline.designs.named import Station, with_indices
from taktline.errors import OptionError
from taktline.lines.units import in_seconds
from taktline_compiler import design as indexed
from taktline_compiler.line import Line
from taktline_compiler.measure import step_time


class Stretch(NamedTuple):
    """A step, or with `step` none a setup."""

    label: str
    seconds: float
    step: indexed.Step | None = None


def design_of(line: Line, stations: Sequence[Station]) -> indexed.Design:
    design, strangers = with_indices(line, stations)
    if strangers:
        raise OptionError(f"the result is not of this line, which has no {strangers[0].kind} {strangers[0].name}")
    return design


def step_label(line: Line, step: indexed.Step) -> str:
    return operation_names(line, step) if step.tool is None else line.tools[step.tool].name


def operation_names(line: Line, step: indexed.Step) -> str:
    return ", ".join(line.operations[operation].name for operation in step.operations)


def timeline(line: Line, station: indexed.Station, needed: frozenset[int]) -> list[Stretch]:
    """The steps that the part needs, each followed by the setup after it; the last by the return setup."""
    steps = [step for step in station.steps if not needed.isdisjoint(step.operations)]
    stretches = []
    for rank, (step, following) in enumerate(zip(steps, steps[1:] + steps[:1], strict=True), 1):
        stretches.append(Stretch(step_label(line, step), in_seconds(line, step_time(line, step)), step))
        kind, between = ("setup", line.setup) if rank < len(steps) else ("return setup", line.return_setup)
        if ticks := between(step.operations[0], following.operations[0]):
            label = f"{kind} from {step_label(line, step)} to {step_label(line, following)}"
            stretches.append(Stretch(label, in_seconds(line, ticks)))
    return stretches


def duration(line: Line, stretches: Sequence[Stretch]) -> float:
    times = [stretch.seconds for stretch in stretches]
    return max(times, default=0) if line.simultaneous else round(sum(times), 9)
