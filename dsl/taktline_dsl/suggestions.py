"""Finds what a mistyped word may have meant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from taktline_dsl.diagnostics import Fix
from taktline_dsl.names import quote

MORE_OUTPUT = "the most output is the shortest takt: write `minimize takt`, with `max stations` or `max machines`"

_LONGEST = 80
_MOST_CANDIDATES = 10_000


def closest(word: str, candidates: Iterable[str]) -> str | None:
    if len(word) > _LONGEST:
        return None
    from difflib import get_close_matches

    typed = word.lower()
    by_lower = {name.lower(): name for name in islice(candidates, _MOST_CANDIDATES) if len(name) <= _LONGEST}
    swaps = (typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] for i in range(len(typed) - 1))
    found = [name for name in (typed, *swaps) if name in by_lower] or get_close_matches(typed, by_lower, 1, 0.65)
    return by_lower[found[0]] if found else None


def did_you_mean(word: str, candidates: Iterable[str]) -> Fix | None:
    meant = closest(word, candidates)
    return None if meant is None else correction(word, quote(meant))


def correction(wrong: str, right: str) -> Fix:
    return Fix.of(f"did you mean `{right}`?", wrong, right)


def listed(words: Sequence[str], last: str = "and", most: int = 12) -> str:
    """As in a sentence: `a, b and c`."""
    if len(words) > most:
        return f"{', '.join(words[:most])} {last} {len(words) - most:,} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
