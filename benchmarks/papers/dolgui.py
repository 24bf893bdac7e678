"""Dolgui et al. (2005), tables 1 to 4."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.papers.trials import Scale, best_values, excess_and_proofs, excess_and_time, lines_of, table, trial

# By operations and density (%): mean excess (%) and mean seconds of GA, HA, CHA1, CHA2 and CHA3.
PUBLISHED: dict[int, dict[int, list[tuple[float, float] | None]]] = {
    25: {
        5: [(0, 49.67), (6.69, 2.29), (9.40, 10), (9.83, 10), (10.79, 10)],
        10: [(0, 2.202), (6.99, 2.546), (2.46, 7.93), (2.85, 9.27), (3.78, 9.63)],
        15: [(0, 0.40), (6.03, 2.73), (1.63, 5.87), (1.63, 8.27), (1.63, 9.01)],
    },
    50: {
        5: [None, (0, 5.35), (-5.32, 19.42), (-5.72, 19.63), (-5.48, 19.77)],
        10: [(0, 17.25), (8.87, 6.33), (3.09, 16.70), (3.09, 18.74), (3.29, 19.044)],
        15: [(0, 5.915), (8.42, 7.24), (3.34, 17.24), (3.34, 18.24), (3.68, 19.19)],
    },
    75: {
        5: [None, (0, 10.33), (-2.82, 27.45), (-2.82, 28.62), (-2.82, 29.48)],
        10: [(0, 73.19), (11.89, 8.787), (6.54, 26.02), (6.41, 26.14), (6.41, 26.26)],
        15: [(0, 12.62), (7.91, 12.12), (3.19, 24.61), (3.19, 26.16), (3.19, 26.99)],
    },
    100: {
        5: [None, (0, 48.16), (-4.49, 36.28), (-4.06, 36.77), (-4.06, 37.26)],
        10: [(0, 150.4), (10.11, 16.17), (5.15, 38.29), (5.15, 38.40), (5.15, 38.51)],
        15: [(0, 11.75), (11.06, 17.41), (6.40, 38.91), (6.65, 38.99), (6.65, 39.07)],
    },
}
HEADER = ["Density", "Source", "GA: `graph`", "HA: `construct`", "CHA1", "CHA2", "CHA3", "CHA2 by MIP", "`auto`"]
BY_MIP = {"attempts": 2, "mip-from": 0}
LINES, EXACT_SECONDS, HEURISTIC_SECONDS = 1, 2, 1


def section(scale: Scale) -> Iterator[str]:
    exact, short = EXACT_SECONDS * scale.time, HEURISTIC_SECONDS * scale.time
    yield "## Dolgui et al.: catalogues of blocks"
    yield (
        "The paper has ten lines a series, run on an HP Omnibook, with 10 to 40 s for the combined heuristic. It gives "
        "neither its costs nor how blocks were drawn. Our `blocks` lines have its sizes and its densities of arcs and "
        "exclusions, with a station cost of 1,000, three blocks a station, a block for each single operation, and one "
        "`same station` pair for every twelve operations at most. Its heuristic HA is from another paper; `construct` "
        "stands in for it. CHA1 to CHA3 are `decompose` with one to three attempts and sub-problems solved by "
        "`graph`, as in the paper's tables. The paper allows the MIP for them too, and does not measure that."
    )
    yield (
        f"Each cell is the mean excess over the best design found and the mean time, with {exact:g} s for `graph` and "
        f"`auto` and {short:g} s for the others. Where the paper has no GA result, its figures are relative to HA."
    )
    for number, (operations, series) in enumerate(list(PUBLISHED.items())[: scale.series], 1):
        rows = []
        for density, published in list(series.items())[: scale.series]:
            lines = lines_of("blocks", operations, density, LINES * scale.lines)
            graph = [trial(line, "search", "graph", exact) for line in lines]
            auto = [trial(line, "auto", None, exact) for line in lines]
            others = [[trial(line, "heuristic", "construct", short) for line in lines]]
            others += [[trial(line, "search", "decompose", short, attempts=n) for line in lines] for n in (1, 2, 3)]
            others += [[trial(line, "search", "decompose", short, **BY_MIP) for line in lines]]
            best = best_values(graph, auto, *others)
            theirs = [f"{cell[0]}%, {cell[1]} s" if cell else "none" for cell in published]
            heuristics = (excess_and_time(trials, best) for trials in others)
            ours = [excess_and_proofs(graph, best), *heuristics, excess_and_proofs(auto, best)]
            rows += [[f"{density}%", "published", *theirs, "", ""], ["", "ours", *ours]]
        yield f"### Table {number}: {operations} operations, {3 * operations} blocks"
        yield table(HEADER, rows)
