"""The table of stations, for the terminal and the page. A column is there only if the line gives it a meaning."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from taktline.designs.named import Station, Step
from taktline.reports.columns import Column
from taktline.reports.figures import Figures
from taktline.reports.wording import Wording
from taktline.reports.workload import Workload
from taktline_dsl.names import quote


class Row(NamedTuple):
    """A station, or under it one worker of its crew. `busy` and `waiting` are shares of the time that it has."""

    names: dict[str, str]
    times: dict[str, float]
    uses: dict[str, str]
    busy: float
    waiting: float
    steps: Sequence[Step]


_NAMES = {"Station": ">", "Machines": ">", "Resource": "<", "Position": "<", "Worker": "<"}
_TIMES = ("Load", "Average", "Peak", "Cycle", "Waiting", "Idle")


def station_rows(figures: Figures) -> Iterator[Row]:
    line = figures.line
    is_parallel = any(station.machines > 1 for station in figures.stations)
    for number, (named, workload) in enumerate(zip(figures.stations, figures.workloads, strict=True), 1):
        names = _names(number, named, figures.say.has_machines or is_parallel)
        times = {_load_title(figures): workload.load, "Idle": figures.idle(workload)}
        if is_parallel:
            times["Cycle"] = workload.cycle
        if figures.is_mixed:
            times |= {"Peak": workload.peak} if line.average else {"Average": workload.mean}
        uses = {use.title[0].upper() + use.title[1:]: use.text for use in figures.uses(workload.station)}
        busy = workload.cycle / figures.pace if figures.pace else 0
        row = Row(names, times if figures.cycle else {}, uses, busy, 0, named.steps)
        if workload.station.workers > 1:
            yield row._replace(steps=())
            yield from _worker_rows(figures, workload, named)
        else:
            crew = {"Worker": _worker_name(workload, 0)} if figures.has_crews else {}
            yield row._replace(names=names | crew)


def bare_rows(stations: Sequence[Station], takt: float | None) -> Iterator[Row]:
    """From a result alone, without its line."""
    pace = takt or max((station.load or 0) / station.machines for station in stations)
    for number, station in enumerate(stations, 1):
        load, room = station.load or 0, pace * station.machines
        times = {"Load": load, "Idle": round(room - load, 9) + 0.0} if any(each.load for each in stations) else {}
        names = _names(number, station, True)
        crew = sorted({step.worker for step in station.steps}) if station.workers > 1 else []
        yield Row(names, times, {}, load / room if room else 0, 0, () if crew else station.steps)
        for worker in crew:
            yield Row({"Worker": str(worker)}, {}, {}, 0, 0, [step for step in station.steps if step.worker == worker])


def columns_of(rows: Sequence[Row], say: Wording) -> list[Column]:
    columns = [
        Column(title, side, [row.names.get(title, "") for row in rows])
        for title, side in _NAMES.items()
        if any(title in row.names for row in rows)
    ]
    titles = [title for title in _TIMES if any(title in row.times for row in rows)]
    texts = say.figures([row.times.get(title) for title in titles for row in rows])
    columns += [
        Column(f"{title} ({say.unit})", ">", texts[index * len(rows) : (index + 1) * len(rows)])
        for index, title in enumerate(titles)
    ]
    return columns + [Column(title, ">", [row.uses.get(title, "") for row in rows]) for title in rows[0].uses]


def _load_title(figures: Figures) -> str:
    return "Average" if figures.is_mixed and figures.line.average else "Load"


def _names(number: int, station: Station, with_machines: bool) -> dict[str, str]:
    named = {"Resource": station.resource, "Position": station.position}
    counts = {"Station": str(number)} | ({"Machines": str(station.machines)} if with_machines else {})
    return counts | {title: quote(name) for title, name in named.items() if name is not None}


def _worker_rows(figures: Figures, workload: Workload, named: Station) -> Iterator[Row]:
    room = figures.pace * workload.machines or 1
    for lane in workload.lanes(workload.deciding_part):
        times = {_load_title(figures): lane.load, "Waiting": lane.waiting, "Idle": figures.idle(workload, lane.load)}
        steps = [step for step in named.steps if step.worker == lane.worker + 1]
        names = {"Worker": _worker_name(workload, lane.worker)}
        yield Row(
            names, times if figures.cycle else {}, {}, (lane.load - lane.waiting) / room, lane.waiting / room, steps
        )


def _worker_name(workload: Workload, worker: int) -> str:
    side = workload.side(worker)
    return str(worker + 1) + ("" if side is None else f" {quote(side)}")
