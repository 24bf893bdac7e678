"""What the page shows, as JSON. Only `chart` is markup; the page sets all else as text."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

from taktline.designs.rebalancing import goals_lacking_a_start, with_reference
from taktline.lines.units import amount
from taktline.reports.charts.yamazumi import Marks, yamazumi
from taktline.reports.conflict_text import statement_rows
from taktline.reports.figures import Figures
from taktline.reports.page import headline
from taktline.reports.page.changes import Changes
from taktline.reports.page.headline import Tile
from taktline.reports.wording import Wording
from taktline.reports.words import counted, percent
from taktline.reports.workload import Workload
from taktline.results.records import Objective, Relaxation, Statement, statement_of
from taktline.studio.desk import Desk
from taktline.studio.draft import Draft
from taktline.studio.locks import LOCK
from taktline.studio.runs import Answer
from taktline_compiler.measure import goal_value
from taktline_compiler.verifier import Violation, violations
from taktline_dsl.rendering import render

MOST_RULES = 100
Json = dict[str, Any]
_SAVED: WeakKeyDictionary[Desk, tuple[Figures, dict[str, str]]] = WeakKeyDictionary()
"""The saved design is judged once, and not again after each edit."""


def view_of(desk: Desk) -> Json:
    line, saved = desk.line, desk.saved.stations
    draft = desk.run.preview() if desk.run else desk.draft
    figures = Figures(with_reference(line, saved or None, required=False), draft.stations)
    say, parts = figures.say, [part.name for part in line.parts]
    faults, tiles = _judged(figures) if draft.stations else ([], [])
    marks = Marks(parts.index(desk.look.part) if desk.look.part in parts else None, violations=faults)
    changes = None
    if desk.look.compare and saved and draft.stations:
        changes = Changes(_saved_figures(desk)[0], figures)
        marks = changes.marks_after(marks._replace(colourings=[changes.colouring().fills]))
    answer = desk.answer if desk.answer and desk.answer.draft == draft else None
    return {
        "title": line.title or os.path.basename(line.file),
        "line_file": os.path.basename(line.file),
        "design_file": os.path.basename(desk.saved.path),
        "errors": render(desk.source.errors),
        "warnings": [each.message for each in line.warnings],
        "is_unsaved": desk.is_unsaved,
        "is_overtaken": desk.is_overtaken,
        "has_saved": bool(saved),
        "can_undo": bool(desk.history.past),
        "can_redo": bool(desk.history.future),
        "look": {"compare": desk.look.compare, "part": desk.look.part if desk.look.part in parts else None},
        "pace": draft.trial.takt or draft.trial.demand or "",
        "stated_pace": desk.source.line.takt.origin.text if desk.source.line.takt else "no takt",
        "resources": [{"name": each.name, "is_absent": each.name in draft.trial.absent} for each in line.resources],
        "positions": [each.name for each in line.positions],
        "sides": [each.name for each in line.sides],
        "parts": parts,
        "has_machines": say.has_machines,
        "has_order": not line.simultaneous,
        "operations": _operations(figures, draft),
        "stations": _stations(figures, draft),
        "tiles": [tile._asdict() | {"is_goal": tile.title in map(say.goal_name, line.goals)} for tile in tiles],
        "chart": yamazumi(line, figures.design, marks) if draft.stations else "",
        "broken": len(faults),
        "rules": [rule_of(each) for each in faults[:MOST_RULES]],
        "has_unknown": bool(figures.strangers),
        "comparison": changes and _comparison(changes, _totals(faults, tiles), _saved_figures(desk)[1]),
        "answer": answer and _answer(answer, say),
        "failure": desk.failure,
    }


def progress_of(desk: Desk) -> Json | None:
    if desk.run is None:
        return None
    result = desk.run.so_far()
    waiting = "Looking for the conflict" if result.status == "infeasible" else "Looking for a first design"
    return {
        "seconds": result.seconds,
        "limit": desk.run.limit,
        "title": waiting if result.status != "feasible" else "Repairing" if desk.run.is_repair else "Solving",
        "goals": [_goal(each, Wording(desk.line)) for each in result.objectives if each.value is not None],
    }


def rule_of(fault: Violation) -> Json:
    statement = fault.origin and statement_of(fault.origin)
    return {
        "message": fault.message,
        "statement": statement and {"place": _place(statement), "text": statement.text},
        "stations": fault.stations,
        "operations": fault.operations,
    }


def _place(statement: Statement) -> str:
    if statement.file == LOCK:
        return "lock"
    return "trial" if statement.text.startswith("--") else f"{os.path.basename(statement.file)}:{statement.line}"


def _operations(figures: Figures, draft: Draft) -> list[Json]:
    line, say = figures.line, figures.say
    placed = {index for station in figures.design for index in station.operations}
    return [
        {
            "name": each.name,
            "label": say.label(each.name),
            "time": say.time(each.time / line.ticks_per_second) if each.time else "",
            "is_placed": index in placed,
            "is_locked": each.name in draft.locked_operations,
        }
        for index, each in enumerate(line.operations)
    ]


def _stations(figures: Figures, draft: Draft) -> list[Json]:
    return [
        {
            "machines": station.machines,
            "resource": station.resource,
            "position": station.position,
            "sides": station.sides,
            "workers": station.workers,
            "is_locked": number in draft.locked_stations,
            "fullness": workload.cycle / figures.pace if figures.pace else 1,
            "facts": list(_facts(figures, workload)),
        }
        for number, (station, workload) in enumerate(zip(draft.stations, figures.workloads, strict=True), 1)
    ]


def _facts(figures: Figures, workload: Workload) -> Iterator[str]:
    if figures.is_timed:
        idle = figures.idle(workload)
        yield f"{figures.say.time(abs(idle))} {'over' if idle < 0 else 'idle'}"
    yield from (f"{use.title} {use.text}" for use in figures.uses(workload.station))


def _judged(figures: Figures) -> tuple[list[Violation], list[Tile]]:
    """The broken rules; and the report's tiles, with the goals that those leave out."""
    line, say, tiles = figures.line, figures.say, headline.tiles(figures)
    for goal in line.goals:
        if goal not in goals_lacking_a_start(line) and all(tile.title != say.goal_name(goal) for tile in tiles):
            value = amount(line, goal, goal_value(line, figures.design, goal))
            tiles.append(Tile(say.goal_name(goal), say.amount(goal, value)))
    return headline.faults_of(figures)[0] if figures.strangers else violations(line, figures.design), tiles


