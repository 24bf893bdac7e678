"""The lines to solve: those that a folder's `expected.csv` lists, and generated ones.

`python -m benchmarks.cases FOLDER NAME...` writes generated lines into a folder.
"""

from __future__ import annotations

import csv
import shlex
import sys
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.families import FAMILIES, build
from benchmarks.spec_text import earlier_text, line_text
from taktline import load_design
from taktline.designs.named import Station, with_indices
from taktline.designs.rebalancing import with_reference
from taktline.files import write_atomically
from taktline.importers import load_any
from taktline.lines.overrides import overridden
from taktline_compiler.design import Design
from taktline_compiler.line import Line

GENERATED = "generated"
_SHOP_SIZES = {"variants": (60, 120, 240), "tooling": (40, 80, 160), "engine": (24, 60, 120), "sewing": (30, 45, 60)}
SHAPES = {
    "families": [
        *(f"cnc-{size}-{density}" for size in (10, 14, 18, 20, 30) for density in (10, 25, 40)),
        *(f"cnc-{size}-25" for size in (50, 100, 200)),
        *(f"parts-{size}-{density}" for size in (40, 60, 80) for density in (13, 26, 40, 53)),
        "parts-160-13",
        *(f"blocks-{size}-{density}" for size in (25, 50, 75, 100) for density in (5, 10, 15)),
        *(f"equipment-{shape}" for shape in ("15-33", "30-33", "30-15", "60-33", "100-33")),
    ],
    "shop": [
        f"{shop}-{size}-{density}" for shop, sizes in _SHOP_SIZES.items() for size in sizes for density in (25, 60)
    ],
    "machining": ["cnc-50-10", "cnc-70-25", "cnc-100-25", "cnc-200-25"],
    "blend": ["blend-6-0", "blend-6-1"],
}
"""The generated sets, as names that lack their seed."""
QUICK_SHAPES = ["cnc-14-25", "cnc-20-25", "parts-40-26", "parts-60-40", "blocks-25-15", "equipment-30-33"]
_FILE_FLAGS = ("--from", "--setups", "--arcs", "--resources")


class Case(NamedTuple):
    folder: str
    path: Path
    flags: str = ""
    best: str = ""
    bound: str = ""
    """As in `expected.csv`: the values of the leading goals, `infeasible`, or nothing."""

    @property
    def name(self) -> str:
        return f"{self.path.name} {self.flags}".replace(f" --from {self.path.stem}.design", "").strip()

    def arguments(self) -> list[str]:
        """The flags, with their files found from the line's folder."""
        words = [
            part for word in shlex.split(self.flags) for part in (word.split("=", 1) if word[0] == "-" else [word])
        ]
        return [str(self.path.parent / word) if flag in _FILE_FLAGS else word for flag, word in pairwise(["", *words])]

    def start(self) -> tuple[Station, ...] | None:
        path = dict(pairwise(self.arguments())).get("--from")
        return load_design(path) if path else None

    def earlier(self, line: Line) -> Design:
        return with_indices(line, self.start() or ())[0]

    def line(self) -> Line:
        """The line as the flags leave it, to verify designs against."""
        flag = dict(pairwise(self.arguments())).get

        def number(name: str) -> int | None:
            return int(text) if (text := flag(name)) else None

        reading = {name: flag(f"--{name}") for name in ("columns", "sheet", "setups", "arcs", "resources")}
        line = overridden(
            load_any(self.path, **reading),
            takt=flag("--takt"),
            max_stations=number("--max-stations"),
            minimize=flag("--minimize"),
            demand=flag("--demand"),
            max_machines_per_station=number("--max-machines-per-station"),
            without=flag("--without"),
        )
        return with_reference(line, self.start())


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


def generated_case(name: str, scratch: Path, folder: str = GENERATED) -> Case:
    """Writes the line, and its earlier design if it has one."""
    spec, path = build(name), scratch / f"{name}.line"
    write_atomically(path, line_text(spec))
    if spec.earlier:
        write_atomically(path.with_suffix(".design"), earlier_text(spec))
    return Case(folder, path, f"--from {name}.design" if spec.earlier else "")


def main(arguments: list[str]) -> int | str:
    if len(arguments) < 2:
        return "usage: python -m benchmarks.cases FOLDER NAME..."
    try:
        (folder := Path(arguments[0])).mkdir(parents=True, exist_ok=True)
        for name in arguments[1:]:
            print(generated_case(name, folder).path)
    except (ValueError, OSError) as error:
        return f"error: {error}"
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
