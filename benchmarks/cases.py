"""The lines to solve: those that a folder's `expected.csv` lists, and generated ones."""

from __future__ import annotations

import csv
import shlex
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.families import FAMILIES, generate
from taktline.importers import load_any
from taktline_compiler.frontend import override
from taktline_compiler.line import Line
from taktline_dsl.quantities import parse_time

GENERATED = "generated"
SHAPES = [
    *(f"cnc-{size}-{density}" for size in (10, 14, 18, 20, 30) for density in (10, 25, 40)),
    *(f"cnc-{size}-25" for size in (50, 100, 200)),
    *(f"parts-{size}-{density}" for size in (40, 60, 80) for density in (13, 26, 40, 53)),
    "parts-160-13",
    *(f"blocks-{size}-{density}" for size in (25, 50, 75, 100) for density in (5, 10, 15)),
    *(f"equipment-{shape}" for shape in ("15-33", "30-33", "30-15", "60-33", "100-33")),
]
QUICK_SHAPES = ["cnc-14-25", "cnc-20-25", "parts-40-26", "parts-60-40", "blocks-25-15", "equipment-30-33"]


class Case(NamedTuple):
    folder: str
    path: Path
    flags: str = ""
    best: str = ""
    bound: str = ""
    """As in `expected.csv`: the values of the leading goals, `infeasible`, or nothing."""

    @property
    def name(self) -> str:
        return f"{self.path.name} {self.flags}".strip()

    def line(self) -> Line:
        """The line as the flags leave it, to verify designs against."""
        words = [
            part for word in shlex.split(self.flags) for part in (word.split("=", 1) if word[0] == "-" else [word])
        ]
        flags = dict(pairwise(words))
        setups = self.path.parent / flags["--setups"] if "--setups" in flags else None
        return override(
            load_any(self.path, columns=flags.get("--columns"), sheet=flags.get("--sheet"), setups=setups),
            takt=parse_time(flags["--takt"]) if "--takt" in flags else None,
            max_stations=int(flags["--max-stations"]) if "--max-stations" in flags else None,
            goals=flags["--minimize"].split(",") if "--minimize" in flags else None,
        )


def family_of(name: str) -> str | None:
    family, dash, _ = name.partition("-")
    return family if dash and family in FAMILIES else None


def listed_cases(folder: Path) -> list[Case]:
    folder = folder.resolve()
    with (folder / "expected.csv").open(encoding="utf-8-sig", newline="") as table:
        return [
            Case(folder.name, folder / row["file"], *(row.get(column) or "" for column in ("flags", "best", "bound")))
            for row in csv.DictReader(table)
        ]


def generated_case(name: str, scratch: Path) -> Case:
    path = scratch / f"{name}.line"
    path.write_text(generate(name), encoding="utf-8")
    return Case(GENERATED, path)
