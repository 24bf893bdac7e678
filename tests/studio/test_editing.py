"""Edits, and what the page is told about places."""

import random

import pytest

from studio.desks import (
    AS_SAVED,
    CREW_DESIGN,
    CREW_LINE,
    LINE,
    STAFFED_DESIGN,
    STAFFED_LINE,
    desk_in,
    do,
    layout,
    move,
)
from support.exhaustive import designs
from support.shop_lines import shop_line
from taktline.designs.named import with_indices, with_names
from taktline.designs.reading import parse_design
from taktline.designs.writing import design_text
from taktline.errors import OptionError
from taktline.studio.desk import Act
from taktline.studio.draft import Draft, RefusedError, editable
from taktline.studio.moves import Place
from taktline.studio.places import Places
from taktline_compiler.verifier import violations


def test_a_move_shows_each_broken_rule_with_its_statement(tmp_path):
    view = move(desk_in(tmp_path), "paint", 1, before="bend")
    assert [rule["statement"] for rule in view["rules"]] == [
        None,
        {"place": "bracket.line:2", "text": "takt 30 s"},
        {"place": "bracket.line:10", "text": "drill precedes tap precedes paint"},
    ]
    assert view["rules"][0]["message"] == "station 3 is empty"
    assert {tile["title"]: tile["value"] for tile in view["tiles"]}["cycle time"] == "45 s"


def test_undo_and_redo_cover_moves_locks_and_the_takt(tmp_path):
    desk = desk_in(tmp_path)
    drafts = [desk.draft]
    for what, fields in [
        ("move", {"operation": "label", "to": {"station": 3}}),
        ("lock station", {"station": 1, "on": True}),
        ("pace", {"text": "40"}),
    ]:
        do(desk, what, **fields)
        drafts.append(desk.draft)
    for draft in drafts[-2::-1]:
        view = do(desk, "undo")
        assert desk.draft == draft
    assert not view["can_undo"] and not view["is_unsaved"]
    do(desk, "redo")
    assert desk.draft == drafts[1]
    assert not do(desk, "add station", station=1)["can_redo"]


def test_locks_follow_their_stations_and_hold_against_edits(tmp_path):
    desk = desk_in(tmp_path)
    do(desk, "lock station", station=2, on=True)
    do(desk, "lock operation", operation="paint", on=True)
    do(desk, "add station", station=1)
    assert desk.draft.locked_stations == {3}
    for operation, station in (("tap", 1), ("cut", 3), ("paint", 1)):
        with pytest.raises(RefusedError, match="is locked"):
            move(desk, operation, station)
    for station in (3, 4):
        with pytest.raises(RefusedError, match="is locked"):
            do(desk, "remove station", station=station)
    view = do(desk, "remove station", station=2)
    assert desk.draft.locked_stations == {2}
    assert [each["name"] for each in view["operations"] if not each["is_placed"]] == ["cut", "bend"]


def test_a_crew_grows_and_shrinks_and_its_list_keeps_precedence(tmp_path):
    desk = desk_in(tmp_path, CREW_LINE, CREW_DESIGN)
    assert move(desk, "drill", 1, worker=2)["broken"] == 0
    assert desk.draft.stations[0].sides == ("left", "right")
    # As worker 2's first step, cut must also go ahead of worker 1's bend in the one list.
    assert move(desk, "cut", 1, worker=2, before="drill")["broken"] == 0
    move(desk, "bend", 3)
    assert (desk.draft.stations[0].sides, desk.draft.stations[0].workers) == (("right",), 1)
    assert {step.worker for step in desk.draft.stations[0].steps} == {1}


def test_a_new_station_takes_a_resource_that_is_free(tmp_path):
    desk = desk_in(tmp_path, STAFFED_LINE, STAFFED_DESIGN)
    do(desk, "add station", station=4)
    assert move(desk, "label", 4)["broken"] == 0
    assert desk.draft.stations[3].resource == "di"


