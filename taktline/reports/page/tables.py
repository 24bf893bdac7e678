"""The page's tables of stations, time, part types and money."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from taktline.lines.units import amount
from taktline.reports import breakdown
from taktline.reports.charts.stretches import FILLS
from taktline.reports.columns import Column
from taktline.reports.figures import Figures, named_shares
from taktline.reports.station_table import Row, columns_of, station_rows
from taktline.reports.words import counted, number, percent
from taktline.results.records import time_shares
from taktline_compiler.measure import operations_needed, station_cost

MOST_ITEMS = 20
_TIME_COLOURS = {
    "useful work": "#5aa2cb",
    "setups": FILLS["setup"],
    "handling": FILLS["handling"],
    "waiting": "#e9b949",
}


class Share(NamedTuple):
    """A row of a table that splits a whole."""

    name: str
    figures: Sequence[str]
    share: float
    colour: str = ""


class Split(NamedTuple):
    titles: Sequence[str]
    shares: Sequence[Share]
    total: Sequence[str] = ()


def stations(figures: Figures) -> tuple[list[Column], list[Row]]:
    line, rows = figures.line, list(station_rows(figures))
    columns = columns_of(rows, figures.say)
    costs = [number(amount(line, "cost", station_cost(line, station))) for station in figures.design]
    if set(costs) != {"0"}:
        texts = [costs[int(row.names["Station"]) - 1] if "Station" in row.names else "" for row in rows]
        columns.append(Column("Cost", ">", texts))
    return columns, rows


def time_use(figures: Figures) -> Split | None:
    shares = named_shares(time_shares(figures.line, figures.design))
    rows = [Share(name, (), share, _TIME_COLOURS.get(name, FILLS["idle"])) for name, share in shares.items()]
    return Split(["Spent on"], rows) if rows else None


def costs(figures: Figures) -> Split | None:
    return _priced(breakdown.cost_shares(figures.line, figures.design), "Item", "Number")


def activation(figures: Figures) -> Split | None:
    return _priced(breakdown.activation_shares(figures.line, figures.design), "Part type", "Stations")


def part_types(figures: Figures) -> list[Column]:
    say, mix = figures.say, figures.mix()
    columns = [
        Column("Part type", "<", list(mix)),
        Column("Share", ">", list(map(percent, mix.values()))),
        Column("Operations", ">", [number(len(needed)) for needed in operations_needed(figures.line)]),
    ]
    if not figures.cycle:
        return columns
    cycles = [[each.loads[part] / each.machines for each in figures.workloads] for part in range(len(mix))]
    loads = [sum(each.loads[part] for each in figures.workloads) for part in range(len(mix))]
    return [
        *columns,
        Column(f"Sum of loads ({say.unit})", ">", say.figures(loads)),
        Column("Slowest station", ">", [str(each.index(max(each)) + 1) for each in cycles]),
        Column(f"Its cycle time ({say.unit})", ">", say.figures([max(each) for each in cycles])),
    ]


def _priced(items: Sequence[breakdown.Item], what: str, units: str) -> Split | None:
    total = sum(item.amount for item in items)
    shares = [Share(name, list(map(number, figures)), figures[-1] / total) for name, *figures in items[:MOST_ITEMS]]
    if rest := sum(item.amount for item in items[MOST_ITEMS:]):
        shares.append(Share(counted(len(items) - MOST_ITEMS, "other item"), ("", "", number(rest)), rest / total))
    return Split([what, units, "Price", "Cost"], shares, ("", "", number(total))) if items else None
