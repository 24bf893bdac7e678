"""Reads a column of times for each model of a mixed line, and each model's share."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction

from taktline.importers.choices import Choices, without_share
from taktline.importers.columns import Columns
from taktline.importers.durations import is_time, is_unclear_number, number_in
from taktline.importers.grids.grid import Row
from taktline.importers.headers import model_name
from taktline.importers.names import tick_in
from taktline.importers.task_list import Model, Seconds
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import decimal, shown
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import listed


def read_models(
    columns: Columns,
    choices: Choices,
    base: list[Seconds | None] | None,
    shares_row: Row | None,
    unit_of: Callable[[int], Unit | None],
) -> tuple[list[Seconds], tuple[Model, ...]]:
    """Each task's time, and the models. Without a `base` column, a task's own time is its longest."""
    layout, places = columns.layout, columns.layout.having("models")
    names = [model_name(layout.heading(place)) or f"column_{place}" for place in places]
    if len(places) > limits.MAX_PARTS:
        raise layout.unclear(limits.too_many("models", limits.MAX_PARTS), "name fewer in `models`")
    if len(set(names)) < len(names):
        raise layout.unclear("two models have the same name", "give each of their columns a header of its own")
    needs = [_needs(columns, place, base, unit_of(place)) for place in places]
    times: list[Seconds] = []
    for task, row in enumerate(columns.rows):
        stated = base[task] if base else None
        longest = max((need[task] for need in needs if task in need), default=None)
        if longest is None and stated:
            message = f"no model has a time or a tick for {shown(columns.naming.names[task])}, so all of them need it"
            columns.report.warn("model", Diagnostic(row.span, message))
        times.append(longest or 0 if stated is None else stated)
    shares = _shares(columns, choices, shares_row)
    models = []
    for name, place, share, need in zip(names, places, shares, needs, strict=True):
        if not need:
            raise layout.unclear(f"{layout.called(place)} gives its model no task", "leave it out of `models`")
        own = {task: None if seconds == times[task] else seconds for task, seconds in need.items()}
        span = layout.header.cells[place].span if layout.heading(place) and layout.header else columns.rows[0].span
        models.append(Model(name, share, own, Origin(span, f"part {quote(name)} needs ...")))
    each = [
        f"{shown(name)} from {layout.grid.words[1]} {place}" + (f" with share {decimal(share)}" if share else "")
        for name, place, share in zip(names, places, shares, strict=True)
    ]
    columns.told.append(f"the models {listed(each, most=limits.MAX_PARTS)}")
    return times, tuple(models)


def _needs(columns: Columns, place: int, base: list[Seconds | None] | None, unit: Unit | None) -> dict[int, Seconds]:
    """An empty cell or 0 skips a task, and a tick takes its usual time."""
    cells = [row.covering(place) for row in columns.rows]
    cells = [cell if cell and tick_in(cell.text) is not False else None for cell in cells]
    only_ticks = all(tick_in(cell.text) for cell in cells if cell)
    ticks = {
        task: usual
        for task, (cell, usual) in enumerate(zip(cells, base or (), strict=False))
        if cell and usual is not None and tick_in(cell.text) and (only_ticks or not is_time(cell))
    }
    times = columns.times(place, unit, [None if task in ticks else cell for task, cell in enumerate(cells)])
    return dict(sorted((ticks | {task: seconds for task, seconds in enumerate(times) if seconds}).items()))


def _shares(columns: Columns, choices: Choices, row: Row | None) -> list[Fraction | None]:
    """From `--columns`, a percentage in the header, or a row of shares."""
    layout, shares = columns.layout, []
    for item, place in zip(choices.items("models", layout.header), layout.having("models"), strict=True):
        in_header = re.search(r"[\d.,]+ ?%", layout.heading(place))
        cell = row.cells.get(place) if row else None
        text = without_share(item)[1] or (in_header[0] if in_header else cell.text if cell else "")
        share = number_in(text.rstrip("% "))
        if text and (not share or "/" in text or (cell and text is cell.text and is_unclear_number(cell))):
            hint = "write a number above 0 with no thousands mark, such as 60 or 60%"
            raise layout.unclear(f"{shown(text)} is no share for {layout.called(place)}", hint)
        shares.append(share)
    if any(shares) and not all(shares):
        raise layout.unclear("only some models have a share", "give all or none, such as --columns models=A:60,B:40")
    return shares
