"""Judges a design, however it was made, against a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from taktline.designs.named import Station, Stranger, declared, with_indices
from taktline.designs.rebalancing import goals_lacking_a_start
from taktline.lines.units import amount
from taktline.results.records import Statement, statement_of
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value
from taktline_compiler.verifier import violations
from taktline_dsl.names import quote
from taktline_dsl.source import Origin, Span
from taktline_dsl.suggestions import did_you_mean

MOST_SUGGESTIONS = 10


@dataclass(frozen=True)
class Violation:
    """A broken rule. `statement` is none for a rule of the language itself, such as that no station is empty."""

    message: str
    statement: Statement | None


@dataclass(frozen=True)
class Verdict:
    """`values` has the line's goals, those that count from an earlier design only if there is one."""

    valid: bool
    violations: tuple[Violation, ...]
    values: Mapping[str, float]


Fault = tuple[str, Origin | Span | None]
"""A message, with the statement that is broken or the place in the design."""


def verdict_of(faults: Sequence[Fault], values: Mapping[str, float]) -> Verdict:
    found = (Violation(message, statement_of(at) if isinstance(at, Origin) else None) for message, at in faults)
    return Verdict(not faults, tuple(found), values)


def judged(
    line: Line, stations: Sequence[Station], places: Mapping[tuple[int, str], Span]
) -> tuple[list[Fault], dict[str, float]]:
    design, strangers = with_indices(line, stations)
    faults: list[Fault] = [
        (_about(line, stranger, suggest=index < MOST_SUGGESTIONS), places.get((stranger.station, stranger.name)))
        for index, stranger in enumerate(strangers)
    ]
    faults += [(broken.message, broken.origin) for broken in violations(line, design)]
    goals = [goal for goal in line.goals if goal not in goals_lacking_a_start(line)]
    return faults, {goal: amount(line, goal, goal_value(line, design, goal)) for goal in goals}


def _about(line: Line, stranger: Stranger, suggest: bool) -> str:
    kind, name, station = stranger
    meant = did_you_mean(name, declared(line)[kind]) if suggest else None
    return f"the line has no {kind} {quote(name)} (station {station})" + (f"; {meant}" if meant else "")
