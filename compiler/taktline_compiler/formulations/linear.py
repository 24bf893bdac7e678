"""The solver-neutral linear model: whole coefficients, rows stored sparsely."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from taktline_compiler.line import Value

Name = tuple[str, *tuple[int, ...]]
"""A signature and its indices, such as `("at(operation,station)", 4, 2)`."""
Terms = list[tuple[int, int]]
"""Pairs of a variable's index and its coefficient. A variable may occur more than once."""
Sense = Literal["<=", "=", ">="]
_WORK_BETWEEN_CHECKS = 4096


class Abandoned(Exception):
    """The model was not finished, because its budget said stop."""


class TooLarge(Abandoned):
    """The model has more entries than its budget allows."""


class Budget(NamedTuple):
    entries: int = 20_000_000
    """Variables, rows and non-zeros together."""
    stop: Callable[[], bool] = lambda: False


class Matrix(NamedTuple):
    """All that a solver needs. Row `r` holds the entries from `starts[r]` to `starts[r + 1]`."""

    lower: list[int]
    upper: list[int]
    integer: list[bool]
    starts: list[int]
    columns: list[int]
    coefficients: list[int]
    senses: list[Sense]
    sides: list[int]
    objective: dict[int, int]
    """To be minimised."""

    def rows(self) -> Iterator[tuple[Terms, Sense, int]]:
        for start, end, sense, side in zip(self.starts, self.starts[1:], self.senses, self.sides, strict=False):
            yield list(zip(self.columns[start:end], self.coefficients[start:end], strict=True)), sense, side

    def magnitude(self) -> int:
        """The largest number in the model, which sets how fine a solver's tolerances must be."""
        numbers = (self.upper, self.coefficients, self.sides, self.objective.values())
        return max(max(map(abs, each), default=0) for each in numbers)

    def admits(self, values: Sequence[Value]) -> bool:
        """Whether the values satisfy the model, in exact arithmetic."""
        if not all(low <= value <= high for low, value, high in zip(self.lower, values, self.upper, strict=True)):
            return False
        return all(
            _holds(sum([values[column] * coefficient for column, coefficient in terms]), sense, side)
            for terms, sense, side in self.rows()
        )


class LinearModel:
    def __init__(self, budget: Budget) -> None:
        self.matrix = Matrix([], [], [], [0], [], [], [], [], {})
        self.variables: dict[Name, int] = {}
        self.row_names: list[Name] = []
        self.budget = budget
        self._entries = self._next_check = 0
        self._floors: list[tuple[int, Terms, int]] = []

    def variable(self, name: Name, upper: int = 1, *, lower: int = 0, integer: bool = True) -> int:
        """Binary, unless told otherwise."""
        self._spend(1)
        self.variables[name] = len(self.matrix.lower)
        self.matrix.lower.append(lower)
        self.matrix.upper.append(upper)
        self.matrix.integer.append(integer)
        return self.variables[name]

    def row(self, name: Name, terms: Terms, sense: Sense, side: int) -> None:
        self._spend(1 + len(terms))
        merged = merge(terms)
        if not merged:
            if _holds(0, sense, side):
                return
            # Some solver interfaces drop a row without variables, even one that cannot hold.
            merged = {self.zero(): 1}
        matrix = self.matrix
        matrix.columns.extend(merged)
        matrix.coefficients.extend(merged.values())
        matrix.starts.append(len(matrix.columns))
        matrix.senses.append(sense)
        matrix.sides.append(side)
        self.row_names.append(name)

    def follow(self, variable: int, terms: Terms, side: int = 0) -> None:
        """In a start, the variable is at least the terms less `side`."""
        self._floors.append((variable, terms, side))

    def floor(self, variable: int, name: Name, terms: Terms, side: int = 0, sense: Sense = "<=") -> None:
        """In the model too."""
        self.follow(variable, terms, side)
        self.row(name, [*terms, (variable, -1)], sense, side)

    def sum_of(self, name: Name, terms: Terms, upper: int, *, integer: bool = False) -> int:
        """A variable that equals the terms."""
        variable = self.variable(name, upper, integer=integer)
        self.floor(variable, (f"is_{name[0]}", *name[1:]), terms, sense="=")
        return variable

    def complete(self, values: list[Value]) -> list[Value]:
        """Raises each variable that has floors to the least value that they and its bounds allow."""
        rising = True
        while rising:
            rising = False
            for variable, terms, side in self._floors:
                least = sum([values[column] * coefficient for column, coefficient in terms]) - side
                least = min(least, self.matrix.upper[variable])
                if least > values[variable]:
                    values[variable], rising = least, True
        return values

    def zero(self) -> int:
        name = ("zero()",)
        return self.variables[name] if name in self.variables else self.variable(name, 0)

    def minimize(self, terms: Terms) -> None:
        self.matrix.objective.clear()
        self.matrix.objective.update(merge(terms) or {self.zero(): 1})

    def check_in(self) -> None:
        """For a long loop that may add nothing to the model."""
        if self.budget.stop():
            raise Abandoned

    def _spend(self, entries: int) -> None:
        self._entries += entries
        if self._entries >= self._next_check:
            self._next_check = self._entries + _WORK_BETWEEN_CHECKS
            if self._entries > self.budget.entries:
                raise TooLarge
            self.check_in()


def total(variables: Iterable[int], coefficient: int = 1) -> Terms:
    return [(variable, coefficient) for variable in variables]


def minus(terms: Terms) -> Terms:
    return [(variable, -coefficient) for variable, coefficient in terms]


def times(terms: Terms, factor: int) -> Terms:
    return terms if factor == 1 else [(variable, factor * coefficient) for variable, coefficient in terms]


def merge(terms: Terms) -> dict[int, int]:
    merged = dict(terms)
    if len(merged) < len(terms):
        merged = dict.fromkeys(merged, 0)
        for variable, coefficient in terms:
            merged[variable] += coefficient
    return merged if all(merged.values()) else {variable: value for variable, value in merged.items() if value}


def _holds(value: Value, sense: Sense, side: int) -> bool:
    return value <= side if sense == "<=" else value >= side if sense == ">=" else value == side
