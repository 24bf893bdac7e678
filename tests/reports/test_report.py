import os
import random
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import taktline
from cli.running import EXAMPLES, SMALL
from reports.pages import CREW, CREW_DESIGN, MIX, Tags, design, drawn
from support.random_lines import random_line
from support.shop_lines import shop_line
from taktline.api.lines import unwrapped
from taktline.reports import breakdown
from taktline.reports.figures import Figures
from taktline.reports.page import design_page_text, page_text

MARKUP = "</title></svg><img src=x onerror=alert(1)>{{7*7}}&amp;"
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


def page_of(line):
    result = taktline.solve(line, method="construct", options={"attempts": 1})
    return result, page_text(unwrapped(line), result)


def test_bars_are_to_scale():
    heights = [float(bar["height"]) for bar in Tags(page_of(taktline.loads(SMALL))[1]).of_class("step")]
    assert [round(6 * height / heights[0]) for height in heights] == [6, 4, 5, 5]


def test_each_part_has_a_chart_with_its_setups():
    result, page = page_of(line := taktline.load(EXAMPLES / "mixed_model.line"))
    tags = Tags(page)
    assert re.findall("<h3>Part (.*)</h3>", page) == [part.name for part in unwrapped(line).parts]
    assert tags.of_class("setup")
    assert len(tags.of_class("node")) == len(line.operations)
    assert len(tags.of_class("machine")) == sum(station.machines for station in result.stations)


@pytest.mark.parametrize("draw", [random_line, shop_line])
@pytest.mark.parametrize("seed", range(20))
def test_the_charts_add_up_to_the_result(draw, seed):
    line = draw(seed, goals=("cost", "activation"))
    result, page = page_of(taktline.Line(line))
    assert f">{result.status}<" in page
    for picture in re.findall("<svg xmlns.*?</svg>", page, re.DOTALL):
        ElementTree.fromstring(picture)
    if result.stations:
        figures = Figures(line, result.stations)
        for shares, goal in ((breakdown.cost_shares, "cost"), (breakdown.activation_shares, "activation")):
            assert sum(share.amount for share in shares(line, figures.design)) == pytest.approx(result.values[goal])
        for workload, station in zip(figures.workloads, result.stations, strict=True):
            ends = [
                max((sum(each[2:]) for lane in workload.lanes(part) for each in lane.stretches), default=0)
                for part in range(len(line.parts) or 1)
            ]
            assert ends == pytest.approx(workload.loads)
            assert line.average or max(ends) == pytest.approx(station.load)


@pytest.mark.parametrize("seed", range(20))
def test_any_design_is_drawn_with_the_verdict_of_verify(seed):
    line, chance = shop_line(seed), random.Random(seed)
    names = [*(operation.name for operation in line.operations), "stranger"]

    def station():
        steps = [
            taktline.Step((name,), worker=chance.randint(1, 3)) for name in chance.choices(names, k=chance.randrange(5))
        ]
        resource = chance.choice([None, *(each.name for each in line.resources)])
        return taktline.Station(steps=tuple(steps), machines=chance.randrange(3), resource=resource)

    earlier, stations = ([station() for _ in range(chance.randint(1, 3))] for _ in range(2))
    tags = Tags(design_page_text(line, stations, earlier))
    assert len(tags.of_class("badge")) == len(taktline.verify(taktline.Line(line), stations).violations)


def test_each_broken_rule_is_marked_where_it_is_broken():
    tags = drawn(SMALL, design("a c", "b d"))
    assert "This design breaks 2 rules." in tags.words
    assert "1 station 1 has a load of 11 s, over the 10 s that it has takt 10" in tags.words
    assert "breaks 1, 2" in tags.words
    (over,), first = tags.of_class("over"), tags.of_class("step")[0]
    assert float(over["height"]) == pytest.approx(float(first["height"]) / 6, abs=0.01)
    assert len(tags.of_class("broken")) == 4  # both stations, and b and c


def test_an_inserted_station_moves_only_what_it_takes():
    words = drawn(SMALL, design("a", "b", "c d"), earlier=design("a b", "c d")).words
    assert "1 operation changes station." in words
    assert "stations 2 3 workers 2 3" in words
    assert "1 10 s → 6 s b to station 2" in words
    assert "2 new - → 4 s b from old station 1" in words
    assert "stays 3 16 80.0% moves 1 4 20.0%" in words


def test_a_crew_has_a_row_and_a_sheet_for_each_worker():
    tags = drawn(CREW, CREW_DESIGN)
    assert "1 left 19 0 21 2 right 32 10 8" in tags.words  # load, waiting and idle
    assert "waiting 0 10 2 door Hang the door tool hoist, kind value_added 10 12 setup 22 2 4 trim" in tags.words
    (waiting,), bars = tags.of_class("waiting timed"), tags.of_class("step timed")
    assert float(waiting["width"]) == pytest.approx(float(bars[0]["width"]))
    assert float(bars[2]["x"]) == pytest.approx(float(waiting["x"]) + float(waiting["width"]), abs=0.01)


def test_the_chart_says_whose_step_each_bar_is():
    groups = [each for _, each in drawn(CREW, CREW_DESIGN).tags if "data-operation" in each]
    places = {each["data-operation"]: (each["data-station"], each["data-worker"]) for each in groups}
    assert places == {"0": ("1", "1"), "1": ("1", "2"), "2": ("1", "2"), "3": ("1", "1")}


