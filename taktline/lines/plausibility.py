"""Warns of a line that is valid, but is probably not the question that was meant. It depends on the flags too."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic

BARE_TIMES = "times without a unit"
"""The entry of `Line.stated_at` for a table whose times were only assumed to be seconds."""


def with_doubts(line: Line, before: Line) -> Line:
    """`line` is `before` with other flags, which may have settled its doubts."""
    settled = set(doubts(before))
    warnings = (*(warning for warning in line.warnings if warning not in settled), *doubts(line))
    return line if warnings == line.warnings else replace(line, warnings=warnings)


def doubts(line: Line) -> Iterator[Diagnostic]:
    times = [operation.time or 0 for operation in line.operations]
    if line.takt and BARE_TIMES in line.stated_at and len(times) > 1:
        fits_one = sum(times) <= line.takt.ticks
        if fits_one or 60 * max(times) <= line.takt.ticks:
            sign = "the whole line fits one station" if fits_one else "each is under a sixtieth of the takt"
            message = f"the times have no unit and are read as seconds, so {sign}"
            hint = "if they are minutes, add --columns unit=min; unit=s confirms seconds"
            yield Diagnostic(line.stated_at[BARE_TIMES].span, message, hint, severity="warning")
    if line.max_stations and not line.takt and "takt" not in line.goals and any(times) and not line.simultaneous:
        message = "there is a limit on stations but no takt, so a station may take any time"
        hint = f"for the shortest takt on {line.max_stations.value} stations, add --minimize takt; or give --takt"
        yield Diagnostic(line.max_stations.origin.span, message, hint, severity="warning")
