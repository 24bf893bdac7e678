"""The station plan as a spreadsheet. Columns that only some lines have come after those that all have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from taktline.errors import OptionError
from taktline.files import FilePath, suffix_of, write_atomically
from taktline.lines.units import amount, in_seconds
from taktline.reports.breakdown import cost_shares
from taktline.reports.figures import Figures, figures_of_result
from taktline.reports.spreadsheet import Cell, Rows, csv_bytes, xlsx_bytes
from taktline.reports.workload import Stretch, Workload
from taktline.results.records import ResultFields
from taktline_compiler.design import Station, Step
from taktline_compiler.line import Line
from taktline_compiler.measure import operations_needed, station_cost
from taktline_compiler.measure.schedule import at_speed

Record = dict[str, Cell]
MOST_WORKER_SHEETS = 250


def check_plan_suffix(path: FilePath) -> None:
    if suffix_of(path) not in (".csv", ".xlsx"):
        raise OptionError(f"a station plan is written as .xlsx or .csv, so it cannot go to {path}")


def write_plan(line: Line, result: ResultFields, path: FilePath) -> None:
    check_plan_suffix(path)
    write_atomically(path, plan_bytes(line, result, suffix_of(path)))


def plan_bytes(line: Line, result: ResultFields, suffix: str) -> bytes:
    if not result.stations:
        raise OptionError("there is no design to export")
    figures = figures_of_result(line, result.stations)
    plan = _rows(_operations(figures))
    if suffix == ".csv":
        return csv_bytes(plan)
    sheets = {"Plan": plan, "Stations": _rows(_stations(figures)), "Goals": list(_goals(result))}
    if costs := cost_shares(line, figures.design):
        sheets["Costs"] = [("item", "units", "price", "cost"), *costs]
    if figures.is_mixed:
        sheets["Part types"] = [("part", "share"), *figures.mix().items()]
    if figures.say.has_workers and sum(station.workers for station in figures.design) <= MOST_WORKER_SHEETS:
        for number, workload in enumerate(figures.workloads, 1):
            for index, lane in enumerate(workload.lanes(None)):
                title = f"Station {number}" + f" worker {lane.worker + 1}" * figures.has_crews
                sheets[title] = _rows(_worker_sheet(figures, workload, index))
    return xlsx_bytes(sheets)


def _rows(records: Iterable[Record]) -> Rows:
    """All records have the keys of the first."""
    listed = list(records)
    return [list(listed[0]), *([_tidy(cell) for cell in record.values()] for record in listed)]


def _tidy(cell: Cell) -> Cell:
    """Without the noise of adding up binary fractions."""
    if not isinstance(cell, float):
        return cell
    return int(cell) if (cell := round(cell, 9)).is_integer() else cell


def _operations(figures: Figures) -> Iterator[Record]:
    """A step's times stand on its first row only, so that the columns can be summed."""
    line, say = figures.line, figures.say
    parts = list(zip(line.parts, operations_needed(line), strict=False))
    keys = list(dict.fromkeys(key for operation in line.operations for key in operation.attributes))
    for number, (named, workload) in enumerate(zip(figures.stations, figures.workloads, strict=True), 1):
        setups = _setups_after(line, workload.station)
        by_type = {
            stretch.step: own
            for lane in range(len(workload.lanes(None)))
            for stretch, own in workload.schedule(lane)
            if stretch.kind == "step"
        }
        for rank, step in enumerate(workload.station.steps, 1):
            seconds = max(each.seconds for each in by_type[step] if each)
            for index in step.operations:
                operation, is_first = line.operations[index], index == step.operations[0]
                attributes = dict(operation.attributes)
                record: Record = {"station": number, "machines": named.machines, "position": named.position}
                record["step"] = rank
                record["tool"] = line.tools[step.tool].name if step.tool is not None else attributes.get("tool")
                record |= {"operation": operation.name, "description": operation.description or None}
                record["parts"] = ", ".join(part.name for part, needed in parts if index in needed) or None
                record["step time (s)"] = seconds if is_first else None
                record["setup after (s)"] = setups[step] if is_first else None
                record["station load (s)"] = named.load
                if say.unit != "s":
                    record[f"step time ({say.unit})"] = say.in_unit(seconds) if is_first else None
                if line.resources:
                    record["resource"] = named.resource
                if figures.has_crews:
                    record |= {"worker": step.worker + 1, "side": workload.side(step.worker)}
                if figures.has_crews or line.part_times:
                    record |= _times(figures, by_type[step])
                for key in keys:
                    if key != "tool" or line.tools:
                        record[f"with {key}" if key in record else key] = _value(attributes.get(key))
                yield record


