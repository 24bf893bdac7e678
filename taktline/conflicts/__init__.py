"""Explains an infeasible line: the statements that cannot all hold, and the single changes that would work."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from taktline.conflicts.oracle import SECOND, Oracle, contradiction_in
from taktline.conflicts.relaxations import RELAXATION, Relaxation, Relaxer
from taktline.conflicts.shrinking import Conflict, Shrinker
from taktline.conflicts.statements import Statement, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Line
from taktline_compiler.primitives import Capacity, Count, Family
from taktline_dsl.source import Origin

__all__ = ["Explanation", "Relaxation", "explain"]

FIRST_EFFORT = SECOND // 10
"""For one question. What stays undecided is asked again with five times as much."""
FEW_OPERATIONS = 3
FEW_RULES = 10
_FIGURE = re.compile(r"(?<!\S)[\d,.]+")


class Explanation(NamedTuple):
    reason: str | None
    """The figures or the compiler's words, where the contradiction is found without a search."""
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
    inquiry = _Inquiry(line, Oracle(line, settings, deadline), publish)
    with suppress(KeyboardInterrupt):
        inquiry.run()
    return inquiry.so_far()


class _Inquiry:
    def __init__(self, line: Line, oracle: Oracle, publish: Callable[[Explanation], None]) -> None:
        self.line, self.oracle = line, oracle
        self.publish: Callable[[], None] = lambda: publish(self.so_far())
        self.shrinker = Shrinker(line, oracle, self.publish)
        self.origins = sorted(
            self.shrinker.everything,
            key=lambda origin: (origin.span.file != line.file, origin.span, origin.used_at, origin.text),
        )
        self.conflict: Conflict | None = None
        self.reason: str | None = None
        self.minimal = False
        self.tried: set[Statement] = set()
        self.relaxations: list[Relaxation] = []

    def so_far(self) -> Explanation:
        listed = self.conflict.origins if self.conflict else self.shrinker.shortest_so_far
        conflict = tuple(origin for origin in self.origins if origin in listed)
        return Explanation(self.reason, conflict, self.minimal, tuple(self.relaxations))

    def run(self) -> None:
        self.publish()
        try:
            contradiction = self.oracle.contradiction(self.line)
            self.reason = contradiction.message if contradiction else None
            self._settle(self._take(self.shrinker.shortest(FIRST_EFFORT)))
        except TimeoutError:
            if self.conflict and self.conflict.undecided:
                self.conflict = None  # the round that was cut short may have got further
        self.minimal = bool(self.conflict and self.conflict.minimal)
        self.publish()

    def _settle(self, conflict: Conflict) -> None:
        """Asks once more what is undecided. Only a long list of rules is worth all the time that there is."""
        for again in count(1):
            is_long = len(conflict.rules) > FEW_RULES and not set(conflict.undecided).isdisjoint(conflict.rules)
            if not conflict.undecided or (again > 1 and not is_long):
                return
            off = frozenset(rule.origin for rule in self.shrinker.rules) - conflict.origins
            conflict = self._take(self.shrinker.shrink(off, FIRST_EFFORT * 5**again))

    def _take(self, conflict: Conflict) -> Conflict:
        self.conflict, self.reason = conflict, self._reason(conflict)
        self.publish()
        left = self.oracle.budget(4 * RELAXATION)
        for statement in _to_ease(self.line, conflict):
            if statement not in self.tried and left():
                self.tried.add(statement)
                for relaxation in Relaxer(self.line, self.oracle).relax(statement):
                    self.relaxations.append(relaxation)
                    self.publish()
        return conflict

    def _reason(self, conflict: Conflict) -> str | None:
        """Of the conflict, but in the figures that the user knows: with all operations, and at the true takt."""
        off = self.shrinker.everything - conflict.origins
        operations = {each.origin for each in self.line.operations}
        availability = self.line.stated_at.get("availability")
        variants = (off - operations - {availability}, off - operations, off)
        messages = [found.message for each in variants if (found := contradiction_in(without(self.line, each)))]
        return next((each for each in messages if _FIGURE.sub("", each) == _FIGURE.sub("", messages[-1])), None)


def _to_ease(line: Line, conflict: Conflict) -> list[Statement]:
    """The takt and what stands in for it, then limits, other rules and times."""
    rules = sorted((rule for rule in conflict.rules if rule.kind != "availability"), key=lambda rule: rule.origin.text)
    first = [rule for rule in rules if rule.kind == "takt"]
    if timed := bool(first):
        crews = line.workers_per_station or line.sides or line.worker_cost
        first += [
            Statement(first[0].origin, kind)
            for kind in ["machines_per_station"] + ["workers_per_station"] * bool(crews)
        ]
    limits = [rule for rule in rules if isinstance(rule.primitive, Count | Capacity | Family)]
    resources = [each for each in conflict.declarations if each.kind == "resources"]
    times = [each for each in conflict.declarations if each.kind == "operations"]
    times = times if timed and line.tooling == "plain" and len(times) <= FEW_OPERATIONS else []
    times += [each for each in conflict.declarations if each.kind == "handling"]
    resources.sort(key=lambda each: not each.origin.text.startswith("--"))
    return list(dict.fromkeys([*first, *limits, *resources, *rules, *times]))
