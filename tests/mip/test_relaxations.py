"""The smaller models that `general` tries first, and the rows that only strengthen a model."""

import random
from itertools import permutations

import pytest

from benchmarks.families import generate
from mip.lines import assert_is_the_optimum
from support.shop_lines import shop_line
from support.solving import solve_with
from taktline_backends.mip import procedures
from taktline_backends.mip.attempt import attempt
from taktline_compiler.design import Station, Step
from taktline_compiler.formulations import listing, outline
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.measure import station_load
from taktline_compiler.verifier import violations

BARE = {"presolve": False, "warm_start": False}


def one_station_with_rules(seed):
    """Five operations; now and then one lacks a key, or a stated setup undercuts the rules."""
    rng, text = random.Random(seed), ["max stations 1", "minimize takt"]
    for index in range(5):
        keys = [f"{key} = {rng.choice(values)}" for key, values in (("tool", "aabc"), ("face", "xy"))]
        text.append(f"operation o{index} time 1 with {', '.join(keys[: 1 if index and rng.random() < 0.1 else 2])}")
        text += [f"o{rng.randrange(index)} precedes o{index}"] if index and rng.random() < 0.7 else []
    for kind in ("setup", "return setup")[: rng.choice([1, 2, 2])]:
        text += [f"{kind} {rng.randint(1, 5)} when {key} changes" for key in ("tool", "face")]
        text += [f"{kind} from o{rng.randrange(2)} to o{rng.randrange(2, 5)} in 0"] * (rng.random() < 0.2)
    return line_from_text("\n".join(text) + "\n")


def test_setups_by_class_never_exceed_those_of_an_order_and_often_meet_the_best():
    met = 0
    for seed in range(60):
        line = one_station_with_rules(seed)
        orders = (Station(tuple(Step((operation,)) for operation in order)) for order in permutations(range(5)))
        best = next(
            each for each in sorted(orders, key=lambda each: station_load(line, each)) if not violations(line, (each,))
        )
        draft, _ = outline.formulate(lower(line), Budget())
        values = draft.encode((best,))
        load = draft.scale.time.unit * sum(values[column] * time for column, time in draft.loads[0].terms)
        assert load <= station_load(line, best), seed
        met += load == station_load(line, best)
    assert met > 24


def test_listed_stations_agree_with_enumeration():
    features = {"precedence", "same_station", "exclusions", "positions", "return_setups", "handling", "max_different"}
    for seed in range(15):
        wanted = {"setups", "machines_per_station", *(("resources", "prices", "machine_cost") if seed % 2 else ())}
        goals = ("cost", "machines") if seed % 2 else ("machines", "stations")
        line = shop_line(
            seed,
            tooling="plain",
            simultaneous=False,
            goals=goals,
            count=(4, 5),
            features=features,
            require=wanted,
        )
        assert listing.suits(lower(line), line.goals)
        assert_is_the_optimum(line, solve_with(line, "scip", **BARE))


@pytest.mark.parametrize("wanted", [["setups", "return_setups"], ["crews", "parts"], ["sides", "setups"]], ids="-".join)
def test_the_whole_model_needs_no_relaxation(wanted, monkeypatch):
    monkeypatch.setattr(procedures, "_relaxations", lambda stage: ())
    for seed in range(4):
        line = shop_line(seed, tooling="plain", simultaneous=False, count=(3, 4), require=wanted)
        assert_is_the_optimum(line, solve_with(line, "scip", **BARE))


TOOLS = "".join(f"operation o{index} time 10 with tool = t{index % 4}\n" for index in range(8))


@pytest.mark.parametrize(
    ("text", "best"),
    [
        (generate("cnc-15-25-s1"), (11,)),
        # 80 s of work fill two stations, which leaves no time to change a tool.
        ("takt 40\nmax stations 4\nsetup 1 when tool changes\n" + TOOLS, (3,)),
    ],
    ids=["listed", "by class"],
)
def test_a_relaxation_alone_proves_a_line_with_setups(text, best, monkeypatch):
    def only_relaxed(stage, board, settings, engine, formulate, relaxed=False):
        assert relaxed
        return attempt(stage, board, settings, engine, formulate, relaxed=True)

    monkeypatch.setattr(procedures, "attempt", only_relaxed)
    standing = solve_with(line_from_text(text), "scip", **BARE)
    assert (standing.status, standing.values) == ("optimal", best)
