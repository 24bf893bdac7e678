"""Cuts text into the passages that hold one statement each, and those into words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from taktline_dsl.names import NAME_PATTERN, STRING
from taktline_dsl.source import Span

WORD = re.compile(rf'{NAME_PATTERN}|\.\.|\.[0-9]\w*+|#.*|".*|\S')
"""A name or number, a comment, a string left open, or a sign."""
_CODE_LINE = re.compile(r"^[^\S\n]*+([^\s#].*)", re.MULTILINE)
_BEFORE_COMMENT = re.compile(rf'(?:[^"#]++|{STRING}|".*)*+')


class Passage(NamedTuple):
    """From a statement's first word to its last, with any comments and line ends between them."""

    file: str
    line: int
    column: int
    offset: int
    text: str

    def words(self, most: int | None = None) -> list[str]:
        if "#" not in self.text and (most is None or len(self.text) <= most):
            return WORD.findall(self.text)
        return [word[0] for word in islice(self.matches(), most)]

    def matches(self) -> Iterator[re.Match[str]]:
        return (word for word in WORD.finditer(self.text) if word[0][0] != "#")

    def one_line(self) -> str:
        if "\n" not in self.text:
            return self.text
        return " ".join(filter(None, (without_comment(line).strip() for line in self.text.split("\n"))))

    def span(self) -> Span:
        return Span(self.file, self.line, self.column, *self._place(len(self.text)))

    def span_of(self, first: int, count: int = 1) -> Span:
        """Of words by their number; past the last, the place just after it."""
        words = list(islice(self.matches(), first, first + count))
        start, end = (words[0].start(), words[-1].end()) if words else (len(self.text), len(self.text) + 1)
        return Span(self.file, *self._place(start), *self._place(end))

    def _place(self, offset: int) -> tuple[int, int]:
        line_end = self.text.rfind("\n", 0, offset)
        if line_end < 0:
            return self.line, self.column + offset
        return self.line + self.text.count("\n", 0, offset), offset - line_end


def without_comment(line: str) -> str:
    code = _BEFORE_COMMENT.match(line) if "#" in line else None
    return code[0] if code else line


def passages(text: str, file: str) -> Iterator[Passage]:
    """A statement goes on after a comma or an opening bracket, and before a closing bracket."""
    line, column, start, end, goes_on = 1, 1, 0, 0, False
    for match in _CODE_LINE.finditer(text):
        code, offset = without_comment(match[1]).rstrip(), match.start(1)
        if not (end and (goes_on or code[0] == ")")):
            if end:
                yield Passage(file, line, column, start, text[start:end])
            line += text.count("\n", start, offset)
            start, column = offset, offset - match.start() + 1
        end = offset + len(code)
        goes_on = code[-1] in ",(" and ('"' not in code or WORD.findall(code)[-1] == code[-1])
    if end:
        yield Passage(file, line, column, start, text[start:end])
