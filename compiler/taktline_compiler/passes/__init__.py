"""The range-reduction passes: pure functions from a problem to a tighter one."""

from __future__ import annotations

from collections.abc import Callable

from taktline_compiler.problem import Problem

Pass = Callable[[Problem], Problem]

PASSES: tuple[Pass, ...] = (lambda problem: problem,)
