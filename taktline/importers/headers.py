"""What a column's header says: the column's role, and the unit of its times."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import lru_cache
from itertools import islice, pairwise
from typing import Literal

from taktline.importers import vocabulary as known
from taktline.importers.grids.grid import Row
from taktline.importers.vocabulary import Unit
from taktline.importers.words import folded, words_of

Role = Literal[
    "identifier", "label", "description", "time", "some time", "predecessors", "successors", "station", "unit",
    "side", "deviation", "quantity", "fixed", "models", "with", "ignore",
]  # fmt: skip
"""`some time` is a time that is qualified in an unknown way, such as `Manual time`.
Those from `quantity` on change the line in ways that a header cannot vouch for, so only `--columns` gives them.
"""
NAMING: tuple[Role, ...] = ("identifier", "label", "description")
"""The columns that can name a task, in order of preference."""

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")
_ABOUT_DEVIATION = known.DEVIATION.union(
    known.TIME, known.TASK, known.TASK_TIME, known.FILLER, known.UNITS, ["type", "st"]
)
_ABOUT_TIME = known.TIME.union(known.UNITS, ["in", "of", "for"])
_SIDE_LETTERS = known.FILLER | {"l", "r", "e", "assembly", "line", "preferred"}


@lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    words = words_of(_BRACKETS.sub(" ", folded(header))) or words_of(header)
    if not words or len(words) > 8:
        return None
    if words[-1] in known.UNIT and "per" not in words and known.TIME.union(known.FILLER).issuperset(words[:-1]):
        return "unit"
    if known.DEVIATION.intersection(words):
        return "deviation" if _ABOUT_DEVIATION.issuperset(words) else None
    if known.SIDE.intersection(words) and (known.SIDE | known.TASK | _SIDE_LETTERS).issuperset(words):
        return "side"
    time = _time_role(words)
    if not time and (direction := _direction(words)):
        return direction
    core = set(words) - known.FILLER
    if words[-2:] == ["l", "r"] or words == ["l", "r", "e"]:
        return "side"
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
    stems = ((end, word.removesuffix(end)) for end in endings if word.endswith(end))
    return next((end for end, stem in stems if stem in known.TASK or stem.removesuffix("s") in known.TASK), word)


def _direction(words: list[str]) -> Role | None:
    counts = known.COUNT.intersection(words) or (words[0] in known.IDENTIFIER and words[1:2] in (["of"], ["de"]))
    before, after = (
        any(word in whole or re.fullmatch(stems, word) for word in words)
        for stems, whole in ((known.PREDECESSOR, known.EARLIER), (known.SUCCESSOR, known.LATER))
    )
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
    unit = (
        known.UNITS.get(words[-1]) if (len(words[-1]) > 2 or not words[-1].isascii()) and words[-1] != "std" else None
    )
    return "some time" if not rest and unit in (known.SECONDS, known.MINUTES, known.HOURS) else None


def end_columns(header: Row) -> tuple[list[int], list[int]]:
    """The columns headed like `From`, and those like `To`."""
    cells = islice(header.cells.items(), 50)
    words = {column: set(words_of(cell.text)) - known.TASK - known.IDENTIFIER for column, cell in cells}
    if {"start", "end"} <= {folded(text) for text in header.texts[:50]}:  # of a schedule, unlike `Start node`
        return [], []
    sources, targets = ([c for c, found in words.items() if found and found <= end] for end in (known.FROM, known.TO))
    texts = [header.text(column) for column in sources + targets]
    is_arc_of_letters = all(len(text) == 1 for text in texts) and texts != ["i", "j"]
    return ([], []) if is_arc_of_letters else (sources, targets)


def model_name(header: str) -> str:
    """`Steam`, from a header such as `Time Steam (s)` or `Steam 60%`."""
    bare = re.sub(r"[\d.,]+ ?%", " ", _BRACKETS.sub(" ", header)).replace("_", " ").split()
    own = [word for word in bare if not (words_of(word) and _ABOUT_TIME.issuperset(words_of(word)) and len(word) > 1)]
    inside = [text for text in _BRACKETS.findall(header) if words_of(text) and not is_only_a_unit(text)]
    return " ".join(own).strip(" -:,") or " ".join(inside or bare) or header


def unit_in(header: str) -> Unit | None:
    """In brackets, or as the last word. A leading `Min` or `Std` is no unit. Raises ValueError for a multiple."""
    text = folded(header)
    if re.search(r"(?<![a-z:])(m+|min)\s*[:.,]\s*(s+|se[ck])\b", text):
        return known.MINUTES_SECONDS
    if re.search(r"\bh+:m+", text):
        return known.MINUTES_SECONDS if re.search(r"h:m+:s", text) else known.HOURS_MINUTES
    if re.search(r"(1\s*/\s*100|0[.,]01)\s*min|min\w*\s*/\s*100\b", text):
        return known.CENTIMINUTES
    if batch := re.search(r"\b(per|pro|je|par|por)\s+(\d\d|[2-9]|dozen)|/\s*(10+\s*[a-z]|doz)", text):
        raise ValueError(batch[0])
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
    if (known.TAKT | known.AVAILABLE | known.LOSSES).intersection(words):
        return None
    for before, word in pairwise(words):
        if word in known.UNITS and (
            before in ("in", "en", "em", "w", "v", "dalam") or before in known.UNIT | known.TIME
        ):
            return known.UNITS[word]
    return None


def unit_among(corner: str, titles: list[str]) -> Unit | None:
    """Of a matrix."""
    for text in (corner, *titles):
        with suppress(ValueError):
            if unit := unit_in_title(text) or (unit_in(text) if text is corner or text[-1] in ")]" else None):
                return unit
    return None


def is_only_a_unit(text: str) -> bool:
    """As in a row of units under the header."""
    words = [word for word in words_of(text) if word not in ("in", "en")]
    return (
        bool(words) and not re.search(r"\d", text) and all(word in known.UNITS or word in "mm ss hh" for word in words)
    )
