"""Errors and warnings about the user's input."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from taktline_dsl.source import Span


class Diagnostic(NamedTuple):
    span: Span
    message: str
    hint: str | None = None
    notes: tuple[tuple[Span, str], ...] = ()
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        return f"{self.span.file}:{self.span.line}:{self.span.column}: {self.severity}: {self.message}"


class InputError(Exception):
    """The input cannot be used; `diagnostics` says where and why."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))
