"""The search for `moves` and `reassignments`, on invented lines that no longer fit their old design."""

import random
from dataclasses import replace
from time import monotonic

import pytest

from search.checks import check_engines, check_search
from support.shop_lines import shop_line
from support.solving import find_method, solve_with
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_backends.runner import run
from taktline_backends.search.goals import has_own_search
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower

COUNTS = ("moves", "reassignments")
RULES = {"same_station", "exclusions", "not_all_together", "pins", "station_lists", "positions", "sizes", "handling"}
RULES |= {"operations_per_station", "max_different", "max_total", "precedence", "max_stations", "zeros", "ties", "caps"}


def changed_line(seed, count, goals, rules=0):
    """The old design fills stations in order, at another takt. Some operations are new, and some stations are gone."""
    rng = random.Random(seed)
    longest = rng.choice([4, 9, 30, 500])
    times = [rng.randint(1, longest) for _ in range(count)]
    takt = max(*times, int(longest * rng.uniform(1, 2.2)))
    old_takt = takt * rng.choice([0.7, 1, 1.15, 1.3, 1.6])
    reference, number, load = {}, 1, 0
    for operation, time in enumerate(times):
        if load and load + time > old_takt:
            number, load = number + 1 + (rng.random() < 0.1), 0
        load += time
        if rng.random() < 0.93:
            reference[operation] = number if rng.random() < 0.95 else rng.randint(1, number + 1)

    text = [f"takt {takt}", *(f"operation o{operation} time {time}" for operation, time in enumerate(times))]
    density = rng.choice([0.05, 0.2, 0.5])
    text += [f"o{a} precedes o{b}" for b in range(count) for a in range(b) if rng.random() < density]
    if rng.random() < 0.6:
        text.append(f"max stations {-(-sum(times) // takt) + rng.randint(0, 2)}")
    for _ in range(rules):
        a, b = rng.sample(range(count), 2)
        pin = f"o{a} at station {max(1, reference.get(a, 1) + rng.randint(-1, 1))}"
        text.append(rng.choice([f"o{a} excludes o{b}", f"same station o{a}, o{b}", pin]))
    return replace(line_from_text("\n".join(text)), goals=goals, reference=reference)


@pytest.mark.parametrize("goal", COUNTS)
def test_each_direction_alone_is_exact(goal, sweep):
    for seed in sweep(32):
        line = changed_line(seed, 5 + seed % 3, (goal,), rules=seed % 4 // 2)
        assert has_own_search(lower(line)) or not line.reference
        check_engines(line)


@pytest.mark.parametrize("goal", COUNTS)
def test_rules_on_stations_and_places(goal, sweep):
    for seed in sweep(40):
        check_engines(shop_line(seed, tooling="plain", simultaneous=False, goals=(goal,), features=RULES))


@pytest.mark.parametrize("goal", COUNTS)
def test_with_other_goals_and_caps(goal, sweep):
    for seed in sweep(12):
        goals = [("stations", goal), (goal, "stations"), (goal, "takt"), (goal,)][seed % 4]
        line = changed_line(seed, 6, goals, rules=seed % 3 // 2)
        check_search(replace(line, caps={"stations": 3 + seed % 3}) if len(goals) == 1 else line)


@pytest.mark.parametrize("goal", COUNTS)
def test_larger_lines_against_the_general_search(goal, sweep):
    def general(line):
        standing = solve_with(line, "search", options={"general": 1})
        assert standing.status in ("optimal", "infeasible")
        return standing.values or None

    for seed in sweep(15):
        check_engines(changed_line(seed, 10 + seed % 5, (goal,), rules=seed % 4 // 2), general)
        line = changed_line(seed, 10 + seed % 5, ("stations", goal) if seed % 2 else (goal, "stations"))
        assert (solve_with(line, "search").values or None) == general(line)


@pytest.mark.parametrize("goal", COUNTS)
def test_a_later_goal_never_spoils_an_earlier_one(goal):
    # Ten triples of exactly 100 each, so ten stations do. The old design has each triple's members far apart and
    # fits the takt as it is, with 15 stations and no move.
    rng = random.Random(1)
    pairs = [(rng.randint(26, 37), rng.randint(26, 37)) for _ in range(10)]
    times = [time for column in zip(*((a, b, 100 - a - b) for a, b in pairs), strict=True) for time in column]
    text = "takt 100\n" + "".join(f"operation o{operation} time {time}\n" for operation, time in enumerate(times))
    reference = {operation: operation // 2 + 1 for operation in range(30)}

    def when_stations_are_proven(goals):
        board = Board(replace(line_from_text(text), goals=goals, reference=reference), monotonic() + 60)
        moments = []

        def watch():
            standing = board.standing
            if not moments and standing.values and standing.values[0] == standing.bounds[0]:
                moments.append((standing.values[0], board.work))
                board.stop()

        board.listen(watch)
        run(find_method("auto"), board, Settings(threads=1))
        return moments[0]

    stations, work = when_stations_are_proven(("stations", goal))
    assert stations == 10
    # Any second goal makes the search start over at its first design, so the yardstick has one too.
    assert work == when_stations_are_proven(("stations", "machines"))[1]


@pytest.mark.parametrize("goal", COUNTS)
def test_one_thread_repeats_its_design(goal):
    line = changed_line(3, 24, (goal,))
    first, second = (solve_with(line, "search", threads=1) for _ in range(2))
    assert first.status == "optimal"
    assert first.design == second.design
