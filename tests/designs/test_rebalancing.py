import random
from dataclasses import replace

import pytest

import taktline
from cli.running import SMALL, written
from cli.running import taktline as command
from support import exhaustive
from support.random_lines import random_line
from support.shop_lines import shop_line
from taktline.api.lines import unwrapped
from taktline.designs.named import with_names
from taktline.designs.reading import parse_design
from taktline.designs.rebalancing import offer_earlier, with_reference
from taktline_backends.board import Board
from taktline_backends.protocol import Settings


def offered(text, design):
    start = parse_design(design, "old.design").stations
    board = Board(with_reference(unwrapped(taktline.loads(text)), start))
    offer_earlier(board, start, Settings())
    return [(station.machines, station.operations) for station in board.standing.design]


def test_a_valid_design_is_offered_without_the_operations_that_went():
    assert offered(SMALL, "station: a\nstation: gone\nstation: b, c\nstation: d") == [(1, (0,)), (1, (1, 2)), (1, (3,))]


def test_a_station_gets_the_machines_and_the_order_that_it_now_needs():
    assert offered(SMALL + "max machines per station 2", "station: b, a, c\nstation: d") == [(2, (0, 1, 2)), (1, (3,))]


def test_a_design_that_no_longer_fits_is_repaired_nearby():
    text = "takt 10\n" + "".join(f"operation {name} time 5\n" for name in "abcdef")
    repaired = offered(text, "station: d, b\nstation: e, a\nstation: c")
    assert [set(operations) for _, operations in repaired] == [{1, 3}, {0, 4}, {2, 5}]


@pytest.mark.parametrize("backend", ["search", "scip", "cvxpy"])
def test_the_least_moves_after_a_change(tmp_path, backend):
    # b grew and e is new. 5 + 5 and 7 + 3 are the only two stations, so b and one other must change places.
    line = written(
        tmp_path, "takt 10\noperation a time 5\noperation b time 7\noperation c time 5\noperation e time 3\n"
    )
    old = written(tmp_path, "station 1: a, b, gone\nstation 2: c\n", "old.design")
    outcome = command("solve", line, "--from", old, "--minimize", "stations,moves", "--backend", backend, "--json")
    assert (outcome.json["status"], [goal["value"] for goal in outcome.json["objectives"]]) == ("optimal", [2, 1])
    assert "breaks 2 rules" in outcome.err


@pytest.mark.parametrize("seed", range(60))
def test_any_earlier_design_leads_to_the_enumerated_optimum(seed):
    rng = random.Random(seed)
    model = random_line(seed, goals=[("stations", "moves"), ("moves", "cost")], count=(3, 4, 5))
    numbers = {index: rng.randint(1, 3) for index in range(len(model.operations)) if rng.random() < 0.9}
    held = [[model.operations[index].name for index in numbers if numbers[index] == number] for number in (1, 2, 3)]
    start = [taktline.Station(steps=tuple(taktline.Step((name,)) for name in [*names, "gone"])) for names in held]
    best = exhaustive.optimum(replace(model, reference=numbers))
    result = taktline.solve(taktline.Line(model), start=start, threads=1)
    expected = {
        goal: float(model.in_user_units(goal, value)) for goal, value in zip(model.goals, best or (), strict=False)
    }
    assert (result.status, result.values) == ("optimal" if best else "infeasible", expected)


def staffed(text, design, **changes):
    start = parse_design(design, "old.design").stations
    board = Board(with_reference(unwrapped(taktline.loads(text).override(**changes)), start))
    offer_earlier(board, start, Settings())
    return [(station.resource, station.machines, station.sides) for station in board.standing.design]


def test_a_spare_person_stands_in_for_one_who_is_absent():
    people = SMALL + "resource ann count 1\nresource bob count 1\nresource cy count 1 does a, b\n"
    design = "station resource ann: a, b\nstation resource bob: c, d"
    assert staffed(people, design, without="ann") == [(2, 1, ()), (1, 1, ())]


def test_a_design_without_resources_or_sides_is_given_them():
    shop = "max machines per station 2\nresource slow speed 50% count 2\nresource usual cost 5\n"
    shop += "side left reaches c\nside right reaches a\n"
    assert staffed(SMALL + shop, "station: a, b\nstation: c, d") == [(0, 2, (1,)), (1, 1, (0,))]


def test_what_is_installed_outlasts_its_operations_but_not_its_declaration():
    text = "operation a\noperation b\nstation cost 100\nminimize investment\n"
    text += "equipment robot cost 7 does a in 1\nequipment press cost 20 does b in 1\n"
    old = "station\n equipment robot does gone\nstation\n equipment scrapped does a, b"
    new = "station\n equipment robot does a\nstation\n equipment press does b"
    line, (start, design) = taktline.loads(text), (parse_design(each, "x").stations for each in (old, new))
    assert taktline.verify(line, design, start=start).values == {"investment": 20}
    assert taktline.verify(line, design).values == {}


@pytest.mark.parametrize("goal", ["moves", "reassignments", "investment"])
def test_a_goal_of_change_needs_an_earlier_design(tmp_path, goal):
    outcome = command("solve", written(tmp_path), "--minimize", goal)
    assert (outcome.status, f"`{goal}` needs an earlier design" in outcome.err) == (2, True)


def test_any_earlier_design_is_a_safe_start_on_the_shops_lines():
    started = 0
    for seed in range(80):
        line = replace(shop_line(seed, count=4), caps={})
        if earlier := next(exhaustive.designs(replace(line, takt=None, waits=(), precedences=())), None):
            start = with_names(line, earlier)
            offer_earlier(board := Board(with_reference(line, start)), start, Settings())  # raises for a broken rule
            started += board.standing.design is not None
    assert started > 40
