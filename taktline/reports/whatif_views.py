"""Sweeps and trade-off curves as text, rows and plots."""

from __future__ import annotations

from collections.abc import Sequence

from taktline.reports.charts.plot import Mark, Series, plot
from taktline.reports.columns import Column, bar, side_by_side, table
from taktline.reports.result_text import BAR_WIDTH, gap_text
from taktline.reports.simulation_text import interval_text, rate_text, verdict
from taktline.reports.spreadsheet import Cell, Rows
from taktline.reports.wording import Wording
from taktline.reports.words import counted, number, percent
from taktline.results.records import Objective
from taktline.simulation.outcome import Simulation
from taktline.whatif.fronts import Front
from taktline.whatif.sweeps import Run

_NO_GOAL = Objective("", None, None)


def run_text(run: Run, say: Wording) -> str:
    """For the log of a sweep."""
    setting = f", demand {number(run.demand)}" if run.demand else f", takt {say.time(run.takt)}" if run.takt else ""
    detail = run.error or (say.goals(run.result.values) if run.result else "")
    return f"{run.file}{setting}: {run.status}{f' ({detail})' if detail else ''}"


def sweep_lines(runs: Sequence[Run], say: Wording, unicode: bool) -> list[str]:
    goals = _goal_names(runs)
    columns: list[Column] = []
    if len({run.file for run in runs}) > 1 or not any(run.takt for run in runs):
        columns.append(Column("File", "<", [run.file for run in runs]))
    if any(run.demand for run in runs):
        columns.append(Column("Demand", ">", [say.amount("demand", run.demand) for run in runs]))
    if any(run.takt for run in runs):
        columns.append(Column("Takt", ">", [say.amount("takt", run.takt) for run in runs]))
    columns.append(Column("Status", "<", [run.status for run in runs]))
    for name in goals:
        values = [_goal(run, name).value for run in runs]
        columns.append(Column(say.goal_name(name).capitalize(), ">", [say.amount(name, each) for each in values]))
        if name == goals[0] and (largest := max(each or 0 for each in values)):
            columns.append(
                Column("", "<", [bar(each / largest, BAR_WIDTH, unicode) if each else "" for each in values])
            )
    open_goals = [
        next((goal for goal in run.result.objectives if goal.gap), None) if run.result else None for run in runs
    ]
    if any(open_goals):
        columns.append(
            Column("Gap", ">", [f"{say.goal_name(goal.name)} {gap_text(goal)}" if goal else "" for goal in open_goals])
        )
    shares = [run.result.efficiency if run.result else None for run in runs]
    if any(shares):
        columns.append(Column("Efficiency", ">", [percent(share) if share else "-" for share in shares]))
    columns += _simulated_columns([run.simulation for run in runs])
    columns.append(Column("Seconds", ">", [f"{run.result.seconds:.2f}" if run.result else "-" for run in runs]))
    return [row.rstrip() for row in side_by_side(columns)]


def _simulated_columns(found: Sequence[Simulation | None]) -> list[Column]:
    columns = [
        Column("Parts an hour", ">", [rate_text(each.parts_per_hour) if each else "-" for each in found]),
        Column("95% interval", ">", [interval_text(each) if each else "-" for each in found]),
        Column("Needed", ">", [rate_text(each.demand) if each and each.demand else "-" for each in found]),
        Column("Demand is", "<", [verdict(each) if each and each.demand else "-" for each in found]),
    ]
    return [column for column in columns if set(column.texts) != {"-"}]


def sweep_rows(runs: Sequence[Run]) -> Rows:
    """A goal's value is under `GOAL value`, since `takt`, `stations` and `machines` are columns of every sweep."""
    goals = _goal_names(runs)
    header = ["file", "demand", "takt", "status", "stations", "machines"]
    header += [f"{name} {figure}" for name in goals for figure in ("value", "bound")]
    simulated = ["parts_per_hour", "low", "high", "demand_met"] * any(run.simulation for run in runs)
    rows: list[list[Cell]] = [[*header, "efficiency", "seconds", "error", *simulated]]
    for run in runs:
        stations = run.result.stations if run.result else ()
        row: list[Cell] = [run.file, run.demand, run.takt, run.status]
        row += [len(stations) or None, sum(station.machines for station in stations) or None]
        row += [figure for name in goals for figure in (_goal(run, name).value, _goal(run, name).bound)]
        row += [run.result.efficiency, run.result.seconds] if run.result else [None, None]
        row.append(run.error)
        if found := run.simulation:
            row += [
                found.parts_per_hour,
                found.low,
                found.high,
                {True: "yes", False: "no", None: None}[found.demand_met],
            ]
        rows.append(row + [None] * (len(rows[0]) - len(row)))
    return rows


