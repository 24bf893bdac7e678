"""Saves a design without churn in version control, and without losing a better one."""

from __future__ import annotations

import os
from collections.abc import Sequence

from taktline.designs.named import Station, with_indices
from taktline.designs.reading import load_design
from taktline.designs.writing import design_text
from taktline.files import FilePath, write_atomically
from taktline.lines.units import amount
from taktline.reports.wording import Wording
from taktline_compiler.line import Line, Value
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations
from taktline_dsl.diagnostics import InputError


def save(line: Line, design: Sequence[Station], path: FilePath, *, force: bool) -> str | None:
    """Returns why the file was kept, if it was."""
    stored = None if force else stored_design(path)
    if stored and (old := _values(line, stored)) is not None:
        new = _values(line, design)
        if new == old:
            return "its design is still valid and as good"
        if new is None or new > old:
            pairs = zip(line.goals, old, strict=True)
            shown = Wording(line).goals({goal: amount(line, goal, value) for goal, value in pairs})
            return f"its design is valid and better ({shown})"
    write_atomically(path, design_text(design))
    return None


def stored_design(path: FilePath) -> tuple[Station, ...] | None:
    """What a save would replace. A file that is no design may be a slip of the name, or an edit with a typo."""
    if not os.path.isfile(path) or not os.path.getsize(path):
        return None
    try:
        return load_design(path)
    except InputError as error:
        first = error.diagnostics[0]
        message = f"not saving over a file that does not read as a design: {first.message}"
        raise InputError([first._replace(message=message, hint="mend it, or replace it with --force")]) from None


def _values(line: Line, stations: Sequence[Station]) -> tuple[Value, ...] | None:
    """None for a design that is not valid."""
    design, strangers = with_indices(line, stations)
    return None if strangers or violations(line, design) else goal_values(line, design)
