"""Shows diagnostics with their source line and a caret."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable, Mapping

from taktline_dsl.diagnostics import Diagnostic, InputError
from taktline_dsl.source import Span
from taktline_dsl.text import read_text

_WIDTH = 110
_LONGEST_MESSAGE = 2_000


def render(diagnostics: Iterable[Diagnostic]) -> str:
    """Each begins `FILE:LINE:COLUMN:`. There is no line end after the last."""
    diagnostics = tuple(diagnostics)
    files = {span.file for each in diagnostics if not each.excerpts for span in _spans(each)}
    return "\n".join(map(_rendered, with_excerpts(diagnostics, {file: _text_on_disk(file) for file in files})))


def with_excerpts(diagnostics: Iterable[Diagnostic], texts: Mapping[str, str]) -> tuple[Diagnostic, ...]:
    """The diagnostics carrying their source lines, taken from the text of each file."""
    diagnostics = tuple(diagnostics)
    spans = {span for each in diagnostics if not each.excerpts for span in _spans(each)}
    lines = {
        file: _lines(text, {span.line for span in spans if span.file == file}) for file, text in texts.items() if text
    }

    def excerpts(diagnostic: Diagnostic) -> tuple[tuple[Span, str], ...]:
        found = ((span, lines.get(span.file, {}).get(span.line)) for span in _spans(diagnostic))
        return tuple((span, line) for span, line in found if line is not None)

    return tuple(each if each.excerpts else each._replace(excerpts=excerpts(each)) for each in diagnostics)


def _spans(diagnostic: Diagnostic) -> list[Span]:
    """Without those that stand for a whole file or a flag."""
    spans = (diagnostic.span, *(span for span, _ in diagnostic.notes))
    return [span for span in spans if span[1:] != (1, 1, 1, 1)]


def _text_on_disk(file: str) -> str:
    try:
        return read_text(file) if os.path.isfile(file) else ""
    except InputError:
        return ""


def _lines(text: str, numbers: set[int]) -> dict[int, str]:
    """One pass that keeps only the lines asked for."""
    found: dict[int, str] = {}
    start, current, stride = 0, 1, 1 << 14
    for number in sorted(numbers):
        while start + stride < len(text) and current + (ends := text.count("\n", start, start + stride)) < number:
            start, current = start + stride, current + ends
        while current < number:
            start, current = text.find("\n", start) + 1, current + 1
            if not start:
                return found
        end = text.find("\n", start)
        found[number] = text[start : end if end >= 0 else len(text)]
    return found


def _rendered(diagnostic: Diagnostic) -> str:
    excerpts = dict(diagnostic.excerpts)
    rows = [str(diagnostic), *_excerpt(diagnostic.span, excerpts.get(diagnostic.span))]
    if diagnostic.hint:
        rows.append(f"  hint: {diagnostic.hint}")
    for span, note in diagnostic.notes:
        rows += [f"{span.file}:{span.line}:{span.column}: note: {note}", *_excerpt(span, excerpts.get(span))]
    return "\n".join(_harmless(row[:_LONGEST_MESSAGE]) for row in rows)


def _excerpt(span: Span, line: str | None) -> list[str]:
    if line is None:
        return []
    start = max(0, span.column - 1)
    end = span.end_column - 1 if span.end_line == span.line else len(line)
    left = 0 if start < _WIDTH - 20 else start - _WIDTH // 2
    lead = ("..." if left else "") + line[left:start]
    shown = lead + line[start : left + _WIDTH] + ("..." if len(line) > left + _WIDTH else "")
    carets = "^" * max(1, _width(line[start : min(end, left + _WIDTH)]))
    number = f"{span.line:>5}"
    return [f"{number} | {shown}".rstrip(), f"{' ' * len(number)} | {' ' * _width(lead)}{carets}"]


def _harmless(text: str) -> str:
    """Control characters in the user's text must not reach the terminal."""
    if text.isprintable():
        return text
    return "".join(
        " " if letter.isspace() else "\ufffd" if unicodedata.category(letter) in ("Cc", "Cs", "Cf") else letter
        for letter in text
    )


def _width(text: str) -> int:
    """In a terminal's cells."""
    letters = [letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me")]
    return len(letters) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in letters)
