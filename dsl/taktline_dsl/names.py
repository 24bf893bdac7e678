"""Names, and how they are written in .line text."""

from __future__ import annotations

import re
import unicodedata

RESERVED = frozenset({"precedes", "excludes"})
"""Every other keyword is told from a name by its place."""

# All that is not ASCII counts as a letter here, because `\w` lacks the marks that many scripts need.
LETTER = r"[^\s\x00-/:-@\[-^`{-\x7f]"
STRING = r'"(?:[^"\\\n]++|\\.)*+"'
_PIECE = rf"(?:{LETTER}++|{STRING})"
NAME_PATTERN = rf"{_PIECE}(?:\.{_PIECE})*+"

_JOINERS = "\u200c\u200d"


def quote(name: str) -> str:
    """The name as .line text: bare where that reads back as the same name, else in quotes."""
    bare = all(name.split(".")) and foreign_character(name) is None and name.lower() not in RESERVED
    return name if bare and unicodedata.is_normalized("NFC", name) else quoted(name)


def quoted(text: str) -> str:
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    if not (text.isprintable() and unicodedata.is_normalized("NFC", text)):
        text = re.sub("[^ -~]", lambda letter: f"\\u{{{ord(letter[0]):x}}}", text)
    return f'"{text}"'


def unquote(written: str) -> str:
    """The name that a word stands for. An accent is the same whether it was typed with its letter or after it."""
    written = unicodedata.normalize("NFC", written)
    return re.sub(STRING, lambda string: _unescaped(string[0][1:-1]), written) if '"' in written else written


def foreign_character(bare: str) -> str | None:
    """The first character that may not stand in a name outside quotes."""
    for character in bare:
        if not (character.isalnum() or character in "_." + _JOINERS or unicodedata.category(character)[0] == "M"):
            return character
    return None


def _unescaped(text: str) -> str:
    def meaning(escape: re.Match[str]) -> str:
        if escape[1]:
            return escape[1]
        code = int(escape[2], 16)
        return chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else escape[0]

    return re.sub(r'\\(["\\])|\\u\{([0-9a-fA-F]{1,6})\}', meaning, text) if "\\" in text else text
