"""The project's speed targets, each held against the runs that it is about."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fnmatch import fnmatch
from statistics import fmean, geometric_mean

from benchmarks.comparison import mean_ratio, ratios
from benchmarks.results import PRODUCT, Run, Table, numbers

Verdict = tuple[str, str, str, bool]
"""The lines, the target, what was measured, and whether that meets it."""

_SHARES = [
    # The folder, its lines, what is counted, and how many of how many. Other samples must reach the same share.
    ("scholl", "*", "proven", 269, 269),
    ("otto", "n100_*", "best reached", 41, 41),
    ("otto", "n100_*", "proven", 36, 41),
    ("otto", "n1000_*", "best reached", 11, 13),
    ("setups", "*", "best reached", 44, 46),
    ("setups", "*", "proven", 38, 46),
    ("scholl-takt", "*", "best reached", 58, 61),
]


def targets_table(runs: list[Run]) -> Table:
    ours = [run for run in runs if run.solver == PRODUCT]
    verdicts = [*_listed_families(ours), *_speed_ups(runs), *_large_lines(ours), *_public_sets(ours), *_limits(ours)]
    return [["Lines", "Target", "Measured", "Met"], *([*words, "yes" if met else "no"] for *words, met in verdicts)]


def _named(runs: list[Run], *patterns: str) -> list[Run]:
    return [run for run in runs if any(fnmatch(run.name, pattern) for pattern in patterns)]


def _count(lines: str, what: str, runs: list[Run], needed: int = 1, of: int = 1) -> Iterator[Verdict]:
    if runs:
        count = sum(run.proven if what == "proven" else run.reaches(numbers(run.best)) for run in runs)
        target = f"all {what}" if needed == of else f"{what} on {needed} of {of}"
        yield lines, target, f"{count} of {len(runs)}", count * of >= needed * len(runs)


def _listed_families(ours: list[Run]) -> Iterator[Verdict]:
    listed = [run for run in _named(ours, "cnc-*", "parts-*", "blocks-*", "equipment-*") if run.best]
    # A row that lists one value for two goals is closed for the first goal only.
    closed = [run for run in listed if run.best == run.bound and len(numbers(run.best)) >= len(run.bounds)]
    yield from _count("families with a known optimum", "proven", closed)
    yield from _count("the other families", "best reached", [run for run in listed if run not in closed])


def _speed_ups(runs: list[Run]) -> Iterator[Verdict]:
    for family in ("cnc", "parts", "blocks", "equipment"):
        if found := ratios(_named(runs, f"{family}-*")):
            yield family, "10x the faster peer", mean_ratio(found), geometric_mean(found) >= 10


def _large_lines(ours: list[Run]) -> Iterator[Verdict]:
    yield from _count("blocks, 50 operations", "proven", _named(ours, "blocks-50-*"))
    for family, sizes in (("cnc", (100, 200)), ("blocks", (75, 100))):
        if gaps := [run.gap for run in _named(ours, *(f"{family}-{size}-*" for size in sizes))]:
            worst = f"{max(gaps):.1%}" if max(gaps) < math.inf else "no design"
            measured = f"{sum(gap <= 0.05 for gap in gaps)} of {len(gaps)}; worst {worst}"
            yield (
                f"{family}, {sizes[0]} and {sizes[1]} operations",
                "within 5% of the bound",
                measured,
                max(gaps) <= 0.05,
            )


def _public_sets(ours: list[Run]) -> Iterator[Verdict]:
    for folder, pattern, what, needed, of in _SHARES:
        runs = _named([run for run in ours if run.folder == folder], pattern)
        yield from _count(f"{folder} {pattern}".removesuffix(" *"), what, runs, needed, of)
    if scholl := [run.seconds for run in ours if run.folder == "scholl"]:
        yield "scholl", "0.2 s on average", f"{fmean(scholl):.3f} s", fmean(scholl) <= 0.2


def _limits(ours: list[Run]) -> Iterator[Verdict]:
    if ours:
        overrun = max(0, *(run.wall - run.time_limit for run in ours))
        peak = max(run.peak_mb for run in ours)
        yield "all", "the process ends within 2 s of the limit", f"{overrun:.2f} s over at most", overrun <= 2
        yield "all", "under 2 GB", f"{peak:.0f} MB at most", peak < 2048