@pytest.mark.parametrize("tool", ["block", "equipment"])
def test_an_operation_comes_back_with_a_tool(tmp_path, tool):
    tools = {
        "block": "block both time 5 cost 3 does a, b\nblock last time 5 cost 1 does c",
        "equipment": "equipment both cost 3 does a in 5, b in 5\nequipment last cost 1 does c in 5",
    }
    line = f"takt 20\noperation a\noperation b\noperation c\n{tools[tool]}\n"
    desk = desk_in(tmp_path, line, f"station\n{tool} both does a, b\nstation\n{tool} last does c\n")
    assert do(desk, "move", operation="c", to=None)["broken"] == 2
    move(desk, "c", 1)
    assert do(desk, "remove station", station=2)["broken"] == 0
    move(desk, "b", 1)
    assert layout(desk) == ["c a b"]


def test_a_trial_is_judged_at_once_and_a_bad_one_changes_nothing(tmp_path):
    desk = desk_in(tmp_path, STAFFED_LINE, STAFFED_DESIGN)
    [rule] = do(desk, "pace", text="150 per 1 h")["rules"]
    assert "over the 24 s" in rule["message"]
    with pytest.raises(OptionError, match="bad takt"):
        do(desk, "pace", text="soon")
    assert desk.draft.trial.demand == "150 per 1 h"
    assert do(desk, "pace", text="")["broken"] == 0
    [rule] = do(desk, "absent", resource="bo", on=True)["rules"]
    assert rule["statement"] == {"place": "trial", "text": "--without bo"}


def test_a_command_about_an_outdated_view_is_refused(tmp_path):
    desk = desk_in(tmp_path)
    seen = desk.revision
    do(desk, "add station", station=1)
    with pytest.raises(RefusedError, match="meanwhile"):
        desk.obey(Act(do="undo"), seen)
    assert layout(desk) == ["", *AS_SAVED]


def test_the_comparison_is_with_the_saved_design(tmp_path):
    desk = desk_in(tmp_path, LINE + "minimize stations then reassignments\n")
    move(desk, "label", 3)
    view = do(desk, "look", compare=True)
    assert view["comparison"]["summary"] == "1 operation reassigned"
    assert view["comparison"]["stations"][1]["gains"] == [("label", "from station 2")]
    assert {tile["title"]: tile["value"] for tile in view["tiles"]}["reassignments"] == "1"
    assert do(desk, "save")["comparison"]["stations"] == []


def test_places_tell_time_from_other_rules(tmp_path):
    desk = desk_in(tmp_path)
    lanes = Places(desk.line, desk.draft, "drill").lanes()
    assert [lane["verdict"] for lane in lanes] == ["overloads", "fits", "breaks"]
    assert [lane["in_order"] for lane in lanes[:2]] == [["bend", None], ["tap"]]
    assert lanes[0]["cycle"] == "35 s"


@pytest.mark.parametrize("tooling", ["plain", "blocks", "equipment"])
def test_a_place_fits_exactly_if_the_move_leaves_a_valid_design(tooling):
    verdicts = set()
    for seed in range(40):
        line, draw = shop_line(seed, tooling=tooling), random.Random(seed)
        if (design := next(iter(designs(line)), None)) is None:
            continue
        draft = Draft(editable(line, with_names(line, design)))
        places = Places(line, draft, draw.choice(line.operations).name)
        rest = with_indices(line, places.lifted.put(None).stations)[0]
        if len(violations(line, rest)) > len(places.lifted.step.operations):
            continue  # taking it out breaks a rule by itself, as when its station is left empty
        for lane in places.lanes():
            moved = places.lifted.put(Place(lane["station"], lane["worker"], lane["before"])).stations
            assert (lane["verdict"] == "fits") == (not violations(line, with_indices(line, moved)[0])), seed
            assert parse_design(design_text(moved), "saved").stations == moved
            verdicts.add(lane["verdict"])
    assert {"fits", "breaks"} <= verdicts
