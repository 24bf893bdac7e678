"""A line's figures in the user's units: seconds and money."""

from __future__ import annotations

from fractions import Fraction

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
