"""Turns lists of names, groups, features and `all with` into the indices of operations or of blocks."""

from __future__ import annotations

from collections.abc import Sequence

from taktline_compiler.frontend.expansion import Program, Symbol
from taktline_compiler.frontend.scopes import Scope, Site
from taktline_compiler.line import Operation
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.names import quote
from taktline_dsl.passages import Passage
from taktline_dsl.suggestions import did_you_mean
from taktline_dsl.syntax import Atom, Item, Items, Pair

_OPERATIONS, _BLOCKS = 1, 2
"""What an item can stand for, as bits: a block may have the name of an operation."""


class Lists:
    def __init__(self, program: Program, operations: Sequence[Operation], report: Report) -> None:
        self._program, self._report = program, report
        self._blocks = {name: tool for name, tool in program.tools.items() if tool.kind == "block"}
        self._spent = self._unknown_keys = 0
        self._reported: set[tuple[Passage, int, str]] = set()
        self._selections: dict[str, dict[str, list[int]]] = {}
        for index, operation in enumerate(operations):
            for key, value in operation.attributes.items():
                self._selections.setdefault(key, {}).setdefault(value, []).append(index)
        self._kinds: dict[str, int] = {}
        self._heights: dict[str, int] = {}
        self._groups: dict[tuple[str, bool], tuple[int, ...]] = {}
        groups = [symbol for symbol in program.symbols.values() if symbol.kind == "group"]
        for group in groups:
            self._survey(group, ())
        for group in groups:
            self._group(group, self._kinds[group.name] == _BLOCKS)

    def indices(self, items: Items, site: Site, blocks: bool = False) -> tuple[int, ...]:
        """Each once, in the order written."""
        found: list[int] = []
        for item in items:
            found += self.members(item, site, blocks)
        return tuple(dict.fromkeys(found))

    def members(self, item: Item, site: Site, blocks: bool = False) -> Sequence[int]:
        members: Sequence[int]
        if site.scope.mentions and isinstance(item, Atom):
            site.scope.mentions.item(item, site, *self._traced(item, site, blocks))
        if isinstance(item, Pair):
            members = self.selection(item.key, item.value, site)
        elif blocks and (block := self._find(item.text, site.scope, self._blocks)):
            members = block.members
        elif symbol := self._find(item.text, site.scope, self._program.symbols):
            members = self._group(symbol, blocks) if symbol.kind == "group" else symbol.members
        else:
            self._unknown(item, site, blocks)
            return ()
        self.spend(len(members), site)
        return members

    def are_blocks(self, sides: Sequence[Items], site: Site) -> bool | None:
        """For a statement that takes operations or blocks. None after an error."""
        if not self._blocks:
            return False
        kinds = [(item, self._kind(item, site)) for side in sides for item in side]
        operation = next((item for item, kind in kinds if kind == _OPERATIONS), None)
        block = next((item for item, kind in kinds if kind == _BLOCKS), None)
        if operation and isinstance(block, Atom):
            message = f"`{quote(block.text)}` stands for a block, but this statement also lists operations"
            self._report.error(site.error(block, message, "list only operations, or only blocks"))
            return None
        if not operation and not block and not self._report.failed:
            message = "these are the names of operations and of blocks too"
            self._report.error(site.error(None, message, "rename the blocks, so that it is clear which are meant"))
        return block is not None

    def spend(self, items: int, site: Site) -> None:
        self._spent += items
        if self._spent > limits.MAX_LIST_ITEMS:
            message = "with the lists written out, " + limits.too_many("items", limits.MAX_LIST_ITEMS)
            hint = "name large groups less often; for setups, use a rule such as `setup 4 s when tool changes`"
            raise self._report.fatal(site.error(None, message, hint))

    def unknown_key(self, key: Atom, site: Site) -> Diagnostic | None:
        """Says so, if no operation has the key."""
        if key.text in self._selections or key.text in self._program.unread_names:
            return None
        self._unknown_keys += 1
        meant = did_you_mean(key.text, self._selections) if self._unknown_keys <= limits.MAX_ERRORS else None
        hint = meant or f"an operation gets one by `with {quote(key.text)} = ...`"
        return site.error(key, f"no operation has a `{quote(key.text)}`", hint)

    def selection(self, key: Atom, written: Atom, site: Site) -> Sequence[int]:
        """The operations with this value; a warning if there is none."""
        value, values = site.value(written)[0].with_unit, self._selections.get(key.text, {})
        if value not in values and self._is_new(site, key, value) and not self._report.only_counts("selection"):
            hint = did_you_mean(value, values) if values else did_you_mean(key.text, self._selections)
            message = f"no operation has `{quote(key.text)} = {quote(value)}`"
            self._report.warn("selection", site.error(written if values else key, message, hint))
        return values.get(value, ())

    def _traced(self, item: Atom, site: Site, blocks: bool) -> tuple[Symbol | None, list[tuple[Scope, str]]]:
        for table in [self._blocks] * blocks + [self._program.symbols]:
            parameters: list[tuple[Scope, str]] = []
            if symbol := self._find(item.text, site.scope, table, parameters):
                break
        return symbol, parameters

    def _find(
        self, name: str, scope: Scope, table: dict[str, Symbol], parameters: list[tuple[Scope, str]] | None = None
    ) -> Symbol | None:
        """In a template: its own names, then its parameters, then the names around its definition.

        The parameters that the name led through are added to `parameters`.
        """
        while scope.outer is not None:
            if symbol := table.get(scope.prefix + name):
                return symbol
            head = name if name in scope.arguments else name.partition(".")[0]
            if head in scope.arguments:
                argument, home = scope.arguments[head]
                if parameters is not None:
                    parameters.append((scope, head))
                name = argument.text + name[len(head) :]
                if home.scope is not scope:
                    return self._find(name, home.scope, table, parameters)
                if symbol := table.get(scope.prefix + name):
                    return symbol
            scope = scope.outer
        return table.get(name)

    def _kind(self, item: Item, site: Site) -> int:
        """An unknown name fits both kinds; it is reported when its list is resolved."""
        if isinstance(item, Pair):
            return _OPERATIONS
        symbol = self._find(item.text, site.scope, self._program.symbols)
        kind = 0 if symbol is None else self._kinds.get(symbol.name, _OPERATIONS)
        return kind | (_BLOCKS if self._find(item.text, site.scope, self._blocks) else 0) or _OPERATIONS | _BLOCKS

    def _survey(self, group: Symbol, path: tuple[str, ...]) -> int:
        """Notes what kind of item a group holds, refuses cycles, and gives how deep its groups nest."""
        if group.name in path:
            chain = " -> ".join(map(quote, (*path[path.index(group.name) :], group.name)))
            raise self._report.fatal(group.site.error(group.atom, f"group `{quote(group.name)}` holds itself: {chain}"))
        if group.name not in self._heights and len(path) < limits.MAX_NESTING:
            height, kind = 1, _OPERATIONS | _BLOCKS
            for item in group.items:
                inner = isinstance(item, Atom) and self._find(item.text, group.site.scope, self._program.symbols)
                if inner and inner.kind == "group":
                    height = max(height, 1 + self._survey(inner, (*path, group.name)))
                kind &= self._kind(item, group.site)
            self._heights[group.name], self._kinds[group.name] = height, kind or _OPERATIONS
        if len(path) + self._heights.get(group.name, 1) > limits.MAX_NESTING:
            message = f"groups are nested deeper than the limit of {limits.MAX_NESTING}"
            raise self._report.fatal(group.site.error(group.atom, message))
        return self._heights[group.name]

    def _group(self, group: Symbol, blocks: bool) -> tuple[int, ...]:
        if (group.name, blocks) not in self._groups:
            self._groups[group.name, blocks] = self.indices(group.items, group.site, blocks)
        return self._groups[group.name, blocks]

    def _is_new(self, site: Site, atom: Atom, text: str) -> bool:
        """A hint is costly to find, and a template meets the same fault once for each feature."""
        count = len(self._reported)
        self._reported.add((site.passage, atom.index, text))
        return len(self._reported) > count

    def _unknown(self, atom: Atom, site: Site, blocks: bool) -> None:
        program, (value, home) = self._program, site.value(atom)
        name = value.text
        if name in program.unread_names or not program.unread_names.isdisjoint(name.split(".")[:-1]):
            return
        if not self._is_new(home, value, name):
            return
        hint: str | None
        if tool := self._find(name, home.scope, program.tools):
            what = "a block" if tool.kind == "block" else "a kind of equipment"
            message, hint = f"`{quote(name)}` is {what}, and operations are needed here", "list what it does instead"
        else:
            message = f"there is no {'block' if blocks else 'operation, group or feature'} `{quote(name)}`"
            scopes = home.scope.chain()
            known = [*(self._blocks if blocks else program.symbols), *self._blocks]
            near = [each.removeprefix(s.prefix) for s in scopes for each in known if each.startswith(s.prefix)]
            hint = did_you_mean(name, [*(key for scope in scopes for key in scope.arguments), *near])
            if name.lower() == "all":
                hint = "write `all with KEY = VALUE`"
            hint = hint or f"declare it with `{'block' if blocks else 'operation'} {quote(name)} ...`"
        self._report.error(site.value_error(atom, message, hint))
