"""The front end as an editor needs it: it goes on after errors, and keeps what it learnt about the names."""

from __future__ import annotations

from collections.abc import Container, Mapping
from contextlib import suppress

from taktline_compiler.frontend.expansion import Program, expand
from taktline_compiler.frontend.mentions import Mention, Mentions
from taktline_compiler.frontend.resolution import resolve
from taktline_compiler.frontend.scopes import Scope
from taktline_compiler.frontend.sources import LIBRARY, Sources
from taktline_compiler.frontend.warnings import warn_about
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, InputError, Report
from taktline_dsl.parser import collector_paused
from taktline_dsl.passages import Passage
from taktline_dsl.syntax import Atom, Feature, Pair, Statement, Template, Tree

TRIAL = "\0"
"""In the name of a feature that was made up to look into an unused template."""
_NOWHERE = Passage("", 1, 1, 0, "")
_ANY_VALUE = Atom("VALUE", "1", 0)


class _Persistent(Report):
    """Where a compilation would stop, it notes the errors so far and goes on."""

    verdict: tuple[Diagnostic, ...] = ()

    def raise_if_failed(self) -> None:
        self.verdict = self.verdict or self.failure().diagnostics


class Survey:
    """Its errors are those of a compilation, but a file with no operations has none: it may be a library, or new."""

    def __init__(self, file: str, unsaved: Mapping[str, str]) -> None:
        self.file = file
        self.line: Line | None = None
        self.errors: tuple[Diagnostic, ...] = ()
        self.program = Program([], [], {}, {}, set())
        self.top = Scope()
        self.record = Mentions()
        report = _Persistent()
        sources = Sources(report, unsaved)
        tree = Tree([], set())
        with collector_paused():
            try:
                tree = sources.read(file, None)
                line = self._resolved(tree, report)
                if not report.failed:
                    warn_about(line, report)
                    self.line = line
            except InputError as error:
                is_only_empty = sources.texts and not report.failed and not self.program.operations
                self.errors = () if is_only_empty else error.diagnostics
            self._try_unused_templates(tree)
        self.errors = report.verdict or self.errors
        self.warnings = report.warnings if self.line else ()
        self.texts, self.uses = sources.texts, sources.uses
        self.mentions: list[Mention] = [each for each in self.record.found if each.passage is not _NOWHERE]

    def _resolved(self, tree: Tree, report: Report) -> Line:
        self.top = Scope()
        self.top.mentions = self.record
        self.program = expand(tree, report, self.top)
        try:
            return resolve(self.program, self.file, report)
        finally:
            self.record.complete(self.program)

    def _try_unused_templates(self, tree: Tree) -> None:
        """The names in a template are resolved only for a feature, so each gets one. Its errors mean nothing."""
        used = {home.passage for _, home in self.record.scopes.values()}
        statements = self._with_trials(tree.statements, used)
        if statements != tree.statements:
            with suppress(InputError):
                self._resolved(Tree(statements, {*tree.unread_names, _ANY_VALUE.text}), _Persistent())

    def _with_trials(self, statements: list[Statement], used: Container[Passage]) -> list[Statement]:
        kept, trials = [], []
        for statement in statements:
            node, file = statement.node, statement.passage.file
            if isinstance(node, Template) and (file == self.file or not file.startswith(LIBRARY)):
                statement = statement._replace(node=node._replace(body=self._with_trials(node.body, used)))
                if statement.passage not in used:
                    arguments = [Pair(key, _ANY_VALUE) for key, default in node.parameters if default is None]
                    feature = Feature([Atom("NAME", TRIAL + node.name.text, 0)], node.name, arguments)
                    trials.append(Statement(feature, _NOWHERE, 1))
            kept.append(statement)
        return kept + trials
