"""What worked with a release keeps working.

Each folder holds a release's examples, API page and the plug-in of its docs, with the designs, answers and flags that
this very release gave. Nothing in it is ever edited.
"""

import json
import re
import shutil
from pathlib import Path

import pytest

import taktline
from cli.running import taktline as command

RELEASE = Path(__file__).with_name("0.1.0")
ANSWERS = json.loads((RELEASE / "answers.json").read_text())
DESIGNS = [(path.stem, path.name) for path in sorted(RELEASE.glob("examples/*.line"))]


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASE, tmp_path / "release"))


def keys_of(document, path=""):
    if isinstance(document, list):
        return {key for item in document for key in keys_of(item, path)}
    if isinstance(document, dict):
        return {key for name, item in document.items() for key in {path + name} | keys_of(item, f"{path}{name}.")}
    return set()


@pytest.mark.parametrize("typed", ANSWERS)
def test_a_command_gives_its_status_values_and_keys(typed):
    outcome, released = command(*typed.split(), "--json"), ANSWERS[typed]
    assert outcome.status == released["status"]
    assert {key: outcome.json[key] for key in released["values"]} == released["values"]
    assert set(released["keys"].split()) <= keys_of(outcome.json)


def test_no_flag_is_gone():
    for name, flags in json.loads(Path("flags.json").read_text()).items():
        assert set(flags.split()) <= set(re.findall(r"--?[a-z-]+", command(name, "--help").out)), name


@pytest.mark.parametrize(("name", "file"), DESIGNS)
def test_a_design_is_saved_as_it_was(name, file):
    released = Path(f"designs/{name}.design")
    assert taktline.save_design(taktline.load(f"examples/{file}"), taktline.load_design(released), "again.design")
    assert Path("again.design").read_text() == released.read_text()


def test_the_api_page_runs():
    blocks = re.findall(r"^```python\n(.*?)^```$", Path("api.md").read_text(), re.MULTILINE | re.DOTALL)
    namespace = {}
    exec("".join(blocks), namespace)
    assert namespace["front"].complete


def test_records_are_built_as_before():
    step = taktline.Step(("a",), None, "robot")
    assert (step.equipment, taktline.Station(machines=2, steps=(step,)).operations) == ("robot", ("a",))


@pytest.fixture
def plug_in(monkeypatch):
    (info := Path("simple-1.0.dist-info")).mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: simple\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[taktline.backends]\nsimple = simple_backend:BACKEND\n")
    monkeypatch.syspath_prepend(Path.cwd())


def test_the_plug_in_solves_and_refuses(plug_in):
    answer = command("solve", "examples/assembly.line", "--backend", "simple", "--json").json
    assert (answer["status"], len(answer["stations"])) == ("feasible", 14)
    assert "plain operations only" in command("solve", "examples/equipment.line", "--backend", "simple").err