def _value(text: str | None) -> Cell:
    """A number, if it would be written back as the same text: `007` is a name."""
    for kind in (int, float):
        try:
            if text and len(text) < 16 and text[-1].isdigit() and str(kind(text)) == text:
                return kind(text)
        except ValueError:
            pass
    return text


def _setups_after(line: Line, station: Station) -> dict[Step, float]:
    """For a part that needs every step. A worker's last is the return setup."""
    ticks: dict[Step, int] = {}
    for worker in {step.worker for step in station.steps}:
        own = [step for step in station.steps if step.worker == worker]
        ticks |= {step: line.setup(step.operations[0], later.operations[0]) for step, later in pairwise(own)}
        ticks[own[-1]] = line.return_setup(own[-1].operations[0], own[0].operations[0])
    return {step: in_seconds(line, at_speed(line, station, each)) for step, each in ticks.items()}


def _times(figures: Figures, by_type: Sequence[Stretch | None]) -> Record:
    say, record = figures.say, Record()
    for prefix, stretch in zip(_type_prefixes(figures), by_type, strict=True):
        record[f"{prefix}start ({say.unit})"] = stretch and say.in_unit(stretch.start)
        record[f"{prefix}time ({say.unit})"] = stretch and say.in_unit(stretch.seconds)
    return record


def _type_prefixes(figures: Figures) -> list[str]:
    return [f"{name}: " for name in figures.mix()] if figures.is_mixed else [""]


def _stations(figures: Figures) -> Iterator[Record]:
    line, say = figures.line, figures.say
    for number, (named, workload) in enumerate(zip(figures.stations, figures.workloads, strict=True), 1):
        record: Record = {"station": number, "machines": named.machines, "position": named.position}
        record |= {"operations": len(named.operations), "load (s)": named.load}
        record["idle (s)"] = figures.idle(workload)
        record["cost"] = amount(line, "cost", station_cost(line, workload.station))
        record[f"cycle time ({say.unit})"] = say.in_unit(workload.cycle)
        if line.resources:
            record["resource"] = named.resource
        if say.has_workers:
            record["workers"] = named.machines * named.workers
        if figures.is_mixed:
            titles = ["average ", "peak ", *_type_prefixes(figures)]
            loads = zip(titles, (workload.mean, workload.peak, *workload.loads), strict=True)
            record |= {f"{title}load ({say.unit})": say.in_unit(load) for title, load in loads}
        yield record | {use.title: use.used for use in figures.uses(workload.station)}


def _worker_sheet(figures: Figures, workload: Workload, lane: int) -> Iterator[Record]:
    ranks = {step: rank for rank, step in enumerate(workload.station.steps, 1)}
    for (kind, step, _, _), by_type in workload.schedule(lane):
        record: Record = {"step": None, "operation": None, "description": kind}
        if kind == "step" and step:
            held = [figures.line.operations[index] for index in step.operations]
            record = {"step": ranks[step], "operation": ", ".join(each.name for each in held)}
            record["description"] = "; ".join(filter(None, (each.description for each in held))) or None
        yield record | _times(figures, by_type)


def _goals(result: ResultFields) -> Iterator[tuple[Cell, ...]]:
    yield "line", "status", "goal", "value", "bound", "gap"
    yield from ((result.line, result.status, goal.name, goal.value, goal.bound, goal.gap) for goal in result.objectives)
