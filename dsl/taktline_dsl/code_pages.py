"""Guesses the legacy code page of text that is not Unicode."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

# A line file is mostly ASCII with a few accented names, too little for a statistical guess. So a code page
# is taken first if it turns all other bytes into letters of one language. The commonest come first.
_ALPHABETS = (
    ("cp1252", ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü¿¡", "àèéìòù", "áàâãçéêíóôõúü", "åäöé", "æøåé", "áéèëïóöü")),
    ("cp1250", ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    ("cp1254", ("çğıİöşüâî",)),
    ("cp1257", ("ąčęėįšųūž", "āčēģīķļņšūž")),
    ("cp1258", ("àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323",)),
    ("cp850", ("äöüßé", "àâçéèêëîïôùûü", "áéíñóúü")),
    ("mac_roman", ("äöüßé", "àâçéèêëîïôùûü", "áéíñóúü")),
)
_SIGNS = "\xa0°±µ×Øø€£§©®«»\u2013\u2014\u2018\u2019\u201c\u201d\u201e…•·"  # noqa: RUF001
_SIGNS_AFTER_A_WORD = re.compile(r"(?<=m)[²³]|[½¼¾ºª](?![^\W\d])")
_SIGN_IN_A_WORD = re.compile(r"[^\W\d][\u201c\u201d\u201e…•·§][^\W\d]")
_WIDE_SIGNS = "".join(map(chr, (*range(0x3000, 0x3020), 0x30FB, *range(0xFF01, 0xFF21), 0x60C, 0x2116)))
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950")
# Each double-byte code page keeps its everyday letters in one range. Korean comes before Chinese, whose range holds it.
_EVERYDAY_LETTERS = (
    ("cp949", rb"[\xb0-\xc8][\xa1-\xfe]"),
    ("cp932", rb"[\x82\x83\x88-\x98].|\x81\x5b"),
    ("gb18030", rb"[\xb0-\xd7][\xa1-\xfe]"),
    ("cp950", rb"[\xa4-\xc6]."),
)
_USUAL_ENDINGS = (0, 1, 4, 8, 16, 17, 21)
"""Of a Hangul syllable: none, k, n, l, m, p and ng."""
_SAMPLE_BYTES = 1 << 16
_STRAY = "[\udc80-\udcff]"
_NOT_STRAY = "[^\x00-\x7f\udc80-\udcff]"


def utf8_with_strays(data: bytes) -> str | None:
    """The text, if it is UTF-8 into which a few cp1252 bytes were pasted."""
    text = data.decode("utf-8", "surrogateescape")
    valid = len(text.encode("utf-8", "ignore").decode())
    strays, accented = len(text) - valid, valid - len(text.encode("ascii", "ignore"))
    # A double-byte code page makes valid UTF-8 by chance, but in the midst of invalid bytes.
    if strays > accented or (8 * strays > accented and re.search(f"{_STRAY}{_NOT_STRAY}|{_NOT_STRAY}{_STRAY}", text)):
        return None
    return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)})


def guess_code_page(data: bytes) -> str | None:
    sample = _sample(data)
    # Latin scripts seldom have four accented letters in a row; other scripts have little else.
    if not re.search(rb"[\x80-\xff]{4}", sample):
        for code_page, alphabets in _ALPHABETS:
            if _fits(data, code_page) and _is_one_language(sample.decode(code_page), alphabets):
                return code_page
        if not re.search(rb"[\x80-\xff]{3}", sample) and _fits(data, "cp1252"):
            return "cp1252"
    everyday = (name for name, letter in _EVERYDAY_LETTERS if _fits(data, name) and _is_mostly(letter, sample, name))
    return next(everyday, None) or _by_statistics(data, sample)


def _is_mostly(letter: bytes, sample: bytes, code_page: str) -> bool:
    found = [each for each in sample.decode(code_page, "ignore") if not each.isascii() and each not in _WIDE_SIGNS]
    everyday = sum(bool(re.fullmatch(letter, each.encode(code_page, "ignore"))) for each in found)
    # Chinese that is read as Korean gives syllables with rare endings.
    usual = sum((ord(each) - 0xAC00) % 28 in _USUAL_ENDINGS for each in found)
    return everyday >= max(2, 0.9 * len(found)) and (code_page != "cp949" or usual >= 0.7 * len(found))


def _by_statistics(data: bytes, sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    possible = [name for name in (*_OTHER_SCRIPTS, "cp1252", "cp1250") if _fits(data, name)]
    candidates = [name for name in possible if _looks_like_words(sample.decode(name, "ignore"))] or possible
    if not candidates:
        return None
    words = b" ".join(word for word in re.split(rb"[\x00-\x2f]+", sample) if not word.isascii())
    best = from_bytes(words, cp_isolation=candidates).best()
    return best.encoding if best and best.coherence else candidates[0]


def _looks_like_words(text: str) -> bool:
    """A wrong code page scatters signs and capitals through the words."""
    for word in set(re.findall("[^\x00-\x7f]+", text)):
        inside = [letter for letter in word if letter not in _SIGNS and letter not in _WIDE_SIGNS]
        if any(unicodedata.category(letter)[0] not in "LM" for letter in inside):
            return False
        if any(first.islower() and second.isupper() for first, second in pairwise(word)):
            return False
    return True


def _sample(data: bytes) -> bytes:
    """Whole lines, from the first that is not ASCII."""
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    end = data.find(b"\n", start + _SAMPLE_BYTES)
    return data[start : end if end > 0 else len(data)][: 4 * _SAMPLE_BYTES]


def _fits(data: bytes, code_page: str) -> bool:
    try:
        data.decode(code_page)
    except UnicodeDecodeError:
        return False
    return True


def _is_one_language(text: str, alphabets: tuple[str, ...]) -> bool:
    found = {character for character in set(_SIGNS_AFTER_A_WORD.sub("", text)) if not character.isascii()}
    # A slashed o inside a word is a letter; elsewhere it marks a diameter.
    signs = set(_SIGNS) - (set("Øø") if re.search("[Øø][a-zß-ÿ]", text) else set())
    return not _SIGN_IN_A_WORD.search(text) and any(
        found <= signs.union(letters, letters.upper()) for letters in alphabets
    )
