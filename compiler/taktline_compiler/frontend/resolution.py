"""Makes the checked `Line` of an expanded program."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

from taktline_compiler.frontend.catalogue import Catalogue
from taktline_compiler.frontend.checks import checked
from taktline_compiler.frontend.expansion import Program
from taktline_compiler.frontend.goals import default_goals
from taktline_compiler.frontend.lists import Lists
from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.reading import Handler, Reader
from taktline_compiler.frontend.reliability import Disturbances
from taktline_compiler.frontend.rules import RULES
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.frontend.settings import Settings
from taktline_compiler.frontend.setups import SetupTable
from taktline_compiler.frontend.ticks import coarsened
from taktline_compiler.line import Line, Operation
from taktline_dsl import syntax
from taktline_dsl.diagnostics import Report
from taktline_dsl.quantities import FINE, FINE_PER_SECOND, MILLISECONDS, written_unit


def resolve(program: Program, file: str, report: Report) -> Line:
    numbers = Numbers(report)
    operations = tuple(_operation(node, site, numbers) for node, site in program.operations)
    reader = Reader(file, operations, Lists(program, operations, report), numbers, report)
    settings, catalogue, disturbances = Settings(reader), Catalogue(reader), Disturbances(reader)
    setups = SetupTable(reader, returning=False), SetupTable(reader, returning=True)
    handlers: dict[str, Handler] = {
        **{kind: partial(handler, reader) for kind, handler in RULES.items()},
        **settings.handlers,
        **disturbances.handlers,
        "setup": lambda site, returning, *rest: setups[returning].add(site, *rest),
        "setup rule": lambda site, returning, *rest: setups[returning].add_rule(site, *rest),
    }
    for node, site in program.statements:
        if isinstance(node, syntax.Listing):
            catalogue.add(node, site)
        else:
            handlers[node.kind](site, *node.children)
    fields: dict[str, Any] = {field: tuple(records) for field, records in reader.records.items()}
    fields |= settings.fields() | catalogue.fields()
    fine = Line(
        file=file,
        title=reader.value("line", os.path.splitext(os.path.basename(file))[0]),
        operations=operations,
        ticks_per_second=FINE_PER_SECOND,
        units_per_money=FINE,
        setups=setups[False].setups(),
        return_setups=setups[True].setups(),
        reliability=disturbances.reliability(program.operations, fields["resources"]),
        time_unit=_time_unit(program),
        **fields,
    )
    goals = fine.goals or default_goals(fine, numbers.cost_is_stated, catalogue.activation_is_stated)
    return checked(coarsened(replace(fine, goals=goals)), report)


def _operation(node: syntax.Operation, site: Site, numbers: Numbers) -> Operation:
    time, size = node.clauses.get("time"), node.clauses.get("size")
    return Operation(
        name=site.scope.prefix + node.name.text,
        time=numbers.time(time, site) if time else None,
        origin=site.origin(),
        size=numbers.whole(size, site, "a size", least=0) if size else 1,
        description=node.description.text if node.description else "",
        attributes={key.text: site.value(value)[0].with_unit for key, value in node.attributes},
    )


def _time_unit(program: Program) -> str:
    """The unit of most operations' times; if they have none, of the times in the lists of what does or needs them."""
    times = [(atom, site) for node, site in program.operations if (atom := node.clauses.get("time"))] or [
        (atom, site)
        for node, site in program.statements
        if isinstance(node, syntax.Listing)
        for atom in (node.clauses.get("time"), *node.listed.times)
        if atom
    ]
    units = Counter(written_unit(site.value(atom)[0].with_unit) or "s" for atom, site in times)
    return next((unit for unit, _ in units.most_common() if unit in MILLISECONDS), "s")
