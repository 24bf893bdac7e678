"""Finds a short set of statements that cannot all hold, by switching off ever smaller parts of the line."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from taktline.conflicts.counts import shortage
from taktline.conflicts.oracle import Oracle
from taktline.conflicts.statements import Statement, declarations, rules, without
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_dsl.source import Origin

Off = frozenset[Origin]
QUESTIONS_OF_A_SWEEP = 20
"""A sweep's budget, in questions that take all their effort. Most take far less."""
MANY_OPERATIONS = 20
"""If a count needs more, no reader gains from learning which few of them a search could spare."""
SHORT_ENOUGH = 3
MOST_BRANCHES = 60
_ANSWERS_KEPT = 300
_PLAIN = ("operations", "machines_per_station", "workers_per_station")


class Conflict(NamedTuple):
    rules: list[Statement]
    declarations: list[Statement]
    undecided: list[Statement]
    """Those of them that more effort may show to be spare."""
    minimal: bool

    @property
    def origins(self) -> Off:
        return _origins(self.rules + self.declarations)


class Shrinker:
    def __init__(self, line: Line, oracle: Oracle, on_progress: Callable[[], None]) -> None:
        self.line, self.oracle, self.on_progress = line, oracle, on_progress
        self.rules, self.declarations = self._in_order(rules(line)), self._in_order(declarations(line))
        self.everything = _origins(self.rules + self.declarations)
        self.shortest_so_far = self.everything
        """Proven not to hold together, for when the work is cut short."""
        self._answers = deque([(Off(), False)], maxlen=_ANSWERS_KEPT)

    def shortest(self, effort: int) -> Conflict:
        """Another conflict lacks a rule of the one that is known, so it is sought with each of those off in turn."""
        found = [self.shrink(frozenset(), effort)]
        waiting, left = [Off()], self.oracle.budget(QUESTIONS_OF_A_SWEEP * effort // 2)
        for index, off in enumerate(waiting):
            if index > MOST_BRANCHES or not left() or min(len(each.origins) for each in found) <= SHORT_ENOUGH:
                break
            known = next((each for each in found if off.isdisjoint(each.origins)), None)
            if known is None:
                if self._feasible(off, effort) is not False:
                    continue
                found.append(known := self.shrink(off, effort))
            # Lengthened while it is walked, which makes the walk breadth first.
            waiting += [more for rule in known.rules[:MOST_BRANCHES] if (more := off | {rule.origin}) not in waiting]
        return min(found, key=lambda each: (len(each.origins), sorted(origin.text for origin in each.origins)))

    def shrink(self, off: Off, effort: int) -> Conflict:
        """The line must be infeasible with these rules off. Each rule that stays is needed under all declarations.

        A conflict that needs no declaration, or none but the operations, tends to be short and quick to prove.
        """
        beside_operations = [each for each in self.declarations if each.kind not in _PLAIN]
        layers = [_origins(self.declarations), _origins(beside_operations)]
        if hidden := self._first_to_go(off, layers, effort):
            off = self._shrunk(off | hidden, self.rules, effort)[0] - hidden
        off, undecided = self._shrunk(off, self.rules, effort)
        off |= self._first_to_go(off, layers, effort)
        counted = self._many_counted(off)
        if counted:
            off |= _origins(each for each in self.declarations if each.kind == "operations") - counted
        off, unsure = self._shrunk(off, [each for each in self.declarations if each.origin not in counted], effort)
        kept = [[each for each in group if each.origin not in off] for group in (self.rules, self.declarations)]
        return Conflict(kept[0], kept[1], undecided + unsure, not (undecided or unsure or counted))

    def _in_order(self, statements: list[Statement]) -> list[Statement]:
        """Whatever the order of the file: by kind, then the smaller operations first, since the first tend to go."""
        kinds = list(dict.fromkeys(statement.kind for statement in statements))
        weight = {each.origin: (each.time or 0, each.size) for each in self.line.operations}
        return sorted(statements, key=lambda s: (kinds.index(s.kind), weight.get(s.origin, (0, 0)), s.origin.text))

    def _first_to_go(self, off: Off, layers: list[Off], effort: int) -> Off:
        return next((layer for layer in layers if layer and self._feasible(off | layer, effort) is False), Off())

    def _many_counted(self, off: Off) -> Off:
        count = shortage(lower(without(self.line, off)))
        counted = Off(self.line.operations[index].origin for index in (count.operations if count else ())) - off
        if len(counted) <= MANY_OPERATIONS:
            return Off()
        others = Off(operation.origin for operation in self.line.operations) - counted
        return counted if self._feasible(off | others, 0) is False else Off()

    def _shrunk(self, off: Off, statements: list[Statement], effort: int) -> tuple[Off, list[Statement]]:
        """Switches off all that it can. Also returns those of the rest that are not proven to be needed."""
        if contradiction := self.oracle.contradiction(without(self.line, off)):
            suspects = sum(1 << operation for operation in contradiction.operations)
            off, _ = self._sweep(off, _parts(statements, off, suspects), 0, QUESTIONS_OF_A_SWEEP * effort)
        return self._sweep(off, _parts(statements, off, 0), effort, QUESTIONS_OF_A_SWEEP * effort)

    def _sweep(self, off: Off, parts: list[list[Statement]], effort: int, most: int) -> tuple[Off, list[Statement]]:
        """A part that cannot go as a whole is halved. Large parts come first, which gains most from the budget."""
        waiting, undecided, left = deque(parts), [], self.oracle.budget(most)
        while waiting and left():
            part = waiting.popleft()
            answer = self._feasible(off | _origins(part), effort)
            if answer is False:
                off |= _origins(part)
            elif len(part) > 1:
                waiting += [part[: len(part) // 2], part[len(part) // 2 :]]
            elif answer is None:
                undecided += part
        return off, undecided + [statement for part in waiting for statement in part]

    def _feasible(self, off: Off, effort: int) -> bool | None:
        """A design remains one with more off, and a proof with less."""
        for asked, works in self._answers:
            if asked <= off if works else off <= asked:
                return works
        answer = self.oracle.has_design(without(self.line, off), effort)
        if answer is not None:
            self._answers.append((off, answer))
        if answer is False and len(self.everything) - len(off) < len(self.shortest_so_far):
            self.shortest_so_far = self.everything - off
        self.on_progress()
        return answer


def _origins(statements: Iterable[Statement]) -> Off:
    return frozenset(statement.origin for statement in statements)


def _parts(statements: list[Statement], off: Off, suspects: int) -> list[list[Statement]]:
    """One part for each kind of statement that is on; those that tie no suspected operations are apart, and first."""
    parts: dict[tuple[bool, str], list[Statement]] = {}
    for statement in statements:
        if statement.origin not in off:
            involved = (statement.operations & suspects).bit_count() >= min(2, statement.operations.bit_count())
            parts.setdefault((involved, statement.kind), []).append(statement)
    return [parts[key] for key in sorted(parts, key=lambda key: key[0])]
