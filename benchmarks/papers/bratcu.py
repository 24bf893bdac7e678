"""Bratcu, table III."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.papers.trials import Scale, best_values, excess_and_time, lines_of, proofs, table, trial

K_VALUES = (0.1, 0.9, 1.5)
# By operations and order strength (%): excess (%) and seconds of the branch and bound, then for each K.
PUBLISHED = {
    (20, 38): [(0, 1.214), (1.92, 0.07), (4.39, 0.04), (4.12, 0.045)],
    (25, 30): [(0, 0.52), (0, 0.215), (9.72, 0.163), (2.77, 0.17)],
    (30, 33): [(0, 72.633), (6.19, 0.555), (11.45, 0.505), (19.81, 0.74)],
}
LINES, SECONDS = 5, 2


def section(scale: Scale) -> Iterator[str]:
    count, seconds, rows = LINES * scale.lines, SECONDS * scale.time, []
    for series, published in list(PUBLISHED.items())[: scale.series]:
        lines = lines_of("equipment", *series, count)
        columns = [[trial(line, "search", "branch", seconds) for line in lines]]
        columns += [[trial(line, "search", "deep-branch", seconds, k=k) for line in lines] for k in K_VALUES]
        auto = [trial(line, "auto", None, seconds) for line in lines]
        best = best_values(auto, *columns)
        rows.append([series[0], "published", *(f"{excess}%, {time} s" for excess, time in published), ""])
        rows.append(["", "ours", *(excess_and_time(trials, best) for trials in columns), proofs(auto)])
    yield "## Bratcu: equipment selection"
    yield (
        "The paper has one line of each size, with 4, 5 and 6 kinds of equipment, and does not name its computer. Our "
        f"`equipment` lines, {count} of each size, have 4, 6 and 6 kinds, each able to do about 60% of the operations. "
        "Their order strength is one minus the paper's F-ratio."
    )
    yield "### Table III: the K rule"
    yield (
        f"Mean excess over the least cost found and mean time, with {seconds:g} s for each line. The `auto` column "
        "counts the lines proven on both cost and stations, which the paper does not attempt."
    )
    yield table(["Operations", "Source", "`branch`", *(f"K = {k}" for k in K_VALUES), "`auto`"], rows)
