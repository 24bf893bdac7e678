"""Points out what is allowed but seldom meant."""

from __future__ import annotations

from taktline_compiler.bits import bits, members
from taktline_compiler.frontend.order import Order
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Report, about
from taktline_dsl.names import quote


def warn_about(line: Line, report: Report) -> None:
    names = [f"`{quote(operation.name)}`" for operation in line.operations]
    reached = {index for position in line.positions for index in position.operations}
    done = {index for tool in line.tools for index in tool.times}
    lists = [resource.does for resource in line.resources if resource.does is not None]
    beyond_all = set(range(len(names))).difference(*lists) if lists and len(lists) == len(line.resources) else set()
    for index, operation in enumerate(line.operations):
        if line.positions and index not in reached:
            message = f"no position lists {names[index]}, so it counts as reachable in all"
            report.warn("unreached", about(operation.origin, message, "add it to the positions that reach it"))
        if line.tools and index not in done:
            message = f"no {'block' if line.tooling == 'blocks' else 'equipment'} does {names[index]}"
            report.warn("undone", about(operation.origin, message, "the line cannot be built until one does"))
        if index in beyond_all:
            message = f"no resource does {names[index]}"
            report.warn("undone", about(operation.origin, message, "the line cannot be built until one does"))
    if line.tooling == "equipment":
        _equipment_as_machines(line, report)
    if line.tooling == "blocks":
        _unusable_blocks(line, names, report)
    if line.tools_per_station and not line.tools:
        message, hint = "this has no effect: the line has no blocks or equipment", "see `max operations per station`"
        report.warn("idle", about(line.tools_per_station.origin, message, hint))
    if line.average and len(line.parts) < 2:
        message = "there is nothing to average: the line has one part type"
        report.warn("idle", about(line.average.origin, message, "declare each type with `part NAME share X needs ...`"))
    if line.workers_per_station and line.workers_per_station.value > line.crew_size:
        message = f"a station has at most one worker on each side, so at most {line.crew_size}"
        report.warn("idle", about(line.workers_per_station.origin, message, "declare a `side` for each worker"))


def _equipment_as_machines(line: Line, report: Report) -> None:
    """The signs of it: times of the operations' own, which equipment ignores, or one unit to a station."""
    is_alone = line.tools_per_station and line.tools_per_station.value == 1
    if not line.simultaneous and (is_alone or all(operation.time is not None for operation in line.operations)):
        message = "a unit of equipment does its operations all at once, in the longest of the times that it lists"
        hint = "for a kind of machine or a person that does them in turn, write `resource`"
        report.warn("equipment", about(line.tools[0].origin, message, hint))


def _unusable_blocks(line: Line, names: list[str], report: Report) -> None:
    before = Order(line).predecessors()
    for block in line.tools:
        held = bits(block.times)
        later = next((index for index in block.times if before[index] & held), None)
        if later is not None:
            earlier = members(before[later] & held)[0]
            message = f"block `{quote(block.name)}` is unusable: {names[earlier]} precedes {names[later]}"
            report.warn("unusable", about(block.origin, message, "a block does all of its operations at once"))
