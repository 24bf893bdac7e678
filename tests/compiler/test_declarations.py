"""What methods and passes say they handle is spelt out in words, which no type checker reads."""

import inspect
from dataclasses import fields
from typing import get_args, get_type_hints

from taktline_backends.protocol import FIRST_RELEASE
from taktline_backends.registry import find_backend
from taktline_backends.windows import HANDLES as WINDOWS
from taktline_compiler.formulations import listing
from taktline_compiler.line import GOALS, Line
from taktline_compiler.lowering.statements import LOWERINGS
from taktline_compiler.passes import PASSES
from taktline_compiler.primitives import Aspect, Charge, Primitive, kind_of

KINDS = {
    *(primitive.__name__.lower() for primitive in get_args(Primitive) if primitive is not Aspect),
    *get_args(get_type_hints(Aspect)["kind"]),
    kind_of(Charge("stations", 1, free=1)),
}
STATEMENTS = {*LOWERINGS, *(f"minimize {goal}" for goal in GOALS)}

EVERY_METHOD_READS = {"operations", "simultaneous", "takt", "tooling", "tools"}
LOWERED_WITH_THE_GOALS = {"goals", "caps", "station_cost", "machine_cost", "reference", "installed"}
NO_RULE = {"file", "title", "ticks_per_second", "units_per_money", "time_unit", "warnings", "stated_at"}
NO_RULE |= {"availability", "reliability"}  # one is already in the takt, and only a simulation reads the other


def test_every_declared_name_is_a_kind_or_a_statement():
    of_kinds = {each.__name__: inspect.getclosurevars(each).nonlocals["known"] for each in PASSES}
    of_kinds |= {"windows": WINDOWS, "listing": set(listing._KINDS.split())}
    for name, declared in of_kinds.items():
        assert declared <= KINDS, name
    assert FIRST_RELEASE <= STATEMENTS
    for backend in ("auto", "search", "scip", "cvxpy", "heuristic"):
        for method in find_backend(backend).methods:
            assert set(method.handles) <= KINDS | STATEMENTS, method.name


def test_every_field_of_a_line_is_lowered_or_listed():
    """A rule that is not lowered would reach methods that never declared it."""
    listed = [*LOWERINGS, *EVERY_METHOD_READS, *LOWERED_WITH_THE_GOALS, *NO_RULE]
    assert sorted(listed) == sorted(field.name for field in fields(Line))
