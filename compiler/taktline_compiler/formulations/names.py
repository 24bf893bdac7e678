"""Readable names for a model's variables and rows, which are safe in LP and MPS files."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from taktline_compiler.formulations.linear import Name
from taktline_compiler.line import Line

_LONGEST_WORD = 40


@cache
def split_signature(signature: str) -> tuple[str, tuple[str, ...]]:
    """`at(operation,station)` is the family `at`, with an operation and a station as its indices."""
    family, _, indices = signature[:-1].partition("(")
    return family, tuple(filter(None, indices.split(",")))


def labels(line: Line) -> dict[str, list[str]]:
    """The user's names, for each sort of index that has them."""
    return {
        "operation": [operation.name for operation in line.operations],
        "tool": [tool.name for tool in line.tools],
        "position": [position.name for position in line.positions],
        "resource": [resource.name for resource in line.resources] or ["any"],
        "part": [part.name for part in line.parts] or ["all"],
    }


def label(words: dict[str, list[str]], name: Name) -> tuple[str, tuple[str | int, ...]]:
    family, sorts = split_signature(name[0])
    indices = zip(sorts, name[1:], strict=True)
    return family, tuple(words[sort][index] if sort in words else index for sort, index in indices)


def safe_namer(line: Line) -> Callable[[Name], str]:
    words = {sort: _distinct(list(map(_safe, names))) for sort, names in labels(line).items()}

    def safe_name(name: Name) -> str:
        family, indices = label(words, name)
        return f"{family}({','.join(map(str, indices))})" if indices else family

    return safe_name


def _safe(text: str) -> str:
    letters: Iterable[str] = (each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.sub(r"[^A-Za-z0-9_.]+", "_", "".join(letters))[:_LONGEST_WORD] or "_"


def _distinct(words: Sequence[str]) -> list[str]:
    """A word that comes again gets its item's number, after a sign that no word holds."""
    first = {word: index for index, word in reversed(list(enumerate(words)))}
    return [word if first[word] == index else f"{word}#{index + 1}" for index, word in enumerate(words)]
