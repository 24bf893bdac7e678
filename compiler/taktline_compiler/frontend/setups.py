"""Gathers the stated setups and the setup rules of one direction."""

from __future__ import annotations

from taktline_compiler.frontend.reading import Reader
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import SetupRow, SetupRule, Setups
from taktline_dsl.passages import Passage
from taktline_dsl.syntax import Atom, Items, TimedItems


class SetupTable:
    def __init__(self, reader: Reader, returning: bool) -> None:
        self._reader, self._returning = reader, returning
        self._rows: list[SetupRow] = []
        self._stated: dict[int, dict[int, int]] = {}
        self._rules: dict[tuple[Passage, str, int], SetupRule] = {}

    def setups(self) -> Setups:
        return Setups(tuple(self._rows), tuple(self._rules.values()))

    def add_rule(self, site: Site, duration: Atom, key: Atom) -> None:
        """A rule is about the whole line, so one in a template counts once, however many features repeat it."""
        time = self._reader.numbers.time(duration, site)
        # A library's rule may well be about a key that the line lacks.
        if not site.scope.outer and (unknown := self._reader.lists.unknown_key(key, site)):
            self._reader.report.warn("key", unknown)
        self._rules.setdefault((site.passage, key.text, time), SetupRule(key.text, time, site.origin()))

    def add(self, site: Site, written: Items, timed: TimedItems) -> None:
        reader, origin = self._reader, site.origin()
        sources, targets = reader.lists.indices(written, site), reader.times(timed, site)
        reader.lists.spend(max(0, len(sources) - 1) * len(targets), site)
        if not self._returning and len(sources) == 1 and list(targets) == list(sources):
            hint = "for a station with only this operation, write `return setup`"
            reader.report.warn("own setup", site.error(None, "an operation never follows itself on one part", hint))
        for source in sources:
            times = dict(targets)
            if not self._returning:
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
