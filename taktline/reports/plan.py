"""The station plan as a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from taktline.errors import OptionError
from taktline.files import FilePath, suffix_of, write_atomically
from taktline.lines.units import amount, in_seconds
from taktline.reports.result_text import idle_time, pace_of
from taktline.reports.spreadsheet import Cell, csv_bytes, xlsx_bytes
from taktline.reports.timeline import design_of
from taktline.results.result import Result
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import operations_needed, station_cost, step_time


def check_plan_suffix(path: FilePath) -> None:
    if suffix_of(path) not in (".csv", ".xlsx"):
        raise OptionError(f"a station plan is written as .xlsx or .csv, so it cannot go to {path}")


def write_plan(line: Line, result: Result, path: FilePath) -> None:
    check_plan_suffix(path)
    if not result.stations:
        raise OptionError("there is no design to export")
    design = design_of(line, result.stations)
    plan = list(_operations(line, result, design))
    if suffix_of(path) == ".csv":
        write_atomically(path, csv_bytes(plan))
    else:
        sheets = {"Plan": plan, "Stations": list(_stations(line, result, design)), "Goals": list(_goals(result))}
        write_atomically(path, xlsx_bytes(sheets))


def _operations(line: Line, result: Result, design: Design) -> Iterator[tuple[Cell, ...]]:
    """A step's time and the setup after it stand on its first row only, so that the columns can be summed."""
    yield (
        *("station", "machines", "position", "step", "tool", "operation", "description", "parts"),
        *("step time (s)", "setup after (s)", "station load (s)"),
    )
    parts = list(zip(line.parts, operations_needed(line), strict=False))
    for number, (station, named) in enumerate(zip(design, result.stations, strict=True), 1):
        order = [step.operations[0] for step in station.steps]
        setups = [*(line.setup(*pair) for pair in pairwise(order)), line.return_setup(order[-1], order[0])]
        for rank, (step, setup) in enumerate(zip(station.steps, setups, strict=True), 1):
            times: tuple[Cell, Cell] = in_seconds(line, step_time(line, step)), in_seconds(line, setup)
            for index in step.operations:
                operation = line.operations[index]
                needed_by = ", ".join(part.name for part, needed in parts if index in needed)
                yield (
                    *(number, station.machines, named.position, rank, named.steps[rank - 1].tool),
                    *(operation.name, operation.description or None, needed_by or None, *times, named.load),
                )
                times = None, None


def _stations(line: Line, result: Result, design: Design) -> Iterator[tuple[Cell, ...]]:
    yield "station", "machines", "position", "operations", "load (s)", "idle (s)", "cost"
    pace = pace_of(result)
    for number, (station, named) in enumerate(zip(design, result.stations, strict=True), 1):
        cost = amount(line, "cost", station_cost(line, station))
        yield number, named.machines, named.position, len(named.operations), named.load, idle_time(named, pace), cost


def _goals(result: Result) -> Iterator[tuple[Cell, ...]]:
    yield "line", "status", "goal", "value", "bound", "gap"
    yield from ((result.line, result.status, goal.name, goal.value, goal.bound, goal.gap) for goal in result.objectives)
