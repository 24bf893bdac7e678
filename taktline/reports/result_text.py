"""A result as text: the station table and the goals, or why there is no design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from taktline.designs.named import Step
from taktline.reports.columns import Column, bar, side_by_side, table, wrapped
from taktline.reports.conflict_text import explanation
from taktline.reports.figures import Figures, named_shares
from taktline.reports.station_table import Row, bare_rows, columns_of, station_rows
from taktline.reports.wording import Wording
from taktline.reports.words import cells, percent, printable
from taktline.results.records import Objective, ResultFields
from taktline_compiler.line import Line
from taktline_dsl.names import quote

BAR_WIDTH = 12
LEAST_STEPS_WIDTH = 28
"""With less room than this beside the figures, the steps go under them."""
NARROW = 72
_SHORT_TITLES = {"Station": "#", "Machines": "Mach."}


def result_lines(result: ResultFields, width: int = 120, unicode: bool = True, line: Line | None = None) -> list[str]:
    """Without the line it shows only what the result holds, in seconds."""
    lines, say = [f"{printable(result.line)}: {verdict(result)}"], Wording(line)
    if result.stations:
        figures = None if line is None else Figures(line, result.stations)
        rows = list(station_rows(figures) if figures else bare_rows(result.stations, result.takt))
        for facts in _summary(result, figures, say):
            lines += wrapped(facts, width)
        lines += ["", *_stations(rows, say, width, unicode), "", *_goals(result.objectives, say)]
        if _lacks_a_takt(result):
            lines += ["", "No takt is given, so one station may do all the work. Give one with --takt."]
    elif result.status == "infeasible":
        lines += explanation(result)
    else:
        lines += [f"Any design has {_floor(goal, say)}." for goal in result.objectives]
        lines.append("A longer --time-limit or another --backend may find one.")
    return lines


def _floor(goal: Objective, say: Wording) -> str:
    return f"{say.goal_name(goal.name)} >= {say.amount(goal.name, goal.bound)}"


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


def _summary(result: ResultFields, figures: Figures | None, say: Wording) -> Iterator[list[str]]:
    """Lines of facts."""
    facts = [say.size(result.stations)]
    slowest = figures.cycle if figures else max((each.load or 0) / each.machines for each in result.stations)
    if pace := result.takt or slowest:
        rate = f" ({say.rate(pace)})" if figures else ""
        facts.append(f"{'takt' if result.takt else 'cycle time'} {say.time(pace)}{rate}")
    yield facts + ([] if result.efficiency is None else [f"efficiency {percent(result.efficiency)}"])
    if (shares := named_shares(result.time_shares)).keys() - {"useful work", "idle"}:
        yield [f"{name} {percent(share)}" for name, share in shares.items()]
    if figures and figures.is_mixed and figures.cycle:
        first, *rest = (f"{quote(name)} {percent(share)}" for name, share in figures.mix().items())
        yield from ([f"part types: {first}", *rest], figures.balance_rule().split(", "))
    if figures and (unused := figures.unused_resources()):
        yield [f"not used: {quote(unused[0])}", *map(quote, unused[1:])]


def gap_text(goal: Objective) -> str:
    return "-" if goal.gap is None else "proven" if not goal.gap else percent(goal.gap) if goal.bound else "open"


def progress_line(status: str, goals: Sequence[Objective], seconds: float, limit: float, say: Wording) -> str:
    def state(goal: Objective) -> str:
        value, bound = say.amount(goal.name, goal.value), say.amount(goal.name, goal.bound)
        return f"{say.goal_name(goal.name)} {value} ({f'bound {bound}, gap ' if goal.gap else ''}{gap_text(goal)})"

    if status == "infeasible":
        news = "infeasible; looking for the cause"
    elif status == "unknown":
        news = f"no design yet ({_floor(goals[0], say)})"
    else:
        news = ", ".join(map(state, goals))
    return f"{seconds:.1f}/{limit:g} s  {news}  [Ctrl-C stops]"


def _stations(rows: Sequence[Row], say: Wording, width: int, unicode: bool) -> Iterator[str]:
    columns, size = columns_of(rows, say), BAR_WIDTH if width >= NARROW else BAR_WIDTH // 2
    if width < NARROW:
        short = [_SHORT_TITLES.get(each.title, each.title.removesuffix(f" ({say.unit})")) for each in columns]
        columns = [column._replace(title=title) for column, title in zip(columns, short, strict=True)]
    if rows[0].times:
        after_load = next(index for index, each in enumerate(columns, 1) if each.title.startswith(("Load", "Average")))
        bars = [bar(row.busy, size, unicode, row.waiting) if row.times else "" for row in rows]
        columns.insert(after_load, Column("", "<", bars))
    header, *figures = side_by_side(columns)
    items = [[item for step in row.steps for item in _step_items(step, say)] for row in rows]
    longest = max((cells(item) + 2 for each in items for item in each), default=0)
    beside = width - cells(header) - 2 >= max(LEAST_STEPS_WIDTH, longest)
    indent = cells(header) + 2 if beside else 3
    yield header + "  Steps" * beside
    for own, text in zip(items, figures, strict=True):
        steps = wrapped(own, width - indent - 1)
        yield f"{text}  {steps.pop(0)}" if beside and steps else text.rstrip()
        yield from (" " * indent + line for line in steps)


def _step_items(step: Step, say: Wording) -> list[str]:
    """One for each operation, so that a long step can be wrapped."""
    items = list(map(say.operation, step.operations))
    if step.tool is not None:
        items[0] = f"{quote(step.tool)} ({items[0]}"
        items[-1] += ")"
    return items


def _goals(goals: Sequence[Objective], say: Wording) -> list[str]:
    rows = [
        (say.goal_name(goal.name), say.amount(goal.name, goal.value), say.amount(goal.name, goal.bound), gap_text(goal))
        for goal in goals
    ]
    return table([("Goal", "Value", "Bound", "Gap"), *rows], "<>>>")
