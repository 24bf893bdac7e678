"""Kovalev et al. (2017), tables 3 and 4."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import mean

from benchmarks.papers.trials import Scale, Trial, best_values, lines_of, mean_seconds, percent, proofs, table, trial

DENSITIES = {"S": 13, "M": 26, "L": 40, "X": 53}
# Min#: lines proven of twenty, mean seconds. MinAct: mean seconds. GreedyNumber and GreedyCost: gap (%), seconds.
PUBLISHED = {
    (40, "S"): (20, 5.99, 0.84, 42.63, 95.8, 32.73, 125.6),
    (40, "M"): (20, 4.91, 0.30, 21.42, 95.1, 26.13, 125.2),
    (40, "L"): (20, 3.06, 0.37, 20.98, 94.9, 17.86, 124.7),
    (40, "X"): (20, 2.08, 0.82, 11.09, 94.5, 9.64, 124.3),
    (60, "S"): (20, 151.80, 5.08, 32.99, 142.7, 26.49, 202.8),
    (60, "M"): (20, 94.58, 1.41, 23.26, 142.2, 21.78, 202.3),
    (60, "L"): (20, 27.20, 1.96, 19.33, 141.7, 16.78, 201.9),
    (60, "X"): (20, 26.61, 5.83, 11.32, 141.1, 11.32, 201.4),
    (80, "S"): (18, 1416.60, 145.56, 31.79, 189.9, 29.74, 342.1),
    (80, "M"): (19, 1144.04, 65.45, 22.47, 189.5, 24.48, 341.6),
    (80, "L"): (20, 718.22, 9.43, 16.29, 188.2, 22.28, 341.1),
    (80, "X"): (20, 249.84, 38.86, 9.74, 187.6, 9.31, 340.8),
}
LINES, SECONDS = 1, 6


def section(scale: Scale) -> Iterator[str]:
    seconds, exact, heuristic = SECONDS * scale.time, [], []
    for (operations, density), published in list(PUBLISHED.items())[: scale.series]:
        proven, first, second, number_gap, number_time, cost_gap, cost_time = published
        name, lines = f"{operations} {density}", lines_of("parts", operations, DENSITIES[density], LINES * scale.lines)
        two_stage = [trial(line, "scip", "two-stage", seconds) for line in lines]
        auto = [trial(line, "auto", None, seconds) for line in lines]
        subset_sum, random_fill, knapsack = (
            [trial(line, "heuristic", method, seconds) for line in lines]
            for method in ("subset-sum", "random-fill", "knapsack")
        )
        number = [_better(*pair) for pair in zip(subset_sum, random_fill, strict=True)]
        best = best_values(two_stage, auto, number, knapsack)
        stages = [f"{proven}/20, {first} s", _stage(two_stage, 0), f"20/20, {second} s", _stage(two_stage, 1)]
        exact.append([name, *stages, proofs(auto)])
        ours = [
            f"{percent(each.excess(values[goal], goal) for each, values in zip(trials, best, strict=True))}, "
            + mean_seconds(trials)
            for goal, trials in enumerate((number, knapsack))
        ]
        heuristic.append([name, f"{number_gap}%, {number_time} s", ours[0], f"{cost_gap}%, {cost_time} s", ours[1]])
    yield "## Kovalev et al.: part types and activation"
    yield (
        "The paper has twenty lines a series and gave CPLEX 12.4 an hour for each model on a four-core PC. Our "
        "`parts` lines follow its section 4, except for the chance of an arc: 13, 26, 40 and 53% give the densities of "
        "its table 2, and the 20 to 80% in its text do not."
    )
    yield "### Table 3: Min# and MinAct"
    yield (
        f"Lines proven and mean time, with {seconds:g} s for both goals together. Ours is `two-stage` on SCIP. Its "
        "Min# time includes the heuristics, and its MinAct counts only lines whose stations were proven."
    )
    yield table(["Series", "Min#, published", "Min#, ours", "MinAct, published", "MinAct, ours", "`auto`, both"], exact)
    yield "### Table 4: the heuristics"
    yield (
        "Mean excess over the best design found, and mean time, for 1,000 runs of each. GreedyNumber is the better of "
        "`subset-sum` and `random-fill`, on stations; GreedyCost is `knapsack`, on activation."
    )
    names = [f"{name}, {source}" for name in ("GreedyNumber", "GreedyCost") for source in ("published", "ours")]
    yield table(["Series", *names], heuristic)


def _better(one: Trial, other: Trial) -> Trial:
    return min(one, other, key=lambda each: (not each.values, each.values))._replace(
        seconds=one.seconds + other.seconds
    )


def _stage(trials: list[Trial], goal: int) -> str:
    """A stage lasts from the proof of the goal before it to its own proof, or to the end of the run."""
    marks = [(0.0, *each.proven_at, each.seconds) for each in trials if len(each.proven_at) >= goal]
    proven = sum(len(each.proven_at) > goal for each in trials)
    spent = f", {mean(times[goal + 1] - times[goal] for times in marks):.3f} s" if marks else ""
    return f"{proven}/{len(trials)}{spent}"
