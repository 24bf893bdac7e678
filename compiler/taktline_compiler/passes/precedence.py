"""Transitive reduction. The closure, which every backend needs, comes with `lower`."""

from __future__ import annotations

from dataclasses import replace

from taktline_compiler.bits import members, union
from taktline_compiler.passes.declaring import GOALS, LOADS, PLACES, handles
from taktline_compiler.problem import Problem


@handles(PLACES, LOADS, GOALS)
def reduce_precedence(problem: Problem) -> Problem:
    """Keep only the precedences that no others imply."""
    direct = {stated: stated & ~union(problem.before, members(stated)) for stated in set(problem.predecessors)}
    return replace(problem, predecessors=tuple(direct[stated] for stated in problem.predecessors))
