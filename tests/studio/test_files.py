"""Saving, and changes on disk."""

import os

import pytest

import taktline
from studio.desks import AS_SAVED, DESIGN, LINE, desk_in, do, layout, move
from taktline.studio.draft import RefusedError
from taktline.studio.view import view_of
from taktline_dsl.diagnostics import InputError

MOVED = ["cut bend", "drill tap", "paint label"]
THEIRS = "station: cut, bend, label\nstation: drill, tap\nstation: paint\n"


def seen(desk):
    desk.refresh()
    return view_of(desk)


def test_save_writes_a_change_and_only_a_change(tmp_path):
    desk, file = desk_in(tmp_path), tmp_path / "bracket.design"
    do(desk, "save")
    assert file.read_text() == DESIGN
    move(desk, "label", 3)
    assert not do(desk, "save")["is_unsaved"]
    assert [" ".join(each.operations) for each in taktline.load_design(file)] == MOVED
    assert not seen(desk)["is_overtaken"]


def test_a_failed_save_leaves_the_old_file_and_the_work(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    desk = desk_in(tmp_path)
    move(desk, "label", 3)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        do(desk, "save")
    assert (tmp_path / "bracket.design").read_text() == DESIGN and desk.is_unsaved
    assert sorted(os.listdir(tmp_path)) == ["bracket.design", "bracket.line"]


@pytest.mark.parametrize("before", [DESIGN, None])
@pytest.mark.parametrize("theirs", [THEIRS, DESIGN.replace("hand", "HAND"), "<<<<<<< HEAD\n"])
def test_save_never_replaces_a_change_on_disk(tmp_path, before, theirs):
    desk, file = desk_in(tmp_path, design=before), tmp_path / "bracket.design"
    do(desk, "add station", station=1)
    stamp = file.stat().st_mtime_ns if before else 0
    file.write_text(theirs)
    os.utime(file, ns=(stamp, stamp))
    for _ in ("before the page has noticed", "and after"):
        with pytest.raises(RefusedError, match="changed by something else"):
            do(desk, "save")
        assert seen(desk)["is_overtaken"] and file.read_text() == theirs


def test_loading_the_other_design_can_be_undone(tmp_path):
    desk = desk_in(tmp_path)
    move(desk, "label", 3)
    (tmp_path / "bracket.design").write_text(THEIRS)
    desk.refresh()
    assert layout(desk) == MOVED
    do(desk, "load")
    assert layout(desk)[0] == "cut bend label"
    do(desk, "undo")
    assert layout(desk) == MOVED and not do(desk, "save")["is_unsaved"]


def test_with_nothing_unsaved_the_design_follows_its_file(tmp_path):
    desk = desk_in(tmp_path)
    (tmp_path / "bracket.design").write_text(THEIRS)
    assert not seen(desk)["is_overtaken"] and layout(desk)[0] == "cut bend label"
    (tmp_path / "bracket.design").unlink()
    assert seen(desk)["is_unsaved"] and layout(desk)[0] == "cut bend label"


def test_unsaved_work_outlives_errors_and_edits_of_the_line(tmp_path):
    desk, file = desk_in(tmp_path), tmp_path / "bracket.line"
    move(desk, "label", 3)
    file.write_text(LINE + "cut precedes pant\n")
    assert "did you mean `paint`" in seen(desk)["errors"]
    file.unlink()
    assert "cannot read" in seen(desk)["errors"]
    file.write_text(LINE.replace("label", "sticker"))
    view = seen(desk)
    assert not view["errors"] and view["has_unknown"] and layout(desk) == MOVED
    assert view["rules"][0]["message"] == "sticker is in no station"
    do(desk, "drop unknown")
    assert move(desk, "sticker", 2)["broken"] == 0
    for _ in range(3):
        do(desk, "undo")
    assert layout(desk) == AS_SAVED


def test_a_used_file_is_followed_too(tmp_path):
    (tmp_path / "pace.line").write_text("takt 30 s\n")
    desk = desk_in(tmp_path, LINE.replace("takt 30 s", 'use "pace.line"'))
    revision = desk.revision
    assert seen(desk)["broken"] == 0 and desk.revision == revision
    (tmp_path / "pace.line").write_text("takt 22.5 s\n")
    assert seen(desk)["rules"][0]["statement"]["place"] == "pace.line:1"
