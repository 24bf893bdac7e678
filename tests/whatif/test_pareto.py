from concurrent.futures import Executor, Future
from dataclasses import replace
from itertools import combinations, permutations

import pytest

import taktline
from cli.running import EXAMPLES, SMALL, written
from cli.running import taktline as command
from support import exhaustive
from support.random_lines import FIRST_GOALS, random_line
from support.shop_lines import shop_line
from taktline.api.lines import unwrapped
from taktline_compiler.line import GOALS

PAIRS = list(permutations(FIRST_GOALS, 2))
# The chain 6, 4, 5, 5 cut into one, two, three and four stations.
CHAIN = taktline.loads(SMALL).override(takt=20)
CHAIN_FRONT = [(1, 20), (2, 10), (3, 9), (4, 6)]


class InPlace(Executor):
    """Runs each task at once; `spoil` may change or raise for the run of a given number."""

    def __init__(self, spoil=lambda number, answer: answer):
        self.spoil, self.count = spoil, 0

    def submit(self, function, *arguments):
        self.count += 1
        future = Future()
        future.set_result(self.spoil(self.count, function(*arguments)))
        return future


def pairs(front):
    return [tuple(point.values.values()) for point in front.points]


def check_against_enumeration(seed):
    goals = PAIRS[seed % len(PAIRS)]
    needed = {"takt": "machines_per_station", "activation": "parts", "machines": "machines_per_station"}
    model = random_line(seed, goals=goals, count=(4, 5), require=[needed[goal] for goal in goals if goal in needed])
    return check_front(model, seed)


def check_front(model, seed):
    goals, every = model.goals, exhaustive.all_values(model)
    efficient = sorted(v for v in every if not any(w != v and w[0] <= v[0] and w[1] <= v[1] for w in every))
    line = taktline.Line(model)
    front = taktline.pareto(line, executor=InPlace(), jobs=1 + seed % 4)
    assert front.complete, seed
    assert pairs(front) == [tuple(map(float, map(model.in_user_units, goals, values))) for values in efficient], seed
    for point in front.points:
        verdict = taktline.verify(line, point.stations)
        assert (point.proven, verdict.valid, verdict.values) == (True, True, point.values), seed
    return len(efficient)


def test_every_efficient_point_is_found_and_no_other():
    sizes = [check_against_enumeration(seed) for seed in range(4 * len(PAIRS))]
    assert sum(size > 1 for size in sizes) >= 15


def test_so_it_is_with_the_shops_statements_and_goals():
    pairs = [pair for pair in combinations(GOALS, 2) if not set(pair) <= set(FIRST_GOALS)]
    sizes = [check_front(shop_line(seed, goals=pair, count=4), seed) for seed, pair in enumerate(2 * pairs)]
    assert sum(size > 1 for size in sizes) >= 4


@pytest.mark.parametrize(
    "statements",
    [
        "resource usual count 1\nresource quick count 1 speed 110%\nresource quicker count 1 speed 115%",
        "part p share 3 needs a in 1\npart q share 4 needs a in 2, b in 5\nbalance average peak 115%",
        "a at least 10 s before d",
    ],
)
def test_no_takt_hides_between_two_caps(statements):
    line = taktline.loads(SMALL + statements).override(takt=20, minimize="stations,takt")
    assert check_front(unwrapped(line), 0) > 1


def test_the_command_uses_local_processes(tmp_path):
    outcome = command("pareto", written(tmp_path), "--takt", 20, "--csv", "--plot", tmp_path / "front.svg")
    assert outcome.out.splitlines() == ["stations,takt,machines,proven", *(f"{n},{t},{n},yes" for n, t in CHAIN_FRONT)]
    assert (tmp_path / "front.svg").read_text().count("<circle") == 4


def test_the_statuses(tmp_path):
    assert command("pareto", written(tmp_path), "--takt", 2).status == 1
    assert command("pareto", written(tmp_path), "--minimize", "cost").status == 2


def test_an_unproven_point_is_marked():
    def unproven(number, answer):
        return answer._replace(result=replace(answer.result, status="feasible")) if answer.values == (2, 10) else answer

    front = taktline.pareto(CHAIN, executor=InPlace(unproven), jobs=1)
    assert (pairs(front), front.complete) == (CHAIN_FRONT, False)
    assert [point.proven for point in front.points] == [True, False, True, True]


@pytest.mark.parametrize("failure", [RuntimeError("lost"), KeyboardInterrupt()])
def test_finished_points_outlive_a_failure(failure):
    def third_fails(number, answer):
        if number == 3:
            raise failure
        return answer

    front = taktline.pareto(CHAIN, executor=InPlace(third_fails), jobs=1)
    assert {(1, 20), (4, 6)} <= set(pairs(front)) <= set(CHAIN_FRONT)
    assert not front.complete
    assert front.interrupted or "lost" in front.notices[0]


def test_a_method_with_fixed_goals_is_refused_in_the_users_terms():
    outcome = command("pareto", EXAMPLES / "multi_part.line", "--method", "bisect")
    assert (outcome.status, "cannot trade stations against activation" in outcome.err) == (2, True)
    assert "activation then stations" not in outcome.err
    assert "stations simultaneous" in command("pareto", EXAMPLES / "assembly.line", "--method", "bisect").err
