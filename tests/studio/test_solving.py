"""Solving the rest, repairing and stopping."""

import random
import time

import pytest

from studio.desks import AS_SAVED, LINE, STAFFED_DESIGN, STAFFED_LINE, desk_in, do, hard_line, layout, move
from support.exhaustive import designs
from support.shop_lines import shop_line
from taktline.designs.named import with_names
from taktline.solving.options import Options
from taktline.solving.run import solve_line
from taktline.studio.draft import Draft, RefusedError
from taktline.studio.locks import with_locks
from taktline.studio.view import progress_of
from taktline_compiler.measure import goal_values

SPREAD = "station: cut\nstation: bend\nstation: drill, tap\nstation: paint\nstation: label\n"


def test_solving_keeps_what_is_locked_and_can_be_undone(tmp_path):
    desk = desk_in(tmp_path, design=SPREAD)
    assert len(do(desk, "solve")["stations"]) == 3
    assert do(desk, "undo")["answer"] is None
    do(desk, "lock operation", operation="paint", on=True)
    do(desk, "lock station", station=1, on=True)
    answer = do(desk, "solve")["answer"]
    assert answer["title"] == "Proven the best design with these locks"
    assert len(layout(desk)) == 4 and layout(desk)[0] == "cut" and "paint" in layout(desk)[3]


def test_a_locked_station_keeps_its_machines_and_the_proof_is_dropped(tmp_path):
    design = "station machines 2 buffer 4: cut, bend\nstation: drill, tap, label\nstation: paint\n"
    desk = desk_in(tmp_path, LINE + "max machines per station 2\n", design)
    before = desk.draft.stations[0]
    do(desk, "lock station", station=1, on=True)
    answer = do(desk, "solve")["answer"]
    assert desk.draft.stations[0] == before
    assert (answer["status"], answer["goals"][0]) == ("feasible", ("machines", "4", ""))


def test_a_locked_station_that_needs_another_machine_says_so(tmp_path):
    desk = desk_in(tmp_path, LINE + "max machines per station 2\n")
    do(desk, "lock station", station=1, on=True)
    do(desk, "pace", text="20")
    view = do(desk, "solve")
    assert view["broken"] == 0 and "machines 1 → 2" in view["answer"]["notices"][0]


def test_repair_reassigns_the_fewest(tmp_path):
    desk = desk_in(tmp_path)
    move(desk, "label", 1)
    do(desk, "lock operation", operation="label", on=True)
    do(desk, "pace", text="25")
    view = do(desk, "repair")
    assert view["broken"] == 0 and view["answer"]["goals"][0] == ("reassignments", "1", "proven")
    assert "label" in layout(desk)[0] and len(layout(desk)) == 4


def test_an_impossible_lock_is_named_in_the_conflict(tmp_path):
    desk = desk_in(tmp_path)
    move(desk, "paint", 1)
    do(desk, "lock operation", operation="paint", on=True)
    before = desk.draft
    answer = do(desk, "solve")["answer"]
    assert answer["status"] == "infeasible" and desk.draft == before
    assert {"place": "lock", "text": "paint at station 1"} in answer["conflict"]
    assert {"place": "bracket.line:2", "text": "takt 30 s"} in answer["conflict"]
    do(desk, "pace", text=next(each["pace"] for each in answer["relaxations"] if each["pace"]))
    assert do(desk, "solve")["answer"]["status"] == "optimal"


def test_an_absent_resource_is_replaced_unless_its_station_is_locked(tmp_path):
    desk = desk_in(tmp_path, STAFFED_LINE, STAFFED_DESIGN)
    do(desk, "absent", resource="bo", on=True)
    do(desk, "lock station", station=2, on=True)
    texts = [each["text"] for each in do(desk, "repair")["answer"]["conflict"]]
    assert {"--without bo", "station 2 keeps resource bo"} <= set(texts)
    do(desk, "unlock all")
    do(desk, "repair")
    assert layout(desk) == AS_SAVED and {each.resource for each in desk.draft.stations} == {"ann", "cy", "di"}


def test_without_a_design_goals_that_count_changes_are_left_out(tmp_path):
    desk = desk_in(tmp_path, LINE + "minimize moves then stations\n", None)
    assert do(desk, "solve")["answer"]["goals"] == [("stations", "3", "proven")]


def test_locks_leave_exactly_the_designs_that_keep_them():
    bound = 0
    for seed in range(25):
        line, draw = shop_line(seed, tooling="plain", count=4), random.Random(seed)
        if not (every := list(designs(line))):
            continue
        chosen = draw.choice(every)
        number, operation = draw.randint(1, len(chosen)), draw.randrange(len(line.operations))
        home = next(rank for rank, station in enumerate(chosen) if operation in station.operations)
        held = sorted(chosen[number - 1].operations), chosen[number - 1].resource
        kept = [
            goal_values(line, design)
            for design in every
            if len(design) >= max(number, home + 1)
            and operation in design[home].operations
            and (sorted(design[number - 1].operations), design[number - 1].resource) == held
        ]
        draft = Draft(with_names(line, chosen), frozenset([line.operations[operation].name]), frozenset([number]))
        assert solve_line(with_locks(line, draft), Options(threads=1)).standing.values == min(kept), seed
        bound += min(kept) != min(goal_values(line, design) for design in every)
    assert bound


def running(tmp_path):
    desk = desk_in(tmp_path, hard_line(), None)
    desk.solve(600)
    while not progress_of(desk)["goals"]:
        time.sleep(0.01)
    return desk


def test_stopping_keeps_the_best_so_far(tmp_path):
    desk = running(tmp_path)
    with pytest.raises(RefusedError, match="Stop the solver"):
        do(desk, "add station", station=1)
    view = do(desk, "stop")
    assert view["answer"]["status"] == "feasible" and view["broken"] == 0 and view["is_unsaved"]


def test_a_change_of_the_line_ends_the_solve(tmp_path):
    desk = running(tmp_path)
    run, draft = desk.run, desk.draft
    (tmp_path / "bracket.line").write_text(LINE)
    desk.refresh()
    while not run.is_done:
        time.sleep(0.01)
    desk.refresh()
    assert desk.draft == draft and "line changed" in desk.failure
