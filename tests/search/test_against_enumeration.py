"""The native search, and each of its engines alone, against the exhaustive solver."""

import random
from dataclasses import replace

import pytest

from benchmarks.families import generate
from search.checks import check_engines, check_search
from support.random_lines import FEATURES, random_line
from support.solving import solve_with
from taktline_compiler.frontend import line_from_text, override

COMMON = {"precedence", "max_stations", "max_machines", "machine_cost", "fractional_takt", "zeros", "ties"}
PAIRS = {"exclusions", "positions", "no_takt"}
KINDS = {
    "any": {},
    "packing": {"tooling": "plain", "simultaneous": False, "features": COMMON, "count": (5, 6, 7, 8)},
    "setups": {
        "tooling": "plain",
        "simultaneous": False,
        "features": COMMON | {"return_setups", "machines_per_station", "same_station", "operations_per_station"},
        "require": {"setups"},
    },
    "waves": {
        "tooling": "plain",
        "simultaneous": True,
        "features": COMMON | PAIRS | {"parts", "sizes", "operations_per_station"},
        "count": (5, 6, 7, 8),
    },
    "blocks": {
        "tooling": "blocks",
        "simultaneous": True,
        "features": COMMON | PAIRS | {"same_station", "block_exclusions", "tools_per_station", "missing_singles"},
        "count": (4, 5, 6, 7, 8),
    },
    "units": {"tooling": "equipment", "simultaneous": False, "features": COMMON | {"no_takt"}, "count": (3, 4, 5)},
}
ADDITIVE_GOALS = [("stations",), ("machines",), ("cost",), ("cost",), ("activation",), ("moves",)]


@pytest.mark.parametrize("kind", KINDS)
def test_the_search_finds_and_proves_the_optimum(kind, sweep):
    for seed in sweep(400 if kind == "any" else 80):
        check_search(random_line(seed, **KINDS[kind]))


@pytest.mark.parametrize("kind", KINDS)
def test_each_engine_alone_is_exact(kind, sweep):
    for seed in sweep(400 if kind == "any" else 120):
        check_engines(random_line(seed, goals=ADDITIVE_GOALS, **KINDS[kind]))


def test_the_ladder_is_exact(sweep):
    for seed in sweep(100):
        line = random_line(seed, goals=("activation",), require={"parts"}, **KINDS["waves"])
        check_engines(line)
        check_search(replace(line, goals=("stations", "activation")))


def test_the_ladder_agrees_with_the_beams_where_it_has_many_rungs(sweep):
    def by_beams(line):
        standing = solve_with(line, "search", options={"general": 1})
        assert standing.status == "optimal"
        return standing.values

    for seed in sweep(20):
        line = line_from_text(generate(f"parts-20-{13 + seed % 3 * 13}-s{seed}"))
        stations, activation = by_beams(line)
        assert solve_with(line, "search", warm_start=False).values == (stations, activation)
        check_engines(override(line, goals=["activation"], max_stations=stations + seed % 2), by_beams)


@pytest.mark.parametrize("kind", KINDS)
def test_prices_beyond_what_a_float_holds_stay_exact(kind, sweep):
    for seed in sweep(25):
        line = random_line(seed, goals=("cost",), **KINDS[kind])
        check_engines(replace(line, station_cost=2**57 + 1, caps={}))


@pytest.mark.parametrize("feature", sorted(FEATURES))
def test_each_feature_is_met(feature, sweep):
    for seed in sweep(12):
        check_search(random_line(seed, require={feature}))


@pytest.mark.parametrize("tooling", ["plain", "blocks", "equipment"])
def test_the_takt_goal_with_parallel_machines_and_no_stated_takt(tooling, sweep):
    for seed in sweep(60):
        features = {
            "features": {"precedence", "max_machines", "max_stations"},
            "require": {"machines_per_station", "no_takt"},
        }
        check_search(random_line(seed, tooling=tooling, simultaneous=seed % 3 > 0, goals=("takt",), **features))


def test_a_takt_bound_between_two_possible_values_is_rounded_up():
    # 11 s on five machines is 2.2 s, but one or two machines give only whole and half seconds.
    text = "".join(f"operation o{i} time {time}\nblock b{i} does o{i}\n" for i, time in enumerate([3, 2, 2, 4]))
    text += "o0 precedes o1 precedes o2 precedes o3\n"
    check_search(line_from_text(text + "max machines 5\nmax machines per station 2\nminimize takt"))


def line_of_equal_features(seed):
    rng = random.Random(seed)
    names = [f"{hole}.{step}" for hole in "xyz" for step in ("drill", "tap")] + ["face"]

    def two():
        return rng.sample(names, 2)

    rules = [
        "setup 2 when tool changes",
        "return setup 3 when tool changes",
        "max machines per station 2",
        "max operations per station 3",
        rng.choice(["face precedes x, y, z", "x, y precedes face", "x.drill precedes y.tap"]),
        rng.choice(
            ["face excludes x.tap, y.tap", "x.drill, y.drill excludes x.tap, y.tap", "{} excludes {}".format(*two())]
        ),
        "same station {}, {}".format(*two()),
        "not all together face, {}, {}".format(*rng.sample(names[:-1], 2)),
        "position p reaches {}\nposition q reaches {}".format(*two()),
        "part a activation 2 needs {}\npart b activation 3 needs {}".format(*two()),
        f"{two()[0]} at station {rng.randint(1, 3)}",
    ]
    return line_from_text(
        f"""
        template hole()
            operation drill time {rng.randint(1, 6)} with tool = bit
            operation tap time {rng.randint(1, 6)} with tool = tap
            drill precedes tap
        end
        feature x, y, z = hole()
        operation face time {rng.randint(1, 6)} with tool = mill
        takt {rng.randint(6, 16)}
        minimize {rng.choice(["machines", "stations then takt", "activation then machines"])}
    """
        + "\n".join(rng.sample(rules, rng.randint(1, 4)))
    )


def test_equal_features_lose_no_design(sweep):
    for seed in sweep(60):
        check_search(line_of_equal_features(seed))


@pytest.mark.parametrize("kind", ["packing", "waves", "blocks", "units"])
def test_the_faster_searches_agree_with_the_general_one_on_larger_lines(kind, sweep):
    for seed in sweep(20):
        line = random_line(seed, **KINDS[kind] | {"count": 8 if kind == "units" else 13, "require": {"precedence"}})
        line = replace(line, goals=line.goals[:2])
        fast, general = (solve_with(line, "search", warm_start=False, options={"general": flag}) for flag in (0, 1))
        assert fast.status in ("optimal", "infeasible")
        assert (fast.status, fast.values) == (general.status, general.values)
