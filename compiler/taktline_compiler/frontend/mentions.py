"""A record of where names are declared and referred to. It resolves nothing: the front end tells it what it found."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from taktline_compiler.frontend.expansion import Program, Symbol
from taktline_compiler.frontend.scopes import Scope, Site
from taktline_compiler.frontend.sources import identity
from taktline_dsl.passages import Passage
from taktline_dsl.syntax import Atom, Feature, Listing, Template

OF_THE_LINE = ("resource", "part", "position", "side")
"""These and keys are the same thing wherever their name stands."""


class Word(NamedTuple):
    """A word's place, in terms that a change of names leaves alone."""

    file: str
    """Its `identity`."""
    line: int
    """Of its statement."""
    number: int


class Target(NamedTuple):
    """What a name means. All the features of a template share the targets that it declares."""

    kind: str
    name: str
    declared_at: Word | None = None


class Mention(NamedTuple):
    target: Target
    word: Word
    start: int
    """Where the target's name begins in the word's text: `left.bore.finish` is three mentions."""
    passage: Passage
    declares: bool


class Mentions:
    def __init__(self) -> None:
        self.found: dict[Mention, dict[str, None]] = {}
        """Each with the full names that it stands for, in order; in a template, one for each feature."""
        self.scopes: dict[Scope, tuple[Template, Site]] = {}
        """The template of each feature."""
        self.identity = cache(identity)
        self._items: list[tuple[Atom, Site, Symbol, list[tuple[Scope, str]]]] = []

    def template(self, template: Template, site: Site) -> None:
        self._add(self.target("template", template.name, site), template.name, site, declares=True)
        for parameter, _ in template.parameters:
            self._add(self.target("parameter", parameter, site), parameter, site, declares=True)

    def feature(self, feature: Feature, site: Site, name: Atom, named_at: Site, template: Template, home: Site) -> None:
        self._add(self.target("template", template.name, home), name, named_at)
        parameters = {parameter.text: parameter for parameter, _ in template.parameters}
        for key, _ in feature.arguments:
            if key.text in parameters:
                self._add(self.target("parameter", parameters[key.text], home), key, site)

    def parameter(self, atom: Atom, site: Site, scope: Scope, name: str) -> None:
        """The atom is a parameter of this scope, or begins with it."""
        template, home = self.scopes[scope]
        declared = next(parameter for parameter, _ in template.parameters if parameter.text == name)
        if atom.text.startswith(name):
            self._add(self.target("parameter", declared, home), atom, site)

    def item(self, atom: Atom, site: Site, symbol: Symbol | None, parameters: list[tuple[Scope, str]]) -> None:
        """An item of a list, which led through these parameters to the symbol."""
        if symbol:
            self._items.append((atom, site, symbol, parameters))
        for scope, name in parameters:
            self.parameter(atom, site, scope, name)
            atom, site = scope.arguments[name]

    def complete(self, program: Program) -> None:
        """Adds what can be read off the program, once its lists have been resolved."""
        for symbol in (*program.symbols.values(), *program.tools.values()):
            self._add_symbol(symbol, symbol.atom, symbol.site, declares=True)
            self._add_keys(symbol.items, symbol.site)
        for operation, site in program.operations:
            self._add_keys(operation.attributes, site, declares=True)
        for node, site in program.statements:
            self._add_keys(node, site)
            if isinstance(node, Listing) and node.kind in OF_THE_LINE:
                self._add_of_the_line(node.kind, node.name, site, declares=site.scope.outer is None)
            elif not isinstance(node, Listing) and node.kind == "breakdown" and node.children[-1]:
                self._add_of_the_line("resource", node.children[-1], site, declares=False)
        while self._items:
            self._add_item(program, *self._items.pop())

    def target(self, kind: str, declared: Atom, site: Site) -> Target:
        return Target(kind, declared.text, self._word(declared, site))

    def _add_item(
        self, program: Program, atom: Atom, site: Site, last: Symbol, parameters: list[tuple[Scope, str]]
    ) -> None:
        """From the right, the parts of a name are the symbol and the features around it. A parameter's argument
        supplies those further left."""
        symbol: Symbol | None = last
        for scope, head in (*parameters, (None, "")):
            rest = f".{atom.text}" if scope is None else atom.text[len(head) :]
            while symbol and rest.endswith(f".{symbol.atom.text}"):
                rest = rest[: -len(symbol.atom.text) - 1]
                self._add_symbol(symbol, atom, site, len(head) + len(rest) + (scope is not None))
                symbol = program.symbols.get(symbol.site.scope.prefix[:-1])
            if rest or scope is None:
                return
            atom, site = scope.arguments[head]

    def _add_symbol(self, symbol: Symbol, atom: Atom, site: Site, start: int = 0, declares: bool = False) -> None:
        self._add(self.target(symbol.kind, symbol.atom, symbol.site), atom, site, start, declares)[symbol.name] = None

    def _add_of_the_line(self, kind: str, written: Atom, site: Site, declares: bool) -> None:
        atom, home = site.value(written)
        self._add(Target(kind, atom.text), atom, home, declares=declares)

    def _add_keys(self, node: object, site: Site, declares: bool = False) -> None:
        for key in _keys(node):
            self._add(Target("key", key.text), key, site, declares=declares)

    def _add(self, target: Target, atom: Atom, site: Site, start: int = 0, declares: bool = False) -> dict[str, None]:
        return self.found.setdefault(Mention(target, self._word(atom, site), start, site.passage, declares), {})

    def _word(self, atom: Atom, site: Site) -> Word:
        return Word(self.identity(site.passage.file), site.passage.line, atom.index)


def _keys(node: object) -> Iterator[Atom]:
    if isinstance(node, Atom) and node.type == "KEY":
        yield node
    elif isinstance(node, tuple | list):
        for child in node:
            yield from _keys(child)
