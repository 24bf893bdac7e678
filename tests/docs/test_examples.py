"""Runs the examples of README.md and docs/, each page from top to bottom in a scratch folder that holds examples/.

- A `python` block runs, in one namespace for the page.
- A `line` block must compile. If its first line is `# NAME.line` it is saved under that name, as is any block whose
  fence names a file, such as `csv tasks.csv`.
- In a `console` block, `$ taktline ...` and `$ cat FILE` run, and each line shown must be in their output, spacing
  aside, unless it holds `...`. A command may end with status 2 only if the block shows an error.
"""

import re
import shlex
import shutil
from glob import glob
from pathlib import Path

import pytest

import taktline
from cli.running import EXAMPLES
from cli.running import taktline as command

ROOT = EXAMPLES.parent
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCE = re.compile(r"^```(\w*) *(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def run_console(block):
    for entry in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        typed, *shown = entry.splitlines()
        program, *words = shlex.split(typed, comments=True)
        if program == "taktline":
            status, out, err = command(*(name for word in words for name in sorted(glob(word)) or [word]))
            assert status != 2 or "error" in entry.lower(), f"$ {typed}\n{err}"
            output = out + err
        elif program == "cat":
            output = Path(*words).read_text(encoding="utf-8")
        else:
            continue
        for line in shown:
            assert "..." in line or squeezed(line) in squeezed(output), f"$ {typed}\nlacks: {line}\n{output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_work(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for language, name, block in FENCE.findall(page.read_text(encoding="utf-8")):
        if language == "line" and (titled := re.match(r"# (\S+\.line)\n", block)):
            name = titled[1]
        if name:
            Path(name).write_text(block, encoding="utf-8")
        if language == "line":
            taktline.loads(block, file=name or "block.line")
        elif language == "python":
            exec(compile(block, str(page), "exec"), namespace)
        elif language == "console":
            run_console(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub("`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_wrong_example_is_caught():
    with pytest.raises(AssertionError, match="lacks: taktline 0"):
        run_console("$ taktline --version\ntaktline 0 and a half\n")


def test_every_flag_is_documented():
    from taktline.cli import COMMANDS

    pages = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = {flag for name in COMMANDS for flag in re.findall(r"--[a-z-]+", command(name, "--help").out)}
    assert [flag for flag in sorted(flags) if flag not in pages] == []
