"""The invented lines in tests/cases, whose optima are known from enumeration."""

import csv
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from taktline_compiler.frontend import load_line
from taktline_compiler.line import Line

CASES = Path(__file__).parents[1] / "cases"
SHOP_FOLDERS = ("shop-mixed", "crews-mixed", "rebalance-mixed")


class Case(NamedTuple):
    path: Path
    flags: tuple[str, ...]
    """For the command line, with whole paths."""
    expected: tuple[Fraction, ...] | None
    """In the user's units, a takt to six decimals. None if no design exists."""

    def line(self) -> Line:
        """With the design that its flags name as the reference."""
        return _line(self.path, self.flags)

    def agrees_with(self, values) -> bool:
        """`values` are in the line's own units, as a backend gives them; empty or None for no design."""
        if not values or self.expected is None:
            return not values and self.expected is None
        line = self.line()
        found = [line.in_user_units(goal, value) for goal, value in zip(line.goals, values, strict=True)]
        return found == pytest.approx(self.expected, abs=1e-5)


def cases(*folders: str) -> list[Case]:
    found = []
    for folder in (CASES / name for name in folders):
        for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
            flags = tuple(word if word.startswith("--") else str(folder / word) for word in row["flags"].split())
            expected = None if row["best"] == "infeasible" else tuple(map(Fraction, row["best"].split()))
            found.append(Case(folder / row["file"], flags, expected))
    return found


@cache
def _line(path, flags):
    line = load_line(path)
    if not flags:
        return line
    index = {operation.name: number for number, operation in enumerate(line.operations)}
    stations = re.findall(r"station (\d+): (.*)", Path(flags[flags.index("--from") + 1]).read_text())
    return replace(line, reference={index[name]: int(number) for number, held in stations for name in held.split(", ")})
