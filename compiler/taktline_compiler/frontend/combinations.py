"""The few statements that cannot stand together."""

from __future__ import annotations

from collections.abc import Iterator

from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, about
from taktline_dsl.names import quote

_CREW_SETTINGS = ("max workers per station", "worker cost")


def misplaced(line: Line) -> Iterator[Diagnostic]:
    setups = [(each.rows or each.rules)[0].origin for each in (line.setups, line.return_setups) if each]
    crews = [line.stated_at[name] for name in _CREW_SETTINGS if name in line.stated_at]
    crews += [side.origin for side in line.sides]
    if line.tools:
        notes = ((line.tools[0].origin.span, "declared here"),)
        resources, own_times = ([each.origin for each in rules] for rules in (line.resources, line.part_times))
        for origins, what, hint in (
            (setups, "setups", f"remove the setups, and count them in the times of the {line.tooling}"),
            (crews, "workers and sides", "for copies of a station, write `max machines per station`"),
            (resources, "resources", f"describe the machines by resources or by {line.tooling}, not both"),
            (own_times, "a part's own times", f"remove each `in T`; the {line.tooling} set the times"),
        ):
            if origins:
                message = f"{what} need one operation a step, and this line has {line.tooling}"
                advice = "; if these are kinds of machine, write `resource` for `equipment`"
                yield about(origins[0], message, hint + advice * (line.tooling == "equipment"), notes)
    elif line.simultaneous:
        for origins, what in ((setups, "setups"), (crews, "workers and sides")):
            if origins:
                hint = f"remove the {what}, or `stations simultaneous`"
                yield about(origins[0], f"{what} need sequential stations", hint)
    yield from _timed_twice(line)


def _timed_twice(line: Line) -> Iterator[Diagnostic]:
    by_part = {operation: each for each in reversed(line.part_times) for operation in each.times}
    for resource in line.resources:
        for operation, time in (resource.does or {}).items():
            if time is not None and (own := by_part.pop(operation, None)):
                name, part = quote(line.operations[operation].name), quote(line.parts[own.part].name)
                message = f"`{name}` has a time from both resource `{quote(resource.name)}` and part `{part}`"
                hint = "keep one; a resource's `speed` applies to a part's own times too"
                yield about(resource.origin, message, hint, ((own.origin.span, "the part states its time here"),))
