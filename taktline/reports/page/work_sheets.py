"""A sheet for each station, to print and hang there: what each worker does, in order, and when."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from taktline.reports.charts.stretches import title_of
from taktline.reports.charts.time_chart import time_chart
from taktline.reports.charts.yamazumi import Marks
from taktline.reports.columns import Column
from taktline.reports.figures import Figures
from taktline.reports.words import counted
from taktline.reports.workload import Stretch, Workload
from taktline_compiler.measure import operations_needed, priced_values

MOST_TYPES_WITH_STARTS = 4
Entry = tuple[Stretch, list[Stretch | None]]


class Steps(NamedTuple):
    """One worker's table. `kinds` has each row's kind of stretch."""

    worker: str
    columns: list[Column]
    kinds: list[str]


class Sheet(NamedTuple):
    number: int
    facts: list[tuple[str, str]]
    faults: list[str]
    chart: str
    tables: list[Steps]


def work_sheets(figures: Figures, marks: Marks) -> Iterator[Sheet]:
    for number, workload in enumerate(figures.workloads, 1):
        by_worker: dict[int, list[Entry]] = {}
        for index, lane in enumerate(workload.lanes(None)):
            by_worker.setdefault(lane.worker, []).extend(workload.schedule(index))
        yield Sheet(
            number,
            list(_facts(figures, workload)),
            [each.message for each in marks.violations if number in each.stations],
            time_chart(figures, number, marks.colourings) if workload.peak else "",
            [_steps(figures, workload, marks, worker, entries) for worker, entries in by_worker.items()],
        )


def _facts(figures: Figures, workload: Workload) -> Iterator[tuple[str, str]]:
    line, say, station = figures.line, figures.say, workload.station
    if station.resource is not None:
        yield "resource", line.resources[station.resource].name
    if station.machines > 1:
        yield "in parallel", counted(station.machines, "machine")
    if station.position is not None:
        yield "position", line.positions[station.position].name
    if workload.peak:
        yield (
            "load" if not figures.is_mixed else "average load" if line.average else "heaviest load",
            say.time(workload.load),
        )
        if station.machines > 1:
            yield "cycle time", say.time(workload.cycle)
        idle = figures.idle(workload)
        yield "idle" if idle >= 0 else "over by", say.time(abs(idle))
    for use in figures.uses(station):
        yield use.title, use.text + f" ({', '.join(use.values)})" * bool(use.values)
    if paid := priced_values(line, station):
        yield "fitted with", ", ".join(f"{key} {value}" for key, value in paid)


def _steps(figures: Figures, workload: Workload, marks: Marks, worker: int, entries: list[Entry]) -> Steps:
    line, say = figures.line, figures.say
    ranks = {step: rank for rank, step in enumerate(workload.station.steps, 1)}
    rows: list[tuple[str, dict[str, str], list[Stretch | None]]] = []
    if line.simultaneous:  # every step has a lane, and each lane shows the one handling
        entries = [each for each in entries if each[0].step] + [each for each in entries if not each[0].step][:1]
    for stretch, by_type in entries:
        if stretch.kind != "step" or stretch.step is None:
            rows.append(
                (stretch.kind, {"Operation": stretch.kind if stretch.step else title_of(line, say, stretch)}, by_type)
            )
            continue
        step = stretch.step
        first = {"No.": str(ranks[step])} | ({} if step.tool is None else {"Tool": line.tools[step.tool].name})
        for index in step.operations:
            operation = line.operations[index]
            texts = {"Operation": operation.name, "Description": operation.description}
            texts["Details"] = ", ".join(f"{key} {value}" for key, value in operation.attributes.items())
            texts["Change"] = marks.notes.get(index, "")
            if figures.is_mixed and not figures.cycle:
                needs = zip(line.parts, operations_needed(line), strict=True)
                texts["Part types"] = ", ".join(part.name for part, needed in needs if index in needed)
            rows.append(("step", first | texts, by_type if first else [None] * len(by_type)))
            first = {}
    columns = [
        Column(title, ">" if title == "No." else "<", [texts.get(title, "") for _, texts, _ in rows])
        for title in ("No.", "Tool", "Operation", "Description", "Details", "Part types", "Change")
        if any(texts.get(title) for _, texts, _ in rows)
    ]
    if figures.cycle:
        columns += _time_columns(figures, [by_type for _, _, by_type in rows])
    side = workload.side(worker)
    name = f"Worker {worker + 1}" + ("" if side is None else f", {side}")
    return Steps(name * figures.has_crews, columns, [kind for kind, _, _ in rows])


def _time_columns(figures: Figures, rows: list[list[Stretch | None]]) -> Iterator[Column]:
    say, names = figures.say, list(figures.mix()) if figures.is_mixed else [""]
    for name, stretches in zip(names, zip(*rows, strict=True), strict=True):
        if len(names) <= MOST_TYPES_WITH_STARTS and not figures.line.simultaneous:
            title = f"{name} start" if name else "Start"
            yield Column(f"{title} ({say.unit})", ">", say.figures([each and each.start for each in stretches]))
        title = f"{name} time" if name else "Time"
        yield Column(f"{title} ({say.unit})", ">", say.figures([each and each.seconds for each in stretches]))
