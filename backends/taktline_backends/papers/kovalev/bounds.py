"""The lower bounds of Kovalev et al.: LB1 on the stations, and LB2 on the activation cost."""

from __future__ import annotations

from dataclasses import replace

from taktline_compiler.line import Goal, Value
from taktline_compiler.passes.measures import chain_weights
from taktline_compiler.problem import Problem


def with_paper_bounds(problem: Problem) -> Problem:
    """A higher bound that the passes have found stays."""
    parts = zip(problem.line.parts, problem.needs, strict=False)
    own: dict[Goal, Value] = {
        "stations": _stations_for(problem, problem.everything),
        "activation": sum(part.activation * _stations_for(problem, needed) for part, needed in parts),
    }
    if own["stations"] > problem.max_stations:
        return problem.refuted("the line needs more stations than it may have")
    higher = {goal: max(bound, problem.bounds.get(goal, 0)) for goal, bound in own.items()}
    return replace(problem, bounds={**problem.bounds, **higher})


def _stations_for(problem: Problem, operations: int) -> int:
    """The most of them on one chain of precedence, or the stations that their sizes fill."""
    held = [operations >> operation & 1 for operation in range(problem.count)]
    size = sum(size for size, is_held in zip(problem.sizes, held, strict=True) if is_held)
    return max([-(-size // max(1, problem.size_per_station)), *chain_weights(held, problem.arcs)])
