"""Writes `.design` text: one step a line, and nothing that changes unless the design does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from taktline.designs.named import Station, Step, tool_text, with_names
from taktline.designs.reading import FORMAT, HEADER, KEYWORDS
from taktline.designs.rebalancing import in_precedence_order, refitted
from taktline_compiler import design as indexed
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_dsl.names import quote, quoted


def design_text(stations: Sequence[Station]) -> str:
    """In the oldest format that holds the design, which most releases can read."""
    is_old = all(each.resource is None and each.buffer is None and not _has_crew(each) for each in stations)
    lines = [f"{HEADER} {1 if is_old else FORMAT}"]
    for number, station in enumerate(stations, 1):
        head = f"station {number}" + f" machines {station.machines}" * (station.machines != 1)
        head += "" if station.position is None else f" position {quote(station.position)}"
        head += "" if station.resource is None else f" resource {quote(station.resource)}"
        head += "" if station.buffer is None else f" buffer {station.buffer}"
        lines += ["", head, *(f"  worker {worker} side {quote(side)}" for worker, side in enumerate(station.sides, 1))]
        who = "worker {} does " * _has_crew(station)
        lines += [f"  {who.format(step.worker)}{_step(step)}" for step in station.steps]
    return "\n".join(lines) + "\n"


def _has_crew(station: Station) -> bool:
    return bool(station.sides) or any(step.worker != 1 for step in station.steps)


def numbered_design_text(line: Line, station_of: Mapping[str, int]) -> str:
    """From each operation's station. Gaps in the numbers close; steps keep their order as far as precedence allows."""
    index_of = {operation.name: index for index, operation in enumerate(line.operations)}
    steps: dict[int, list[indexed.Step]] = {number: [] for number in sorted(station_of.values())}
    for name, number in station_of.items():
        steps[number].append(indexed.Step((index_of[name],)))
    problem = lower(line)
    design = tuple(in_precedence_order(problem, indexed.Station(tuple(held))) for held in steps.values())
    return design_text(with_names(line, refitted(problem, design)))


def _step(step: Step) -> str:
    operations = ", ".join(quoted(name) if name.lower() in KEYWORDS else quote(name) for name in step.operations)
    return " does ".join(filter(None, (tool_text(step), operations)))
