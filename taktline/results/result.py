"""The public `Result`, made from what stands on a board."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from taktline.designs.named import with_names
from taktline.lines.units import stated_takt
from taktline.reports.result_text import result_lines
from taktline.results.records import ResultFields, TimeShares, document, objectives_of
from taktline_backends.board import Standing
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_compiler.measure import goal_value, time_split


@dataclass(frozen=True, kw_only=True)
class Result(ResultFields):
    """A verified design with its bounds, or why there is none. Times are seconds."""

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return document(self)

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        from pydantic import TypeAdapter

        return TypeAdapter(cls).json_schema(mode="serialization")

    def __str__(self) -> str:
        return "\n".join(result_lines(self))


def result_of(line: Line, standing: Standing, seconds: float = 0.0) -> Result:
    """What stands on a board, in names and seconds."""
    design = standing.design or ()
    shares = time_shares(line, design)
    return Result(
        line=line.title,
        status=standing.status,
        objectives=objectives_of(line, standing),
        stations=with_names(line, design),
        seconds=round(seconds, 4),
        takt=stated_takt(line),
        efficiency=shares.useful if shares else None,
        time_shares=shares,
    )


def time_shares(line: Line, design: Design) -> TimeShares | None:
    """At the stated takt, or with none at the line's own pace."""
    spent = [sum(ticks) for ticks in zip(*(time_split(line, station) for station in design), strict=True)]
    if not any(spent):
        return None
    pace = line.takt.ticks if line.takt else goal_value(line, design, "takt")
    whole = Fraction(pace * goal_value(line, design, "workers"))
    return TimeShares(*(float(ticks / whole) for ticks in (*spent, whole - sum(spent))))
