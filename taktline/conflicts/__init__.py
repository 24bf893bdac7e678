"""Explains an infeasible line: the statements that cannot all hold, and the single changes that would work."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from taktline.conflicts.oracle import contradiction_in, share_of_time
from taktline.conflicts.relaxations import Attempt, Relaxation
from taktline.conflicts.shrinking import Shrinker
from taktline.conflicts.statements import LIMITS, Statement, declarations, rules, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Line
from taktline_dsl.source import Origin

__all__ = ["Explanation", "Relaxation", "explain"]

EXTRA_SECONDS = 3.0
"""The most for one relaxation, so that a hard one does not hold up an answer that is otherwise ready."""
EXTRA_SECONDS_PER_OPERATION = 0.002
"""On a very large line, even a first design takes seconds."""
DECLARATION_SECONDS = 10.0
"""The most for finding which times matter, which on a tight line is a hard problem for each operation."""
FEW_OPERATIONS = 3


class Explanation(NamedTuple):
    reason: str | None
    """The compiler's own words, where it finds the contradiction without a search."""
    conflict: tuple[Origin, ...]
    """Statements that are proven not to hold together, in the order of the files."""
    minimal: bool
    """Whether each of them is proven to be needed."""
    relaxations: tuple[Relaxation, ...]


def explain(
    line: Line, settings: Settings, deadline: float, publish: Callable[[Explanation], None] = lambda found: None
) -> Explanation:
    """The line must be proven infeasible. At the deadline, or on Ctrl-C, this returns what is known by then.

    `publish` is given what is known after every step, and may raise `KeyboardInterrupt` to end the work.
    """
    inquiry = _Inquiry(line, settings, publish)
    with suppress(KeyboardInterrupt):
        inquiry.run(deadline)
    return inquiry.so_far()


class _Inquiry:
    def __init__(self, line: Line, settings: Settings, publish: Callable[[Explanation], None]) -> None:
        self.line, self.settings = line, settings
        self.publish: Callable[[], None] = lambda: publish(self.so_far())
        self.shrinker = Shrinker(line, settings, self.publish)
        self.rules, self.declarations = rules(line), declarations(line)
        self.origins = sorted(
            {statement.origin for statement in self.rules + self.declarations},
            key=lambda origin: (origin.span.file != line.file, origin.span, origin.used_at, origin.text),
        )
        self.reason: str | None = None
        self.minimal = False
        self.relaxations: list[Relaxation] = []

    def so_far(self) -> Explanation:
        conflict = tuple(origin for origin in self.origins if origin not in self.shrinker.off)
        return Explanation(self.reason, conflict, self.minimal, tuple(self.relaxations))

    def run(self, deadline: float) -> None:
        """Rules go first, under all declarations: each that stays is then needed in the user's file as it stands."""
        shrinker = self.shrinker
        self.publish()
        undecided = shrinker.shrink(self.rules, share_of_time(deadline, 0.5))
        if time.monotonic() < deadline and (contradiction := contradiction_in(without(self.line, shrinker.off))):
            self.reason = contradiction.message
        kept = shrinker.still_on(self.rules)
        self._relax(_limits_to_raise(kept), share_of_time(deadline, 0.5))
        unsure = shrinker.shrink(self.declarations, share_of_time(deadline, 0.6, DECLARATION_SECONDS))
        self.minimal = not unsure and not undecided
        self.publish()
        others = [(rule.kind, rule) for rule in kept if rule.kind not in LIMITS]
        others += _times_to_cut(self.line, kept, shrinker.still_on(self.declarations))
        self._relax(others, share_of_time(deadline, 0.5, 2 * EXTRA_SECONDS))
        if undecided:
            self.minimal = not shrinker.shrink(undecided, deadline) and not unsure
            self.publish()

    def _relax(self, candidates: list[tuple[str, Statement]], deadline: float) -> None:
        most = EXTRA_SECONDS + EXTRA_SECONDS_PER_OPERATION * len(self.line.operations)
        for index, candidate in enumerate(candidates):
            if time.monotonic() < deadline:
                until = share_of_time(deadline, 1 / min(3, len(candidates) - index), most)
                self.relaxations += filter(None, [Attempt(self.line, self.settings, until).relax(*candidate)])
                self.publish()


def _limits_to_raise(kept: list[Statement]) -> list[tuple[str, Statement]]:
    limits = {rule.kind: rule for rule in kept}
    if "takt" in limits:
        limits["machines_per_station"] = limits["takt"]
    return [(kind, limits[kind]) for kind in ("takt", "machines_per_station", *LIMITS[1:]) if kind in limits]


def _times_to_cut(line: Line, kept: list[Statement], declared: list[Statement]) -> list[tuple[str, Statement]]:
    operations = [(each.kind, each) for each in declared if each.kind == "operations" and len(each.operations) == 1]
    timed = line.tooling == "plain" and any(rule.kind == "takt" for rule in kept)
    return operations if timed and len(operations) <= FEW_OPERATIONS else []
