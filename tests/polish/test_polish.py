"""The files beside this one are invented."""

import os
import random
from dataclasses import replace
from itertools import islice
from pathlib import Path

import pytest

import taktline
from cli.running import taktline as command
from support import exhaustive
from support.shop_lines import shop_line
from taktline.api.lines import unwrapped
from taktline.designs.named import with_indices, with_names
from taktline.designs.reading import parse_design
from taktline.designs.rebalancing import with_reference
from taktline.polish import draft, polished, shifting
from taktline_compiler.design import Station, Step
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values, station_loads
from taktline_compiler.verifier import violations

HERE = Path(__file__).parent
FOUR = "takt 10\n" + "".join(f"operation {name} time 5\n" for name in "abcd")


def stations_of(text):
    return parse_design(text, "x.design").stations


def polish(text, design, earlier=None):
    start = earlier and stations_of(earlier)
    line = with_reference(unwrapped(taktline.loads(text)), start)
    design, _ = with_indices(line, stations_of(design))
    assert not violations(line, design)
    named = with_names(line, polished(lower(line), design, start and with_indices(line, start)[0]))
    return tuple(replace(station, load=None) for station in named)


def test_loads_are_evened_out():
    answer = command("solve", HERE / "even.line", "--json").json
    assert (answer["status"], sorted(each["load"] for each in answer["stations"])) == ("optimal", [30, 40, 60])


def test_an_untouched_station_keeps_its_order():
    answer = command("solve", HERE / "keep.line", "--from", HERE / "keep.design", "--minimize", "moves", "--json").json
    assert [step["operations"] for step in answer["stations"][0]["steps"]] == [["a"], ["b"], ["c"]]


def test_the_least_investment_keeps_an_installed_head():
    flags = "--from", HERE / "caliper.design", "--minimize", "investment", "--json"
    answer = command("solve", HERE / "caliper.line", *flags).json
    assert answer["status"] == "optimal"
    assert "H09" in {step["block"] for station in answer["stations"] for step in station["steps"]}


@pytest.mark.parametrize(
    ("more", "design", "expected"),
    [
        ("", "station: b, a\nstation: d, c", "station: a, b\nstation: c, d"),
        ("b precedes a", "station: b, a\nstation: d, c", "station: b, a\nstation: c, d"),
        ("setup from a to b in 1", "station: b, a\nstation: d, c", "station: b, a\nstation: c, d"),
        (
            "side left reaches a\nside right reaches b",
            "station\nworker 1 side right does b, d\nworker 2 side left does a, c",
            "station\nworker 1 side left does a\nworker 2 side right does b\nworker 1 does c\nworker 2 does d",
        ),
    ],
)
def test_the_files_order_holds_where_nothing_decides(more, design, expected):
    assert polish(FOUR + more, design) == stations_of(expected)


def test_a_swap_evens_what_no_shift_can():
    text = "takt 12\noperation a time 6\noperation b time 6\noperation c time 4\noperation d time 4\n"
    assert [len({"a", "b"} & set(each.operations)) for each in polish(text, "station: a, b\nstation: c, d")] == [1, 1]


@pytest.mark.parametrize(
    ("more", "design", "earlier"),
    [
        ("", "station: a, c\nstation: b, d", "station: b, a\nstation: d, c"),
        (
            "position up reaches a\nposition down reaches a",
            "station position up: a, b\nstation position up: c, d",
            "station position down: b, a\nstation position down: c, d",
        ),
        (
            "resource ann count 1\nresource bob count 1",
            "station resource ann: a, b\nstation resource bob: c, d",
            "station resource bob: a, b\nstation resource ann: c, d",
        ),
        (
            "max workers per station 2",
            "station: a, b\nworker 2 does c, d",
            "station\nworker 2 does b, c\nworker 1 does d, a",
        ),
        (
            "equipment old does a in 5, b in 5\nequipment new does a in 5, b in 5, c in 5, d in 5",
            "station\nequipment new does a, b\nstation\nequipment new does c, d",
            "station\nequipment old does a\nequipment old does b\nstation\nequipment new does c, d",
        ),
    ],
)
def test_what_need_not_change_does_not(more, design, earlier):
    assert polish(FOUR + more, design, earlier) == stations_of(earlier)


def test_people_return_and_the_spare_one_takes_the_new_station():
    text = FOUR + "operation e time 5\n" + "".join(f"resource {name} count 1\n" for name in ("ann", "bob", "cy"))
    design = "station resource bob: a, b\nstation resource cy: c, d\nstation resource ann: e"
    stations = polish(text, design, "station resource ann: a, b\nstation resource bob: c, d")
    assert [station.resource for station in stations] == ["ann", "bob", "cy"]


def test_a_newcomer_leaves_the_order_of_the_others_alone():
    text = FOUR.replace("takt 10", "takt 20") + "d precedes c"
    assert polish(text, "station: a, b, d, c", "station: c, b, a") == stations_of("station: d, c, b, a")


def test_a_dearer_resource_does_not_come_back():
    text = FOUR + "resource dear cost 9\nresource cheap cost 1"
    design = "station resource cheap: a, b\nstation resource cheap: c, d"
    assert polish(text, design, design.replace("cheap", "dear")) == stations_of(design)


def test_no_goal_changes_and_no_rule_breaks_on_random_lines():
    changed = shifted = 0
    for seed in range(int(os.environ.get("TAKTLINE_SWEEP", 1)) * 90):
        line = replace(shop_line(seed, count=(4, 5)), caps={})
        if not (designs := list(islice(exhaustive.designs(line), 100))):
            continue
        design, earlier = random.Random(seed).choices(designs, k=2)
        for start in (None, earlier):
            line = with_reference(line, start and with_names(line, start), required=False)
            result = polished(lower(line), design, start)
            assert (violations(line, result), goal_values(line, result)) == ([], goal_values(line, design)), seed
            assert result == polished(lower(line), design, start), seed
            changed += result != design
        # One shift that the verifier refuses would lose all the others, so the quick checks must be whole.
        copy = draft.Draft(lower(line), design)
        for edit in (
            shifting.Shifter(copy).evened(),
            shifting.Shifter(copy).sent_home(copy.counterparts(len(earlier))),
        ):
            assert not violations(line, tuple(edit.values())), seed
            shifted += tuple(edit.values()) != design
    assert changed > 40
    assert shifted > 10


def test_the_work_is_bounded_on_a_large_line(monkeypatch):
    rng, count, calls = random.Random(1), 5000, []
    line = unwrapped(
        taktline.loads("takt 100\n" + "".join(f"operation o{n} time {rng.randint(1, 20)}\n" for n in range(count)))
    )
    design = tuple(Station(tuple(Step((n,)) for n in range(first, first + 5))) for first in range(0, count, 5))
    for module, name in ((draft, "violations"), (shifting, "station_load")):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, name=name, real=real: calls.append(name) or real(*given))
    result = polished(lower(line), design, None)
    assert min(station_loads(line, result)) > min(station_loads(line, design))
    assert calls.count("violations") <= 2
    assert calls.count("station_load") <= count
