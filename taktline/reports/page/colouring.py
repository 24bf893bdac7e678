"""Ways to colour the steps, each with the totals of its colours."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from taktline.errors import OptionError, unknown
from taktline.reports.charts import svg
from taktline.reports.charts.stretches import FILLS, SEVERAL, Fills
from taktline.reports.figures import Figures
from taktline.reports.page.tables import Share, Split
from taktline.reports.words import counted, number
from taktline_compiler.line import Line

MOST_KEYS, MOST_ROWS = 6, 30
_PALETTE = [svg.tint(colour, strength) for strength in (0.6, 0.25) for colour in svg.COLOURS]
_NO_COLOUR = "#ffffff"
_GREEN, _YELLOW, _RED = (svg.tint(svg.COLOURS[index], 0.6) for index in (2, 6, 5))
_LEAN = {
    **dict.fromkeys(("va", "value", "valueadded", "valueadding"), _GREEN),
    **dict.fromkeys(("needed", "necessary", "required", "incidental", "nnva", "rnva", "enva", "bva"), _YELLOW),
    **dict.fromkeys(("waste", "muda", "nva", "nonvalueadded"), _RED),
}
"""The customary colours of a Yamazumi chart."""


class Colouring(NamedTuple):
    name: str
    fills: Fills
    totals: Split | None


def check_colour_key(line: Line, key: str | None) -> None:
    if key is None or key in (keys := _values_by_key(line)):
        return
    if not keys:
        raise OptionError(f"no operation has attributes to colour by; give some, as in `with {key} = VALUE`")
    raise unknown("attribute", key, keys)


def colourings_of(figures: Figures, chosen: str | None, plain: Colouring | None) -> list[Colouring]:
    """The one to show, and then what the page's switch offers: keys with few enough values to tell apart."""
    by_key = _values_by_key(figures.line)
    keys = [key for key, values in by_key.items() if key != chosen and len(set(values.values())) <= len(_PALETTE)]
    return [
        *([] if chosen is None else [colouring(figures, chosen, by_key[chosen])]),
        plain or Colouring("nothing", {}, None),
        *(colouring(figures, key, by_key[key]) for key in keys[:MOST_KEYS]),
    ]


def colouring(
    figures: Figures, name: str, values: Mapping[int, str], colours: Mapping[str, str] | None = None
) -> Colouring:
    """`values` is by operation. The time of a step counts for a value only if all its operations have it."""
    counts = Counter(values.get(index) for station in figures.design for index in station.operations)
    times: defaultdict[str | None, float] = defaultdict(float, dict.fromkeys([*counts, *values.values()], 0))
    mixed = 0.0
    for workload in figures.workloads:
        for kind, step, _, seconds in (each for lane in workload.lanes(None) for each in lane.stretches):
            if kind == "step" and step:
                if len(held := {values.get(index) for index in step.operations}) == 1:
                    times[held.pop()] += seconds
                else:
                    mixed += seconds
    order = sorted((value for value in times if value is not None), key=lambda value: (-times[value], -counts[value]))
    colours = colours or _colours(order)
    rows = [(value, counts[value], times[value], colours.get(value, _NO_COLOUR)) for value in order[:MOST_ROWS]]
    if rest := order[MOST_ROWS:]:
        others = sum(counts[value] for value in rest), sum(times[value] for value in rest)
        rows.append((counted(len(rest), "other value"), *others, _NO_COLOUR))
    rows += [(f"no {name}", counts[None], times[None], _NO_COLOUR), ("steps with several", 0, mixed, SEVERAL)]
    fills = {index: colours.get(values.get(index, ""), _NO_COLOUR) for index in range(len(figures.line.operations))}
    return Colouring(name, fills, _totals(figures, name, [row for row in rows if row[1] or row[2]]))


def _totals(figures: Figures, name: str, rows: Sequence[tuple[str, int, float, str]]) -> Split:
    """Shares are of the time, or with none of the operations."""
    operations, time = sum(row[1] for row in rows), sum(row[2] for row in rows)
    if not time:
        shares = [Share(value, [number(count)], count / operations, fill) for value, count, _, fill in rows]
        return Split([name, "Operations"], shares, [number(operations)])
    *texts, whole = figures.say.figures([*(row[2] for row in rows), time])
    shares = [
        Share(value, [number(count) if count else "", text], seconds / time, fill)
        for (value, count, seconds, fill), text in zip(rows, texts, strict=True)
    ]
    return Split([name, "Operations", f"Time ({figures.say.unit})"], shares, [number(operations), whole])


def _colours(values: Sequence[str]) -> dict[str, str]:
    """The first values get one each, until the palette runs out."""
    customary = {value: _LEAN.get(re.sub(r"[\W_]", "", value.lower()), FILLS["step"]) for value in values}
    if len(set(customary.values())) == len(values) and set(customary.values()) != {FILLS["step"]}:
        return customary
    return dict(zip(values, _PALETTE, strict=False))


def _values_by_key(line: Line) -> dict[str, dict[int, str]]:
    by_key: dict[str, dict[int, str]] = {}
    for index, operation in enumerate(line.operations):
        for key, value in operation.attributes.items():
            by_key.setdefault(key, {})[index] = value
    return by_key
