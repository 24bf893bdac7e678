"""Splits text into the words that the vocabulary knows, in any script."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache

from taktline.importers import vocabulary as known

_LONGEST = 120
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "\u0131": "i", "đ": "d", "æ": "ae", "ø": "o", "°": " ", "º": " ", "【": "[", "】": "]"}
)
_ACCENT = re.compile("[\u0300-\u036f]")
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
"""Kana, Chinese characters and Hangul."""
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_WORD = rf"[^\W\d_{_UNSPACED}]+|[#∑]"


def folded(text: str) -> str:
    """In lower case and without accents; the words of camelCase are set apart."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:_LONGEST]).casefold()
    if text.isascii():
        return text
    text = text.translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text))).lower()


def words_of(text: str) -> list[str]:
    """A known phrase counts as one word. Scripts without spaces are cut at the longest known words."""
    return list(_words(text[:_LONGEST]))


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    return tuple(_pattern().findall(folded(text).replace("_", " ")))


@cache
def _pattern() -> re.Pattern[str]:
    terms = sorted(known.every_word(), key=len, reverse=True)
    phrases = "|".join(re.escape(term) for term in terms if " " in term)
    unspaced = "|".join(term for term in terms if _IS_UNSPACED.match(term))
    return re.compile(rf"(?:{phrases})\b|{unspaced}|{_WORD}|(?:(?!{unspaced})[{_UNSPACED}])+")
