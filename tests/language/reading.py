"""What the tests of the language share."""

from dataclasses import fields, is_dataclass
from fractions import Fraction
from pathlib import Path

import pytest

import taktline_stdlib
from taktline_compiler.frontend import line_from_text
from taktline_dsl.diagnostics import InputError
from taktline_dsl.source import Origin

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.line"))
LIBRARIES = sorted(Path(taktline_stdlib.__file__).parent.glob("*.line"))
ABC = "operation a time 1 with face = top\noperation b time 2 with face = top\noperation c time 3 with face = left\n"
"""Three lines, so a statement added to it is on line 4."""


def errors(text, file="<text>"):
    with pytest.raises(InputError) as caught:
        line_from_text(text, str(file))
    return caught.value.diagnostics


def only_error(text):
    (error,) = errors(text)
    return error


def names(line, indices=None):
    return [line.operations[index].name for index in (range(len(line.operations)) if indices is None else indices)]


def seconds(line, ticks):
    return Fraction(ticks) / line.ticks_per_second


def arcs(line):
    return {(a, b) for rule in line.precedences for a in names(line, rule.before) for b in names(line, rule.after)}


def meaning(value):
    """A line without the places that its rules came from."""
    if is_dataclass(value):
        kept = (field.name for field in fields(value) if field.name not in ("file", "warnings", "stated_at"))
        return {name: meaning(getattr(value, name)) for name in kept}
    if isinstance(value, tuple):
        return [meaning(item) for item in value if not isinstance(item, Origin)]
    return value
