"""The error for a bad option. Bad files raise the language's `InputError`."""

from __future__ import annotations

from collections.abc import Iterable

from taktline_dsl.suggestions import closest, listed


class OptionError(ValueError):
    """An option is unknown, out of range, or at odds with another."""


def unknown(kind: str, name: str, known: Iterable[str]) -> OptionError:
    choices = list(dict.fromkeys(known))
    guess = f" (did you mean `{meant}`?)" if (meant := closest(name, choices)) else ""
    return OptionError(f"there is no {kind} `{name}`{guess}; choose {listed(choices, 'or', most=len(choices))}")
