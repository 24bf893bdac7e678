"""What must hold of every line, whether it came from .line text or from a table."""

from __future__ import annotations

from collections.abc import Iterator

from taktline_compiler.frontend.magnitudes import beyond_limits
from taktline_compiler.frontend.order import Order
from taktline_compiler.frontend.ticks import BorrowedTimes
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, Report, about, file_error
from taktline_dsl.names import quote


def checked(line: Line, report: Report | None = None) -> Line:
    """The line itself, if it has operations, no cycle and the times that it needs, and is within the limits.

    A report may bring the errors of earlier stages; they are raised together with these.
    """
    report = report or Report()
    if not line.operations:
        report.raise_if_failed()
        raise file_error(line.file, "the line has no operations", "declare one, such as `operation drill time 12 s`")
    faults = [] if report.failed else [*beyond_limits(line), *missing_times(line)]
    for fault in filter(None, (Order(line).cycle(), _misplaced_setup(line), *faults)):
        report.error(fault)
    report.raise_if_failed()
    return line


def missing_times(line: Line) -> Iterator[Diagnostic]:
    if line.takt is None and "takt" not in line.goals:
        return
    reason = "the takt" if line.takt else "the goal `takt`"
    # A block with a time of its own, and equipment, need none from their operations.
    users = {
        index: tool for tool in reversed(line.tools) if isinstance(tool.times, BorrowedTimes) for index in tool.times
    }
    for index, operation in enumerate(line.operations):
        if operation.time is None and (line.tooling == "plain" or index in users):
            message, hint = f"`{quote(operation.name)}` has no time, and {reason} needs one", "add one: `time 12 s`"
            notes = ((users[index].origin.span, "this block has no time of its own"),) if index in users else ()
            yield about(operation.origin, message, hint, notes)


def _misplaced_setup(line: Line) -> Diagnostic | None:
    both = (line.setups, line.return_setups)
    origins = [each.rows[0].origin if each.rows else each.rules[0].origin for each in both if each]
    if origins and line.tools:
        message = f"setups need one operation a step, and this line has {line.tooling}"
        notes = ((line.tools[0].origin.span, "declared here"),)
        return about(
            origins[0], message, f"remove the setups, and count them in the times of the {line.tooling}", notes
        )
    if origins and line.simultaneous:
        return about(origins[0], "setups need sequential stations", "remove the setups, or `stations simultaneous`")
    return None
