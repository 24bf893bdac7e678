"""The lexer: gives the parser a statement's words, each as the terminal that fits its place."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from sys import intern
from typing import Any

from lark.exceptions import UnexpectedToken
from lark.parsers.lalr_parser_state import ParserState

from taktline_dsl.grammar import lalr_parser
from taktline_dsl.limits import MAX_NAME_LENGTH
from taktline_dsl.names import NAME_PATTERN, RESERVED, STRING, foreign_character, unquote
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.syntax import Atom, Node

OPEN_TERMINALS = ("NAME", "KEY", "VALUE", "NUMBER", "DURATION", "GOAL", "TEXT")
"""Those that stand for the user's own words. No state of the parser takes two of them."""
END = "$END"
_END_TOKEN = Atom(END, "", 0)
_TAKES_UNIT = ("DURATION", "VALUE")
_ATOM = re.compile(rf"{NAME_PATTERN}|\.[0-9]\w*")


class StuckError(Exception):
    """The word of this number cannot stand where it does; one past the last if the statement ends too soon."""

    def __init__(self, index: int) -> None:
        self.index = index


class Feeder:
    def __init__(self) -> None:
        self._parser = lalr_parser()
        self._configuration = self._parser.parse_interactive("").parser_state.parse_conf
        self.keywords = {
            terminal.pattern.value: Atom(terminal.name, terminal.pattern.value, 0)
            for terminal in self._parser.terminals
        }
        """Signs included."""
        self._open = {
            state: next((terminal for terminal in OPEN_TERMINALS if terminal in choices), None)
            for state, choices in self._configuration.states.items()
        }

    def parse(self, words: list[str]) -> Node | None:
        """None for `end`."""
        state: Any = ParserState(self._configuration, None)  # type: ignore[arg-type]
        self._feed(words, len(words), state, state.feed_token)
        try:
            node: Node | None = state.feed_token(_END_TOKEN, True)
        except UnexpectedToken:
            raise StuckError(len(words)) from None
        return node

    def tokens(self, words: list[str], stop: int) -> list[Atom]:
        """Of the words before `stop`."""
        return self._replay(words, stop)[0]

    def expected(self, words: list[str], stop: int) -> set[str]:
        """The keywords and terminals that may follow the words before `stop`."""
        spelling = {token.type: word for word, token in self.keywords.items()}
        return {spelling.get(terminal, terminal) for terminal in self._replay(words, stop)[1].accepts()}

    def _replay(self, words: list[str], stop: int) -> tuple[list[Atom], Any]:
        interactive: Any = self._parser.parse_interactive("")
        tokens: list[Atom] = []

        def feed(token: Any) -> None:
            interactive.feed_token(token)
            tokens.append(token)

        self._feed(words, stop, interactive.parser_state, feed)
        return tokens, interactive

    def _feed(self, words: list[str], stop: int, state: Any, feed: Callable[[Atom], object]) -> None:
        keywords, open_terminals = self.keywords, self._open
        stack, choices = state.state_stack, self._configuration.states
        index, count = 0, len(words)
        try:
            while index < stop:
                word = words[index]
                lower, terminal = word.lower(), open_terminals[stack[-1]]
                keyword = keywords.get(lower)
                if keyword is not None and (
                    terminal is None or (keyword.type in choices[stack[-1]] and _is_keyword(words, index))
                ):
                    feed(keyword)
                    index += 1
                    continue
                if terminal is None or lower in RESERVED or (len(word) > MAX_NAME_LENGTH and terminal != "TEXT"):
                    raise StuckError(index)
                if word.isalnum() and word.isascii() and terminal != "TEXT":
                    atom = Atom(terminal, intern(word), index)
                else:
                    atom = _unusual_atom(terminal, word, index)
                feed(atom)
                index += 1
                if terminal in _TAKES_UNIT and index < count and words[index].lower() in MILLISECONDS:
                    atom.unit = words[index].lower()
                    index += 1
        except UnexpectedToken:
            raise StuckError(index) from None


@cache
def feeder() -> Feeder:
    return Feeder()


def _is_keyword(words: list[str], index: int) -> bool:
    """Where both a keyword and a name could stand, the words that follow tell which it is."""
    word, *following = (word.lower() for word in [*words[index : index + 5], ""])
    if word == "all":
        return following[0] == "with"
    if word == "from":
        return following[0] != "when" or len(words) != index + 4
    return index > 0 or not _follows_a_list(following)


def _follows_a_list(words: list[str]) -> bool:
    if words[0] == "within":
        return words[2:4] in (["station", "of"], ["stations", "of"])
    return words[0] in RESERVED or words[0] == "," or words[:2] in (["at", "station"], ["at", "least"])


def _unusual_atom(terminal: str, word: str, index: int) -> Atom:
    if not _ATOM.fullmatch(word):
        raise StuckError(index)
    bare = re.sub(STRING, "", word) if '"' in word else word
    text = unquote(word)
    if terminal == "TEXT":
        fits = not bare
    else:
        fits = (bare.isascii() or foreign_character(bare) is None) and (text != "" or terminal == "VALUE")
    if not fits or (bare != word and control_character(word)):
        raise StuckError(index)
    return Atom(terminal, text, index, not bare)


def control_character(word: str) -> str | None:
    found = None if word.isprintable() else re.search(r"[\x00-\x08\n-\x1f\x7f-\x9f\ud800-\udfff]", word)
    return found[0] if found else None
