"""The scope of a method that solves one paper's problem and no other."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from taktline_backends.protocol import Refusal, unhandled
from taktline_compiler.line import GOALS, Goal, Line, Tooling

_STEPS: dict[Tooling, str] = {"plain": "plain operations", "blocks": "`block`", "equipment": "`equipment`"}


def only(
    tooling: Tooling, *, simultaneous: bool, features: Collection[str], goals: Sequence[tuple[Goal, ...]]
) -> Callable[[Line], Refusal | None]:
    """A `Method.refusal` for one kind of line, these fields of `LOWERINGS`, and any one of these orders of goals."""

    def refusal(line: Line) -> Refusal | None:
        if line.tooling != tooling:
            reason = f"it is for lines of {_STEPS[tooling]}, and this one has {_STEPS[line.tooling]}"
            return Refusal(reason, line.tools[0].origin if line.tools else None)
        if line.simultaneous != simultaneous:
            reason = f"it is for {_stations(simultaneous)}, and this line has {_stations(line.simultaneous)}"
            return Refusal(reason, line.stated_at.get("stations"))
        if refused := unhandled({"precedences", *features, *(f"minimize {goal}" for goal in GOALS)}, line):
            return refused
        if line.goals not in goals:
            reason = f"it solves {' or '.join(map(_minimize, goals))}, not {_minimize(line.goals)}"
            return Refusal(reason, line.stated_at.get("minimize"))
        if line.caps:
            return Refusal(f"it does not model a cap on {' or '.join(line.caps)}")
        return None

    return refusal


def _stations(simultaneous: bool) -> str:
    return "`stations simultaneous`" if simultaneous else "`stations sequential`"


def _minimize(goals: tuple[Goal, ...]) -> str:
    return f"`minimize {' then '.join(goals)}`"