def sweep_plot(runs: Sequence[Run], say: Wording) -> str:
    """The first goal against the simulated output, the demand or the takt. Else runs are placed by their number."""
    name = next(iter(_goal_names(runs)), "value")
    by_demand, by_takt = any(run.demand for run in runs), any(run.takt for run in runs)
    by_output = any(run.simulation for run in runs)
    series: dict[str, list[Mark]] = {}
    for index, run in enumerate(runs, 1):
        x = run.demand if by_demand else say.in_unit(run.takt or 0) if by_takt else index
        if by_output:
            x = run.simulation.parts_per_hour if run.simulation else None
        if x and run.status != "skipped":
            goal = _goal(run, name)
            value, bound = (each and _plotted(name, each, say) for each in (goal.value, goal.bound))
            series.setdefault(run.file, []).append(Mark(x, value, goal.gap == 0, bound))
    title = next((run.result.line for run in runs if run.result and len(series) == 1), "Sweep")
    x_label = "demand" if by_demand else f"takt ({say.unit})" if by_takt else "run"
    x_label = "simulated parts an hour" if by_output else x_label
    return plot(title, x_label, _label(name, say), [Series(*each) for each in series.items()])


def front_text(front: Front) -> str:
    proven = sum(point.proven for point in front.points)
    if front.complete:
        return f"{counted(proven, 'efficient design')}; there is no other" if proven else "infeasible, no design exists"
    stopped = "interrupted; " * front.interrupted
    return f"{stopped}{counted(len(front.points), 'design')}, {proven} proven efficient; others may exist"


def front_lines(front: Front, say: Wording) -> list[str]:
    heading = f"{front.line}: {' against '.join(map(say.goal_name, front.goals))}, {front_text(front)}"
    if not front.points:
        return [heading]
    figures = [point.values | say.counts(point.stations) for point in front.points]
    titles = [*(say.goal_name(name).capitalize() for name in figures[0]), "Efficient"]
    rows = [
        [*map(say.amount, values, values.values()), "proven" if point.proven else "unproven"]
        for point, values in zip(front.points, figures, strict=True)
    ]
    return [heading, "", *table([titles, *rows], ">" * (len(titles) - 1) + "<")]


def front_rows(front: Front) -> Rows:
    rows: list[list[Cell]] = [[*dict.fromkeys((*front.goals, "stations", "machines")), "proven"]]
    for point in front.points:
        counts = {"stations": len(point.stations), "machines": sum(station.machines for station in point.stations)}
        rows.append([*(point.values | counts).values(), "yes" if point.proven else "no"])
    return rows


def front_plot(front: Front, say: Wording) -> str:
    across, up = front.goals[::-1] if front.goals[1] == "takt" else front.goals
    marks = [
        Mark(_plotted(across, point.values[across], say), _plotted(up, point.values[up], say), point.proven)
        for point in front.points
    ]
    return plot(front.line, _label(across, say), _label(up, say), [Series(front.line, marks, front.complete)])


def _plotted(goal: str, value: float, say: Wording) -> float:
    return say.in_unit(value) if goal == "takt" else value


def _label(goal: str, say: Wording) -> str:
    return say.goal_name(goal) + f" ({say.unit})" * (goal == "takt")


def _goal_names(runs: Sequence[Run]) -> list[str]:
    return list(dict.fromkeys(goal.name for run in runs if run.result for goal in run.result.objectives))


def _goal(run: Run, name: str) -> Objective:
    return next((goal for goal in (run.result.objectives if run.result else ()) if goal.name == name), _NO_GOAL)
