"""From .line text to a `Line`: read what it uses, expand its features, resolve its names, check the whole.

Every function here raises `InputError` for input that it cannot use.
"""

from __future__ import annotations

import os

from taktline_compiler.frontend.checks import checked
from taktline_compiler.frontend.goals import UnknownGoalError, goal_named
from taktline_compiler.frontend.overrides import override, stated_demand
from taktline_compiler.line import Line

__all__ = ["UnknownGoalError", "checked", "goal_named", "line_from_text", "load_line", "override", "stated_demand"]


def load_line(path: str | os.PathLike[str]) -> Line:
    return _compiled(os.fspath(path), None)


def line_from_text(text: str, file: str = "<text>") -> Line:
    """`file` is the name in diagnostics, and what `use "..."` is relative to."""
    return _compiled(file, text)


def _compiled(file: str, text: str | None) -> Line:
    # Imported late: a line that comes from a table needs `checked` and `override`, but no parser.
    from taktline_compiler.frontend.pipeline import compile_source

    return compile_source(file, text)
