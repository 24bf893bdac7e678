"""A model as the text of an LP or MPS file. Its objective is the line's first goal, in the user's units."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from taktline_compiler.formulations import Formulate, general
from taktline_compiler.formulations.linear import Budget, Matrix, TooLarge
from taktline_compiler.formulations.names import safe_namer
from taktline_compiler.line import Value
from taktline_compiler.problem import Problem
from taktline_dsl.diagnostics import Diagnostic, InputError
from taktline_dsl.source import Origin

MOST_ENTRIES = 5_000_000
_TERMS_IN_A_LINE = 3
"""With the longest names, this keeps a line under the 510 characters that some readers allow."""


class _Named(NamedTuple):
    matrix: Matrix
    columns: list[str]
    rows: list[str]
    goal: str
    costs: dict[int, Fraction]


def model_text(problem: Problem, suffix: str, formulate: Formulate = general.formulate) -> str:
    """`suffix` is `.lp` or `.mps`. The line must be in the formulation's scope."""
    line, write = problem.line, {"lp": _lp, "mps": _mps}.get(suffix.lower().lstrip("."))
    span = Origin.outside_text(line.file, "").span
    if write is None:
        raise InputError([Diagnostic(span, f"a model is written as .lp or .mps, not as {suffix or 'no suffix'}")])
    try:
        draft, goals = formulate(problem, Budget(MOST_ENTRIES))
        unit = line.in_user_units(line.goals[0], goals.minimize(line.goals[0]).unit)
    except TooLarge:
        message = f"the model would have over {MOST_ENTRIES:,} entries, which is too many to write"
        raise InputError([Diagnostic(span, message, "a lower `max stations` makes it smaller")]) from None
    model, name = draft.model, safe_namer(line)
    costs = {column: weight * unit for column, weight in model.matrix.objective.items()}
    named = _Named(model.matrix, [*map(name, model.variables)], [*map(name, model.row_names)], line.goals[0], costs)
    return "\n".join(write(named)) + "\n"


def _number(value: Value) -> str:
    return str(value) if value.denominator == 1 else repr(float(value))


def _factor(weight: Value) -> str:
    size = -weight if weight < 0 else weight
    return ("- " if weight < 0 else "+ ") + ("" if size == 1 else f"{_number(size)} ")


def _lp(model: _Named) -> Iterator[str]:
    def sum_of(terms: Iterable[tuple[int, Value]]) -> str:
        words = [_factor(weight) + model.columns[column] for column, weight in terms]
        starts = range(0, len(words), _TERMS_IN_A_LINE)
        return "\n   ".join(" ".join(words[start : start + _TERMS_IN_A_LINE]) for start in starts)

    matrix = model.matrix
    yield from ("Minimize", f" least_{model.goal}: {sum_of(model.costs.items())}", "Subject To")
    for name, (terms, sense, side) in zip(model.rows, matrix.rows(), strict=True):
        yield f" {name}:\n   {sum_of(terms)} {sense} {side}"
    yield "Bounds"
    for name, lower, upper in zip(model.columns, matrix.lower, matrix.upper, strict=True):
        yield f" {lower} <= {name} <= {upper}"
    yield "General"
    yield from (f" {name}" for name, integer in zip(model.columns, matrix.integer, strict=True) if integer)
    yield "End"


def _mps(model: _Named) -> Iterator[str]:
    matrix, objective = model.matrix, f"least_{model.goal}"
    yield from ("NAME taktline", "ROWS", f" N {objective}")
    entries = [[f"{objective} {_number(model.costs.get(column, 0))}"] for column in range(len(model.columns))]
    for name, (terms, sense, _) in zip(model.rows, matrix.rows(), strict=True):
        yield f" {'L' if sense == '<=' else 'G' if sense == '>=' else 'E'} {name}"
        for column, weight in terms:
            entries[column].append(f"{name} {weight}")
    yield "COLUMNS"
    for wanted in (True, False):
        yield from [" whole 'MARKER' 'INTORG'"] if wanted else ()
        for name, integer, column_entries in zip(model.columns, matrix.integer, entries, strict=True):
            yield from (f" {name} {entry}" for entry in column_entries if integer == wanted)
        yield from [" whole 'MARKER' 'INTEND'"] if wanted else ()
    yield "RHS"
    yield from (f" sides {name} {side}" for name, side in zip(model.rows, matrix.sides, strict=True) if side)
    yield "BOUNDS"
    for name, lower, upper in zip(model.columns, matrix.lower, matrix.upper, strict=True):
        yield from [f" LO limits {name} {lower}"] if lower else ()
        yield f" UP limits {name} {upper}"
    yield "ENDATA"
