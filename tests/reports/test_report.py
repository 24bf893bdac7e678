import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import taktline
from cli.running import EXAMPLES, SMALL
from support.random_lines import random_line
from taktline.api.lines import unwrapped
from taktline.reports import breakdown
from taktline.reports.page import page_text
from taktline.reports.timeline import design_of, duration, timeline
from taktline_compiler.measure import operations_needed

MARKUP = "</title></svg><img src=x onerror=alert(1)>{{7*7}}&amp;"
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def of_class(self, name):
        return [attributes for _, attributes in self.tags if attributes.get("class") == name]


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


@pytest.mark.parametrize("seed", range(40))
def test_the_charts_add_up_to_the_result(seed):
    model = random_line(seed, goals=("cost", "activation"))
    result, page = page_of(taktline.Line(model))
    assert f">{result.status}<" in page
    for picture in re.findall("<svg xmlns.*?</svg>", page, re.DOTALL):
        ElementTree.fromstring(picture)
    if result.stations:
        design = design_of(model, result.stations)
        for shares, goal in ((breakdown.cost_shares, "cost"), (breakdown.activation_shares, "activation")):
            assert sum(share.amount for share in shares(model, design)) == pytest.approx(result.values[goal])
        loads = [
            max(duration(model, timeline(model, each, part)) for part in operations_needed(model)) for each in design
        ]
        assert loads == pytest.approx([station.load for station in result.stations])


def test_names_stay_text_and_nothing_is_fetched():
    name = f'"{MARKUP}"'
    text = f"line {name}\ntakt 9\noperation {name} {name} time 5\nposition {name} reaches {name}\n"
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
if (document.documentElement.scrollWidth > innerWidth) faults.push("too wide");
document.body.textContent = "texts " + document.querySelectorAll("svg text").length + " faults [" + faults + "]";
</script>"""


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
@pytest.mark.parametrize("count", [10, 200])
def test_a_browser_shows_every_label_whole_and_apart(tmp_path, count):
    text = "takt 60\nmax machines per station 2\nmachine cost 9\nsetup 2 when tool changes\n"
    text += "".join(f"operation drill_{i} time {5 + i * 7 % 23} with tool = t{i % 4}\n" for i in range(count))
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
