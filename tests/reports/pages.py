"""Lines and designs that the tests of the views share, and a reader of their markup."""

from html.parser import HTMLParser

import taktline
from taktline import Station, Step
from taktline.api.lines import unwrapped
from taktline.reports.page import design_page_text

# The right worker waits 10 s for `frame`, and is done at 10 + 12 + 2 + 5 = 29 s. Handling makes it 32 s.
CREW = """takt 40
handling time 3
setup 2 when tool changes
operation frame "Set the frame" time 10 with kind = needed
operation door "Hang the door" time 12 with tool = hoist, kind = value_added
operation trim time 5 with tool = knife, kind = value_added
operation wipe time 6 with kind = waste
frame precedes door
side left reaches frame
side right reaches door
"""
CREW_STEPS = (("frame", 1), ("door", 2), ("wipe", 1), ("trim", 2))
CREW_DESIGN = [Station(steps=tuple(Step((name,), worker=who) for name, who in CREW_STEPS), sides=("left", "right"))]

# At double speed `small` takes (20 + 4) / 2 = 12 s and `large` (32 + 20 + 4) / 2 = 28 s: 16 s on average.
MIX = """takt 20
handling time 4
balance average peak 150%
max different tool per station 2
max total strain per station 9
cost 1500 per tool
resource fast cost 380000 speed 200%
resource slow cost 900000
operation mill time 20 with tool = face_mill, strain = 2.5
operation bore time 20 with tool = bar, strain = 4
mill precedes bore
same station mill, bore
part small share 75 needs mill
part large share 25 needs mill in 32, bore
"""


def design(*stations):
    return [Station(steps=tuple(Step((name,)) for name in names.split())) for names in stations]


def drawn(text, stations, **keywords):
    return Tags(design_page_text(unwrapped(taktline.loads(text)), stations, **keywords))


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self.text += " " * (tag in ("td", "th", "b", "span"))

    def handle_data(self, data):
        self.text += data

    def of_class(self, name):
        return [attributes for _, attributes in self.tags if attributes.get("class") == name]

    @property
    def words(self):
        return " ".join(self.text.split())
