"""The rules between operations, or between blocks: order, sharing a station, and pins."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from taktline_compiler.frontend.lists import Lists
from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Exclusion, Members, Pin, Precedence
from taktline_dsl import syntax
from taktline_dsl.diagnostics import Report

Side = tuple[int, ...]


class Relations:
    def __init__(self, lists: Lists, numbers: Numbers, report: Report) -> None:
        self._lists, self._numbers, self._report = lists, numbers, report
        self.precedences: list[Precedence] = []
        self.same_station: list[Members] = []
        self.pins: list[Pin] = []
        self.exclusions: tuple[list[Exclusion], list[Exclusion]] = ([], [])
        self.not_all_together: tuple[list[Members], list[Members]] = ([], [])
        """Those of operations, and those of blocks."""

    def add(self, relation: syntax.Relation, site: Site) -> None:
        kind, origin = relation.kind, site.origin()
        blocks = kind in ("excludes", "not all together") and self._lists.are_blocks(relation.sides, site)
        if blocks is None:
            return
        sides = [self._lists.indices(side, site, blocks) for side in relation.sides]
        if kind == "precedes":
            self.precedences += [Precedence(*pair, origin) for pair in pairwise(filter(None, sides))]
        elif not all(sides):
            return
        elif kind == "same station":
            self.same_station.append(Members(sides[0], origin))
        elif kind == "excludes":
            pairs = list(_disjoint_sides(*sides))
            self.exclusions[blocks].extend(Exclusion(*pair, origin) for pair in pairs)
            if not pairs and not self._report.failed:
                self._report.error(site.error(None, "nothing can exclude itself", "name two different items"))
        else:
            self.not_all_together[blocks].append(Members(sides[0], origin))
            if len(sides[0]) == 1:
                message = "this lists only one item, so no station may hold it"
                self._report.warn("lone", site.error(None, message, "list two or more"))

    def add_pin(self, pin: syntax.Pin, site: Site) -> None:
        operations = self._lists.indices(pin.items, site)
        first, last = (self._numbers.whole(atom, site, "a station's number") for atom in (pin.first, pin.last))
        if first > last:
            self._report.error(site.error(pin.last, "this range runs backwards", f"write `{last}..{first}`"))
        elif operations:
            self.pins.append(Pin(operations, first, last, site.origin()))


def _disjoint_sides(left: Side, right: Side) -> Iterator[tuple[Side, Side]]:
    """Pairs of sides with no item in common that cover each left item against each other right item."""
    shared = set(left).intersection(right)
    both = tuple(item for item in left if item in shared)
    only_left, only_right = (tuple(item for item in side if item not in shared) for side in (left, right))
    if only_left:
        yield only_left, right
    if both and only_right:
        yield both, only_right
    # Two of the shared items differ in some binary digit of their rank, so n of them take log n pairs of sides.
    for digit in range(max(0, len(both) - 1).bit_length()):
        yield (
            tuple(item for rank, item in enumerate(both) if not rank >> digit & 1),
            tuple(item for rank, item in enumerate(both) if rank >> digit & 1),
        )
