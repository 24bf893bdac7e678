"""What must hold of every line, whether it came from .line text or from a table."""

from __future__ import annotations

from collections.abc import Iterator

from taktline_compiler.frontend.combinations import misplaced
from taktline_compiler.frontend.magnitudes import beyond_limits
from taktline_compiler.frontend.order import Order
from taktline_compiler.frontend.ticks import BorrowedTimes
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, Report, about, file_error
from taktline_dsl.names import quote
from taktline_dsl.source import Span

Notes = tuple[tuple[Span, str], ...]


def checked(line: Line, report: Report | None = None) -> Line:
    """The line itself, if it has operations, no cycle and the times that it needs, and is within the limits.

    A report may bring the errors of earlier stages; they are raised together with these.
    """
    report = report or Report()
    if not line.operations:
        report.raise_if_failed()
        raise file_error(line.file, "the line has no operations", "declare one, such as `operation drill time 12 s`")
    faults = [] if report.failed else [*beyond_limits(line), *missing_times(line), *_waits_without_takt(line)]
    for fault in filter(None, (Order(line).cycle(), *misplaced(line), *faults)):
        report.error(fault)
    report.raise_if_failed()
    return line


def missing_times(line: Line) -> Iterator[Diagnostic]:
    if line.takt is None and "takt" not in line.goals:
        return
    reason = "the takt" if line.takt else "the goal `takt`"
    for index, notes in _untimed_uses(line).items():
        operation = line.operations[index]
        message, hint = f"`{quote(operation.name)}` has no time, and {reason} needs one", "add one: `time 12 s`"
        yield about(operation.origin, message, hint, notes)


def _untimed_uses(line: Line) -> dict[int, Notes]:
    """The operations that have no time of their own, and can be done where nothing else gives them one."""
    untimed = [index for index, operation in enumerate(line.operations) if operation.time is None]
    if not untimed:
        return {}
    if line.tooling != "plain":
        borrowers = [tool for tool in reversed(line.tools) if isinstance(tool.times, BorrowedTimes)]
        users = {index: tool.origin.span for tool in borrowers for index in tool.times}
        return {index: ((users[index], "this block has no time of its own"),) for index in untimed if index in users}
    own = {each.part: each.times for each in line.part_times}
    parts = [(part.origin, dict.fromkeys(part.operations) | {**own.get(n, {})}) for n, part in enumerate(line.parts)]
    resources = [(each.origin, dict.fromkeys(untimed) if each.does is None else each.does) for each in line.resources]
    uses: dict[int, Notes] = {}
    for index in untimed:
        by_part, by_resource = (
            [(origin, times[index]) for origin, times in users if index in times] for users in (parts, resources)
        )
        timed = next((users for users in (by_part, by_resource) if any(time is not None for _, time in users)), None)
        if timed is None and (by_resource or not resources):
            uses[index] = ()
        elif lacking := [origin for origin, time in timed or () if time is None]:
            uses[index] = ((lacking[0].span, "this states no time for it either"),)
    return uses


def _waits_without_takt(line: Line) -> Iterator[Diagnostic]:
    if line.waits and line.takt is None:
        hint = "state `takt` or `demand`, or write `at least N stations before`"
        yield about(line.waits[0].origin, "a wait needs a stated takt, which turns it into stations", hint)
