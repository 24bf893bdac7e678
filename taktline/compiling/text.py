"""A compilation as text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from taktline.compiling.findings import Findings, Range
from taktline.compiling.pass_log import PassReport
from taktline.reports.columns import table
from taktline.reports.wording import Wording
from taktline.reports.words import printable
from taktline_dsl.names import quote

_SIZES = ("variables", "constraints", "nonzeros")


def compilation_lines(compilation: Findings) -> Iterator[str]:
    presolved, tightened = compilation.presolved, compilation.tightened
    yield from (printable(compilation.line), "", "Passes", *_passes(presolved.passes))
    if compilation.infeasible:
        yield from ("", printable(f"Infeasible: {compilation.infeasible}. `taktline solve` names the statements."))
        return
    if tightened and compilation.warm_start:
        goal, value = next(iter(compilation.warm_start.items()))
        yield from ("", f"Passes again, for {goal} <= {Wording().amount(goal, value)} as in the warm start")
        yield from _passes([report for report in tightened.passes if report.changes]) or ["  no change"]
    else:
        yield from ("", "The warm start found no design, so there is nothing to tighten by.")
    yield from ("", *_ranges("Operation", presolved.operations, tightened.operations if tightened else None))
    if presolved.tools:
        yield from ("", *_ranges("Tool", presolved.tools, tightened.tools if tightened else None))
    yield from ("", *_bounds(compilation), "")
    sizes = [("without the passes", compilation.model_without_passes), ("with the passes", presolved.model)]
    sizes += [("tightened", tightened.model)] if tightened else []
    yield from table([("Model", "Variables", "Constraints", "Non-zeros"), *(_size(*each) for each in sizes)], "<>>>")


def _passes(reports: Sequence[PassReport]) -> list[str]:
    rows = []
    for report in reports:
        rows.append((f"  {report.name}", report.summary))
        rows += [("", f"  {change}") for change in report.changes or ["no change" if report.runs else "not reached"]]
    return table(rows, "<<")


def _ranges(kind: str, ranges: Sequence[Range], tightened: Sequence[Range] | None) -> list[str]:
    titles = ["Stations", "Places"] if ranges[0].places else ["Stations"]

    def spans(found: Range | None) -> list[str]:
        if found is None:
            return ["removed"] * len(titles)
        return [f"{first}..{last}" for first, last in filter(None, (found.stations, found.places))]

    rows = [[kind, *titles], *([quote(each.name), *spans(each)] for each in ranges)]
    if tightened is not None:
        later = {each.name: each for each in tightened}
        rows[0] += [f"Tightened {title.lower()}" for title in titles]
        for row, each in zip(rows[1:], ranges, strict=True):
            row += spans(later.get(each.name))
    return table(rows, "<>>>>")


def _bounds(compilation: Findings) -> list[str]:
    columns = {"Lower bound": compilation.bounds}
    if compilation.tightened and compilation.warm_start:
        columns |= {"Tightened": compilation.tightened.bounds, "Warm start": compilation.warm_start}
    rows = [
        [goal, *(Wording().amount(goal, each.get(goal)) for each in columns.values())] for goal in compilation.bounds
    ]
    return table([["Goal", *columns], *rows], "<>>>")


def _size(title: str, size: Mapping[str, int] | None) -> tuple[str, ...]:
    return title, *(f"{size[key]:,}" if size else "too large" for key in _SIZES)