def test_a_simultaneous_stations_load_stands_over_its_longest_step():
    tags = drawn("stations simultaneous\noperation a time 3\noperation b time 4\noperation c time 9\n", design("a b c"))
    longest = tags.of_class("step")[2]
    middle = float(longest["x"]) + float(longest["width"]) / 2
    assert float(tags.of_class("total")[0]["x"]) == pytest.approx(middle, abs=0.1)


def test_an_attribute_colours_the_steps_and_is_totalled():
    tags = drawn(CREW, CREW_DESIGN, colour_by="kind")
    frame, wipe, door, trim = (bar["fill"] for bar in tags.of_class("step"))
    assert door == trim
    assert len({frame, wipe, door}) == 3
    assert "value_added 2 17 51.5% needed 1 10 30.3% waste 1 6 18.2% Total 4 33" in tags.words
    with pytest.raises(taktline.OptionError, match="did you mean `kind`"):
        drawn(CREW, CREW_DESIGN, colour_by="kinds")


def test_a_mix_shows_its_resource_limits_and_prices():
    words = drawn(MIX, [replace(design("mill bore")[0], resource="fast")]).words
    assert "1 1 fast 16 28 4 2 of 2 6.5 of 9 383,000" in words
    assert "useful work 70.0% handling 10.0% idle 20.0%" in words
    assert "fast 1 380,000 380,000 99.2% tool face_mill 1 1,500 1,500 0.4%" in words
    assert "small 75.0% 1 12 1 12 large 25.0% 2 28 1 28" in words


def test_the_page_gives_no_hint_for_the_command_line():
    line = taktline.loads(SMALL)
    result = taktline.solve(line, start=design("a b c d"))
    assert "taktline verify" in result.notices[0]
    unproven = replace(result, status="feasible", objectives=(taktline.Objective("moves", 2, 0),))
    tight = line.override(takt=5)
    for shown, answer in ((line, unproven), (tight, taktline.solve(tight))):
        words = Tags(page_text(unwrapped(shown), answer).partition("</style>")[2]).words
        assert not re.search("taktline|--|Gap", words)


def test_names_stay_text_and_nothing_is_fetched():
    name = f'"{MARKUP}"'
    text = f"line {name}\ntakt 9\noperation {name} {name} time 5 with {name} = {name}\nposition {name} reaches {name}\n"
    text += f'part {name} activation 1 needs {name}\npart other needs {name}\nblock "B{MARKUP}" cost 1 does {name}\n'
    for line in (taktline.loads(text), taktline.loads(text).override(takt=1)):
        tags = Tags(page_of(line)[1])
        assert MARKUP in tags.text
        assert not [
            tag for tag, attributes in tags.tags if tag in ("img", "script") or {"src", "href"} & set(attributes)
        ]


MEASURE = """<script>
const faults = [];
for (const picture of document.querySelectorAll("svg[role=img]")) {
  const frame = picture.getBoundingClientRect();
  const boxes = [...picture.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
  boxes.forEach(([name, a], index) => {
    if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2)
      faults.push("cut: " + name);
    if (a.height < 9) faults.push("tiny: " + name);
    for (const [other, b] of boxes.slice(index + 1)) {
      const shared = (start, end) => Math.min(a[end], b[end]) - Math.max(a[start], b[start]);
      if (shared("left", "right") > 2 && shared("top", "bottom") > 5) faults.push("overlap: " + name + ", " + other);
    }
  });
}
const looks = () => [getComputedStyle(document.querySelector("rect.step")).fill, totals1.offsetHeight > 0];
const [fill, totalled] = looks();
by1.click();
if (looks()[0] === fill || totalled || !looks()[1]) faults.push("the colours do not switch");
if (document.documentElement.scrollWidth > innerWidth) faults.push("too wide");
document.body.textContent = "texts " + document.querySelectorAll("svg text").length + " faults [" + faults + "]";
</script>"""


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
@pytest.mark.parametrize(
    ("count", "statements"),
    [
        (10, "max workers per station 2\nbalance average peak 105%\npart a needs drill_1\npart b needs drill_2\n"),
        (200, ""),
    ],
    ids=["crews", "long"],
)
def test_a_browser_shows_every_label_whole_and_apart(tmp_path, count, statements):
    text = "takt 60\nmax machines per station 2\nmachine cost 9\nsetup 2 when tool changes\n"
    text += statements
    for i in range(count):
        text += f'operation drill_{i} "Drill the oil gallery {i}" time {5 + i * 7 % 23} with tool = t{i % 4}\n'
    text += "".join(f"drill_{i // 2} precedes drill_{i}\n" for i in range(1, count))
    # The page forbids scripts, so the measuring copy goes without its policy.
    page = re.sub("<meta http-equiv.*>", "", page_of(taktline.loads(text))[1]).replace("</body>", MEASURE + "</body>")
    (tmp_path / "report.html").write_text(page, encoding="utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    flags += " --disable-component-update --window-size=1100,900 --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [BROWSER, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "report.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=90, check=True).stdout
    texts, faults = re.search(r"texts (\d+) faults \[(.*)\]", shown).groups()
    assert faults == ""
    assert int(texts) > 1.5 * count
