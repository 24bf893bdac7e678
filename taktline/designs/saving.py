"""Saves a design without churn in version control, and without losing a better one."""

from __future__ import annotations

import os
from collections.abc import Sequence

from taktline.designs.named import Station, with_indices
from taktline.designs.reading import load_design
from taktline.designs.rebalancing import with_reference
from taktline.designs.writing import design_text
from taktline.errors import OptionError
from taktline.files import FilePath, write_atomically
from taktline.lines import Line, amount, model_of
from taktline.reports.words import goals_text
from taktline_compiler.line import Line as Model
from taktline_compiler.line import Value
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations
from taktline_dsl.diagnostics import InputError


def save_design(
    line: Line,
    design: Sequence[Station],
    path: FilePath,
    *,
    force: bool = False,
    start: Sequence[Station] | None = None,
) -> bool:
    """Write a `.design` file, unless it holds a valid design that is as good. Returns whether it was written.

    `force` writes whatever the file holds. `start` is what the goal `moves` counts from.
    """
    if not design:
        raise OptionError("there is no design to save")
    model = with_reference(model_of(line), start, required=False)
    return save(model, design, path, force=force) is None


def save(model: Model, design: Sequence[Station], path: FilePath, *, force: bool) -> str | None:
    """Returns why the file was kept, if it was."""
    stored = None if force else stored_design(path)
    if stored and (old := _values(model, stored)) is not None:
        new = _values(model, design)
        if new == old:
            return "its design is still valid and as good"
        if new is None or new > old:
            pairs = zip(model.goals, old, strict=True)
            shown = goals_text({goal: amount(model, goal, value) for goal, value in pairs})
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


def _values(model: Model, stations: Sequence[Station]) -> tuple[Value, ...] | None:
    """None for a design that is not valid."""
    design, strangers = with_indices(model, stations)
    return None if strangers or violations(model, design) else goal_values(model, design)
