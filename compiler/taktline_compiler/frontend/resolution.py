"""Makes the checked `Line` of an expanded program."""

from __future__ import annotations

import os

from taktline_compiler.frontend.catalogue import Catalogue
from taktline_compiler.frontend.checks import checked
from taktline_compiler.frontend.expansion import Program
from taktline_compiler.frontend.lists import Lists
from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.relations import Relations
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.frontend.settings import Settings
from taktline_compiler.frontend.setups import SetupTable, TimedLists
from taktline_compiler.frontend.ticks import coarsened
from taktline_compiler.line import Line, Operation
from taktline_dsl import syntax
from taktline_dsl.diagnostics import Report
from taktline_dsl.quantities import FINE, FINE_PER_SECOND


def resolve(program: Program, file: str, report: Report) -> Line:
    numbers = Numbers(report)
    operations = tuple(_operation(node, site, numbers) for node, site in program.operations)
    lists = Lists(program, operations, report)
    timed_lists = TimedLists(operations, lists, numbers, report)
    settings, relations, catalogue = (
        Settings(numbers, report),
        Relations(lists, numbers, report),
        Catalogue(timed_lists),
    )
    setups = SetupTable(timed_lists), SetupTable(timed_lists)
    for node, site in program.statements:
        match node:
            case syntax.Relation():
                relations.add(node, site)
            case syntax.Setup():
                setups[node.returning].add(node, site)
            case syntax.Listing():
                catalogue.add(node, site)
            case syntax.Equipment():
                catalogue.add_equipment(node, site)
            case syntax.Pin():
                relations.add_pin(node, site)
            case syntax.SetupRule():
                setups[node.returning].add_rule(node, site)
            case syntax.Setting():
                settings.add(node, site)
    fine = Line(
        file=file,
        title=settings.value("line", os.path.splitext(os.path.basename(file))[0]),
        operations=operations,
        goals=settings.goals(catalogue.activation_is_stated),
        simultaneous=settings.value("stations", False),
        ticks_per_second=FINE_PER_SECOND,
        units_per_money=FINE,
        takt=settings.takt(),
        max_stations=settings.limit("max stations"),
        max_machines=settings.limit("max machines"),
        machines_per_station=settings.limit("max machines per station"),
        operations_per_station=settings.limit("max operations per station"),
        tools_per_station=settings.limit("max blocks per station"),
        size_per_station=settings.limit("max size per station"),
        station_cost=settings.value("station cost", 0),
        machine_cost=settings.value("machine cost", 0),
        precedences=tuple(relations.precedences),
        same_station=tuple(relations.same_station),
        exclusions=tuple(relations.exclusions[False]),
        not_all_together=tuple(relations.not_all_together[False]),
        block_exclusions=tuple(relations.exclusions[True]),
        blocks_not_all_together=tuple(relations.not_all_together[True]),
        pins=tuple(relations.pins),
        positions=catalogue.positions(),
        parts=catalogue.parts(),
        tooling=catalogue.tooling,
        tools=tuple(catalogue.tools),
        setups=setups[False].setups(),
        return_setups=setups[True].setups(),
        stated_at=settings.origins(),
    )
    return checked(coarsened(fine), report)


def _operation(node: syntax.Operation, site: Site, numbers: Numbers) -> Operation:
    return Operation(
        name=site.scope.prefix + node.name.text,
        time=numbers.time(node.time, site) if node.time else None,
        origin=site.origin(),
        size=numbers.whole(node.size, site, "a size", least=0) if node.size else 1,
        description=node.description.text if node.description else "",
        attributes={key.text: site.value(value)[0].with_unit for key, value in node.attributes},
    )
