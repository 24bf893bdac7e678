"""Replaces each feature by the statements of its template, and notes every name that is declared."""

from __future__ import annotations

from typing import Literal, NamedTuple

from taktline_compiler.frontend.scopes import Scope, Site
from taktline_compiler.frontend.sources import LIBRARY, libraries
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Fix, Report
from taktline_dsl.names import quote
from taktline_dsl.quantities import decimal_comma_hint
from taktline_dsl.suggestions import did_you_mean, listed
from taktline_dsl.syntax import Atom, Feature, Items, Listing, Node, Operation, Phrase, Statement, Template, Tree
from taktline_dsl.text import read_text

Kind = Literal["operation", "feature", "group", "block", "equipment"]


class Symbol(NamedTuple):
    kind: Kind
    name: str
    atom: Atom
    site: Site
    members: tuple[int, ...] = ()
    """The index of an operation or a tool, or those of a feature's operations."""
    items: Items = ()
    """A group's list, as written."""


class Program(NamedTuple):
    statements: list[tuple[Phrase | Listing, Site]]
    operations: list[tuple[Operation, Site]]
    symbols: dict[str, Symbol]
    """Operations, features and groups, by full name."""
    tools: dict[str, Symbol]
    unread_names: set[str]


def expand(tree: Tree, report: Report, top: Scope | None = None) -> Program:
    expander = _Expander(Program([], [], {}, {}, tree.unread_names), report)
    expander.run(tree.statements, top or Scope(), ())
    return expander.program


def declared_twice(name: str, atom: Atom, site: Site, first: Atom, first_site: Site) -> Diagnostic:
    notes = first_site.notes(first, "first declared here")
    return site.error(atom, f"`{quote(name)}` is declared twice", "rename or remove one of them", notes)


