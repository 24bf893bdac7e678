"""Lines as solver-neutral linear models. Each formulation is a list of constraint families."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from taktline_compiler.formulations import general
from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.goals import Goals
from taktline_compiler.formulations.linear import Budget, TooLarge
from taktline_compiler.formulations.size import estimate_size
from taktline_compiler.problem import Problem

__all__ = ["Formulate", "ModelSize", "estimate_size", "model_size"]

Formulate = Callable[[Problem, Budget], tuple[Draft, Goals]]
_MOST_ENTRIES_TO_COUNT = 1_500_000


class ModelSize(NamedTuple):
    variables: int
    constraints: int
    nonzeros: int


def model_size(problem: Problem, formulate: Formulate = general.formulate) -> ModelSize | None:
    """The size of the model for the first goal; none if it is too large to build in a second or two."""
    try:
        draft, goals = formulate(problem, Budget(_MOST_ENTRIES_TO_COUNT))
        goals.minimize(problem.line.goals[0])
    except TooLarge:
        return None
    matrix = draft.model.matrix
    return ModelSize(len(matrix.lower), len(matrix.sides), len(matrix.columns))
