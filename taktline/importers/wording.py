"""The user's text and times in messages."""

from __future__ import annotations

from decimal import Context
from fractions import Fraction

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.source import Span


def shown(text: str) -> str:
    """In backticks, on one line, and not too long."""
    text = " ".join(text[:200].split())
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def decimal(seconds: int | Fraction) -> str:
    """Exact, for a time that was read from decimals."""
    return f"{Context(prec=120).divide(seconds.numerator, seconds.denominator):f}"


def note(file: str, message: str) -> Diagnostic:
    """Tells how a file was read."""
    return Diagnostic(Span(file, 1, 1, 1, 1), message, severity="note")
