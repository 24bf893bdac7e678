"""A line as a PySCIPOpt model or a CVXPY problem, for users who add constraints of their own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from taktline.api.lines import Line, unwrapped
from taktline.compiling.compilation import WHOLE_MODELS
from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.errors import OptionError, unknown
from taktline.results.result import Result, result_of
from taktline_backends.board import Board
from taktline_backends.mip.methods import MIP_METHODS, refusal
from taktline_compiler import line as compiled
from taktline_compiler.formulations.decode import decode, pick
from taktline_compiler.formulations.draft import Draft
from taktline_compiler.formulations.linear import Budget, Terms, TooLarge
from taktline_compiler.formulations.names import label, labels, safe_namer
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_compiler.verifier import violations

Index = str | int | tuple[str | int, ...]
Sums = dict[str, tuple[Terms, float]]
"""Per goal, its terms and the factor that turns their sum into the user's units."""


class _Family(Mapping[Index, Any]):
    """Makes a variable's object only when it is asked for: indexing a CVXPY vector is slow."""

    def __init__(self, variable: Callable[[int], Any]) -> None:
        self.columns: dict[Index, int] = {}
        self._variable = variable

    def __getitem__(self, index: Index) -> Any:
        return self._variable(self.columns[index])

    def __iter__(self) -> Iterator[Index]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)


class MipModel:
    """Made by `scip_model` or `cvxpy_model`.

    `model` is the solver's own object, which minimises the line's first goal. `variables` maps a family, then names
    and numbers, to a variable. `goals` holds an expression for each of the line's goals, to minimise or to limit.
    """

    def __init__(
        self,
        model: Any,
        goals: Mapping[str, Any],
        draft: Draft,
        variable: Callable[[int], Any],
        solution: Callable[[], Sequence[float] | None],
    ) -> None:
        self.model, self.goals = model, goals
        self._draft, self._solution = draft, solution
        families: dict[str, _Family] = {}
        words = labels(draft.line)
        for name, column in draft.model.variables.items():
            family, index = label(words, name)
            families.setdefault(family, _Family(variable)).columns[index[0] if len(index) == 1 else index] = column
        self.variables: Mapping[str, Mapping[Index, Any]] = families

    def decode(self) -> Result:
        """The solver's best solution as a verified design. The bounds are the compiler's, for the line alone."""
        line, values = self._draft.line, self._solution()
        if values is None:
            raise ValueError("the model has no solution: it is unsolved, infeasible or ran out of time")
        design = decode(self._draft, pick(self._draft, values))
        if design is None:
            raise ValueError("the solver's values are no design: they put steps in a circle")
        if broken := violations(line, design):
            raise ValueError(f"the solver's values are no valid design: {broken[0].message}")
        board = Board(line)
        board.offer(design)
        bounds = presolve(lower(line)).bounds
        board.prove_floors([bounds.get(goal, 0) for goal in line.goals])
        return result_of(line, board.standing)


def scip_model(line: Line, *, method: str = "general", start: Sequence[Station] | None = None) -> MipModel:
    """The line as a `pyscipopt.Model`. `start` is the earlier design that changes count from."""
    from pyscipopt import quicksum

    from taktline_backends.scip.emit import best_values, emit

    draft, sums = _formulate(with_reference(unwrapped(line), start), method)
    name = safe_namer(draft.line)
    model, columns = emit(draft.model.matrix, map(name, draft.model.variables), map(name, draft.model.row_names))
    goals = {
        goal: quicksum(factor * weight * columns[column] for column, weight in terms)
        for goal, (terms, factor) in sums.items()
    }
    model.setObjective(goals[draft.line.goals[0]])
    return MipModel(model, goals, draft, columns.__getitem__, lambda: best_values(model, columns))


def cvxpy_model(line: Line, *, method: str = "general", start: Sequence[Station] | None = None) -> MipModel:
    """The line as a `cvxpy.Problem`. `start` is the earlier design that changes count from."""
    import cvxpy

    from taktline_backends.cvxpy_backend.emit import emit, weighted_sum

    draft, sums = _formulate(with_reference(unwrapped(line), start), method)
    problem, vector = emit(draft.model.matrix)
    goals = {goal: factor * weighted_sum(vector, dict(terms)) for goal, (terms, factor) in sums.items()}
    problem = cvxpy.Problem(cvxpy.Minimize(goals[draft.line.goals[0]]), problem.constraints)
    return MipModel(problem, goals, draft, vector.__getitem__, lambda: vector.value)


def _formulate(line: compiled.Line, method: str) -> tuple[Draft, Sums]:
    """Without presolve, which drops designs that a user's constraint could make the best."""
    if method not in WHOLE_MODELS:
        raise unknown("method with a model", method, WHOLE_MODELS)
    if refused := refusal(method, line):
        statement = f" (`{refused.origin.text}`)" if refused.origin else ""
        raise OptionError(f"`{method}` does not apply to this line: {refused.reason}{statement}")
    try:
        draft, goals = MIP_METHODS[method].formulate(lower(line), Budget())
        goals.minimize(line.goals[0])
        objectives = {goal: goals.objective(goal) for goal in line.goals}
    except TooLarge:
        raise OptionError("the model is too large to build; a lower `max stations` makes it smaller") from None
    return draft, {goal: (each.terms, float(line.in_user_units(goal, each.unit))) for goal, each in objectives.items()}
