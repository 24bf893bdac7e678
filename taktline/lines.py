"""The public face of a line: names and seconds."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from fractions import Fraction
from typing import cast

from taktline.errors import OptionError, unknown
from taktline.reports.words import counted, number
from taktline_compiler.line import GOALS, Goal, Value
from taktline_compiler.line import Line as Model

Time = str | float | Fraction
"""Seconds, or text with a unit such as `"1.5 min"`."""
Goals = str | Sequence[str]
"""Names of goals, or one text with commas between them."""


class Line:
    """A checked line, made by `load` or `loads`. It never changes."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @property
    def title(self) -> str:
        return self._model.title

    @property
    def file(self) -> str:
        return self._model.file

    @property
    def operations(self) -> tuple[str, ...]:
        return tuple(operation.name for operation in self._model.operations)

    @property
    def goals(self) -> tuple[str, ...]:
        return self._model.goals

    @property
    def takt(self) -> float | None:
        """In seconds."""
        return stated_takt(self._model)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self._model.warnings))

    def override(
        self, *, takt: Time | None = None, max_stations: int | None = None, minimize: Goals | None = None
    ) -> Line:
        """This line with another takt, limit on stations or order of goals."""
        return Line(overridden(self._model, takt, max_stations, minimize))

    def __repr__(self) -> str:
        return f"<Line {self.title!r}: {description(self._model)}>"


def model_of(line: Line) -> Model:
    if not isinstance(line, Line):
        raise TypeError(f"expected a Line from taktline.load or taktline.loads, not {type(line).__name__}")
    return line._model


def overridden(model: Model, takt: Time | None, max_stations: int | None, minimize: Goals | None) -> Model:
    if takt is None and max_stations is None and minimize is None:
        return model
    from taktline_compiler.frontend import override

    if max_stations is not None and (not isinstance(max_stations, int) or max_stations < 1):
        raise OptionError(f"max stations must be a whole number of at least 1, not {max_stations!r}")
    return override(
        model,
        takt=None if takt is None else parse_takt(takt),
        max_stations=max_stations,
        goals=None if minimize is None else parse_goals(minimize),
    )


def parse_takt(takt: Time, what: str = "takt") -> Fraction:
    from taktline_dsl.quantities import parse_time

    try:
        # Through text, a float is the decimal that the caller typed rather than its binary neighbour.
        seconds = parse_time(takt) if isinstance(takt, str) else Fraction(str(takt))
    except ValueError as error:
        raise OptionError(f"bad {what}: {error}") from None
    if seconds <= 0:
        raise OptionError(f"the {what} must be above zero, not {takt}")
    return seconds


def parse_goals(goals: Goals) -> tuple[Goal, ...]:
    words = goals.replace(",", " ").split() if isinstance(goals, str) else goals
    names = [word.lower() for word in words if word.lower() != "then"]
    if not names:
        raise OptionError(f"name at least one goal to minimize: {', '.join(GOALS)}")
    for name in names:
        if name not in GOALS:
            raise unknown("goal", name, GOALS)
        if names.count(name) > 1:
            raise OptionError(f"the goal `{name}` is named twice")
    return cast("tuple[Goal, ...]", tuple(names))


def amount(model: Model, goal: Goal, value: Value) -> float:
    """A goal's value in the user's units; an int where it is whole."""
    return plain_number(model.in_user_units(goal, value))


def plain_number(exact: Fraction) -> float:
    return int(exact) if exact.denominator == 1 else float(exact)


def in_seconds(model: Model, ticks: Value) -> float:
    return amount(model, "takt", ticks)


def stated_takt(model: Model) -> float | None:
    return None if model.takt is None else in_seconds(model, model.takt.ticks)


def description(model: Model) -> str:
    """What kind of line it is, in one phrase."""
    tools = ("block", "blocks") if model.tooling == "blocks" else ("kind of equipment", "kinds of equipment")
    counts: list[tuple[Sized, tuple[str, ...]]] = [(model.operations, ("operation",)), (model.tools, tools)]
    counts += [(model.positions, ("position",)), (model.parts, ("part",))]
    facts = [counted(len(items), *nouns) for items, nouns in counts if items]
    facts += ["setups"] * bool(model.setups or model.return_setups) + ["simultaneous stations"] * model.simultaneous
    takt = stated_takt(model)
    facts.append("no takt" if takt is None else f"takt {number(takt)} s")
    return f"{', '.join(facts)}; minimize {' then '.join(model.goals)}"
