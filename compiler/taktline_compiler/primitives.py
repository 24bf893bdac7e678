"""The few kinds of rule that passes and backends see. Each keeps the origin of the statement that it came from.

Sets of operations or of tools are bit sets.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from taktline_dsl.source import Origin


class Order(NamedTuple):
    """The steps of `before` come before those of `after`."""

    before: tuple[int, ...]
    after: tuple[int, ...]
    origin: Origin


class Together(NamedTuple):
    operations: int
    origin: Origin


class Apart(NamedTuple):
    """No station holds a member of every one of the sides."""

    sides: tuple[tuple[int, ...], ...]
    of_tools: bool
    origin: Origin


class Domain(NamedTuple):
    """The operations stay within these ranges of stations, each a first and a last, in order."""

    operations: tuple[int, ...]
    ranges: tuple[tuple[int, int], ...]
    origin: Origin


class Distance(NamedTuple):
    """Each station number in `right` is at least `least` above each in `left`. A negative one keeps them near.

    A positive one comes with an `Order` of the same sides.
    """

    left: int
    right: int
    least: int
    origin: Origin


class Capacity(NamedTuple):
    """The weights of a station's operations sum to at most `room`."""

    weights: tuple[int, ...]
    room: int
    origin: Origin
    phrase: str
    """The limit in words, with `{}` for its amount."""
    unit: Fraction = Fraction(1)
    """A weight of 1 in the statement's own terms."""


class Family(NamedTuple):
    """A station holds members of at most `most` of the sets, which are disjoint."""

    sets: tuple[int, ...]
    most: int
    origin: Origin
    phrase: str


class Count(NamedTuple):
    """A limit on the line's stations or machines, or on a station's machines or tools."""

    of: Literal["stations", "machines", "machines per station", "tools per station"]
    most: int
    origin: Origin


class Mode(NamedTuple):
    """One way to run a station, which picks exactly one: what it can do, how fast, and on how many machines in all."""

    operations: int
    times: Mapping[int, int]
    """Those that differ from the operation's own."""
    speed: Fraction
    most: int | None
    origin: Origin | None


class Aspect(NamedTuple):
    """Marks a line whose stations have this aspect. Its figures are fields of `Problem`.

    `reach`: positions. `types`: several part types, which may have `own-times`. `visit`: handling. `mean`: gauges other
    than one for each type. `takt`, `moves` and `matching` are the goals that are no sum of charges.
    """

    kind: Literal["reach", "types", "own-times", "setup", "visit", "mean", "crew", "takt", "moves", "matching"]
    origin: Origin | None


Tally = Literal["stations", "machines", "workers", "tool", "mode", "touching stations", "touching machines"]
"""What can be counted in a design. `workers`, `tool` and `mode` count once for each machine."""


class Charge(NamedTuple):
    """A term of a goal: `price` for each unit of a tally beyond the `free` ones."""

    tally: Tally
    price: int
    item: int = 0
    """The tool, the mode, or the set of which a touching station holds one; for `touching stations`, a part type's."""
    free: int = 0
    origin: Origin | None = None


class Gauge(NamedTuple):
    """The part types' loads, weighted, are at most `scale` x machines x takt x the speed of the station's mode.

    A line has one gauge for each type alone, all of one scale; or one for their mean; or both.
    """

    weights: Mapping[int, int]
    scale: Fraction


Primitive = Order | Together | Apart | Domain | Distance | Capacity | Family | Count | Mode | Aspect | Charge


def kind_of(primitive: Primitive) -> str:
    """The name by which a method or a pass declares that it handles the primitive."""
    if isinstance(primitive, Aspect):
        return primitive.kind
    return "allowance" if isinstance(primitive, Charge) and primitive.free else type(primitive).__name__.lower()
