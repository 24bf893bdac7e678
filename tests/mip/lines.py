"""Lines and checks that the MIP tests share."""

import random
from dataclasses import replace
from fractions import Fraction

from support.exhaustive import optimum
from taktline_compiler.line import Setups


def assert_is_the_optimum(line, standing):
    best = optimum(line)
    assert (standing.status, standing.values) == (("infeasible", ()) if best is None else ("optimal", best))


def with_near_ties(line, factor, seed):
    """Every time and price times `factor`, give or take 1, so that one unit decides what were ties."""
    rng = random.Random(seed)

    def blown(number):
        return number and number * factor + rng.randint(-1, 1)

    def blown_setups(setups):
        rows = (row._replace(times=blown_times(row.times)) for row in setups.rows)
        return Setups(tuple(rows), tuple(rule._replace(time=blown(rule.time)) for rule in setups.rules))

    def blown_times(times):
        return times and {operation: blown(time) for operation, time in times.items()}

    def blown_tool(tool):
        times = blown_times(tool.times)
        times = dict.fromkeys(times, max(times.values())) if line.tooling == "blocks" else times
        return tool._replace(cost=blown(tool.cost), times=times)

    return replace(
        line,
        operations=tuple(operation._replace(time=blown(operation.time)) for operation in line.operations),
        takt=line.takt and line.takt._replace(ticks=Fraction(blown(line.takt.ticks))),
        station_cost=blown(line.station_cost),
        machine_cost=blown(line.machine_cost),
        parts=tuple(part._replace(activation=blown(part.activation)) for part in line.parts),
        tools=tuple(map(blown_tool, line.tools)),
        setups=blown_setups(line.setups),
        return_setups=blown_setups(line.return_setups),
        caps={},
        handling=line.handling and line.handling._replace(value=blown(line.handling.value)),
        resources=tuple(each._replace(cost=blown(each.cost), does=blown_times(each.does)) for each in line.resources),
        part_times=tuple(each._replace(times=blown_times(each.times)) for each in line.part_times),
        prices=tuple(price._replace(cost=blown(price.cost)) for price in line.prices),
        waits=tuple(wait._replace(value=blown(wait.value)) for wait in line.waits),
        worker_cost=blown(line.worker_cost),
    )
