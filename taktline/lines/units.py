"""A line's figures in the user's units: seconds and money."""

from __future__ import annotations

from collections.abc import Sized
from fractions import Fraction

from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline_compiler.line import Goal, Line, Value


def amount(line: Line, goal: Goal, value: Value) -> float:
    """A goal's value in the user's units; an int where it is whole."""
    return plain_number(line.in_user_units(goal, value))


def plain_number(exact: Fraction) -> float:
    return int(exact) if exact.denominator == 1 else float(exact)


def in_seconds(line: Line, ticks: Value) -> float:
    return amount(line, "takt", ticks)


def stated_takt(line: Line) -> float | None:
    return None if line.takt is None else in_seconds(line, line.takt.ticks)


def description(line: Line) -> str:
    """What kind of line it is, in one phrase."""
    tools = ("block", "blocks") if line.tooling == "blocks" else ("kind of equipment", "kinds of equipment")
    counts: list[tuple[Sized, tuple[str, ...]]] = [(line.operations, ("operation",)), (line.tools, tools)]
    counts += [(line.positions, ("position",)), (line.parts, ("part",))]
    counts += [(line.resources, ("resource",)), (line.sides, ("side",))]
    facts = [counted(len(items), *nouns) for items, nouns in counts if items]
    facts += ["setups"] * bool(line.setups or line.return_setups) + ["simultaneous stations"] * line.simultaneous
    facts += [f"up to {line.crew_size} workers a station"] * (line.crew_size > 1)
    takt = stated_takt(line)
    facts.append("no takt" if takt is None else f"takt {Wording(line).time(takt)}")
    return f"{', '.join(facts)}; minimize {' then '.join(line.goals)}"
