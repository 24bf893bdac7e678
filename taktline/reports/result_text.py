"""A result as text: the station table and the goals, or why there is no design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from taktline.conflicts.text import explanation
from taktline.designs.named import Station, Step
from taktline.reports.columns import aligned, bar, table, wrapped
from taktline.reports.words import cells, counted, goal_amount, number, percent, printable
from taktline.results.records import Objective, ResultFields
from taktline_dsl.names import quote

BAR_WIDTH = 12
LEAST_STEPS_WIDTH = 28
"""With less room than this beside the figures, the steps go under them."""
NARROW = 72
_SHORT_TITLES = {"Station": "#", "Machines": "Mach.", "Load (s)": "Load", "Idle (s)": "Idle"}


def result_lines(result: ResultFields, width: int = 120, unicode: bool = True) -> list[str]:
    lines = [f"{printable(result.line)}: {verdict(result)}"]
    if result.stations:
        lines += [summary(result), "", *_stations(result, width, unicode), "", *_goals(result.objectives)]
        if _lacks_a_takt(result):
            lines += ["", "No takt is given, so one station may do all the work. Give one with --takt."]
    elif result.status == "infeasible":
        lines += explanation(result)
    else:
        lines += [f"Any design has {goal.name} >= {goal_amount(goal.name, goal.bound)}." for goal in result.objectives]
        lines.append("A longer --time-limit or another --backend may find one.")
    return lines


def _lacks_a_takt(result: ResultFields) -> bool:
    is_timed = result.takt or any(goal.name == "takt" for goal in result.objectives)
    return not is_timed and len(result.stations) == 1 and bool(result.stations[0].load)


def verdict(result: ResultFields) -> str:
    took = f"{result.seconds:.2f} s"
    stopped = f"{'interrupted' if result.interrupted else 'stopped'} after {took}"
    return {
        "optimal": f"optimal, proven in {took}",
        "feasible": f"feasible, not proven optimal; {stopped}",
        "infeasible": "infeasible, no design meets every rule",
        "unknown": f"unknown, no design and no proof; {stopped}",
    }[result.status]


def summary(result: ResultFields) -> str:
    facts = [counted(len(result.stations), "station")]
    facts.append(counted(sum(station.machines for station in result.stations), "machine"))
    if pace := pace_of(result):
        facts.append(f"{'takt' if result.takt else 'a part every'} {number(pace)} s")
    if result.efficiency is not None:
        facts.append(f"efficiency {percent(result.efficiency)}")
    return ", ".join(facts)


def pace_of(result: ResultFields) -> float:
    """What idle time is measured against: the stated takt, or with none the slowest station."""
    return result.takt or max(((station.load or 0) / station.machines for station in result.stations), default=0)


def idle_time(station: Station, pace: float) -> float:
    return max(0.0, round(pace * station.machines - (station.load or 0), 9))


def gap_text(goal: Objective) -> str:
    return "-" if goal.gap is None else percent(goal.gap) if goal.gap else "proven"


def step_text(step: Step) -> str:
    operations = ", ".join(map(quote, step.operations))
    return operations if step.tool is None else f"{quote(step.tool)} ({operations})"


def progress_line(status: str, goals: Sequence[Objective], seconds: float, limit: float) -> str:
    def state(goal: Objective) -> str:
        value, bound = goal_amount(goal.name, goal.value), goal_amount(goal.name, goal.bound)
        return f"{goal.name} {value} ({f'bound {bound}, gap ' if goal.gap else ''}{gap_text(goal)})"

    if status == "infeasible":
        news = "infeasible; looking for the cause"
    elif status == "unknown":
        news = f"no design yet ({goals[0].name} >= {goal_amount(goals[0].name, goals[0].bound)})"
    else:
        news = ", ".join(map(state, goals))
    return f"{seconds:.1f}/{limit:g} s  {news}  [Ctrl-C stops]"


def _stations(result: ResultFields, width: int, unicode: bool) -> Iterator[str]:
    stations, pace = result.stations, pace_of(result)
    columns = [
        (">", "Station", [str(index) for index in range(1, len(stations) + 1)]),
        (">", "Machines", [str(station.machines) for station in stations]),
    ]
    if any(station.position is not None for station in stations):
        columns.append(("<", "Position", [quote(station.position or "") for station in stations]))
    if any(station.load for station in stations):
        shares = [1 - idle_time(station, pace) / (pace * station.machines) for station in stations]
        columns += [
            (">", "Load (s)", [number(station.load or 0) for station in stations]),
            ("<", "", [bar(share, BAR_WIDTH if width >= NARROW else BAR_WIDTH // 2, unicode) for share in shares]),
            (">", "Idle (s)", [number(idle_time(station, pace)) for station in stations]),
        ]
    if width < NARROW:
        columns = [(side, _SHORT_TITLES.get(title, title), texts) for side, title, texts in columns]
    rows = list(zip(*([title, *texts] for _, title, texts in columns), strict=True))
    header, *figures = aligned(rows, "".join(side for side, _, _ in columns))
    beside = width - cells(header) - 2 >= LEAST_STEPS_WIDTH
    indent = cells(header) + 2 if beside else 3
    yield header + "  Steps" * beside
    for station, row in zip(stations, figures, strict=True):
        steps = wrapped([step_text(step) for step in station.steps], width - indent - 1)
        yield f"{row}  {steps.pop(0)}" if beside else row
        yield from (" " * indent + line for line in steps)


def _goals(goals: Sequence[Objective]) -> list[str]:
    rows = [
        (goal.name, goal_amount(goal.name, goal.value), goal_amount(goal.name, goal.bound), gap_text(goal))
        for goal in goals
    ]
    return table([("Goal", "Value", "Bound", "Gap"), *rows], "<>>>")
