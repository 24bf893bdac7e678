"""Gathers the stated setups and the setup rules of one direction."""

from __future__ import annotations

from taktline_compiler.frontend.lists import Lists
from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Operation, SetupRow, SetupRule, Setups
from taktline_dsl import syntax
from taktline_dsl.diagnostics import Report
from taktline_dsl.names import quote
from taktline_dsl.passages import Passage


class TimedLists:
    """Reads `A in T, B in T`, for setups and for equipment."""

    def __init__(self, operations: tuple[Operation, ...], lists: Lists, numbers: Numbers, report: Report) -> None:
        self.operations, self.lists, self.numbers, self.report = operations, lists, numbers, report

    def times(self, timed: syntax.TimedItems, site: Site) -> dict[int, int]:
        times: dict[int, int] = {}
        time_of, members = self.numbers.time, self.lists.members
        for item, atom in zip(timed.items, timed.times, strict=True):
            time = time_of(atom, site)
            for operation in members(item, site):
                if times.setdefault(operation, time) != time:
                    message = f"{self.name(operation)} has two different times in this statement"
                    self.report.error(site.error(atom, message, "list it once"))
                    break
        return times

    def name(self, operation: int) -> str:
        return f"`{quote(self.operations[operation].name)}`"


class SetupTable:
    def __init__(self, timed_lists: TimedLists) -> None:
        self._reader = timed_lists
        self._rows: list[SetupRow] = []
        self._stated: dict[int, dict[int, int]] = {}
        self._rules: dict[tuple[Passage, str, int], SetupRule] = {}

    def setups(self) -> Setups:
        return Setups(tuple(self._rows), tuple(self._rules.values()))

    def add_rule(self, rule: syntax.SetupRule, site: Site) -> None:
        """A rule is about the whole line, so one in a template counts once, however many features repeat it."""
        time = self._reader.numbers.time(rule.time, site)
        self._reader.lists.check_key(rule.key, site)
        self._rules.setdefault((site.passage, rule.key.text, time), SetupRule(rule.key.text, time, site.origin()))

    def add(self, setup: syntax.Setup, site: Site) -> None:
        reader, origin = self._reader, site.origin()
        sources, targets = reader.lists.indices(setup.sources, site), reader.times(setup.targets, site)
        reader.lists.spend(max(0, len(sources) - 1) * len(targets), site)
        if not setup.returning and len(sources) == 1 and list(targets) == list(sources):
            hint = "for a station with only this operation, write `return setup`"
            reader.report.warn("own setup", site.error(None, "an operation never follows itself on one part", hint))
        for source in sources:
            times = dict(targets)
            if not setup.returning:
                times.pop(source, None)
            if source in self._stated:
                if not self._drop_repeats(source, times, site):
                    return
                self._stated[source].update(times)
            else:
                self._stated[source] = dict(times)
            if times:
                self._rows.append(SetupRow(source, times, origin))

    def _drop_repeats(self, source: int, times: dict[int, int], site: Site) -> bool:
        stated, reader = self._stated[source], self._reader
        for target in [target for target in times if target in stated]:
            if times.pop(target) != stated[target]:
                first = next(row for row in self._rows if row.source == source and target in row.times)
                pair = f"from {reader.name(source)} to {reader.name(target)}"
                message, notes = (
                    f"the setup {pair} has two different times",
                    ((first.origin.span, "first stated here"),),
                )
                reader.report.error(site.error(None, message, "keep one", notes))
                return False
        return True
