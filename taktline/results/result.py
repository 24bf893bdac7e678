"""The public `Result`, made from what stands on a board."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from taktline.designs.named import with_names
from taktline.lines.units import stated_takt
from taktline.reports.result_text import result_lines
from taktline.results.records import ResultFields, document, objectives_of, time_shares
from taktline_backends.board import Standing
from taktline_compiler.line import Line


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
