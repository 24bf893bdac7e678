"""A design's figures for the whole line, and how full its stations are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline.designs.named import Station, with_indices
from taktline.errors import OptionError
from taktline.lines.units import in_seconds, plain_number, stated_takt
from taktline.reports.wording import Wording
from taktline.reports.words import number
from taktline.reports.workload import Workload, is_timed, workloads
from taktline.results.records import TimeShares
from taktline_compiler import design as indexed
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value, part_weights


class Use(NamedTuple):
    """How much a station takes of a `max different` or a `max total`."""

    title: str
    used: float
    most: float
    values: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return f"{number(self.used)} of {number(self.most)}"


class Figures:
    """Of any design, valid or not. Times are seconds."""

    def __init__(self, line: Line, stations: Sequence[Station]) -> None:
        self.line, self.stations, self.say = line, stations, Wording(line)
        self.design, self.strangers = with_indices(line, stations)
        self.workloads = workloads(line, self.design)
        self.is_timed, self.is_mixed = is_timed(line), len(line.parts) > 1
        self.has_crews = bool(line.sides) or any(station.workers > 1 for station in self.design)
        self.takt = stated_takt(line)
        self.cycle = in_seconds(line, goal_value(line, self.design, "takt"))
        self.pace = self.takt or self.cycle
        """What idle time is measured against."""

    def idle(self, workload: Workload, load: float | None = None) -> float:
        """What the station's load, or this one, leaves of its time. Below zero if it is overloaded."""
        return round(self.pace * workload.machines - (workload.load if load is None else load), 9) + 0.0

    def uses(self, station: indexed.Station) -> Iterator[Use]:
        def values(key: str) -> list[str]:
            held = (self.line.operations[operation].attributes.get(key) for operation in station.operations)
            return [value for value in held if value is not None]

        for key, most, _ in self.line.max_different:
            different = tuple(dict.fromkeys(values(key)))
            yield Use(f"different {key}", len(different), int(most), different)
        for key, most, _ in self.line.max_totals:
            total = sum(map(Fraction, values(key)), Fraction(0))
            yield Use(f"total {key}", plain_number(total), plain_number(Fraction(most)))

    def mix(self) -> dict[str, float]:
        """Each part type's share."""
        return {part.name: float(share) for part, share in zip(self.line.parts, part_weights(self.line), strict=False)}

    def balance_rule(self) -> str:
        if self.line.average is None:
            return "every type must fit the takt, so a station's load is that of its heaviest"
        rule, peak = "their average must fit the takt", self.line.average.peak
        return f"{rule}, and no type may pass {number(float(peak * 100))}% of the takt" if peak else rule

    def unused_resources(self) -> list[str]:
        used = {station.resource for station in self.design}
        return [each.name for index, each in enumerate(self.line.resources) if index not in used and each.most != 0]


def named_shares(shares: TimeShares | None) -> dict[str, float]:
    """Those above zero."""
    named = vars(shares) if shares else {}
    return {"useful work" if name == "useful" else name: share for name, share in named.items() if share > 0}


def figures_of_result(line: Line, stations: Sequence[Station]) -> Figures:
    figures = Figures(line, stations)
    for kind, name, _ in figures.strangers:
        raise OptionError(f"the result is not of this line, which has no {kind} {name}")
    return figures
