"""Checks a design against the user's statements. It shares no code with lowering, passes, formulations or kernel."""

from __future__ import annotations

from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.verifier import limits, makeup, places
from taktline_compiler.verifier.layout import Layout, Violation

__all__ = ["Violation", "violations"]

_CHECKS = (*makeup.CHECKS, *limits.CHECKS, *places.CHECKS)


def violations(line: Line, design: Design) -> list[Violation]:
    """Every rule that the design breaks; none if it is valid."""
    layout = Layout(line, design)
    return [violation for check in _CHECKS for violation in check(layout)]
