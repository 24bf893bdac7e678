"""Places in the user's files."""

from __future__ import annotations

from typing import NamedTuple


class Span(NamedTuple):
    """A stretch of text. Lines and columns count from 1; the end column is exclusive."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int


class Origin(NamedTuple):
    """The statement that a rule came from. Rules of one statement have equal origins."""

    span: Span
    text: str
    used_at: tuple[Span, ...] = ()
    """For a statement in a template: the `feature` statements that led to it, innermost first."""

    @classmethod
    def outside_text(cls, file: str, text: str) -> Origin:
        """For a rule that has no line of its own, such as one set by a flag."""
        return cls(Span(file, 1, 1, 1, 1), text)
