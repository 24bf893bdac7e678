"""A pass says which kinds of primitive it is valid for, and leaves a problem with any other kind as it is."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps

from taktline_compiler.problem import Problem

Pass = Callable[[Problem], Problem]

PLACES = "order together apart domain distance capacity family count reach"
"""These only say which operations may be where."""
LOADS = "types setup visit mean mode crew own-times"
GOALS = "charge allowance takt moves matching"


def handles(*kinds: str) -> Callable[[Pass], Pass]:
    known = frozenset(" ".join(kinds).split())

    def guard(reduce: Pass) -> Pass:
        return wraps(reduce)(lambda problem: reduce(problem) if problem.kinds <= known else problem)

    return guard
