"""Reads a plainly correct command line without typer's parser, whose converters take longer to import than a small
line takes to solve. Help, mistakes and anything unusual are left to typer."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Sequence
from typing import Any, get_args

from typer.models import OptionInfo

_PLAIN: dict[object, tuple[Callable[[str], object], str]] = {
    str: (str, ".+"),
    int: (int, "[0-9]{1,18}"),
    float: (float, r"[0-9]{1,18}(\.[0-9]{1,18})?"),
}
"""For each type, its converter and the texts on which that surely agrees with typer's."""


def plain_arguments(command: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The keywords to call the command with; none if typer must decide."""
    values: dict[str, Any] = {}
    options: dict[str, tuple[str, object]] = {}
    positionals: list[tuple[str, object]] = []
    for name, parameter in inspect.signature(command).parameters.items():
        annotation, info = get_args(parameter.annotation)
        kind = get_args(annotation)[0] if type(None) in get_args(annotation) else annotation
        if isinstance(info, OptionInfo):
            values[name] = parameter.default
            # In an annotation, typer keeps an option's first spelling where the default would be.
            options |= {str(flag): (name, kind) for flag in (info.default, *(info.param_decls or ()))}
        else:
            positionals.append((name, kind))
    rest = iter(words)
    for word in rest:
        if word in options:
            name, kind = options[word]
            if kind is bool:
                values[name] = True
                continue
            word = next(rest, "")
        elif positionals:
            name, kind = positionals.pop(0)
        else:
            return None
        if kind not in _PLAIN or word.startswith("-") or not re.fullmatch(_PLAIN[kind][1], word):
            return None
        values[name] = _PLAIN[kind][0](word)
    return None if positionals else values
