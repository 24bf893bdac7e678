"""Who may ask, what may be asked, and the command itself."""

import io
import json
import os
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import openpyxl
import pytest

from cli.running import COMMAND, taktline
from studio.desks import AS_SAVED, DESIGN, desk_in, layout, request, serving
from taktline.studio.guard import MOST_BYTES, Address
from taktline.studio.server import Studio

EDIT = {"revision": 1, "command": {"do": "add station", "station": 1}}
ASKED = {"": None, "main.js": None, "state": None, "report": None, "export.csv": None, "command": EDIT}


@pytest.fixture(scope="module")
def untouched(tmp_path_factory):
    """Shared by the tests whose requests must change nothing."""
    with serving(desk_in(tmp_path_factory.mktemp("studio"))) as studio:
        yield studio


@pytest.fixture
def address(untouched):
    yield untouched.address
    assert layout(untouched.desk) == AS_SAVED


def test_it_listens_on_loopback_with_a_token_of_its_own(untouched):
    other = Studio(untouched.desk)
    other.socket.close()
    assert untouched.socket.getsockname()[0] == "127.0.0.1"
    assert other.address.token != untouched.address.token and len(other.address.token) >= 32


@pytest.mark.parametrize("path", ASKED)
def test_everything_needs_the_token(address, path):
    for prefix in ("/", f"/{address.token[:-1]}/", f"/{address.token}x/", "/%C3%A9/"):
        answer = request(address, prefix + path, ASKED[path])
        assert answer.status == 403 and address.token.encode() not in answer.content


@pytest.mark.parametrize("path", ASKED)
def test_other_hosts_and_origins_are_refused(address, path):
    port = address.port
    hosts = [f"other.example:{port}", f"127.0.0.1.other.example:{port}", f"127.0.0.1:{port + 1}", "127.0.0.1", ""]
    for headers in [*({"Host": host} for host in hosts), *({"Origin": f"http://{host}"} for host in hosts)]:
        assert request(address, path, ASKED[path], headers).status == 403
    assert request(address, path, ASKED[path], {"Origin": "null"}).status == 403


def test_its_own_page_is_answered(address):
    for host in address.hosts:
        answer = request(address, "places", {"operation": "cut"}, {"Host": host, "Origin": f"http://{host}"})
        assert answer.status == 200 and answer.getheader("Access-Control-Allow-Origin") is None
    assert "frame-ancestors 'none'" in request(address, "").getheader("Content-Security-Policy")
    assert request(address, "main.js").getheader("Content-Type").startswith("text/javascript")


def test_the_size_of_requests_is_limited(address):
    question = json.dumps({"operation": "cut"})
    assert request(address, "places", question.ljust(MOST_BYTES)).status == 200
    assert request(address, "places", "", {"Content-Length": str(MOST_BYTES + 1)}).status == 413
    assert request(address, "places", "", {"Transfer-Encoding": "chunked"}).status == 411


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ({"do": "save", "path": "other.design"}, 422),
        ({"do": "format"}, 422),
        ({"do": "equip", "station": 1, "machines": 0}, 422),
        ({"do": "equip", "station": "1"}, 422),
        ({"do": "solve", "seconds": float("nan")}, 422),
        ({"do": "equip", "station": 9}, 409),
        ({"do": "equip", "station": 1, "resource": "nobody"}, 409),
        ({"do": "move", "operation": "nothing", "to": None}, 409),
        ({"do": "move", "operation": "cut", "to": {"station": 9}}, 409),
        ({"do": "pace", "text": "0 per 0"}, 409),
        ({"do": "pace", "text": "9" * 90}, 409),
    ],
)
def test_a_bad_command_gets_a_message(address, command, status):
    answer = request(address, "command", {"revision": 1, "command": command})
    assert answer.status == status and json.loads(answer.content)["error"]


def test_only_json_is_taken(address):
    assert request(address, "command", EDIT, {"Content-Type": "text/plain"}).status == 415
    assert [request(address, "command", body).status for body in ("{", "[" * 9000, b"\xff")] == [422] * 3


def test_no_other_file_is_served(address, untouched):
    for path in ("../server.py", "..%2Fserver.py", "bracket.line", untouched.desk.saved.path.lstrip("/")):
        assert request(address, path).status == 404


def test_a_sitting_writes_nothing_but_the_design(tmp_path):
    written, is_watching = [], True

    def watch(event, arguments):
        if is_watching and event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
            written.append(str(arguments[0]))

    with serving(desk_in(tmp_path)) as studio:
        sys.addaudithook(watch)
        moved = {"do": "move", "operation": "label", "to": {"station": 3}}
        request(studio.address, "command", {"revision": 1, "command": moved})
        assert b"from 2" in request(studio.address, "report").content
        assert b"3,1,,2,,label" in request(studio.address, "export.csv").content
        copy = request(studio.address, "export.design").content
        request(studio.address, "command", {"revision": 2, "command": {"do": "save"}})
        is_watching = False  # openpyxl builds each sheet in a temporary file
        assert "Plan" in openpyxl.load_workbook(io.BytesIO(request(studio.address, "export.xlsx").content))
        request(studio.address, "command", EDIT | {"revision": 3})
        assert request(studio.address, "export.csv").status == 409
    [draft] = [file for file in written if "__pycache__" not in file and not file.isdecimal()]
    assert os.path.dirname(draft) == os.path.realpath(tmp_path)
    assert sorted(os.listdir(tmp_path)) == ["bracket.design", "bracket.line"]
    assert (tmp_path / "bracket.design").read_bytes() == copy


def test_the_command_says_why_it_cannot_start(untouched, tmp_path):
    file = untouched.desk.line.file
    (tmp_path / "typo.design").write_text(DESIGN + "staton 4\n")
    for arguments, words in [
        ([file, "--port", untouched.address.port], "cannot listen on port"),
        ([file, file], "already an input"),
        ([file, tmp_path / "typo.design"], "typo.design:5"),
        ([tmp_path / "missing.line"], "cannot read"),
    ]:
        status, _, err = taktline("studio", *arguments, "--no-browser")
        assert status == 2 and words in err


def test_the_command_opens_a_table_and_solves_it(tmp_path):
    (tmp_path / "tasks.csv").write_text("task,time,predecessors\na,6,\nb,5,a\nc,4,b\n")
    arguments = [*COMMAND, "studio", "tasks.csv", "--takt", "9", "--no-browser"]
    with subprocess.Popen(
        arguments, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            printed = urlsplit(process.stdout.readline().strip())
            address = Address(printed.port, printed.path.strip("/"))
            while (state := json.loads(request(address, "state").content))["progress"]:
                pass
            assert (len(state["view"]["stations"]), state["view"]["design_file"]) == (2, "tasks.design")
            if os.name != "nt":
                process.send_signal(signal.SIGINT)
                assert process.wait(30) == 0 and "not saved" in process.stderr.read()
        finally:
            process.kill()


def test_the_list_of_commands_loads_no_server():
    code = "import sys, taktline.cli.studio; sys.exit(bool({'starlette', 'uvicorn', 'pydantic'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
