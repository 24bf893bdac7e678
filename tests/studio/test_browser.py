"""The page in Chromium, with real pointer and key events. One tab serves all, as a new one costs a second."""

import contextlib
import re
import shutil

import pytest

import taktline
from studio.desks import (
    AS_SAVED,
    CREW_DESIGN,
    CREW_LINE,
    LINE,
    STAFFED_DESIGN,
    STAFFED_LINE,
    desk_in,
    hard_line,
    layout,
    serving,
)

CHROMIUM = shutil.which("chromium")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser.new_page(viewport={"width": 1280, "height": 720})
        browser.close()


@pytest.fixture
def opened(tab, tmp_path):
    """Opens a studio. No script may fail, and nothing may be asked of any other address."""
    errors, asked, addresses = [], [], []
    listeners = {"pageerror": lambda error: errors.append(error), "request": lambda request: asked.append(request.url)}
    with contextlib.ExitStack() as stack:

        def open_studio(*texts):
            studio = stack.enter_context(serving(desk_in(tmp_path, *texts)))
            addresses.append(str(studio.address))
            tab.goto(addresses[0])
            expect(tab.locator("#files")).to_contain_text("bracket.line")
            return studio.desk

        for event, listener in listeners.items():
            tab.on(event, listener)
            stack.callback(tab.remove_listener, event, listener)
        yield open_studio
        tab.goto("about:blank")
    assert errors == [] and all(url.startswith(addresses[0]) for url in asked)


def step(tab, name):
    return tab.locator("[data-operation]").filter(has=tab.locator("title", has_text=re.compile(f"^{name}:")))


def hover(tab, target, height=0.5):
    box = target.bounding_box()
    tab.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] * (1 - height), steps=2)


def lift(tab, source):
    hover(tab, source, 0.9)
    tab.mouse.down()
    hover(tab, source, 0.1)
    expect(tab.locator(".zone").first).to_be_attached()


def press(tab, keys):
    for key in keys.split():
        tab.keyboard.press(key)


def test_dragging_shows_places_and_rules_and_is_saved(tab, opened, tmp_path):
    desk = opened()
    lift(tab, step(tab, "drill"))
    assert [zone.get_attribute("class").split()[1] for zone in tab.locator(".zone").all()] == [
        "overloads",
        "fits",
        "breaks",
    ]
    hover(tab, step(tab, "paint"))
    expect(tab.locator("#hint")).to_contain_text("drill precedes tap")
    hover(tab, step(tab, "cut"), 0.1)  # below its predecessor, so it goes just above
    expect(tab.locator("#hint")).to_contain_text("Overloads · station 1 · 35 s")
    tab.mouse.up()
    expect(tab.locator("#rules")).to_contain_text("takt 30 sbracket.line:2")
    assert layout(desk)[0] == "cut drill bend"

    tab.click("#undo")
    expect(tab.locator("#rules")).to_contain_text("Meets every rule")
    lift(tab, step(tab, "label"))
    hover(tab, step(tab, "paint"))
    press(tab, "Escape")
    tab.mouse.up()
    expect(tab.locator(".zone")).to_have_count(0)
    assert layout(desk) == AS_SAVED

    lift(tab, step(tab, "label"))
    hover(tab, step(tab, "drill"), 0.1)
    tab.mouse.up()
    tab.click("#save")
    expect(tab.locator("#save")).to_be_disabled()
    assert taktline.load_design(tmp_path / "bracket.design")[1].operations == ("label", "drill", "tap")


def test_dragging_to_a_new_worker_and_from_the_tray(tab, opened):
    desk = opened(CREW_LINE, CREW_DESIGN)
    lift(tab, step(tab, "drill"))
    hover(tab, tab.locator(".zone.new").first)
    expect(tab.locator("#hint")).to_contain_text("Fits · station 1, a new worker")
    tab.mouse.up()
    expect(step(tab, "drill")).to_have_attribute("data-worker", "2")
    assert desk.draft.stations[0].sides == ("left", "right")
    step(tab, "label").click()
    tab.click("#take-out")
    lift(tab, tab.locator("#tray button"))
    hover(tab, step(tab, "drill"), 0.9)
    tab.mouse.up()
    expect(step(tab, "label")).to_have_attribute("data-worker", "2")


