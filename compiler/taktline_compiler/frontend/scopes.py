"""Where a statement stands: at the top of the file, or in a template on behalf of one feature."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from taktline_dsl.diagnostics import Diagnostic, about
from taktline_dsl.names import quote
from taktline_dsl.passages import Passage
from taktline_dsl.source import Origin, Span
from taktline_dsl.syntax import Atom, Template

if TYPE_CHECKING:
    from taktline_compiler.frontend.mentions import Mentions


class Scope:
    def __init__(self, prefix: str = "", outer: Scope | None = None, used_at: tuple[Span, ...] = ()) -> None:
        self.prefix = prefix
        """What the names declared here begin with, such as `bolt1.`."""
        self.outer = outer
        """The scope in which the template was defined."""
        self.used_at = used_at
        self.arguments: dict[str, tuple[Atom, Site]] = {}
        self.templates: dict[str, tuple[Template, Site]] = {}
        self.mentions: Mentions | None = outer.mentions if outer else None
        """Is told what each name turns out to mean. Only an editor asks for that."""

    def chain(self) -> list[Scope]:
        return [self, *self.outer.chain()] if self.outer else [self]


class Site(NamedTuple):
    """A statement in its scope."""

    passage: Passage
    scope: Scope

    def origin(self) -> Origin:
        return Origin(self.passage.span(), self.passage.one_line(), self.scope.used_at)

    def error(
        self, atom: Atom | None, message: str, hint: str | None = None, notes: tuple[tuple[Span, str], ...] = ()
    ) -> Diagnostic:
        """At the atom, or with none at the whole statement."""
        span = atom.span(self.passage) if atom else self.passage.span()
        return about(Origin(span, "", self.scope.used_at), message, hint, notes)

    def value_error(self, atom: Atom, message: str, hint: str | None = None) -> Diagnostic:
        """Points to where a value was written, which for a parameter is its argument."""
        value, home = self.value(atom)
        notes = () if value is atom else ((atom.span(self.passage), f"it is the value of `{atom.text}` here"),)
        return home.error(value, message, hint, notes)

    def notes(self, atom: Atom | None, text: str) -> tuple[tuple[Span, str], ...]:
        """Points to this place from an error elsewhere."""
        place = self.error(atom, text)
        return ((place.span, text), *place.notes)

    def value(self, atom: Atom) -> tuple[Atom, Site]:
        """For a parameter, its argument and where that was written; else the atom itself."""
        scope: Scope | None = self.scope
        while scope is not None:
            if atom.text in scope.arguments and not is_literal(atom):
                argument, site = scope.arguments[atom.text]
                if scope.mentions:
                    scope.mentions.parameter(atom, self, scope, atom.text)
                if atom.unit:
                    argument = Atom(argument.type, f"{argument.with_unit} {atom.unit}", argument.index)
                return argument, site
            scope = scope.outer
        return atom, self


def is_literal(atom: Atom) -> bool:
    """Quotes that a word does not need keep it from being taken for a parameter."""
    return atom.quoted and quote(atom.text) == atom.text
