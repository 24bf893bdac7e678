"""A studio on files of its own, driven directly or over its loopback port."""

import contextlib
import http.client
import json
import random
import threading
import time

from taktline.importers import load_any
from taktline.studio.desk import Desk
from taktline.studio.draft import Trial
from taktline.studio.files import DesignFile, LineFile
from taktline.studio.server import Order, Studio
from taktline.studio.view import view_of

LINE = """line "Bracket"
takt 30 s
operation cut time 10 s
operation bend time 15 s
operation drill time 10 s
operation tap time 5 s
operation label time 5 s
operation paint time 20 s
cut precedes bend, drill
drill precedes tap precedes paint
"""
DESIGN = "# by hand\nstation 1: cut, bend\nstation 2: drill, tap, label\nstation 3: paint\n"
AS_SAVED = ["cut bend", "drill tap label", "paint"]
CREW_LINE = LINE + "side left reaches bend\nside right reaches drill\n"
CREW_DESIGN = """station 1
  worker 1 side left
  cut, bend
station 2
  worker 1 side right
  drill, tap, label
station 3
  worker 1 side left
  paint
"""
STAFFED_LINE = LINE + "".join(f"resource {name} count 1\n" for name in ("ann", "bo", "cy", "di"))
STAFFED_DESIGN = "station resource ann: cut, bend\nstation resource bo: drill, tap, label\nstation resource cy: paint\n"


def hard_line():
    """Too hard to prove in the time that a test takes."""
    draw, names = random.Random(1), [f"o{index}" for index in range(45)]
    operations = "".join(f"operation {name} time {draw.randint(20, 90)}\n" for name in names)
    setups = "".join(
        f"setup from {source} to {target} in {draw.randint(1, 30)}\n"
        for source in names
        for target in names
        if target != source
    )
    return f"max stations 6\n{operations}{setups}minimize takt\n"


def desk_in(folder, line=LINE, design=DESIGN):
    file, saved = folder / "bracket.line", folder / "bracket.design"
    file.write_text(line, encoding="utf-8")
    if design:
        saved.write_text(design, encoding="utf-8")
    source = LineFile([str(file)], lambda: load_any(file))
    return Desk(source, DesignFile(str(saved), source.line), Trial())


def do(desk, what, **fields):
    """Returns the view, after any solve has ended."""
    order = Order.model_validate_json(json.dumps({"revision": desk.revision, "command": {"do": what, **fields}}))
    desk.obey(order.command, order.revision)
    while desk.run:
        time.sleep(0.005)
        desk.refresh()
    return view_of(desk)


def move(desk, operation, station, **place):
    return do(desk, "move", operation=operation, to={"station": station, **place})


def layout(desk):
    return [" ".join(station.operations) for station in desk.draft.stations]


@contextlib.contextmanager
def serving(desk):
    studio = Studio(desk)
    thread = threading.Thread(target=studio.serve, daemon=True)
    thread.start()
    try:
        yield studio
    finally:
        studio.close()
        thread.join(30)


def request(address, path, body=None, headers=None):
    """A path without a leading slash comes after the token. The answer's `content` is read."""
    if isinstance(body, dict):
        body = json.dumps(body)
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", address.port, timeout=30)) as connection:
        target = path if path.startswith("/") else f"/{address.token}/{path}"
        usual = {} if body is None else {"Content-Type": "application/json"}
        connection.request("GET" if body is None else "POST", target, body, usual | (headers or {}))
        answer = connection.getresponse()
        answer.content = answer.read()
        return answer