def test_the_keyboard_does_it_all(tab, opened):
    desk = opened(LINE + "max machines per station 2\n")
    tab.focus("#chart")
    press(tab, "ArrowRight ArrowRight ArrowUp ArrowUp Space ArrowRight ArrowDown Space l + Shift+N")
    expect(tab.locator("#rules")).to_contain_text("station 3 is empty")
    assert layout(desk) == ["cut bend", "drill tap", "", "label paint"]
    assert desk.draft.locked_operations == {"label"} and desk.draft.stations[3].machines == 2
    press(tab, "Delete Control+z Control+y ArrowLeft Shift+L Control+s")
    expect(tab.locator("#files")).not_to_contain_text("not saved")
    assert len(desk.saved.stations) == 3 and desk.draft.locked_stations == {2}


def test_a_conflict_then_a_repair_for_an_absence(tab, opened):
    desk = opened(STAFFED_LINE, STAFFED_DESIGN)
    tab.fill("#pace", "15 s")
    tab.click("#solve")
    expect(tab.locator("#answer")).to_contain_text("operation paint time 20 s")
    tab.fill("#pace", "")
    tab.click("#absent")
    tab.get_by_label("bo", exact=True).check()
    expect(tab.locator("#rules")).to_contain_text("--without bo")
    tab.click("#repair")
    expect(tab.locator("#answer")).to_contain_text("Repaired")
    tab.click("#compare")
    expect(tab.locator("#comparison")).to_contain_text("resource bo →")
    assert layout(desk) == AS_SAVED


def test_progress_is_live_until_it_is_stopped(tab, opened):
    desk = opened(hard_line(), None)
    tab.fill("#seconds", "600")
    tab.click("#solve")
    expect(tab.locator("#progress")).to_contain_text("cycle time")
    expect(tab.locator(".stack").first).to_be_visible()
    tab.click("#stop")
    expect(tab.locator("#answer")).to_contain_text("The best design found")
    assert desk.draft.stations


def test_a_long_line_takes_a_drop_on_its_overview(tab, opened):
    names = [f"o{number}" for number in range(1, 31)]
    line = "takt 10\n" + "".join(f"operation {name} time 4\n" for name in names)
    desk = opened(line, "".join(f"station: {name}\n" for name in names))
    lift(tab, step(tab, "o1"))
    hover(tab, tab.locator("#overview > div").last)
    tab.mouse.up()
    expect(tab.locator('[data-station="30"][data-operation="0"]')).to_be_in_viewport()
    assert layout(desk)[-1] == "o30 o1"
    shapes = "svg > :not(.overlay), svg > :not(.overlay) :is(rect, text)"
    boxes = "nodes => nodes.map(node => JSON.stringify([node.textContent, node.getAttribute('y'), node.dataset.base]))"
    patched = tab.eval_on_selector_all(shapes, boxes)
    tab.reload()
    expect(tab.locator(".stack")).to_have_count(30)
    assert tab.eval_on_selector_all(shapes, boxes) == patched


def test_names_stay_text_and_the_page_follows_its_line(tab, opened, tmp_path):
    name = '"</title><u>x</u>&lt;"'
    line = f"line {name}\ntakt 5\noperation {name} {name} time 9\nresource {name}\nside {name} reaches {name}\n"
    opened(line, f"station resource {name}\nworker 1 side {name}\n{name}\n")
    shown = name.strip('"')
    for button in ("#compare", "[data-operation]", "#lock-operation", "#solve"):
        tab.click(button)
    expect(tab.locator("#answer")).to_contain_text(shown)
    (tmp_path / "bracket.line").write_text(line + f"{name} precedes\n")
    for part in ("#banners", "#title", "#chart", "#inspector", "#resources"):
        expect(tab.locator(part)).to_contain_text(shown)
    expect(tab.locator("u")).to_have_count(0)
    with tab.expect_popup() as popup:
        tab.click("#report")
    expect(popup.value.locator("h1")).to_contain_text(shown)
    expect(popup.value.locator("u")).to_have_count(0)
    popup.value.close()
    (tmp_path / "bracket.line").write_text(line.replace("takt 5", "takt 10"))
    expect(tab.locator("#rules")).to_contain_text("Meets every rule")
    expect(tab.locator("#banners")).to_be_hidden()
