"""The least setup time that each operation brings with it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from taktline_compiler.bits import members
from taktline_compiler.passes.declaring import GOALS, PLACES, handles
from taktline_compiler.problem import Problem

MOST_PAIRS = 100_000
"""Looking at more pairs than this takes longer than the bound is worth."""


@handles(PLACES, GOALS, "types setup visit mean mode own-times")
def bound_setups(problem: Problem) -> Problem:
    """Find the shortest setup into each operation, over every operation that can be its neighbour.

    In a crew, each worker has a first step with no setup before it.
    """
    if not problem.has_setups or problem.setup_into or problem.count**2 > MOST_PAIRS:
        return problem
    line, setup_into, return_into = problem.line, [], []
    for target in range(problem.count):
        companions = problem.everything & ~problem.conflicts[target]
        sources = members(companions & ~problem.after[target] & ~(1 << target))
        setup_into.append(_least(line.setup(source, target) for source in sources))
        lasts = members(companions & ~problem.before[target])
        return_into.append(_least(line.return_setup(last, target) for last in lasts))
    return replace(problem, setup_into=tuple(setup_into), return_into=tuple(return_into))


def _least(times: Iterable[int]) -> int:
    least = None
    for time in times:
        if not time:
            return 0
        if least is None or time < least:
            least = time
    return least or 0
