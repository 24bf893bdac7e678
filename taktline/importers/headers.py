"""What a column's header says: the column's role, and the unit of its times."""

from __future__ import annotations

import re
import unicodedata
from itertools import islice, pairwise
from typing import Literal

from taktline.importers import vocabulary as known
from taktline.importers.grid import Row
from taktline.importers.vocabulary import Unit

Role = Literal[
    "identifier", "label", "description", "time", "some time", "predecessors", "successors", "station", "unit"
]
"""`some time` is a time that is qualified in an unknown way, such as `Manual time`."""
NAMING: tuple[Role, ...] = ("identifier", "label", "description")
"""The columns that can name a task, in order of preference."""

_LONGEST = 120
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "\u0131": "i", "æ": "ae", "ø": "o", "°": " ", "º": " "})


def folded(text: str) -> str:
    """In lower case and without accents; the words of camelCase are set apart."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:_LONGEST]).casefold().translate(_PLAIN_LETTERS)
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    ).lower()


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[#∑]", folded(text))


def role_of(header: str) -> Role | None:
    words = words_of(_BRACKETS.sub(" ", folded(header))) or words_of(header)
    if not words or len(words) > 8:
        return None
    if words[-1] in known.UNIT and "per" not in words and known.TIME.union(known.FILLER).issuperset(words[:-1]):
        return "unit"
    time = _time_role(words)
    if not time and (direction := _direction(words)):
        return direction
    core = set(words) - known.FILLER
    if time or not core:
        return time
    if core & known.STATION:
        return "station" if core <= known.STATION | known.CURRENT | known.IDENTIFIER | known.TASK else None
    core = {_without_compound(word) for word in core}
    if not core <= known.TASK | known.IDENTIFIER | known.DESCRIPTION:
        return None
    return "description" if core & known.DESCRIPTION else "identifier" if core & known.IDENTIFIER else "label"


def _without_compound(word: str) -> str:
    """Vorgangsnummer is a Nummer."""
    endings = ("nummer", "nr", "bezeichnung", "beschreibung", "name")
    return next((end for end in endings if word.removesuffix(end).removesuffix("s") in known.TASK - {word}), word)


def _direction(words: list[str]) -> Role | None:
    counts = known.COUNT.intersection(words) or (words[0] in known.IDENTIFIER and words[1:2] in (["of"], ["de"]))
    before, after = (any(re.fullmatch(stems, word) for word in words) for stems in (known.PREDECESSOR, known.SUCCESSOR))
    if counts or before == after or "not" in words or known.STATION.intersection(words):
        return None
    # "Must follow" and "tasks that must precede" name predecessors; turned round, each could mean either.
    if ("precede" in words and "that" not in words) or ("follow" in words and "that" in words):
        return None
    turned = words[-1] in ("of", "to", "von", "de", "di", "van")  # a task is the predecessor of its successors
    return "predecessors" if before != turned else "successors"


def _time_role(words: list[str]) -> Role | None:
    parts = []
    for word in words:
        ending = next((end for end in known.TIME_ENDINGS if word.endswith(end) and len(word) > len(end) + 2), None)
        parts += [word.removesuffix(ending), ending] if ending else [word]
    if words == ["t"] or (words[0] == "t" and words[-1] in known.UNITS):
        return "time"
    if known.OTHER_TIME.intersection(parts):
        return None
    rest = set(parts) - known.TIME - known.TASK - known.TASK_TIME - known.FILLER - set(known.UNITS)
    if known.TIME.intersection(parts):
        return "some time" if rest or words[0] == "min" else "time"
    unit = known.UNITS.get(words[-1]) if len(words[-1]) > 2 and words[-1] != "std" else None
    return "some time" if not rest and unit in (known.SECONDS, known.MINUTES, known.HOURS) else None


def end_columns(header: Row) -> tuple[list[int], list[int]]:
    """The columns headed like `From`, and those like `To`."""
    cells = islice(header.cells.items(), 50)
    words = {column: set(words_of(cell.text)) - known.TASK - known.IDENTIFIER for column, cell in cells}
    sources, targets = ([c for c, found in words.items() if found and found <= end] for end in (known.FROM, known.TO))
    texts = [header.text(column) for column in sources + targets]
    is_arc_of_letters = all(len(text) == 1 for text in texts) and texts != ["i", "j"]
    return ([], []) if is_arc_of_letters else (sources, targets)


def unit_in(header: str) -> Unit | None:
    """In brackets, or as the last word. A leading `Min` or `Std` is no unit. Raises ValueError for a multiple."""
    text = folded(header)
    if re.search(r"(?<![a-z:])(m+|min)\s*:\s*(s+|se[ck])\b", text):
        return known.MINUTES_SECONDS
    if re.search(r"\bh+:m+", text):
        return known.MINUTES_SECONDS if re.search(r"h:m+:s", text) else known.HOURS_MINUTES
    if re.search(r"(1\s*/\s*100|0[.,]01)\s*min|min\w*\s*/\s*100\b", text):
        return known.CENTIMINUTES
    if not re.search("zeit|dauer", text) and text != "(std)":  # in English, `std` is standard and not Stunden
        text = re.sub(r"\bstd\b", "", text)
    for inside in _BRACKETS.findall(text):
        if unit := next((known.UNITS[word] for word in words_of(inside) if word in known.UNITS), None):
            if re.search(r"\d", inside):
                raise ValueError(inside)
            return unit
    words = words_of(re.sub(r"(?<=[a-z])\s*(/|\bper\b)\s*(pc|piece|part|unit|st|stk|stuck)\w*", "", text))
    return known.UNITS.get(words[-1]) if words and words[-1] != "std" else None


def unit_in_title(text: str) -> Unit | None:
    """From a remark such as `All times in minutes` or `Unit: min`."""
    words = words_of(text)
    if re.search(r"\d", text) or not (known.TIME | known.UNIT).intersection(words):
        return None
    for before, word in pairwise(words):
        if word in known.UNITS and (before in ("in", "en", "em", "w", "v") or before in known.UNIT | known.TIME):
            return known.UNITS[word]
    return None


def is_only_a_unit(text: str) -> bool:
    """As in a row of units under the header."""
    words = [word for word in words_of(text) if word not in ("in", "en")]
    return (
        bool(words) and not re.search(r"\d", text) and all(word in known.UNITS or word in "mm ss hh" for word in words)
    )
