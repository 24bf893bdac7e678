"""What a benchmark found, and its JSON file."""

from __future__ import annotations

import json
import math
import os
import platform
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import family_of
from benchmarks.meter import CORES
from taktline.files import write_atomically

PRODUCT, EARLIER = "taktline", "earlier"
Table = list[list[str]]
"""A header row, then the others."""


class Run(NamedTuple):
    """One solver on one line. Values are in the user's units, recomputed from the verified design."""

    folder: str
    name: str
    solver: str
    time_limit: float
    best: str
    bound: str
    """What `expected.csv` says."""
    status: str = "unknown"
    values: tuple[float, ...] = ()
    bounds: tuple[float, ...] = ()
    seconds: float = 0
    """From the loaded line to the answer."""
    wall: float = 0
    peak_mb: float = 0
    faults: tuple[str, ...] = ()

    @property
    def line(self) -> tuple[str, str]:
        return self.folder, self.name

    @property
    def group(self) -> str:
        family = family_of(self.name)
        return f"{self.folder}/{family}" if family and family != self.folder else self.folder

    @property
    def proven(self) -> bool:
        return self.status in ("optimal", "infeasible") and not self.faults

    @property
    def gap(self) -> float:
        """How far the first goal is above its proven bound, as a share of the bound."""
        if self.proven or (self.values and self.values[:1] == self.bounds[:1]):
            return 0
        return self.values[0] / self.bounds[0] - 1 if self.values and any(self.bounds[:1]) else math.inf

    def reaches(self, best: tuple[float, ...]) -> bool:
        if self.best == "infeasible":
            return self.proven
        return bool(self.values) and self.values[: len(best)] <= best


def numbers(text: str) -> tuple[float, ...]:
    return () if text == "infeasible" else tuple(map(rounded, map(float, text.split())))


def rounded(value: float) -> float:
    """To the precision at which a table's decimals and the product's fractions compare equal."""
    return round(value, 6)


def this_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    cores = min(CORES, os.cpu_count() or 1)
    return f"{cores} cores of {model[1] if model else platform.machine()}, Python {platform.python_version()}"


@dataclass
class Results:
    machine: str = field(default_factory=this_machine)
    runs: dict[tuple[str, str, str], Run] = field(default_factory=dict)
    overheads: dict[str, Table] = field(default_factory=dict)
    sets: dict[str, list[str]] = field(default_factory=dict)
    """The names of all lines of each set, whether they were run or not."""

    def add(self, run: Run) -> None:
        self.runs[run.folder, run.name, run.solver] = run

    def save(self, path: Path) -> None:
        """One run to a line, so that a diff of the file is readable."""
        runs = ",\n".join(json.dumps(run._asdict()) for run in self.runs.values())
        head = ",\n".join(f'"{name}": {json.dumps(getattr(self, name))}' for name in ("machine", "overheads", "sets"))
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, f'{{{head},\n"runs": [\n{runs}\n]}}\n')

    @classmethod
    def load(cls, path: Path) -> Results:
        stored = json.loads(path.read_text(encoding="utf-8"))
        results = cls(stored["machine"], overheads=stored["overheads"], sets=stored.get("sets", {}))
        for fields in stored["runs"]:
            results.add(Run(**fields | {name: tuple(fields[name]) for name in ("values", "bounds", "faults")}))
        return results
