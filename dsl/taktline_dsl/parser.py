"""Text to syntax tree. A statement with an error is left out, and the next is read as if nothing had happened."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.feeding import StuckError, feeder
from taktline_dsl.names import quote, unquote
from taktline_dsl.nodes import RepeatedError
from taktline_dsl.passages import Passage, passages
from taktline_dsl.syntax import Atom, Node, Operation, Statement, Template, Tree, Use


@contextmanager
def collector_paused() -> Iterator[None]:
    """The garbage collector would walk a growing tree again and again, and find nothing to free."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def parse(text: str, file: str, report: Report) -> Tree:
    """`text` has `\\n` for line ends. Errors go to the report."""
    found = list(islice(passages(text, file), limits.MAX_STATEMENTS + 1))
    _check_amounts(found, report)
    tree = Tree([], set())
    open_templates: list[tuple[Passage, Template]] = []
    operations = 0
    for passage in found:
        words = passage.words(limits.MAX_STATEMENT_WORDS + 1)
        body = open_templates[-1][1].body if open_templates else tree.statements
        node = _node(passage, words, report)
        if isinstance(node, Diagnostic):
            report.error(node)
            tree.unread_names.update(map(unquote, words))
            if words[0].lower() == "template" or (node.hint or "").endswith("`template`?"):
                # A nameless stand-in takes the body and the `end`, which would else be errors too.
                open_templates.append((passage, Template(Atom("NAME", "", 0), (), [])))
            elif words[0].lower() == "end" and open_templates:
                open_templates.pop()
        elif node is None:
            if not open_templates:
                report.error(Diagnostic(passage.span(), "this `end` has no `template` before it"))
            del open_templates[-1:]
        elif isinstance(node, Use) and open_templates:
            report.error(Diagnostic(passage.span(), "`use` cannot stand in a template", "move it above the template"))
        else:
            body.append(Statement(node, passage, max(len(words), len(passage.text) // 100)))
            if isinstance(node, Template):
                open_templates.append((passage, node))
            operations += isinstance(node, Operation) and not open_templates
        if len(open_templates) > limits.MAX_NESTING:
            message = f"templates are nested deeper than the limit of {limits.MAX_NESTING}"
            raise report.fatal(Diagnostic(passage.span(), message, "is an `end` missing?"))
        if operations > limits.MAX_OPERATIONS:
            raise report.fatal(Diagnostic(passage.span(), limits.too_many("operations", limits.MAX_OPERATIONS)))
    if open_templates:
        passage, template = open_templates[-1]
        if template.name.text:
            message = f"template `{quote(template.name.text)}` has no `end`"
            report.error(Diagnostic(passage.span(), message, "put `end` after its last statement"))
        report.raise_if_failed()
    return tree


def _check_amounts(found: list[Passage], report: Report) -> None:
    """Before any parsing, so that a refusal is quick."""
    if len(found) > limits.MAX_STATEMENTS:
        raise report.fatal(Diagnostic(found[-1].span(), limits.too_many("statements", limits.MAX_STATEMENTS)))
    items = links = 0
    for passage in found:
        links += passage.text.lower().count("precedes")
        if links > limits.MAX_STATEMENTS:
            raise report.fatal(Diagnostic(passage.span_of(0), limits.too_many("`precedes`", limits.MAX_STATEMENTS)))
        items += passage.text.count(",")
        if items > limits.MAX_LIST_ITEMS:
            raise report.fatal(Diagnostic(passage.span_of(0), limits.too_many("list items", limits.MAX_LIST_ITEMS)))


def _node(passage: Passage, words: list[str], report: Report) -> Node | Diagnostic | None:
    if len(words) > limits.MAX_STATEMENT_WORDS:
        message = limits.too_many("words and signs in one statement", limits.MAX_STATEMENT_WORDS)
        raise report.fatal(Diagnostic(passage.span_of(0), message, "split it into several statements"))
    try:
        try:
            return feeder().parse(words)
        except StuckError as stuck:
            from taktline_dsl.syntax_errors import explain

            return explain(passage, words, stuck.index)
    except RepeatedError as repeated:
        note = (repeated.first.span(passage), "first given here")
        return Diagnostic(repeated.second.span(passage), f"`{repeated.what}` is given twice", "keep one", (note,))
