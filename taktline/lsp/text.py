"""Between the compiler's places, which count characters from 1, and the editor's, which count code units from 0."""

from __future__ import annotations

import re
from functools import cached_property

from lsprotocol.types import Position, Range

from taktline_dsl.source import Span
from taktline_dsl.text import normalised

_MARK = "\ufeff"


class Text:
    """A file as the editor has it: with its own line ends, and any byte-order marks, which the compiler drops."""

    def __init__(self, raw: str, encoding: str) -> None:
        self.raw, self._encoding = raw, encoding

    @cached_property
    def plain(self) -> str:
        return normalised(self.raw)

    @property
    def line_end(self) -> str:
        return "\r\n" if "\r\n" in self.raw else "\n"

    def row(self, line: int) -> str:
        return self._raw_row(line).replace(_MARK, "")

    def place(self, position: Position) -> tuple[int, int]:
        """The line and the column."""
        column, units = 1, 0
        for character in self._raw_row(position.line + 1):
            if (units := units + self._units(character)) > position.character:
                break
            column += character != _MARK
        return position.line + 1, column

    def position(self, line: int, column: int) -> Position:
        row = self._raw_row(line)
        end = column - 1
        if _MARK in row:
            ends = [index for index, character in enumerate(row) if character != _MARK]
            end = ends[end] if end < len(ends) else len(row)
        return Position(line - 1, self._units(row[:end]))

    def range(self, span: Span) -> Range:
        return Range(self.position(span.line, span.column), self.position(span.end_line, span.end_column))

    def whole(self) -> Range:
        return Range(Position(0, 0), Position(len(self._rows) - 1, self._units(self._rows[-1])))

    def before(self, line: int, column: int) -> str:
        return "\n".join([*self.plain.split("\n", line)[: line - 1], self.row(line)[: column - 1]])

    @cached_property
    def _rows(self) -> list[str]:
        return re.split("\r\n|\r|\n", self.raw)

    def _raw_row(self, line: int) -> str:
        return self._rows[line - 1] if line <= len(self._rows) else ""

    def _units(self, text: str) -> int:
        if self._encoding == "utf-32" or text.isascii():
            return len(text)
        if self._encoding == "utf-8":
            return len(text.encode("utf-8", "surrogatepass"))
        return len(text.encode("utf-16-le", "surrogatepass")) // 2


def holds(span: Span, place: tuple[int, int]) -> bool:
    """A cursor just after a word is still on it."""
    return (span.line, span.column) <= place <= (span.end_line, span.end_column)
