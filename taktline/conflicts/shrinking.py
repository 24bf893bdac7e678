"""Shrinks a set of statements that cannot all hold, by switching off ever smaller parts of it."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Collection

from taktline.conflicts.oracle import contradiction_in, has_design, share_of_time
from taktline.conflicts.statements import Statement, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Line
from taktline_dsl.source import Origin

FIRST_PATIENCE = 0.5
"""Seconds for one solve. Statements that this leaves undecided are tried again with more."""


class Shrinker:
    """At every moment, the line without `off` is proven infeasible. So it can be stopped at any moment."""

    def __init__(self, line: Line, settings: Settings, on_progress: Callable[[], None]) -> None:
        self.line, self.settings, self.on_progress = line, settings, on_progress
        self.off: set[Origin] = set()

    def still_on(self, statements: list[Statement]) -> list[Statement]:
        return [statement for statement in statements if statement.origin not in self.off]

    def shrink(self, statements: list[Statement], deadline: float) -> list[Statement]:
        """Switches off all that it can of these. Returns those of the rest that are not proven to be needed."""
        if time.monotonic() < deadline and (contradiction := contradiction_in(without(self.line, self.off))):
            parts = _first_parts(statements, contradiction.operations)
            self._sweep(parts, lambda line: contradiction_in(line) is None, deadline)
        undecided, patience = self.still_on(statements), FIRST_PATIENCE

        def solve(line: Line) -> bool | None:
            return has_design(line, self.settings, share_of_time(deadline, 1, patience))

        parts = _first_parts(undecided, ())
        while parts and time.monotonic() < deadline:
            undecided = self._sweep(parts, solve, deadline)
            parts, patience = [[statement] for statement in undecided], 4 * patience
        return undecided

    def _sweep(
        self, parts: list[list[Statement]], feasible: Callable[[Line], bool | None], deadline: float
    ) -> list[Statement]:
        """A part that cannot go as a whole is halved. Large parts come first, which gains most if time runs out."""
        waiting, undecided = deque(parts), []
        while waiting and time.monotonic() < deadline:
            part = waiting.popleft()
            off = self.off.union(statement.origin for statement in part)
            answer = feasible(without(self.line, off))
            if answer is False:
                self.off = off
            elif len(part) > 1:
                waiting += [part[: len(part) // 2], part[len(part) // 2 :]]
            elif answer is None:
                undecided += part
            self.on_progress()
        return undecided + [statement for part in waiting for statement in part]


def _first_parts(statements: list[Statement], suspects: Collection[int]) -> list[list[Statement]]:
    """One part for each kind of statement; those that name no suspected operation are apart, and first."""
    suspected = frozenset(suspects)
    parts: dict[tuple[bool, str], list[Statement]] = {}
    for statement in statements:
        involved = not statement.operations or not suspected.isdisjoint(statement.operations)
        parts.setdefault((involved, statement.kind), []).append(statement)
    return [parts[key] for key in sorted(parts, key=lambda key: key[0])]