class _Expander:
    def __init__(self, program: Program, report: Report) -> None:
        self.program, self._report = program, report
        self._features = self._words = 0

    def run(self, statements: list[Statement], scope: Scope, active: tuple[Template, ...]) -> None:
        for node, passage, _ in statements:
            if isinstance(node, Template):
                self._define(node, Site(passage, scope))
        for node, passage, _ in statements:
            site = Site(passage, scope)
            if isinstance(node, Feature):
                self._feature(node, site, active)
            elif not isinstance(node, Template):
                self._statement(node, site)

    def _statement(self, node: Node, site: Site) -> None:
        program = self.program
        if isinstance(node, Operation):
            self._within(len(program.operations) + 1, limits.MAX_OPERATIONS, "operations", site)
            if self._declare(program.symbols, "operation", node.name, site, (len(program.operations),)):
                program.operations.append((node, site))
        elif isinstance(node, Listing) and node.kind == "group":
            self._declare(program.symbols, "group", node.name, site, items=node.listed.items)
        elif isinstance(node, Listing) and node.kind in ("block", "equipment"):
            kind: Kind = "block" if node.kind == "block" else "equipment"
            self._within(len(program.tools) + 1, limits.MAX_TOOLS, "blocks or kinds of equipment", site)
            if self._declare(program.tools, kind, node.name, site, (len(program.tools),)):
                program.statements.append((node, site))
        elif isinstance(node, Phrase | Listing):
            program.statements.append((node, site))

    def _declare(
        self,
        table: dict[str, Symbol],
        kind: Kind,
        atom: Atom,
        site: Site,
        members: tuple[int, ...] = (),
        items: Items = (),
    ) -> bool:
        name = site.scope.prefix + atom.text
        if len(name) > limits.MAX_NAME_LENGTH:
            message = (
                f"with those of its features, this name is over the limit of {limits.MAX_NAME_LENGTH:,} characters"
            )
            raise self._report.fatal(site.error(atom, message))
        if first := table.get(name):
            self._report.error(declared_twice(atom.text, atom, site, first.atom, first.site))
            return False
        table[name] = Symbol(kind, name, atom, site, members, items)
        return True

    def _within(self, count: int, limit: int, what: str, site: Site) -> None:
        if count > limit:
            raise self._report.fatal(site.error(None, limits.too_many(what, limit)))

    def _define(self, template: Template, site: Site) -> None:
        """The user's template hides a standard one, so that the library can grow without breaking old files."""
        name, templates = template.name.text, site.scope.templates
        if site.scope.mentions:
            site.scope.mentions.template(template, site)
        previous = None
        for parameter, default in template.parameters:
            if parameter.text[0].isdigit():
                hint = (
                    decimal_comma_hint(previous.text, parameter.text) if previous and previous.text.isdigit() else None
                )
                self._report.error(site.error(parameter, "a parameter's name cannot begin with a digit", hint))
            previous = default
        if name not in templates or templates[name][1].passage.file.startswith(LIBRARY):
            templates[name] = template, site
        elif not site.passage.file.startswith(LIBRARY):
            first, first_site = templates[name]
            self._report.error(declared_twice(name, template.name, site, first.name, first_site))

    def _feature(self, feature: Feature, site: Site, active: tuple[Template, ...]) -> None:
        found = self._template(feature, site)
        if found is None or not self._arguments_fit(feature, site, *found):
            self.program.unread_names.update(name.text for name in feature.names)
            return
        template, home = found
        self._check_nesting(template, feature, site, active)
        words = len(template.parameters) + sum(statement.words for statement in template.body)
        self._features += len(feature.names)
        self._words += len(feature.names) * words
        self._within(self._features, limits.MAX_FEATURES, "features", site)
        self._within(self._words, limits.MAX_TEMPLATE_WORDS, "words in expanded templates", site)
        used_at = (site.passage.span(), *site.scope.used_at)
        given = {key.text: site.value(value) for key, value in feature.arguments}
        symbols, operations = self.program.symbols, self.program.operations
        for name in feature.names:
            if not self._declare(symbols, "feature", name, site):
                continue
            full_name, first = site.scope.prefix + name.text, len(operations)
            scope = Scope(f"{full_name}.", home.scope, used_at)
            if scope.mentions:
                scope.mentions.scopes[scope] = found
            header = Site(home.passage, scope)
            for parameter, default in template.parameters:
                # A default is read even if it is not needed, since it may mention an earlier parameter.
                fallback = header.value(default) if default else None
                if argument := given.get(parameter.text, fallback):
                    scope.arguments[parameter.text] = argument
            self.run(template.body, scope, (*active, template))
            symbols[full_name] = symbols[full_name]._replace(members=tuple(range(first, len(operations))))

    def _check_nesting(self, template: Template, feature: Feature, site: Site, active: tuple[Template, ...]) -> None:
        for depth, outer in enumerate(active):
            if outer is template:
                chain = " -> ".join(quote(each.name.text) for each in (*active[depth:], template))
                message = f"template `{quote(template.name.text)}` uses itself: {chain}"
                raise self._report.fatal(site.error(feature.template, message, "a template cannot be recursive"))
        if len(active) >= limits.MAX_NESTING:
            message = f"features are nested deeper than the limit of {limits.MAX_NESTING}"
            raise self._report.fatal(site.error(feature.template, message))

    def _template(self, feature: Feature, site: Site) -> tuple[Template, Site] | None:
        scopes = site.scope.chain()
        is_known = any(feature.template.text in scope.templates for scope in scopes)
        atom, written_at = (feature.template, site) if is_known else site.value(feature.template)
        name = atom.text
        for scope in scopes:
            if found := scope.templates.get(name):
                if scope.mentions:
                    scope.mentions.feature(feature, site, atom, written_at, *found)
                return found
        if name not in self.program.unread_names:
            homes = (library for library, file in libraries().items() if f"\ntemplate {name}(" in read_text(file))
            hint: str | None = next((Fix.of(f"add `use {home}`", "", f"use {home}") for home in homes), None)
            hint = hint or did_you_mean(name, (known for scope in scopes for known in scope.templates))
            hint = hint or "define it with `template`, or `use` the file that does"
            self._report.error(site.error(feature.template, f"there is no template `{quote(name)}`", hint))
        return None

    def _arguments_fit(self, feature: Feature, site: Site, template: Template, home: Site) -> bool:
        name, defaults = quote(template.name.text), {key.text: default for key, default in template.parameters}
        given = {key.text: key for key, _ in feature.arguments}
        unknown = [key for text, key in given.items() if text not in defaults]
        missing = [f"`{quote(key)}`" for key, default in defaults.items() if default is None and key not in given]
        if not unknown and not missing:
            return True
        notes = ((template.name.span(home.passage), "the template is defined here"),)
        for key in unknown:
            hint = did_you_mean(key.text, defaults) or f"it has {listed([*map(quote, defaults)]) or 'none'}"
            self._report.error(site.error(key, f"`{name}` has no parameter `{quote(key.text)}`", hint, notes))
        if not unknown:
            hint = f"write `{name}({missing[0].strip('`')} = ...)`"
            self._report.error(
                site.error(feature.template, f"`{name}` needs a value for {listed(missing)}", hint, notes)
            )
        return False
