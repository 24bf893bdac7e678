"""The report: one HTML page that needs no network."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from taktline.files import FilePath, write_atomically
from taktline.lines import amount, description
from taktline.reports import breakdown, result_text, svg, words
from taktline.reports.floor_plan import floor_plan
from taktline.reports.precedence_graph import precedence_graph
from taktline.reports.timeline import design_of
from taktline.reports.yamazumi import is_timed, yamazumi_charts
from taktline.results import Result
from taktline_compiler.line import Line as Model
from taktline_compiler.measure import station_cost

MOST_TRACED = 400
"""Tracing arcs takes a style rule for each operation, which slows a browser on large lines."""


def write_page(model: Model, result: Result, path: FilePath) -> None:
    write_atomically(path, page_text(model, result))


def page_text(model: Model, result: Result) -> str:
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
        description=description(model),
        traced=range(len(model.operations) if len(model.operations) <= MOST_TRACED else 0),
        words=words,
        text=result_text,
        colour=svg.station_colour,
        **(_charts(model, result) if result.stations else {}),
    )


def _charts(model: Model, result: Result) -> dict[str, Any]:
    design, pace = design_of(model, result.stations), result_text.pace_of(result)
    costs, activation = breakdown.cost_shares(model, design), breakdown.activation_shares(model, design)
    times = breakdown.time_shares(model, design, pace)
    return {
        "model": model,
        "pace": pace,
        "timed": is_timed(model),
        "yamazumi": list(yamazumi_charts(model, design, result.takt)),
        "floor_plan": floor_plan(model, design),
        "graph": precedence_graph(model, design),
        "costs": costs and breakdown.share_chart("Cost breakdown", costs),
        "activation": activation and breakdown.share_chart("Activation by part type", activation),
        "times": times and breakdown.share_chart("Machine time in one takt", times, " s"),
        "station_costs": [amount(model, "cost", station_cost(model, station)) for station in design],
    }
