"""What the handlers of all statements share: readers of lists and numbers, and the line's fields so far."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from taktline_compiler.frontend.lists import Lists
from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Operation
from taktline_dsl.diagnostics import Report
from taktline_dsl.names import quote
from taktline_dsl.syntax import TimedItems

Handler = Callable[..., None]
"""Takes a statement's site, and then the children of its grammar rule."""


class Stated(NamedTuple):
    value: Any
    site: Site


class Reader:
    def __init__(
        self, file: str, operations: tuple[Operation, ...], lists: Lists, numbers: Numbers, report: Report
    ) -> None:
        self.file, self.operations, self.lists, self.numbers, self.report = file, operations, lists, numbers, report
        self.records: defaultdict[str, list[Any]] = defaultdict(list)
        """By the name of a field of `Line`."""
        self.stated: dict[str, Stated] = {}

    def once(self, name: str, value: object, site: Site) -> bool:
        """Whether it is new. It may be repeated but not changed: statements have no order, so neither could win."""
        first = self.stated.get(name)
        if first is None:
            self.stated[name] = Stated(value, site)
        elif first.value != value:
            hint = "list the goals in one statement, joined by `then`" if name == "minimize" else "keep one"
            notes = first.site.notes(None, "first stated here")
            self.report.error(site.error(None, f"`{name}` is stated twice, with different values", hint, notes))
        elif first.site.passage != site.passage and first.site.passage.file == site.passage.file:
            notes = first.site.notes(None, "first stated here")
            self.report.warn("repeat", site.error(None, f"`{name}` is stated twice", "keep one", notes))
        return first is None

    def value(self, name: str, default: Any) -> Any:
        return self.stated[name].value if name in self.stated else default

    def times(self, timed: TimedItems, site: Site, times: dict[int, Any] | None = None) -> dict[int, Any]:
        """Reads `A in T, B`, into `times` if given. An operation that gets no time has None."""
        times, where = {} if times is None else times, "" if times else " in this statement"
        time_of, members = self.numbers.time, self.lists.members
        for item, atom in zip(timed.items, timed.times, strict=True):
            time = atom and time_of(atom, site)
            for operation in members(item, site):
                if times.get(operation) is None:
                    times[operation] = time
                elif atom and times[operation] != time:
                    message = f"{self.name(operation)} has two different times{where}"
                    self.report.error(site.error(atom, message, "list it once"))
                    break
        return times

    def name(self, operation: int) -> str:
        return f"`{quote(self.operations[operation].name)}`"
