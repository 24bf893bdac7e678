"""Locks, as statements on a copy of the line: every method obeys them, and a conflict can name them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from taktline.designs.named import with_indices
from taktline.studio.draft import Draft
from taktline_compiler import design as indexed
from taktline_compiler.line import Exclusion, Line, Pin, Resource
from taktline_dsl.names import quote
from taktline_dsl.source import Origin

LOCK = "<lock>"
"""Stands for the file in a lock's origin."""


def with_locks(line: Line, draft: Draft) -> Line:
    """A locked operation keeps its station's number. A locked station also takes no other, and keeps its resource."""
    pins, exclusions, resources = list(line.pins), list(line.exclusions), line.resources
    for number, station in enumerate(with_indices(line, draft.stations)[0], 1):
        held = tuple(dict.fromkeys(station.operations))
        if number in draft.locked_stations and held:
            pins.append(_pin(line, held, number))
            if others := tuple(sorted(set(range(len(line.operations))).difference(held))):
                alone = Origin.outside_text(LOCK, f"station {number} takes no other operation")
                exclusions.append(Exclusion(held[:1], others, alone))
            resources = tuple(_reserved(line, resources, station))
        else:
            pins += [_pin(line, (i,), number) for i in held if line.operations[i].name in draft.locked_operations]
    return replace(line, pins=tuple(pins), exclusions=tuple(exclusions), resources=resources)


def _pin(line: Line, operations: tuple[int, ...], number: int) -> Pin:
    names = ", ".join(quote(line.operations[index].name) for index in operations)
    return Pin(operations, number, number, Origin.outside_text(LOCK, f"{names} at station {number}"))


def _reserved(line: Line, resources: tuple[Resource, ...], station: indexed.Station) -> Iterator[Resource]:
    """No statement gives a station its resource, so the others lose the station's operations."""
    held, everything = set(station.operations), dict.fromkeys(range(len(line.operations)))
    for index, resource in enumerate(resources):
        does = everything if resource.does is None else resource.does
        is_kept = station.resource in (None, index)
        yield resource if is_kept else resource._replace(does={i: time for i, time in does.items() if i not in held})