def _totals(faults: list[Violation], tiles: list[Tile]) -> dict[str, str]:
    return {tile.title: tile.value for tile in tiles if tile.title != "takt"} | {"broken rules": str(len(faults))}


def _saved_figures(desk: Desk) -> tuple[Figures, dict[str, str]]:
    known = _SAVED.get(desk)
    if known is None or known[0].line is not desk.line or known[0].stations is not desk.saved.stations:
        figures = Figures(desk.line, desk.saved.stations)
        known = _SAVED[desk] = figures, _totals(*_judged(figures))
    return known


def _comparison(changes: Changes, totals: dict[str, str], saved: dict[str, str]) -> Json:
    return {
        "summary": f"{counted(len(changes.difference.reassignments), 'operation')} reassigned",
        "totals": [(title, saved.get(title, "-"), value) for title, value in totals.items()],
        "stations": [each._asdict() for each in changes.stations()],
    }


def _goal(goal: Objective, say: Wording) -> tuple[str, str, str]:
    gap = f"at least {say.amount(goal.name, goal.bound)}, gap {percent(goal.gap)}" if goal.gap and goal.bound else ""
    return say.goal_name(goal.name), say.amount(goal.name, goal.value), "proven" if goal.gap == 0 else gap


def _answer(answer: Answer, say: Wording) -> Json:
    draft, result, is_repair = answer
    under = " with these locks" * bool(draft.locked_operations or draft.locked_stations)
    titles = {
        "optimal": "Repaired with the fewest reassignments" if is_repair else "Proven the best design",
        "feasible": "The best repair found" if is_repair else "The best design found",
        "infeasible": "No design is possible",
        "unknown": "No design was found in the time",
    }
    places = {f"{each.file}:{each.line}": _place(each) for each in result.conflict} | {"command line": "trial"}
    return {
        "status": result.status,
        "title": titles[result.status] + under,
        "goals": [_goal(each, say) for each in result.objectives if each.value is not None],
        "notices": result.notices,
        "reason": result.reason,
        "conflict": [
            {"place": places.get(place) or os.path.basename(place.replace(f"{LOCK}:1", "lock")), "text": text}
            for place, text in statement_rows(result.conflict)
        ],
        "is_minimal": result.conflict_is_minimal,
        "relaxations": [_relaxation(each) for each in result.relaxations],
    }


def _relaxation(change: Relaxation) -> Json:
    """One that only changes the pace can be tried at a click."""
    flag, _, value = change.try_with.partition(" ")
    return {"text": change.text, "pace": value.strip('"') if flag in ("--takt", "--demand") else None}
