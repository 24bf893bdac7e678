"""What a floating-point solver's word is worth. Models hold whole numbers, so one unit must outweigh its errors."""

from __future__ import annotations

from fractions import Fraction

from taktline_backends.protocol import Refusal
from taktline_compiler.formulations.goals import Objective
from taktline_compiler.formulations.scale import magnitudes
from taktline_compiler.line import Line, Value
from taktline_compiler.lowering import lower

LARGEST_COEFFICIENT = 10**6
"""For a station's load or size, or one price, in units of the greatest common divisor of its like."""
LARGEST_TOTAL = 10**8
"""For a goal's value, in the same units. No proof is taken from a model that holds a larger number."""


def too_large_numbers(line: Line) -> Refusal | None:
    for what, units, origin, is_total in magnitudes(lower(line)):
        if units > (largest := LARGEST_TOTAL if is_total else LARGEST_COEFFICIENT):
            reason = (
                f"{what} can be {units:,} times the finest step between such values, and a MIP solver is exact only "
                f"up to {largest:,}; round the numbers, or use the search backend"
            )
            return Refusal(reason, origin)
    return None


def feasibility_tolerance(magnitude: int) -> float:
    """A tenth of a unit at the model's largest number, within the range in which LP solvers are stable."""
    return min(1e-6, max(1e-8, 0.1 / max(1, magnitude)))


def safe_bound(objective: Objective, bound: float) -> Value:
    """The solver's bound less a margin for its errors, rounded up to a value that the goal can take.

    Speeds and shares can put two takts closer than that margin. The proof is then a second solve, of whole numbers
    alone, which finds no design below the best.
    """
    margin = max(Fraction(1, 4 * objective.denominator**2), Fraction(bound) / (4 * LARGEST_TOTAL))
    if objective.rates != {1}:
        margin = Fraction(1, 1000) + abs(Fraction(bound)) / LARGEST_COEFFICIENT
    return objective.at_least(Fraction(bound) - margin)
