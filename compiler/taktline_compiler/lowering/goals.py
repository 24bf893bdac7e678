"""The goals that add up over a design, as charges."""

from __future__ import annotations

from taktline_compiler import line as stated
from taktline_compiler.bits import bits
from taktline_compiler.line import Goal, Line
from taktline_compiler.primitives import Charge


def charges(line: Line, goal: Goal) -> list[Charge]:
    """The terms of a goal that adds up over the design; none for the other goals."""
    workers = Charge("workers" if line.crew_size > 1 else "machines", 1)
    match goal:
        case "stations" | "machines":
            terms = [Charge(goal, 1)]
        case "workers":
            terms = [workers]
        case "activation":
            needed = zip(line.parts, needs(line), strict=False)
            terms = [Charge("touching stations", part.activation, its, origin=part.origin) for part, its in needed]
        case "cost":
            wages = workers._replace(price=line.worker_cost, origin=line.stated_at.get("worker cost"))
            terms = [*_purchases(line, _NOTHING), wages]
        case "investment":
            terms = _purchases(line, line.installed or _NOTHING)
        case _:
            terms = []
    return [term for term in terms if term.price]


def needs(line: Line) -> tuple[int, ...]:
    listed = bits(operation for part in line.parts for operation in part.operations)
    unlisted = (1 << len(line.operations)) - 1 & ~listed
    return tuple(bits(part.operations) | unlisted for part in line.parts) or (unlisted,)


_NOTHING = stated.Installed(0, 0, {}, {}, {})


def _purchases(line: Line, owned: stated.Installed) -> list[Charge]:
    prices = {(price.key, price.value): price for price in line.prices}
    return [
        Charge("stations", line.station_cost, 0, owned.stations, line.stated_at.get("station cost")),
        Charge("machines", line.machine_cost, 0, owned.machines, line.stated_at.get("machine cost")),
        *(Charge("tool", each.cost, i, owned.tools.get(i, 0), each.origin) for i, each in enumerate(line.tools)),
        *(Charge("mode", r.cost, i, owned.resources.get(i, 0), r.origin) for i, r in enumerate(line.resources)),
        *(
            Charge("touching machines", price.cost, operations, owned.values.get((key, value), 0), price.origin)
            for key in dict.fromkeys(price.key for price in line.prices)
            for value, operations in sets_by_value(line, key).items()
            if (price := prices.get((key, value), prices.get((key, None))))
        ),
    ]


def sets_by_value(line: Line, key: str) -> dict[str, int]:
    sets: dict[str, int] = {}
    for index, operation in enumerate(line.operations):
        if (value := operation.attributes.get(key)) is not None:
            sets[value] = sets.get(value, 0) | 1 << index
    return sets
