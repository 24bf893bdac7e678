"""The named things that list operations: blocks, equipment, positions and parts."""

from __future__ import annotations

from taktline_compiler.frontend.expansion import declared_twice
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.frontend.setups import TimedLists
from taktline_compiler.frontend.ticks import BorrowedTimes
from taktline_compiler.line import Part, Position, Tool, Tooling
from taktline_dsl.names import quote
from taktline_dsl.syntax import Atom, Equipment, Listing


class _Entry:
    """A position or a part. It is declared once outside templates; any feature may add operations to it."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.declared: Atom | None = None
        self.operations: dict[int, None] = {}
        self.activation: tuple[int, Site] | None = None


class Catalogue:
    def __init__(self, reader: TimedLists) -> None:
        self._reader, self._report = reader, reader.report
        self._entries: dict[str, dict[str, _Entry]] = {"position": {}, "part": {}}
        self.tools: list[Tool] = []
        self.tooling: Tooling = "plain"

    @property
    def activation_is_stated(self) -> bool:
        return any(entry.activation for entry in self._entries["part"].values())

    def positions(self) -> tuple[Position, ...]:
        entries = self._entries["position"].items()
        return tuple(Position(name, tuple(entry.operations), entry.site.origin()) for name, entry in entries)

    def parts(self) -> tuple[Part, ...]:
        return tuple(
            Part(name, entry.activation[0] if entry.activation else 0, tuple(entry.operations), entry.site.origin())
            for name, entry in self._entries["part"].items()
        )

    def add_equipment(self, equipment: Equipment, site: Site) -> None:
        cost, times = self._reader.numbers.cost(equipment.cost, site), self._reader.times(equipment.does, site)
        self._add_tool("equipment", Tool(site.scope.prefix + equipment.name.text, cost, times, site.origin()), site)

    def add(self, listing: Listing, site: Site) -> None:
        operations = self._reader.lists.indices(listing.items, site)
        if listing.kind == "block":
            self._add_block(listing, operations, site)
        else:
            self._add_entry(listing, operations, site)

    def _add_block(self, block: Listing, operations: tuple[int, ...], site: Site) -> None:
        reader = self._reader
        if block.time:
            times = dict.fromkeys(operations, reader.numbers.time(block.time, site))
        else:
            longest = max((reader.operations[index].time or 0 for index in operations), default=0)
            times = BorrowedTimes(dict.fromkeys(operations, longest))
        name, cost = site.scope.prefix + block.name.text, reader.numbers.cost(block.cost, site)
        self._add_tool("blocks", Tool(name, cost, times, site.origin()), site)

    def _add_tool(self, tooling: Tooling, tool: Tool, site: Site) -> None:
        if self.tooling not in ("plain", tooling):
            other = "a block" if tooling == "equipment" else "equipment"
            notes = ((self.tools[0].origin.span, f"{other} is declared here"),)
            hint = "a block does all of its operations; equipment does any of them"
            raise self._report.fatal(site.error(None, "a line has blocks or equipment, not both", hint, notes))
        if not tool.times and not self._report.failed:
            self._report.error(site.error(None, f"`{quote(tool.name)}` does no operation", "check its list"))
        self.tooling = tooling
        self.tools.append(tool)

    def _add_entry(self, listing: Listing, operations: tuple[int, ...], site: Site) -> None:
        name = site.value(listing.name)[0].with_unit
        entry = self._entries[listing.kind].setdefault(name, _Entry(site))
        if site.scope.outer is None:
            if entry.declared:
                self._report.error(declared_twice(name, listing.name, site, entry.declared, entry.site))
                return
            entry.declared, entry.site = listing.name, site
        entry.operations.update(dict.fromkeys(operations))
        if listing.cost:
            activation = self._reader.numbers.decimal(listing.cost, site)
            entry.activation = entry.activation or (activation, site)
            if entry.activation[0] != activation:
                message = f"part `{quote(name)}` has two different activations"
                notes = entry.activation[1].notes(None, "first stated here")
                self._report.error(site.error(listing.cost, message, "keep one", notes))
