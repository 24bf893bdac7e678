"""Runs the passes to a fixed point."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from taktline_compiler.line import Goal, Value
from taktline_compiler.passes import PASSES, Pass
from taktline_compiler.problem import Problem

Observer = Callable[[Pass, Problem, Problem], None]
"""Sees a pass with the problem before and after it."""


def presolve(problem: Problem, observer: Observer | None = None) -> Problem:
    unchanged = 0
    while True:
        for reduce in PASSES:
            if problem.contradiction or unchanged == len(PASSES):
                return problem
            reduced = reduce(problem)
            unchanged = unchanged + 1 if reduced == problem else 0
            if observer:
                observer(reduce, problem, reduced)
            problem = problem if unchanged else reduced


def tighten(problem: Problem, ceilings: Mapping[Goal, Value], observer: Observer | None = None) -> Problem:
    """Reduce again for the designs within the ceilings. A design within them remains, or one as good."""
    return presolve(replace(problem, ceilings={**problem.ceilings, **ceilings}), observer)
