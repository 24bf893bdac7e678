"""A line's statements as things that can be switched off, such that switching one off never loses a design.

Rules forbid something, and can simply be left out. Declarations cannot: deleting an operation, a position or a
block changes what other statements mean, or takes a choice away. Switching a declaration off removes only the
burden that it brings. All other statements, such as `part`, only ever help, and stay.
"""

from __future__ import annotations

from collections.abc import Iterable, Set
from dataclasses import replace
from typing import Any, NamedTuple

from taktline_compiler.line import Line, Setups, Tool
from taktline_dsl.source import Origin

LIMITS = ("takt", "max_stations", "max_machines", "operations_per_station", "tools_per_station", "size_per_station")
_OPERATION_RULES = ("precedences", "exclusions", "not_all_together", "same_station", "pins")
_BLOCK_RULES = ("block_exclusions", "blocks_not_all_together")


class Statement(NamedTuple):
    origin: Origin
    kind: str
    operations: frozenset[int] = frozenset()
    """Those that it names."""


def rules(line: Line) -> list[Statement]:
    found = [Statement(rule.origin, kind, _named(rule)) for kind in _OPERATION_RULES for rule in getattr(line, kind)]
    found += [Statement(rule.origin, kind) for kind in _BLOCK_RULES for rule in getattr(line, kind)]
    found += [Statement(limit.origin, kind) for kind in reversed(LIMITS) if (limit := getattr(line, kind))]
    return _one_for_each_origin(found)


def declarations(line: Line) -> list[Statement]:
    found = []
    for setups in (line.setups, line.return_setups):
        found += [Statement(row.origin, "setups", frozenset([row.source])) for row in setups.rows]
        found += [Statement(rule.origin, "setups") for rule in setups.rules]
    found += [Statement(held.origin, "positions", frozenset(held.operations)) for held in line.positions]
    found += [Statement(tool.origin, "tools", frozenset(tool.times)) for tool in line.tools]
    found += [Statement(each.origin, "operations", frozenset([index])) for index, each in enumerate(line.operations)]
    if line.machines_per_station:
        found.append(Statement(line.machines_per_station.origin, "machines_per_station"))
    return _one_for_each_origin(found)


def without(line: Line, off: Set[Origin]) -> Line:
    """The line with those statements switched off. Every design of the line is a design of the result."""
    changes: dict[str, Any] = {kind: None for kind in LIMITS if (limit := getattr(line, kind)) and limit.origin in off}
    for kind in _OPERATION_RULES + _BLOCK_RULES:
        changes[kind] = tuple(rule for rule in getattr(line, kind) if rule.origin not in off)
    restricted = {operation for held in line.positions if held.origin not in off for operation in held.operations}
    relaxed = replace(
        line,
        **changes,
        operations=tuple(each._replace(time=0, size=0) if each.origin in off else each for each in line.operations),
        # The position can still be chosen, and an operation that only such positions list is reachable in all.
        positions=tuple(
            held._replace(operations=tuple(index for index in held.operations if index in restricted))
            for held in (line.positions if restricted else ())
        ),
        tools=_tools_without(line, off),
        setups=_setups_without(line.setups, off),
        return_setups=_setups_without(line.return_setups, off),
    )
    if line.machines_per_station and line.machines_per_station.origin in off:
        return with_any_machines_per_station(relaxed)
    return relaxed


def with_any_machines_per_station(line: Line) -> Line:
    """With no limit on the line's machines either, any load meets the takt."""
    if line.max_machines:
        return replace(line, machines_per_station=line.max_machines)
    return replace(line, takt=None, machines_per_station=None)


def _setups_without(setups: Setups, off: Set[Origin]) -> Setups:
    """A stated pair becomes 0. Were it left out, it would fall back on the rules, which may take longer."""
    kept_rules = tuple(rule for rule in setups.rules if rule.origin not in off)
    rows = tuple(
        row._replace(times=dict.fromkeys(row.times, 0)) if row.origin in off else row
        for row in setups.rows
        if kept_rules or row.origin not in off
    )
    return Setups(rows, kept_rules)


def _tools_without(line: Line, off: Set[Origin]) -> tuple[Tool, ...]:
    """A tool takes no time, and each of its operations can also be done alone. So can one that nothing does."""
    if line.tooling == "plain":
        return ()
    tools = [tool._replace(times=dict.fromkeys(tool.times, 0)) if tool.origin in off else tool for tool in line.tools]
    done = {operation for tool in line.tools for operation in tool.times}
    alone = {index for index, operation in enumerate(line.operations) if operation.origin in off and index not in done}
    if line.tooling == "blocks":
        alone.update(operation for tool in line.tools if tool.origin in off for operation in tool.times)
    return (*tools, *(Tool("", 0, {index: 0}, line.operations[index].origin) for index in sorted(alone)))


def _named(rule: tuple[Any, ...]) -> frozenset[int]:
    return frozenset(index for side in rule if type(side) is tuple for index in side)


def _one_for_each_origin(statements: Iterable[Statement]) -> list[Statement]:
    """A chain such as `a precedes b precedes c` is several rules and one statement."""
    merged: dict[Origin, Statement] = {}
    for statement in statements:
        earlier = merged.get(statement.origin)
        merged[statement.origin] = (
            earlier._replace(operations=earlier.operations | statement.operations) if earlier else statement
        )
    return list(merged.values())
