"""The one layout of .line text. It changes spacing, line breaks and the case of keywords, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Iterator

from taktline_dsl.diagnostics import InputError, Report
from taktline_dsl.feeding import OPEN_TERMINALS, feeder
from taktline_dsl.parser import collector_paused, parse
from taktline_dsl.passages import WORD, Passage, passages
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.rendering import with_excerpts
from taktline_dsl.syntax import Atom
from taktline_dsl.text import normalised

WIDTH = 100
INDENT = "    "

_NO_SPACE_BEFORE = frozenset({",", "(", ")", "%", ".."})
_NO_SPACE_AFTER = frozenset({"(", ".."})
_NUMBER_AND_UNIT = re.compile(rf"([0-9.]+)({'|'.join(MILLISECONDS)})", re.IGNORECASE | re.ASCII)
_COMMENT_OR_GAP = re.compile(r"#.*|\n[^\S\n]*+\n\s*+")


def format_text(text: str, file: str = "<text>") -> str:
    """Raises `InputError` for a syntax error. Names are not resolved, so a library can be formatted alone."""
    text, report = normalised(text), Report()
    try:
        with collector_paused():
            parse(text, file, report)
        report.raise_if_failed()
    except InputError as error:
        raise InputError(with_excerpts(error.diagnostics, {file: text})) from None
    page = _Page()
    end = 0
    for passage in passages(text, file):
        page.add_between(text[end : passage.offset])
        page.add_statement(passage)
        end = passage.offset + len(passage.text)
    page.add_between(text[end:])
    return "".join(f"{row}\n" for row in page.rows)


class _Page:
    def __init__(self) -> None:
        self.rows: list[str] = []
        self._depth = 0
        self._gap_is_due = False
        self._at_start_of_body = True

    def add_between(self, text: str) -> None:
        """The comments and empty lines between two statements. Several empty lines become one."""
        first_line_end = text.find("\n") if "\n" in text else len(text)
        for found in _COMMENT_OR_GAP.finditer(text):
            if found[0][0] != "#":
                self._gap_is_due = True
            elif found.start() < first_line_end and self.rows:
                self.rows[-1] += f"  {found[0].rstrip()}"
            else:
                self._add([found[0].rstrip()])

    def add_statement(self, passage: Passage) -> None:
        words = passage.words()
        tokens = feeder().tokens(words, len(words))
        keyword = None if tokens[0].type in OPEN_TERMINALS else tokens[0].text
        if keyword == "end":
            self._depth, self._gap_is_due = self._depth - 1, False
        spelled = [word for token in tokens for word in _spelled(token, words, self._depth > 0)]
        self._add(_wrapped(_chunks(passage, spelled), WIDTH - len(INDENT) * self._depth))
        if keyword == "template":
            self._depth, self._at_start_of_body = self._depth + 1, True

    def _add(self, rows: list[str]) -> None:
        if self._gap_is_due and not self._at_start_of_body:
            self.rows.append("")
        self._gap_is_due = self._at_start_of_body = False
        self.rows += [INDENT * self._depth + row for row in rows]


def _spelled(token: Atom, words: list[str], in_template: bool) -> list[str]:
    """One entry for each word that the token was made of."""
    if token.type not in OPEN_TERMINALS:
        return [token.text]
    word = words[token.index]
    if token.unit:
        return [word, token.unit]
    if token.type == "DURATION" and (joined := _NUMBER_AND_UNIT.fullmatch(word)):
        return [f"{joined[1]} {joined[2].lower()}"]
    # In a template a goal may be a parameter, whose case matters.
    is_keyword = token.type == "GOAL" and not in_template and word.isascii() and word.isalpha()
    return [word.lower() if is_keyword else word]


def _chunks(passage: Passage, spelled: list[str]) -> Iterator[tuple[str, bool]]:
    """Comments, and the stretches of code between the places where a line may break; each with whether it
    must begin a line."""
    chunk, previous, index, end = "", "", 0, 0
    after_comment = False
    for found in WORD.finditer(passage.text):
        if found[0][0] == "#":
            if chunk:
                yield chunk, after_comment
            yield found[0].rstrip(), "\n" in passage.text[end : found.start()]
            chunk, after_comment = "", True
        else:
            word, index = spelled[index], index + 1
            if word == "," and spelled[index] == ")":
                continue
            if previous == "," and chunk:
                yield chunk, after_comment
                chunk, after_comment = "", False
            is_tight = not chunk or word in _NO_SPACE_BEFORE or previous in _NO_SPACE_AFTER
            chunk, previous = chunk + word if is_tight else f"{chunk} {word}", word
        end = found.end()
    yield chunk, after_comment


def _wrapped(chunks: Iterator[tuple[str, bool]], width: int) -> list[str]:
    rows = [next(chunks)[0]]
    for chunk, begins_line in chunks:
        if chunk[0] == "#" and not begins_line:
            rows[-1] += f"  {chunk}"
        elif begins_line or len(rows[-1]) + 1 + len(chunk) > width:
            rows.append(chunk if chunk[0] == ")" else INDENT + chunk)
        else:
            rows[-1] += f" {chunk}"
    return rows
