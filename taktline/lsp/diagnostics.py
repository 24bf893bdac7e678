"""The front end's errors and warnings for one file, and the quick fixes among their hints."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lsprotocol import types

from taktline.lsp.project import Document, Project
from taktline.lsp.text import Text
from taktline_compiler.frontend.sources import identity
from taktline_compiler.frontend.survey import Survey
from taktline_dsl.diagnostics import Diagnostic, Fix
from taktline_dsl.names import unquote
from taktline_dsl.passages import passages
from taktline_dsl.source import Span

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def diagnostics(project: Project, document: Document) -> list[types.Diagnostic]:
    return [shown for _, shown in _placed(project, document)]


def quick_fixes(project: Project, document: Document, asked: types.Range) -> list[types.CodeAction]:
    return [
        types.CodeAction(
            title=f"Change to {fix.right}" if fix.wrong else f"Add {fix.right}",
            kind=types.CodeActionKind.QuickFix,
            diagnostics=[shown],
            is_preferred=True,
            edit=types.WorkspaceEdit(changes={document.uri: [edit]}),
        )
        for found, shown in _placed(project, document)
        if shown.range.start <= asked.end and asked.start <= shown.range.end
        if isinstance(fix := found.hint, Fix) and identity(found.span.file) == document.key
        if (edit := _edit(document.text, found.span, fix))
    ]


def _placed(project: Project, document: Document) -> Iterator[tuple[Diagnostic, types.Diagnostic]]:
    survey = project.view(document)
    for found in (*survey.errors, *survey.warnings):
        if (span := _nearest(survey, found, document)) is None:
            continue
        notes = found.notes if span == found.span else ((found.span, "the cause is here"), *found.notes)
        related = [types.DiagnosticRelatedInformation(project.location(survey, at), note) for at, note in notes]
        yield (
            found,
            types.Diagnostic(
                range=document.text.range(span),
                message=f"{found.message}\n{found.hint}" if found.hint else found.message,
                severity=_SEVERITIES[found.severity],
                source="taktline",
                related_information=related or None,
            ),
        )


def _nearest(survey: Survey, found: Diagnostic, document: Document) -> Span | None:
    """A fault in another file shows at the statement here that it involves, or else at the `use` that leads to it."""
    spans = [found.span]
    if identity(survey.file) == document.key:
        for target, file in reversed(survey.uses):
            if any(file == span.file for span in spans):
                spans.append(target)
        spans[1:1] = (span for span, _ in found.notes)
    return next((span for span in spans if identity(span.file) == document.key), None)


def _edit(text: Text, span: Span, fix: Fix) -> types.TextEdit | None:
    if not fix.wrong:
        top = types.Position(next(passages(text.plain, span.file)).line - 1, 0)
        return types.TextEdit(types.Range(top, top), fix.right + text.line_end)
    written = text.row(span.line)[span.column - 1 : span.end_column - 1]
    if unquote(written).lower() != fix.wrong.lower():
        # The span holds more than the word: a number with its unit, say.
        found = list(re.finditer(re.escape(fix.wrong), written, re.IGNORECASE))
        if not found or '"' in written:
            return None
        span = span._replace(column=span.column + found[-1].start(), end_column=span.column + found[-1].end())
    return types.TextEdit(text.range(span), fix.right)
