"""The named things that list operations: blocks, equipment, resources, parts, positions and sides."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any

from taktline_compiler.frontend.expansion import declared_twice
from taktline_compiler.frontend.reading import Reader, Stated
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.frontend.ticks import BorrowedTimes
from taktline_compiler.line import Part, PartTimes, Position, Resource, Tool, Tooling
from taktline_dsl.names import quote
from taktline_dsl.syntax import Atom, Listing


class _Entry:
    """All but a tool. It is declared once outside templates; any feature may add operations to it."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.declared: Atom | None = None
        self.has_list = False
        self.times: dict[int, Any] = {}
        self.clauses: dict[str, Stated] = {}

    def value(self, clause: str, default: Any) -> Any:
        return self.clauses[clause].value if clause in self.clauses else default


class Catalogue:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._report, numbers = reader, reader.report, reader.numbers
        self._entries: dict[str, dict[str, _Entry]] = {"position": {}, "side": {}, "part": {}, "resource": {}}
        self._tools: list[Tool] = []
        self._tooling: Tooling = "plain"
        self._clause_readers: dict[str, Any] = {
            "activation": numbers.decimal,
            "share": partial(numbers.positive, what="a share"),
            "cost": numbers.cost,
            "count": partial(numbers.whole, what="a count", least=0),
            "speed": partial(numbers.positive, what="a speed"),
        }

    @property
    def activation_is_stated(self) -> bool:
        return any("activation" in entry.clauses for entry in self._entries["part"].values())

    def add(self, listing: Listing, site: Site) -> None:
        if listing.kind in self._entries:
            self._add_entry(listing, site)
        else:
            self._add_tool(listing, site)

    def fields(self) -> dict[str, Any]:
        """Of `Line`."""
        return {
            "tooling": self._tooling,
            "tools": tuple(self._tools),
            "positions": self._reaching("position"),
            "sides": self._reaching("side"),
            "resources": self._resources(),
            "parts": self._parts(),
            "part_times": self._part_times(),
            "shares": self._shares(),
        }

    def _reaching(self, kind: str) -> tuple[Position, ...]:
        entries = self._entries[kind].items()
        return tuple(Position(name, tuple(entry.times), entry.site.origin()) for name, entry in entries)

    def _resources(self) -> tuple[Resource, ...]:
        return tuple(
            Resource(
                name=name,
                cost=entry.value("cost", 0),
                most=entry.value("count", None),
                speed=Fraction(entry.value("speed", 100), 100),
                does=entry.times if entry.has_list else None,
                origin=entry.site.origin(),
            )
            for name, entry in self._entries["resource"].items()
        )

    def _parts(self) -> tuple[Part, ...]:
        return tuple(
            Part(name, entry.value("activation", 0), tuple(entry.times), entry.site.origin())
            for name, entry in self._entries["part"].items()
        )

    def _part_times(self) -> tuple[PartTimes, ...]:
        return tuple(
            PartTimes(index, times, entry.site.origin())
            for index, entry in enumerate(self._entries["part"].values())
            if (times := {operation: time for operation, time in entry.times.items() if time is not None})
        )

    def _shares(self) -> tuple[Fraction, ...]:
        parts = self._entries["part"]
        stated = [entry.clauses["share"] for entry in parts.values() if "share" in entry.clauses]
        for name, entry in parts.items():
            if stated and "share" not in entry.clauses:
                message, notes = f"part `{quote(name)}` has no share", stated[0].site.notes(None, "this part has one")
                self._report.error(entry.site.error(entry.declared, message, "give every part a share, or none", notes))
        return tuple(share.value for share in stated)

    def _add_tool(self, listing: Listing, site: Site) -> None:
        reader, name = self._reader, site.scope.prefix + listing.name.text
        tooling: Tooling = "blocks" if listing.kind == "block" else "equipment"
        times = reader.times(listing.listed, site)
        if time := listing.clauses.get("time"):
            times = dict.fromkeys(times, reader.numbers.time(time, site))
        elif tooling == "blocks":
            longest = max((reader.operations[index].time or 0 for index in times), default=0)
            times = BorrowedTimes(dict.fromkeys(times, longest))
        cost = reader.numbers.cost(listing.clauses.get("cost"), site)
        if self._tooling not in ("plain", tooling):
            other = "a block" if tooling == "equipment" else "equipment"
            notes = ((self._tools[0].origin.span, f"{other} is declared here"),)
            hint = "a block does all of its operations; equipment does any of them"
            raise self._report.fatal(site.error(None, "a line has blocks or equipment, not both", hint, notes))
        if not times and not self._report.failed:
            self._report.error(site.error(None, f"`{quote(name)}` does no operation", "check its list"))
        self._tooling = tooling
        self._tools.append(Tool(name, cost, times, site.origin()))

    def _add_entry(self, listing: Listing, site: Site) -> None:
        name = site.value(listing.name)[0].with_unit
        entry = self._entries[listing.kind].setdefault(name, _Entry(site))
        if site.scope.outer is None:
            if entry.declared:
                self._report.error(declared_twice(name, listing.name, site, entry.declared, entry.site))
                return
            entry.declared, entry.site = listing.name, site
        entry.has_list |= bool(listing.listed.items)
        self._reader.times(listing.listed, site, entry.times)
        for clause, atom in listing.clauses.items():
            value = self._clause_readers[clause](atom, site)
            first = entry.clauses.setdefault(clause, Stated(value, site))
            if first.value != value:
                message = f"{listing.kind} `{quote(name)}` has two different {clause}s"
                self._report.error(site.error(atom, message, "keep one", first.site.notes(None, "first stated here")))
