"""Errors and warnings about the user's input."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple

from taktline_dsl.limits import MAX_ERRORS, MAX_WARNINGS_OF_A_KIND
from taktline_dsl.source import Origin, Span


class Fix(str):
    """A hint that an editor can apply. In the diagnostic's span, the word `wrong` becomes the text `right`.

    With no wrong word, `right` is a statement that the file lacks.
    """

    wrong: str
    right: str

    @classmethod
    def of(cls, hint: str, wrong: str, right: str) -> Fix:
        fix = cls(hint)
        fix.wrong, fix.right = wrong, right
        return fix


class Diagnostic(NamedTuple):
    span: Span
    message: str
    hint: str | None = None
    notes: tuple[tuple[Span, str], ...] = ()
    severity: Literal["error", "warning", "note"] = "error"
    excerpts: tuple[tuple[Span, str], ...] = ()
    """The source lines of the spans as they were read. Where one is missing, `render` looks in the file."""

    def __str__(self) -> str:
        return f"{self.span.file}:{self.span.line}:{self.span.column}: {self.severity}: {self.message}"


class InputError(Exception):
    """The input cannot be used; `diagnostics` says where and why."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def file_error(file: str | os.PathLike[str], message: str, hint: str | None = None) -> InputError:
    """For a fault of the file as a whole."""
    return InputError([Diagnostic(Span(os.fspath(file), 1, 1, 1, 1), message, hint)])


def about(
    origin: Origin, message: str, hint: str | None = None, notes: tuple[tuple[Span, str], ...] = ()
) -> Diagnostic:
    """An error at a statement; for one in a template, with the features that led to it."""
    uses = tuple((span, "in the template used here") for span in origin.used_at)
    return Diagnostic(origin.span, message, hint, notes + uses)


class Report:
    """Gathers diagnostics, so that one run shows several. A fault in a template counts once, however often used."""

    def __init__(self) -> None:
        self._errors: dict[tuple[Span, str], Diagnostic] = {}
        self._warnings: dict[tuple[Span, str], Diagnostic] = {}
        self._warned: Counter[str] = Counter()
        self._last_shown: dict[str, tuple[Span, str]] = {}
        self._repeats = 0

    @property
    def failed(self) -> bool:
        return bool(self._errors)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        shown = dict(self._warnings)
        for kind, key in self._last_shown.items():
            if (more := self._warned[kind] - MAX_WARNINGS_OF_A_KIND) > 0:
                shown[key] = shown[key]._replace(message=f"{shown[key].message} (and {more:,} more like this)")
        return tuple(shown.values())

    def error(self, diagnostic: Diagnostic) -> None:
        self._errors.setdefault((diagnostic.span, diagnostic.message), diagnostic)
        self._repeats += 1
        if len(self._errors) >= MAX_ERRORS:
            message = f"{diagnostic.message} (stopped after {MAX_ERRORS} errors)"
            self._errors[diagnostic.span, diagnostic.message] = diagnostic._replace(message=message)
            raise self.failure()
        if self._repeats >= 10 * MAX_ERRORS:
            raise self.failure()

    def fatal(self, diagnostic: Diagnostic) -> InputError:
        """To be raised, for an error after which there is no going on."""
        self._errors[diagnostic.span, diagnostic.message] = diagnostic
        return self.failure()

    def warn(self, kind: str, diagnostic: Diagnostic) -> None:
        key = (diagnostic.span, diagnostic.message)
        if key not in self._warnings:
            self._warned[kind] += 1
            if self._warned[kind] <= MAX_WARNINGS_OF_A_KIND:
                self._warnings[key], self._last_shown[kind] = diagnostic._replace(severity="warning"), key

    def only_counts(self, kind: str) -> bool:
        """Counts one more warning, if there are so many of its kind that making it would be wasted."""
        is_full = self._warned[kind] >= MAX_WARNINGS_OF_A_KIND
        self._warned[kind] += is_full
        return is_full

    def failure(self) -> InputError:
        return InputError(sorted(self._errors.values(), key=lambda error: error.span))

    def raise_if_failed(self) -> None:
        if self._errors:
            raise self.failure()
