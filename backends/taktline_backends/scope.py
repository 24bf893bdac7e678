"""Which statements a line uses, so that a method can refuse those that it does not model."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Literal, NamedTuple, Protocol

from taktline_backends.protocol import Refusal
from taktline_compiler.line import Goal, Limit, Line, Tooling
from taktline_dsl.source import Origin

Feature = Literal[
    "same_station",
    "exclusions",
    "not_all_together",
    "block_exclusions",
    "blocks_not_all_together",
    "pins",
    "positions",
    "parts",
    "setups",
    "return_setups",
    "machines_per_station",
    "max_machines",
    "max_stations",
    "operations_per_station",
    "tools_per_station",
    "size_per_station",
]
"""Every method models precedence and the takt, so those are no features."""


class Stated(Protocol):
    @property
    def origin(self) -> Origin: ...


class Use(NamedTuple):
    words: str
    statements: Callable[[Line], Iterable[Stated | None]]


def _above_one(limit: Limit | None) -> Limit | None:
    return limit if limit and limit.value != 1 else None


FEATURES: dict[Feature, Use] = {
    "same_station": Use("`same station`", lambda line: line.same_station),
    "exclusions": Use("`excludes` on operations", lambda line: line.exclusions),
    "not_all_together": Use("`not all together` on operations", lambda line: line.not_all_together),
    "block_exclusions": Use("`excludes` on blocks", lambda line: line.block_exclusions),
    "blocks_not_all_together": Use("`not all together` on blocks", lambda line: line.blocks_not_all_together),
    "pins": Use("`at station`", lambda line: line.pins),
    "positions": Use("`position`", lambda line: line.positions),
    "parts": Use("`part`", lambda line: line.parts),
    "setups": Use("`setup`", lambda line: (*line.setups.rows, *line.setups.rules)),
    "return_setups": Use("`return setup`", lambda line: (*line.return_setups.rows, *line.return_setups.rules)),
    "machines_per_station": Use("`max machines per station`", lambda line: [_above_one(line.machines_per_station)]),
    "max_machines": Use("`max machines`", lambda line: [line.max_machines]),
    "max_stations": Use("`max stations`", lambda line: [line.max_stations]),
    "operations_per_station": Use("`max operations per station`", lambda line: [line.operations_per_station]),
    "tools_per_station": Use("`max blocks per station`", lambda line: [line.tools_per_station] if line.tools else []),
    "size_per_station": Use("`max size per station`", lambda line: [line.size_per_station]),
}
_STEPS: dict[Tooling, str] = {"plain": "plain operations", "blocks": "`block`", "equipment": "`equipment`"}


def only(
    tooling: Tooling, *, simultaneous: bool, features: Collection[Feature], goals: Sequence[tuple[Goal, ...]]
) -> Callable[[Line], Refusal | None]:
    """A `Method.refusal` for one kind of line, these features, and any one of these orders of goals."""

    def refusal(line: Line) -> Refusal | None:
        if line.tooling != tooling:
            reason = f"it is for lines of {_STEPS[tooling]}, and this one has {_STEPS[line.tooling]}"
            return Refusal(reason, line.tools[0].origin if line.tools else None)
        if line.simultaneous != simultaneous:
            reason = f"it is for {_stations(simultaneous)}, and this line has {_stations(line.simultaneous)}"
            return Refusal(reason, line.stated_at.get("stations"))
        for feature, use in FEATURES.items():
            if feature not in features and (statement := next(filter(None, use.statements(line)), None)):
                return Refusal(f"it does not model {use.words}", statement.origin)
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
