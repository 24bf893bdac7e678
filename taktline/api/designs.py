"""The public functions that judge, compare and save designs."""

from __future__ import annotations

from collections.abc import Sequence

from taktline.api.lines import Line, unwrapped
from taktline.designs.checking import Verdict, judged, verdict_of
from taktline.designs.comparing import Difference, compared
from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.designs.saving import save
from taktline.errors import OptionError
from taktline.files import FilePath


def verify(line: Line, design: Sequence[Station], *, start: Sequence[Station] | None = None) -> Verdict:
    """Every rule that the design breaks, and its goals' values. `start` is what changes count from."""
    return verdict_of(*judged(with_reference(unwrapped(line), start, required=False), design, {}))


def diff(before: Sequence[Station], after: Sequence[Station], line: Line | None = None) -> Difference:
    """The operations that moved and the stations that changed; with a line, also each design's verdict."""
    return compared(before, after, None if line is None else unwrapped(line))


def save_design(
    line: Line,
    design: Sequence[Station],
    path: FilePath,
    *,
    force: bool = False,
    start: Sequence[Station] | None = None,
) -> bool:
    """Write a `.design` file, unless it holds a valid design that is as good. Returns whether it was written.

    `force` writes whatever the file holds. `start` is what changes count from.
    """
    if not design:
        raise OptionError("there is no design to save")
    return save(with_reference(unwrapped(line), start, required=False), design, path, force=force) is None
