"""What a station does to one part, step by step, in seconds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from taktline.designs.named import Station, with_indices
from taktline.errors import OptionError
from taktline.lines import in_seconds
from taktline_compiler import design as indexed
from taktline_compiler.line import Line as Model
from taktline_compiler.measure import step_time


class Stretch(NamedTuple):
    """A step, or with `step` none a setup."""

    label: str
    seconds: float
    step: indexed.Step | None = None


def design_of(model: Model, stations: Sequence[Station]) -> indexed.Design:
    design, strangers = with_indices(model, stations)
    if strangers:
        raise OptionError(f"the result is not of this line, which has no {strangers[0].kind} {strangers[0].name}")
    return design


def step_label(model: Model, step: indexed.Step) -> str:
    return operation_names(model, step) if step.tool is None else model.tools[step.tool].name


def operation_names(model: Model, step: indexed.Step) -> str:
    return ", ".join(model.operations[operation].name for operation in step.operations)


def timeline(model: Model, station: indexed.Station, needed: frozenset[int]) -> list[Stretch]:
    """The steps that the part needs, each followed by the setup after it; the last by the return setup."""
    steps = [step for step in station.steps if not needed.isdisjoint(step.operations)]
    stretches = []
    for rank, (step, following) in enumerate(zip(steps, steps[1:] + steps[:1], strict=True), 1):
        stretches.append(Stretch(step_label(model, step), in_seconds(model, step_time(model, step)), step))
        kind, between = ("setup", model.setup) if rank < len(steps) else ("return setup", model.return_setup)
        if ticks := between(step.operations[0], following.operations[0]):
            label = f"{kind} from {step_label(model, step)} to {step_label(model, following)}"
            stretches.append(Stretch(label, in_seconds(model, ticks)))
    return stretches


def duration(model: Model, stretches: Sequence[Stretch]) -> float:
    times = [stretch.seconds for stretch in stretches]
    return max(times, default=0) if model.simultaneous else round(sum(times), 9)
