"""Finds a takt, or a demand and its time, among the labelled figures around a table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from taktline.importers import vocabulary as known
from taktline.importers.durations import Durations, is_time, is_unclear_number, number_in
from taktline.importers.grids.grid import Cell, Row
from taktline.importers.headers import is_only_a_unit, unit_among
from taktline.importers.task_list import CycleTime
from taktline.importers.vocabulary import Unit
from taktline.importers.wording import decimal, shown, time_text
from taktline.importers.words import words_of
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.source import Origin, Span

_LABELLED = re.compile(r"(\D{2,60}?)[\s:=\uff1a]*(\d.{0,40})")
_PLAIN = known.TIME.union(
    known.FILLER, known.UNITS, known.UNIT, known.QUANTITY, ["customer", "required", "line", "net"]
)
_OF_TAKT = _PLAIN | known.TAKT | known.CYCLE | {"target", "piece", "pc", "part", "c", "t"}
_OF_DEMAND = _PLAIN | known.DEMAND | known.PERIOD | {"parts", "production", "hourly"}
_OF_TIME = _PLAIN | known.AVAILABLE | known.PERIOD | {"production", "work", "length"}


class _Figure(NamedTuple):
    label: Cell
    value: Cell
    words: set[str]
    """Of the label, and those after the number."""

    def __str__(self) -> str:
        return shown(self.value.text if self.label.span == self.value.span else f"{self.label.text} {self.value.text}")

    @property
    def spans(self) -> set[Span]:
        return {self.label.span, self.value.span}


class TaktCells:
    """`rows` are the file's own, without the cells of tasks. Only above the tasks is a cycle time a takt."""

    def __init__(self, rows: list[Row], first_task: int, unit: Unit | None, separator: str, report: Report) -> None:
        self.unit, self.separator, self.report = unit, separator, report
        self.told: list[str] = []
        self.used: set[Span] = set()
        figures = list(_figures(rows))
        takts = [each for each in figures if each.words & known.TAKT and each.words <= _OF_TAKT]
        cycles = [each for each in figures if each.words & known.CYCLE and each.words <= _OF_TAKT]
        takts = takts or [each for each in cycles if each.value.span.line < first_task]
        demands = [each for each in figures if each.words & known.DEMAND and each.words <= _OF_DEMAND]
        self.takt = self._stated(takts) if takts else self._from_demand(demands, figures) if demands else None
        if (takts or demands) and not self.takt:
            figure = (takts or demands)[0]
            hint = 'give it with --takt or --demand "480 per 8 h"; to silence this, add --columns ignore=takt'
            report.warn("takt", Diagnostic(figure.label.span, f"{figure} gives no clear takt, and is not used", hint))

    def _stated(self, figures: list[_Figure]) -> CycleTime | None:
        times = {self._seconds(figure, self.unit or known.SECONDS) for figure in figures}
        if len(times) > 1 or not (seconds := times.pop()):
            return None
        figure, text = figures[0], time_text(seconds, self.unit == known.MINUTES)
        self.told.append(f"a takt of {text} from {figure} in row {figure.label.span.line}, unless a flag gives another")
        if self.unit not in (None, known.SECONDS) and not self._seconds(figure, None):
            message = f"{figure} has no unit, and is read in that of the tasks"
            self.report.warn("takt", Diagnostic(figure.value.span, message, "write its unit after it"))
        self.used = figure.spans
        return CycleTime(seconds, Origin(figure.value.span, f"takt {text}"))

    def _from_demand(self, demands: list[_Figure], figures: list[_Figure]) -> CycleTime | None:
        """Only where nothing else, such as a break or a second shift, has a say."""
        demand = demands[0]
        times = [each for each in figures if each.words & known.AVAILABLE and each.words <= _OF_TIME]
        count, per = re.match(r"([\d., ]*)(.*)", demand.value.text, re.DOTALL).groups()  # type: ignore[union-attr]
        parts, period = number_in(count.strip()), re.search(r"\d.*", per)
        if period:
            seconds = self._seconds(demand._replace(value=demand.value._replace(text=period[0], kind="text")), None)
        elif "hourly" in demand.words or known.HOURS in map(known.UNITS.get, demand.words):
            seconds = Fraction(3600)
        elif len(times) == 1 and len(_periods(demand) | _periods(times[0])) <= 1:
            seconds = self._seconds(times[0], None)
            self.used = times[0].spans
        else:
            return None
        has_losses = any(each.words & known.LOSSES for each in figures)
        if (
            len(demands) > 1
            or has_losses
            or not parts
            or not seconds
            or ("." in count and is_unclear_number(demand.value))
        ):
            return None
        text = f"demand {decimal(parts)} per {time_text(seconds, True)}"
        self.told.append(
            f"a {text.replace('demand', 'demand of')} from row {demand.label.span.line}, unless a flag gives a takt"
        )
        self.used |= demand.spans
        return CycleTime(seconds / parts, Origin(demand.value.span, text))

    def _seconds(self, figure: _Figure, otherwise: Unit | None) -> Fraction | None:
        """A day or a shift is the period that a time is for, and never its unit."""
        text = re.split(r"/|\bper\b", figure.value.text)[0].strip()
        cell = figure.value._replace(text=text)
        units = [
            known.UNITS[word]
            for word in words_of(figure.label.text)
            if word in known.UNITS and word not in known.PERIOD
        ]
        unit = unit_among(figure.label.text, []) if ":" in figure.label.text.rstrip(": ") else next(iter(units), None)
        has_unit = unit or not re.fullmatch(r"[\d.,' ]+", text) or cell.kind in ("clock", "hours and minutes")
        if not (has_unit or otherwise) or not is_time(cell) or (":" in text and not unit and not otherwise):
            return None
        return Durations([cell], unit or otherwise, self.separator, "", self.report).seconds_or_none(cell)


def _periods(figure: _Figure) -> set[str]:
    return {word[:2] for word in figure.words & known.PERIOD}


def _figures(rows: list[Row]) -> Iterator[_Figure]:
    """A label and its value in one cell, side by side, or one above the other; a unit may follow in the next cell."""
    by_number = {row.number: row for row in rows}
    for row in rows:
        cells = list(row.own.items())[:50]
        for index, (column, cell) in enumerate(cells):
            following = [each for _, each in cells[index + 1 : index + 4] if each.text not in ":="]
            under = by_number[row.number + 1].own.get(column) if row.number + 1 in by_number else None
            if cell.kind != "text" or cell.text[0].isdigit() or len(cell.text) > 100:
                continue
            if inline := _LABELLED.fullmatch(cell.text):
                label, value, rest = cell._replace(text=inline[1]), cell._replace(text=inline[2]), following
            elif following and _is_value(following[0]):
                label, value, rest = cell, following[0], following[1:]
            elif under and _is_value(under):
                label, value, rest = cell, under, []
            else:
                continue
            if rest and (is_only_a_unit(rest[0].text.partition("/")[0]) or re.match(r"\w*\s*(/|per\b)", rest[0].text)):
                value = value._replace(text=f"{value.text} {rest[0].text.strip('()[]')}")
            yield _Figure(
                label, value, {*words_of(label.text), *words_of(value.text if value.kind != "formula" else "")}
            )


def _is_value(cell: Cell) -> bool:
    return cell.kind == "formula" or (cell.kind != "date" and bool(re.match(r"\.?\d", cell.text)))
