"""The report: one HTML page that needs no network and runs no script."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.errors import OptionError
from taktline.files import FilePath, write_atomically
from taktline.reports import words
from taktline.reports.charts.floor_plan import floor_plan
from taktline.reports.charts.precedence_graph import precedence_graph
from taktline.reports.charts.stacks import by_page, common_scale
from taktline.reports.charts.yamazumi import Marks, yamazumi
from taktline.reports.conflict_text import statement_rows
from taktline.reports.figures import Figures, figures_of_result
from taktline.reports.page import headline, tables
from taktline.reports.page.changes import Changes
from taktline.reports.page.colouring import check_colour_key, colourings_of
from taktline.reports.page.simulation import SimulationSection
from taktline.reports.page.work_sheets import work_sheets
from taktline.reports.wording import Wording
from taktline.results.records import ResultFields
from taktline.simulation.outcome import Simulation
from taktline_compiler.design import Design
from taktline_compiler.line import Line

__all__ = ["check_colour_key", "design_page_text", "page_text", "write_design_page", "write_page"]

MOST_TRACED = 400
"""Tracing arcs takes a style rule for each operation, which slows a browser on large lines."""
Stations = Sequence[Station]


def write_page(
    line: Line, result: ResultFields, path: FilePath, earlier: Stations | None = None, colour_by: str | None = None
) -> None:
    write_atomically(path, page_text(line, result, earlier, colour_by))


def write_design_page(
    line: Line,
    stations: Stations,
    path: FilePath,
    earlier: Stations | None = None,
    colour_by: str | None = None,
    simulation: Simulation | None = None,
) -> None:
    write_atomically(path, design_page_text(line, stations, earlier, colour_by, simulation))


def page_text(line: Line, result: ResultFields, earlier: Stations | None = None, colour_by: str | None = None) -> str:
    check_colour_key(line, colour_by)
    if not result.stations:
        conflict = statement_rows(result.conflict)
        return _rendered("no_design.html", line, status=headline.status_of(result), result=result, conflict=conflict)
    figures = figures_of_result(with_reference(line, earlier, required=False), result.stations)
    goals = headline.proofs(result.objectives, figures.say)
    return _design_page(figures, earlier, colour_by, status=headline.status_of(result), goals=goals, faults=[])


def design_page_text(
    line: Line,
    stations: Stations,
    earlier: Stations | None = None,
    colour_by: str | None = None,
    simulation: Simulation | None = None,
) -> str:
    """Of a design that was not solved for, and may break any rule."""
    check_colour_key(line, colour_by)
    if not stations:
        raise OptionError("the design has no station to draw")
    figures = Figures(with_reference(line, earlier, required=False), stations)
    faults, values = headline.faults_of(figures)
    goals = headline.other_goals(figures, values)
    section = SimulationSection(simulation) if simulation else None
    return _design_page(
        figures, earlier, colour_by, section, status=headline.verdict_of(faults), goals=goals, faults=faults
    )


def _design_page(
    figures: Figures,
    earlier: Stations | None,
    colour_by: str | None,
    simulation: SimulationSection | None = None,
    **heading: Any,
) -> str:
    line, design = figures.line, figures.design
    changes = Changes(Figures(line, earlier), figures) if earlier else None
    colourings = colourings_of(figures, colour_by, changes.colouring() if changes else None)
    scale = common_scale(line, [design, changes.before.design] if changes else [design])
    marks = Marks(None, [each.fills for each in colourings], heading["faults"], scale=scale)
    if changes:
        marks = changes.marks_after(marks)
    types = range(len(line.parts) * figures.is_mixed)
    return _rendered(
        "design.html",
        line,
        **heading,
        figures=figures,
        tiles=headline.tiles(figures) + ([simulation.tile] if simulation else []),
        simulation=simulation,
        colourings=colourings,
        changes=changes,
        before_chart=changes and _yamazumi(line, changes.before.design, changes.marks_before(marks)),
        chart=_yamazumi(line, design, marks),
        type_charts=[(line.parts[part].name, _yamazumi(line, design, marks._replace(part=part))) for part in types],
        tables=tables,
        remark_on=headline.remark_on,
        floor_plan=floor_plan(line, design),
        graph=precedence_graph(line, design),
        traced=range(len(line.operations) if len(line.operations) <= MOST_TRACED else 0),
        sheets=work_sheets(figures, marks),
    )


def _yamazumi(line: Line, design: Design, marks: Marks) -> str:
    pages = by_page(line, design, marks.scale or common_scale(line, [design]))
    return "\n".join(yamazumi(line, design, marks._replace(stations=stations)) for stations in pages)


def _rendered(template: str, line: Line, **content: Any) -> str:
    page = _environment().get_template(template)
    return page.render(line=line, say=Wording(line), facts=headline.facts(line), words=words, **content)


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else words.printable(str(value)),
    )
