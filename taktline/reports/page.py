"""The report: one HTML page that needs no network."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from taktline.files import FilePath, write_atomically
from taktline.lines.units import amount, description
from taktline.reports import breakdown, result_text, words
from taktline.reports.charts import svg
from taktline.reports.charts.floor_plan import floor_plan
from taktline.reports.charts.precedence_graph import precedence_graph
from taktline.reports.charts.yamazumi import is_timed, yamazumi_charts
from taktline.reports.timeline import design_of
from taktline.results.result import Result
from taktline_compiler.line import Line
from taktline_compiler.measure import station_cost

MOST_TRACED = 400
"""Tracing arcs takes a style rule for each operation, which slows a browser on large lines."""


def write_page(line: Line, result: Result, path: FilePath) -> None:
    write_atomically(path, page_text(line, result))


def page_text(line: Line, result: Result) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else words.printable(str(value)),
    )
    return environment.get_template("page.html").render(
        result=result,
        description=description(line),
        traced=range(len(line.operations) if len(line.operations) <= MOST_TRACED else 0),
        words=words,
        text=result_text,
        colour=svg.station_colour,
        **(_charts(line, result) if result.stations else {}),
    )


def _charts(line: Line, result: Result) -> dict[str, Any]:
    design, pace = design_of(line, result.stations), result_text.pace_of(result)
    costs, activation = breakdown.cost_shares(line, design), breakdown.activation_shares(line, design)
    times = breakdown.time_shares(line, design, pace)
    return {
        "line": line,
        "pace": pace,
        "timed": is_timed(line),
        "yamazumi": list(yamazumi_charts(line, design, result.takt)),
        "floor_plan": floor_plan(line, design),
        "graph": precedence_graph(line, design),
        "costs": costs and breakdown.share_chart("Cost breakdown", costs),
        "activation": activation and breakdown.share_chart("Activation by part type", activation),
        "times": times and breakdown.share_chart("Machine time in one takt", times, " s"),
        "station_costs": [amount(line, "cost", station_cost(line, station)) for station in design],
    }
