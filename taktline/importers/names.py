"""Finds the tasks that a cell names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property

from taktline.importers import vocabulary as known
from taktline.importers.words import folded

_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
_TYPED_AS = str.maketrans(dict.fromkeys(_DASHES, "-") | dict.fromkeys("\u2018\u2019", "'"))
_ATOM = re.compile(r"[^,;\s/&+|\u3001\uff0c\uff1b]+")
_MOST_ATOMS = 12
MOSTLY = 0.7


def tidy(name: str) -> str:
    return " ".join(name.split())


def means_none(text: str) -> bool:
    if text.isdigit():
        return text == "0"
    bare = text.strip(f"-{_DASHES}_.()[]{{}} \n")
    return not bare or (len(bare) < 10 and (bare.casefold() in known.NONE or folded(bare) in known.NONE))


def tick_in(text: str) -> bool | None:
    """Whether a cell of a matrix says yes or no. None if it says something else."""
    word = folded(text).strip("\ufe0f")
    return True if word in known.TICK else False if word in known.NO_TICK or means_none(text) else None


def _loose(name: str) -> str:
    """What stays the same when a name is typed again, or passes through a spreadsheet: `007`, `7` and `7.0`."""
    name = tidy(unicodedata.normalize("NFKC", name).translate(_TYPED_AS).casefold())
    number = re.fullmatch(r"0*(\d+?)(?:\.0+)?", name) if len(name) < 40 else None
    return number[1] if number else name


class Names:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._exact: dict[str, int] = {}
        self.twins: dict[int, int] = {}
        """For the first task of a name that is repeated, the second."""
        for index, name in enumerate(names):
            if name and (first := self._exact.setdefault(name, index)) != index:
                self.twins.setdefault(first, index)

    @cached_property
    def _by_loose(self) -> dict[str, int | None]:
        """None where two tasks are alike."""
        found: dict[str, int | None] = {}
        for name, index in self._exact.items():
            found[_loose(name)] = None if _loose(name) in found else index
        return found

    @cached_property
    def _most_atoms(self) -> int:
        return min(_MOST_ATOMS, max((len(_ATOM.findall(name)) for name in self._exact), default=1))

    def find(self, text: str) -> int | None:
        return self._exact[text] if text in self._exact else self._by_loose.get(_loose(text))

    def share_of(self, texts: Sequence[str]) -> float:
        """Of the cells that say something, the share that hold only tasks."""
        said = [not strays for tasks, strays in map(self.split, texts[:500]) if tasks or strays]
        return sum(said) / len(said) if said else 0

    def split(self, text: str) -> tuple[list[int], list[str]]:
        """The tasks in a list, and the pieces of it that name none. A name may itself hold commas or spaces."""
        if (whole := self.find(text)) is not None:
            return [whole], []
        if means_none(text):
            return [], []
        if text[0] + text[-1] in ("[]", "()", "{}"):
            text = text[1:-1]
        pieces = [piece for piece in map(str.strip, re.split(r"[,;\n\u3001\uff0c\uff1b]", text)) if piece]
        found = [self.find(piece) for piece in pieces]
        if None not in found:
            return [index for index in found if index is not None], []
        tasks, strays = self._longest_first(text)
        if not strays:
            return tasks, []
        unknown = [(piece, *self._longest_first(piece)) for piece in pieces[:100] if self.find(piece) is None]
        spaced = self._most_atoms > 1
        return tasks, [name for piece, _, rest in unknown for name in ([piece] if rest and spaced else rest)] or strays

    def _longest_first(self, text: str) -> tuple[list[int], list[str]]:
        atoms, start = list(_ATOM.finditer(text)), 0
        tasks: list[int] = []
        strays: list[str] = []
        while start < len(atoms) and len(strays) < _MOST_ATOMS:
            for end in range(min(len(atoms), start + max(1, self._most_atoms)), start, -1):
                if (task := self.find(text[atoms[start].start() : atoms[end - 1].end()].strip("'\""))) is not None:
                    tasks.append(task)
                    break
            else:
                if not (0 < start < len(atoms) - 1 and folded(atoms[start][0]) in known.AND):
                    strays.append(atoms[start][0])
            start = end
        return tasks, strays
