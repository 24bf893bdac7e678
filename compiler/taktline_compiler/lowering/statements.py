"""From the statements of a line to primitives. This is the last place before the backends that names a statement."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil, lcm
from typing import Any, NamedTuple

from taktline_compiler import line as stated
from taktline_compiler.bits import bits
from taktline_compiler.line import Goal, Limit, Line
from taktline_compiler.lowering.goals import charges, sets_by_value
from taktline_compiler.primitives import (
    Apart,
    Aspect,
    Capacity,
    Charge,
    Count,
    Distance,
    Domain,
    Family,
    Mode,
    Order,
    Primitive,
    Together,
)

_ASPECT_OF: dict[Goal, Any] = {"takt": "takt", "moves": "moves", "reassignments": "matching"}


class Lowered(NamedTuple):
    statement: str
    """The field of `Line`, or `minimize GOAL`."""
    words: str
    primitive: Primitive


def lowered(line: Line, most: int | None = None) -> Iterator[Lowered]:
    """Every rule of the line, or the first so many of each statement; then its goals and caps."""
    for field, (words, lower) in LOWERINGS.items():
        found = getattr(line, field)
        for statement in (found[:most] if type(found) is tuple else [found]) if found else ():
            yield from (Lowered(field, words, primitive) for primitive in lower(line, statement))
    for goal in (*line.goals, *line.caps):
        origin = line.stated_at.get("minimize")
        terms: Sequence[Aspect | Charge] = (
            [Aspect(_ASPECT_OF[goal], origin)] if goal in _ASPECT_OF else charges(line, goal)
        )
        for term in terms or [Charge("stations", 0)]:
            yield Lowered(f"minimize {goal}", f"`minimize {goal}`", term._replace(origin=origin))


def _capacity(amounts: Iterable[Fraction | int], limit: Limit | stated.KeyLimit, phrase: str) -> list[Capacity]:
    amounts = list(amounts)
    scale = lcm(*{amount.denominator for amount in amounts})
    weights = tuple(int(amount * scale) for amount in amounts)
    return [Capacity(weights, int(limit.value * scale), limit.origin, phrase, Fraction(1, scale))]


def _total(line: Line, limit: stated.KeyLimit) -> list[Capacity]:
    amounts = (Fraction(operation.attributes.get(limit.key, 0)) for operation in line.operations)
    return _capacity(amounts, limit, f"a total {limit.key} of {{}} per station")


def _different(line: Line, limit: stated.KeyLimit) -> list[Family]:
    phrase = "a magazine of {}" if limit.key == "tool" else f"{{}} different {limit.key} per station"
    return [Family(tuple(sets_by_value(line, limit.key).values()), int(limit.value), limit.origin, phrase)]


def _gap(rule: stated.Spacing, stations: int) -> list[Primitive]:
    return [
        Order(rule.left, rule.right, rule.origin),
        Distance(bits(rule.left), bits(rule.right), stations, rule.origin),
    ]


def _wait(line: Line, rule: stated.Spacing) -> list[Primitive]:
    """With no takt, as when a conflict leaves it out, what holds at every takt remains."""
    return _gap(rule, 1 + (ceil(rule.value / line.takt.ticks) if line.takt else bool(rule.value)))


def _within(line: Line, rule: stated.Spacing) -> list[Distance]:
    left, right = bits(rule.left), bits(rule.right)
    return [Distance(left, right, -rule.value, rule.origin), Distance(right, left, -rule.value, rule.origin)]


def _mode(line: Line, resource: stated.Resource) -> list[Mode]:
    does = dict.fromkeys(range(len(line.operations))) if resource.does is None else resource.does
    times = {operation: time for operation, time in does.items() if time is not None}
    return [Mode(bits(does), times, resource.speed, resource.most, resource.origin)]


Lowering = Callable[[Line, Any], Iterable[Primitive]]


def _aspect(kind: Any) -> Lowering:
    return lambda line, statement: [Aspect(kind, statement.origin)]


def _count(of: Any, default: int | None = None) -> Lowering:
    return lambda line, limit: [Count(of, limit.value, limit.origin)] * (limit.value != default)


def _pairs(of_tools: bool) -> Lowering:
    return lambda line, rule: [Apart((rule.left, rule.right), of_tools, rule.origin)]


def _not_all(of_tools: bool) -> Lowering:
    return lambda line, rule: [Apart(tuple((item,) for item in rule.items), of_tools, rule.origin)]


def _setups(line: Line, setups: stated.Setups) -> list[Aspect]:
    return [Aspect("setup", (setups.rows or setups.rules)[0].origin)]


LOWERINGS: dict[str, tuple[str, Lowering]] = {
    "precedences": ("`precedes`", lambda line, rule: [Order(*rule)]),
    "same_station": ("`same station`", lambda line, rule: [Together(bits(rule.items), rule.origin)]),
    "exclusions": ("`excludes` on operations", _pairs(False)),
    "not_all_together": ("`not all together` on operations", _not_all(False)),
    "block_exclusions": ("`excludes` on blocks", _pairs(True)),
    "blocks_not_all_together": ("`not all together` on blocks", _not_all(True)),
    "pins": ("`at station`", lambda line, pin: [Domain(pin.operations, ((pin.first, pin.last),), pin.origin)]),
    "station_lists": ("`at station` with a list", lambda line, rule: [Domain(*rule)]),
    "gaps": ("`at least ... before`", lambda line, rule: _gap(rule, rule.value)),
    "waits": ("`at least ... before`", _wait),
    "within": ("`within`", _within),
    "positions": ("`position`", _aspect("reach")),
    "resources": ("`resource`", _mode),
    "parts": ("`part`", _aspect("types")),
    "part_times": ("a `part` with its own times", _aspect("own-times")),
    "average": ("`balance average`", _aspect("mean")),
    "shares": ("`share`", lambda line, share: [Aspect("types", line.parts[0].origin)]),
    "setups": ("`setup`", _setups),
    "return_setups": ("`return setup`", _setups),
    "handling": ("`handling time`", _aspect("visit")),
    "sides": ("`side`", _aspect("crew")),
    "workers_per_station": ("`max workers per station`", _aspect("crew")),
    "worker_cost": ("`worker cost`", lambda line, _: [Charge("workers", 0, origin=line.stated_at.get("worker cost"))]),
    "prices": ("`cost per`", lambda line, price: [Charge("touching machines", 0, origin=price.origin)]),
    "machines_per_station": ("`max machines per station`", _count("machines per station", default=1)),
    "max_machines": ("`max machines`", _count("machines")),
    "max_stations": ("`max stations`", _count("stations")),
    "operations_per_station": (
        "`max operations per station`",
        lambda line, limit: _capacity([1] * len(line.operations), limit, "{} operations per station"),
    ),
    "tools_per_station": (
        "`max blocks per station`",
        lambda line, limit: _count("tools per station")(line, limit) if line.tools else [],
    ),
    "size_per_station": (
        "`max size per station`",
        lambda line, limit: _capacity((each.size for each in line.operations), limit, "a size of {} per station"),
    ),
    "max_totals": ("`max total`", _total),
    "max_different": ("`max different`", _different),
}
"""For each field of `Line` that holds statements: their words, and the primitives of one.

The statements of a field all have the same kinds of primitive. Prices count in `charges`.
"""
