"""The top of the page: what the line is, how good the design is, and its main figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from textwrap import shorten
from typing import NamedTuple

from taktline.designs.checking import judged
from taktline.lines.units import amount
from taktline.reports.columns import Column
from taktline.reports.figures import Figures
from taktline.reports.wording import Wording
from taktline.reports.words import counted, number, percent
from taktline.results.records import Objective, ResultFields, time_shares
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value
from taktline_compiler.verifier import Violation, violations

MOST_DESCRIBED = 4


class Status(NamedTuple):
    word: str
    sentence: str


class Tile(NamedTuple):
    title: str
    value: str
    note: str = ""
    is_alarming: bool = False


def facts(line: Line) -> str:
    counts = [(len(line.operations), "operation"), (len(line.parts), "part type"), (len(line.positions), "position")]
    listed = [counted(count, noun) for count, noun in counts if count]
    listed += ["the steps of a station run at once"] * line.simultaneous
    listed += [f"parts an hour allow for {number(float(line.availability * 100))}% availability"] * (
        line.availability < 1
    )
    return " · ".join(listed)


def status_of(result: ResultFields) -> Status:
    sentences = {
        "optimal": "This design meets every rule, and it is proven that none is better.",
        "feasible": "This design meets every rule. It is the best that was found, and a better one may exist.",
        "infeasible": "No design meets every rule.",
        "unknown": "The search ended before it found a design. One may still exist.",
    }
    return Status(result.status, sentences[result.status])


def verdict_of(faults: Sequence[Violation]) -> Status:
    if faults:
        return Status("invalid", f"This design breaks {counted(len(faults), 'rule')}.")
    return Status("valid", "This design meets every rule.")


def faults_of(figures: Figures) -> tuple[list[Violation], dict[str, float]]:
    """Those of the verifier, then the names that the line lacks; and the goals' values."""
    faults, values = judged(figures.line, figures.stations, {})
    unknown = [
        Violation(message, None, (stranger.station,))
        for stranger, (message, _) in zip(figures.strangers, faults, strict=False)
    ]
    return violations(figures.line, figures.design) + unknown, values


def remark_on(line: Line, say: Wording, fault: Violation) -> str:
    """The statement that is broken, unless it is a flag, and what the operations at fault are."""
    statement = fault.origin.text if fault.origin and not fault.origin.text.startswith("--") else ""
    held = (line.operations[index] for index in fault.operations[:MOST_DESCRIBED])
    described = [say.operation(each.name) for each in held if each.description and each.description not in statement]
    return " · ".join(filter(None, (shorten(statement, 80, placeholder="…"), ", ".join(described))))


def tiles(figures: Figures) -> list[Tile]:
    line, say, takt, cycle = figures.line, figures.say, figures.takt, figures.cycle
    found = [Tile(noun, number(count)) for noun, count in say.counts(figures.stations).items()]
    if takt:
        found.append(Tile("takt", say.time(takt), f"needs {say.rate(takt)}"))
    if cycle:
        found.append(Tile("cycle time", say.time(cycle), f"can make {say.rate(cycle)}", cycle > figures.pace))
    if shares := time_shares(line, figures.design):
        found.append(Tile("efficiency", percent(shares.useful), "useful work"))
    if cost := goal_value(line, figures.design, "cost"):
        found.append(Tile("cost", number(amount(line, "cost", cost))))
    return found


def other_goals(figures: Figures, values: Mapping[str, float]) -> list[Column]:
    """Those that no tile shows."""
    say, shown = figures.say, {tile.title for tile in tiles(figures)}
    return _values({goal: value for goal, value in values.items() if say.goal_name(goal) not in shown}, say)


def _values(values: Mapping[str, float], say: Wording) -> list[Column]:
    return [
        Column("Goal", "<", list(map(say.goal_name, values))),
        Column("Value", ">", [say.amount(*each) for each in values.items()]),
    ]


def proofs(goals: Sequence[Objective], say: Wording) -> list[Column]:
    def proof(goal: Objective) -> str:
        given = ", given the above" * (goal is not goals[0])
        if not goal.gap:
            return f"proven the least{given}"
        return f"cannot be below {say.amount(goal.name, goal.bound)}{given}" if goal.bound else "not proven the least"

    values = {goal.name: goal.value or 0 for goal in goals}
    return [*_values(values, say), Column("How good", "<", list(map(proof, goals)))]
