"""Says in the user's words why a statement does not parse."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.feeding import END, OPEN_TERMINALS, StuckError, control_character, feeder
from taktline_dsl.limits import MAX_NAME_LENGTH
from taktline_dsl.names import RESERVED, STRING, foreign_character, quoted
from taktline_dsl.nodes import RepeatedError
from taktline_dsl.passages import Passage
from taktline_dsl.quantities import decimal_comma_hint, unit_hint
from taktline_dsl.suggestions import MORE_OUTPUT, closest, correction, listed
from taktline_dsl.syntax import Atom

_IN_PLAIN_WORDS = {
    "NAME": "a name",
    "KEY": "a name",
    "VALUE": "a value",
    "NUMBER": "a number",
    "DURATION": "a time",
    "GOAL": "a goal",
    "TEXT": "text in quotes",
    END: "the end of the statement",
}
_FORMS = {
    "line": 'line "Title"',
    "stations": "stations sequential` or `stations simultaneous",
    "takt": "takt 60 s",
    "demand": "demand 450 per 7.5 h",
    "availability": "availability 90%",
    "max": "max stations 8` or `max machines per station 3",
    "station": "station cost 1000",
    "machine": "machine cost 1000",
    "worker": "worker cost 40000",
    "cost": "cost 900 per tool` or `cost 900 per tool = fine_bar",
    "handling": "handling time 25 s",
    "balance": "balance heaviest` or `balance average peak 120%",
    "resource": "resource robot cost 900 count 2 speed 130% does a, b in 8 s",
    "side": "side left reaches a, b",
    "breakdown": "breakdown every 8 h for 20 min on robot",
    "variation": "variation 10%",
    "buffer": "buffer 2",
    "minimize": "minimize machines then takt",
    "operation": 'operation drill "Description" time 12 s with tool = d8',
    "block": "block head cost 900 does a, b",
    "equipment": "equipment unit cost 900 does a in 5 s, b in 8 s",
    "position": "position upright reaches a, b",
    "part": "part diesel share 30% activation 2 needs a, b in 8 s",
    "group": "group holes = a, b",
    "same": "same station a, b",
    "not": "not all together a, b, c",
    "setup": "setup from a to b in 2 s` or `setup 4 s when tool changes",
    "return": "return setup from a to b in 2 s` or `return setup 4 s when tool changes",
    "template": "template hole(face, depth = 10)",
    "end": "end",
    "feature": "feature h1, h2 = hole(face = top)",
    "use": 'use std.holes` or `use "other.line"',
}
_RELATIONS = "a, b precedes c`, `a excludes b` or `a at station 2..4"
_PLACES = {
    "at": "a at station 1, 3, 5..7` or `a at least 2 stations before b",
    "least": "a at least 2 stations before b` or `a at least 5 min before b",
    "within": "a within 1 station of b",
}
_ORDER_WORDS = ("before", "then", "after", "follows", "follow", "requires")
_NUMERIC = ("NUMBER", "DURATION", "VALUE")
_QUOTATION_MARKS = "'`\u2018\u2019\u201c\u201d\u201e«»"


class _Stop(NamedTuple):
    passage: Passage
    words: list[str]
    at: int
    tokens: list[Atom]
    expected: set[str]

    @property
    def word(self) -> str:
        return self.words[self.at] if self.at < len(self.words) else ""

    @property
    def after(self) -> str:
        """The terminal of the token before."""
        return self.tokens[-1].type if self.tokens else ""

    def error(self, message: str, hint: str | None) -> Diagnostic:
        return Diagnostic(self.passage.span_of(self.at), message, hint)


def explain(passage: Passage, words: list[str], index: int) -> Diagnostic:
    stop = _Stop(passage, words, index, feeder().tokens(words, index), feeder().expected(words, index))
    return next(filter(None, (cause(stop) for cause in _CAUSES)), None) or _unexpected(stop)


def _bad_word(stop: _Stop) -> Diagnostic | None:
    word = stop.word
    if word.startswith('"') and not re.match(STRING, word):
        return stop.error("this text has no closing quote", 'end it with `"` on the same line')
    if len(word) > MAX_NAME_LENGTH:
        return stop.error(f"this word is longer than the limit of {MAX_NAME_LENGTH:,} characters", None)
    if word == '""' and "NAME" in stop.expected:
        return stop.error("a name cannot be empty", None)
    bare = re.sub(STRING, "", word)
    character = control_character(word) or (
        None if bare.isascii() and bare not in ("'", "`") else foreign_character(bare)
    )
    if character is None:
        return None
    if character in _QUOTATION_MARKS:
        return stop.error(f"`{character}` is not a quote here", 'use straight double quotes: "like this"')
    if character.isprintable():
        return stop.error(f"`{character}` cannot stand here", f"a name that holds it needs quotes: {quoted(word)}")
    name = unicodedata.name(character, "a control character").lower()
    return stop.error(f"there is an invisible character here (U+{ord(character):04X}, {name})", "delete it")


def _decimal_comma(stop: _Stop) -> Diagnostic | None:
    for token in stop.tokens[-3:]:
        whole, comma, decimals, *_ = *stop.words[token.index : token.index + 3], "", ""
        digits = re.match("[0-9]+", decimals)
        if token.type in _NUMERIC and whole.isdigit() and comma == "," and digits:
            span = stop.passage.span_of(token.index, 3)
            if span.end_column - span.column == len(whole + comma + decimals):
                message = f"`{whole},{digits[0]}` has a comma; decimals are written with a point"
                return Diagnostic(span, message, decimal_comma_hint(whole, digits[0]))
    return None


def _bad_number(stop: _Stop) -> Diagnostic | None:
    word = stop.word
    if word == "-" and stop.expected & {"NUMBER", "DURATION"}:
        return stop.error("a number cannot be negative", "times, costs, sizes and limits are 0 or more")
    if word == "-" and ".." in stop.expected:
        return stop.error("a range is written with two points", "write it as `2..4`")
    if word == ":" and stop.after == "DURATION":
        return stop.error("a time is one number and its unit", "for 1:30 write `90 s` or `1.5 min`")
    before = stop.words[stop.at - 1]
    if stop.after in ("NUMBER", "DURATION") and before.lower() in feeder().keywords and word[:1].isdigit():
        return stop._replace(at=stop.at - 1).error(f"expected {_IN_PLAIN_WORDS[stop.after]}, found `{before}`", None)
    if stop.after in _NUMERIC and before.isdigit() and re.match("[0-9]{3}", word):
        return stop.error("a number cannot hold a space", f"write `{before}{word}`")
    if stop.after == "VALUE" and word.lower().startswith(("sec", "min", "hour", "hr")) and before[0].isdigit():
        return stop.error(f"`{word}` is not a unit of time", unit_hint(word))
    is_time = stop.after == "DURATION" and not stop.tokens[-1].unit and before[-1].isdigit()
    if is_time and word.isalpha() and word.lower() not in feeder().keywords and not _typo(stop):
        return stop.error(f"`{word}` is not a unit of time", unit_hint(word))
    return None


def _reserved_word(stop: _Stop) -> Diagnostic | None:
    words = stop.words
    if (
        words[0].lower() in _FORMS
        and words[1:]
        and words[1].lower() in RESERVED
        and _parses([words[0], "name", *words[2:]])
    ):
        # `operation precedes time 3` was read as a precedence, so the parser stopped further on.
        stop = stop._replace(at=1, expected={"NAME"})
    if stop.word.lower() not in RESERVED or not stop.expected & {"NAME", "KEY", "VALUE"}:
        return None
    hint = f'`{stop.word}` is a reserved word; to use it as a name, write "{stop.word}" in quotes'
    return stop.error(f"expected a name, found `{stop.word}`", hint)


def _order_in_other_words(stop: _Stop) -> Diagnostic | None:
    word = stop.word.lower()
    if word not in _ORDER_WORDS or not _parses([*stop.words[: stop.at], "precedes", *stop.words[stop.at + 1 :]]):
        return None
    hint = f"write `a precedes b` for `{f'a {word} b' if word in ('before', 'then') else f'b {word} a'}`"
    return stop.error(f"the order of operations is stated with `precedes`, not `{stop.word}`", hint)


def _near_miss(stop: _Stop) -> Diagnostic | None:
    """What other languages, or plain English, would say."""
    words = [word.lower() for word in stop.words]
    if words[0] in ("maximize", "maximise") and stop.at == 1:
        return stop._replace(at=0).error("goals are always minimized", MORE_OUTPUT)
    if words[0] == "equipment" and stop.at > 1 and _parses(["resource", *stop.words[1:]]):
        message = "equipment takes only a cost, and `does` with a time for each item"
        return stop.error(message, "for a kind of machine or a person, write `resource` in place of `equipment`")
    is_named = stop.at == 1 and len(words) > 2
    if words[0] in ("machine", "worker") and is_named and _parses(["resource", *stop.words[1:]]):
        hint = f"for a kind of machine or a person, write `resource` in place of `{stop.words[0]}`"
        return stop.error(f"`{stop.words[0]}` only begins `{words[0]} cost`", hint)
    if words[0] == "max" and stop.at == 1 and stop.word.lower() in ("operators", "people", "persons"):
        return stop.error(f"there is no limit named `{stop.word}`", "write `max workers per station N`")
    if words[0] == "max" and stop.at == 1 and words[2:4] == ["per", "station"] and not _typo(stop):
        key = stop.word.removesuffix("s")
        hint = f"write `max different {key} per station N` for its kinds, or `max total {key} ...` for its sum"
        return stop.error(f"there is no limit named `{stop.word}`", hint)
    return None


def _typo(stop: _Stop) -> str | None:
    return closest(stop.word, _keywords(stop))


def _unknown_statement(stop: _Stop) -> Diagnostic | None:
    """A mistyped first word is read as the name of an operation, so the parser stops at the second."""
    first = stop.words[0]
    if stop.at != 1 or stop.after != "NAME":
        return None
    meant = closest(first, _FORMS)
    if _typo(stop) and not (meant and _parses([meant, *stop.words[1:]])):
        return None
    if meant is None and stop.word and (not stop.word[0].isalnum() or _parses([first, ",", *stop.words[1:]])):
        return None
    hint = f"a statement begins with a keyword such as `operation` or `takt`, or reads like `{_RELATIONS}`"
    message = f"`{first}` does not begin a statement"
    return Diagnostic(stop.passage.span_of(0), message, correction(first, meant) if meant else hint)


def _trailing_comma(stop: _Stop) -> Diagnostic | None:
    """The line before ended in a comma, and this one is a whole statement."""
    if stop.words[-1] == "," and not stop.word:
        return stop.error("the statement ends in a comma", "remove it, or add the next item")
    for index in range(stop.at, max(0, stop.at - 3), -1):
        if stop.words[index - 1] == ",":
            comma = stop.passage.span_of(index - 1)
            if comma.line < stop.passage.span_of(index).line and _parses(stop.words[index:]):
                return Diagnostic(comma, "this comma joins the next statement to this one", "remove it")
    return None


def _unexpected(stop: _Stop) -> Diagnostic:
    options = [f"`{word}`" for word in sorted(stop.expected - _IN_PLAIN_WORDS.keys() - {"all"})]
    options = [*(_IN_PLAIN_WORDS[name] for name in OPEN_TERMINALS if name in stop.expected), *options]
    options += [_IN_PLAIN_WORDS[END]] * (END in stop.expected)
    wanted = listed(options or ["`all`"], "or") if stop.at else "a statement"
    if stop.word:
        return stop.error(f"expected {wanted}, found `{stop.word[:60]}`", _hint(stop))
    return stop.error(f"expected {wanted} after `{stop.words[-1][:60]}`", _hint(stop))


def _hint(stop: _Stop) -> str:
    before, word, rest = stop.words[stop.at - 1], stop.word, stop.words[stop.at :]
    if word and (meant := _typo(stop)):
        return correction(word, meant)
    if word == ";":
        return "write one statement a line, with commas between the items of a list"
    if word == "/" and rest[1:2] in (["/"], ["*"]):
        return "a comment starts with `#`"
    if word == "-" and rest[1:2] == [">"]:
        return "write `a precedes b`"
    if word in ("-", "/", "+", "&") and stop.after in ("NAME", "VALUE", "KEY"):
        return f"a name that holds `{word}` needs quotes: {quoted(before + ''.join(rest[:2]))}"
    if word.lower() == "and" and "," in stop.expected:
        return "separate the items of a list with commas"
    if "time" in stop.expected and word[:1].isdigit() and _parses([*stop.words[: stop.at], "time", *rest]):
        return "is `time` missing before it?"
    if word and "," in stop.expected and _parses([*stop.words[: stop.at], ",", *rest]):
        return "is a comma missing before it?"
    if stop.at == 2 and stop.after == "NAME" and word.isalpha() and _parses([*stop.words[:2], *rest[1:]]):
        return f'a name that holds a space needs quotes: "{before} {word}"'
    begins_with_keyword = stop.tokens and stop.tokens[0].type != "NAME"
    form = _FORMS.get(stop.words[0].lower(), _RELATIONS) if begins_with_keyword else _RELATIONS
    places = [_PLACES[token.text] for token in stop.tokens if token.type != "NAME" and token.text in _PLACES]
    return f"it is written like `{places[-1] if places and not begins_with_keyword else form}`"


def _keywords(stop: _Stop) -> list[str]:
    return sorted(word for word in stop.expected if word.islower())


def _parses(words: list[str]) -> bool:
    try:
        feeder().parse(words)
    except (StuckError, RepeatedError):
        return False
    return True


_CAUSES: tuple[Callable[[_Stop], Diagnostic | None], ...] = (
    _bad_word,
    _decimal_comma,
    _trailing_comma,
    _bad_number,
    _reserved_word,
    _order_in_other_words,
    _near_miss,
    _unknown_statement,
)
