"""Sweeps and trade-off curves as text, rows and plots."""

from __future__ import annotations

from collections.abc import Sequence

from taktline.reports.columns import bar, table
from taktline.reports.plot import Mark, Series, plot
from taktline.reports.result_text import BAR_WIDTH, gap_text
from taktline.reports.spreadsheet import Cell, Rows
from taktline.reports.words import counted, goal_amount, goals_text, number, percent
from taktline.results.records import Objective
from taktline.whatif.fronts import Front
from taktline.whatif.sweeps import Run

_NO_GOAL = Objective("", None, None)


def run_text(run: Run) -> str:
    """For the log of a sweep."""
    setting = f", demand {number(run.demand)}" if run.demand else f", takt {number(run.takt)} s" if run.takt else ""
    detail = run.error or (goals_text(run.result.values) if run.result else "")
    return f"{run.file}{setting}: {run.status}{f' ({detail})' if detail else ''}"


def sweep_lines(runs: Sequence[Run], unicode: bool) -> list[str]:
    goals = _goal_names(runs)
    columns: list[tuple[str, str, list[str]]] = []
    if len({run.file for run in runs}) > 1 or not any(run.takt for run in runs):
        columns.append(("<", "File", [run.file for run in runs]))
    if any(run.demand for run in runs):
        columns.append((">", "Demand", [goal_amount("demand", run.demand) for run in runs]))
    if any(run.takt for run in runs):
        columns.append((">", "Takt", [goal_amount("takt", run.takt) for run in runs]))
    columns.append(("<", "Status", [run.status for run in runs]))
    for name in goals:
        values = [_goal(run, name).value for run in runs]
        columns.append((">", "levelled takt" if name == "takt" else name, [goal_amount(name, each) for each in values]))
        if name == goals[0] and (largest := max(each or 0 for each in values)):
            columns.append(("<", "", [bar(each / largest, BAR_WIDTH, unicode) if each else "" for each in values]))
    open_goals = [
        next((goal for goal in run.result.objectives if goal.gap), None) if run.result else None for run in runs
    ]
    if any(open_goals):
        columns.append((">", "Gap", [f"{goal.name} {gap_text(goal)}" if goal else "" for goal in open_goals]))
    shares = [run.result.efficiency if run.result else None for run in runs]
    if any(shares):
        columns.append((">", "Efficiency", [percent(share) if share else "-" for share in shares]))
    columns.append((">", "Seconds", [f"{run.result.seconds:.2f}" if run.result else "-" for run in runs]))
    rows = list(zip(*([title.capitalize(), *texts] for _, title, texts in columns), strict=True))
    return table(rows, "".join(side for side, _, _ in columns))


def sweep_rows(runs: Sequence[Run]) -> Rows:
    """A goal's value is under `GOAL value`, since `takt`, `stations` and `machines` are columns of every sweep."""
    goals = _goal_names(runs)
    header = ["file", "demand", "takt", "status", "stations", "machines"]
    header += [f"{name} {figure}" for name in goals for figure in ("value", "bound")]
    rows: list[list[Cell]] = [[*header, "efficiency", "seconds", "error"]]
    for run in runs:
        stations = run.result.stations if run.result else ()
        row: list[Cell] = [run.file, run.demand, run.takt, run.status]
        row += [len(stations) or None, sum(station.machines for station in stations) or None]
        row += [figure for name in goals for figure in (_goal(run, name).value, _goal(run, name).bound)]
        row += [run.result.efficiency, run.result.seconds] if run.result else [None, None]
        rows.append([*row, run.error])
    return rows


def sweep_plot(runs: Sequence[Run]) -> str:
    """The first goal against the takt or the demand. Runs without a takt are placed by their number."""
    name = next(iter(_goal_names(runs)), "value")
    by_demand, by_takt = any(run.demand for run in runs), any(run.takt for run in runs)
    series: dict[str, list[Mark]] = {}
    for index, run in enumerate(runs, 1):
        if (x := run.demand if by_demand else run.takt if by_takt else index) and run.status != "skipped":
            goal = _goal(run, name)
            series.setdefault(run.file, []).append(Mark(x, goal.value, goal.gap == 0, goal.bound))
    title = next((run.result.line for run in runs if run.result and len(series) == 1), "Sweep")
    x_label = "demand" if by_demand else "takt (s)" if by_takt else "run"
    return plot(
        title, x_label, _label(name), [Series(*each) for each in series.items()], holds_rightwards=not by_demand
    )


def front_text(front: Front) -> str:
    proven = sum(point.proven for point in front.points)
    if front.complete:
        return f"{counted(proven, 'efficient design')}; there is no other" if proven else "infeasible, no design exists"
    stopped = "interrupted; " * front.interrupted
    return f"{stopped}{counted(len(front.points), 'design')}, {proven} proven efficient; others may exist"


def front_lines(front: Front) -> list[str]:
    header, *rows = front_rows(front)
    texts = [
        [
            *map(goal_amount, front.goals, point.values.values()),
            *map(str, row[2:-1]),
            "proven" if point.proven else "unproven",
        ]
        for point, row in zip(front.points, rows, strict=True)
    ]
    titles = [*(str(title).capitalize() for title in header[:-1]), "Efficient"]
    points = ["", *table([titles, *texts], ">" * (len(titles) - 1) + "<")] if rows else []
    return [f"{front.line}: {' against '.join(front.goals)}, {front_text(front)}", *points]


def front_rows(front: Front) -> Rows:
    rows: list[list[Cell]] = [[*dict.fromkeys((*front.goals, "stations", "machines")), "proven"]]
    for point in front.points:
        counts = {"stations": len(point.stations), "machines": sum(station.machines for station in point.stations)}
        rows.append([*(point.values | counts).values(), "yes" if point.proven else "no"])
    return rows


def front_plot(front: Front) -> str:
    across, up = front.goals[::-1] if front.goals[1] == "takt" else front.goals
    marks = [Mark(point.values[across], point.values[up], point.proven) for point in front.points]
    return plot(front.line, _label(across), _label(up), [Series(front.line, marks)])


def _label(goal: str) -> str:
    return "takt (s)" if goal == "takt" else goal


def _goal_names(runs: Sequence[Run]) -> list[str]:
    return list(dict.fromkeys(goal.name for run in runs if run.result for goal in run.result.objectives))


def _goal(run: Run, name: str) -> Objective:
    return next((goal for goal in (run.result.objectives if run.result else ()) if goal.name == name), _NO_GOAL)
