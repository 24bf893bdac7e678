"""The TextMate grammar and the pre-commit hooks stay in step with the language and the commands."""

import json
import re
import subprocess
import sys

from language.reading import EXAMPLES, ROOT
from taktline_compiler.line import GOALS
from taktline_dsl.feeding import feeder
from taktline_dsl.quantities import MILLISECONDS

EXTENSION = ROOT / "editors" / "vscode"
DECLARED = json.loads((EXTENSION / "package.json").read_text())["contributes"]["grammars"][0]
GRAMMAR = json.loads((EXTENSION / DECLARED["path"]).read_text())


def expressions(rule):
    yield from (rule[key] for key in ("match", "begin", "end") if key in rule)
    for inner in rule.get("patterns", ()):
        yield from expressions(inner)


def scopes(row):
    """Each coloured stretch and the first part of its scope: the leftmost match wins, then the first rule."""
    found, start = [], 0
    rules = [(re.compile(rule["match"]), rule) for rule in GRAMMAR["patterns"] if "match" in rule]
    while matches := [(match, rule) for pattern, rule in rules if (match := pattern.search(row, start))]:
        match, rule = min(matches, key=lambda pair: pair[0].start())
        named = rule.get("captures", {"0": rule}).items()
        found += [(match[int(group)], scope["name"].split(".")[0]) for group, scope in named if match[int(group)]]
        start = match.end()
    return found


def test_the_grammar_knows_exactly_the_words_of_the_language():
    known = {word for each in expressions(GRAMMAR) for word in re.findall(r"(?<=[|(:])[a-z]+(?=[|)])", each)}
    assert known == {word for word in feeder().keywords if word.isalpha()} | {*GOALS, *MILLISECONDS}
    assert all(re.compile(each) for each in expressions(GRAMMAR))
    assert GRAMMAR["scopeName"] == DECLARED["scopeName"]


def test_keywords_are_coloured_only_where_they_are_keywords():
    assert scopes("operation time time 2.5 min # x") == [
        ("operation", "storage"),
        ("time", "entity"),
        ("time", "keyword"),
        ("2.5", "constant"),
        ("min", "keyword"),
        ("# x", "comment"),
    ]
    assert scopes("takt precedes end_mill") == [("precedes", "keyword")]
    assert scopes("side left reaches x")[:2] == [("side", "storage"), ("left", "entity")]
    assert [word for word, _ in scopes("side within 2 stations of x")] == ["within", "2", "stations", "of"]


def test_each_hook_runs_on_line_files():
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text()
    entries = re.findall(r"entry: (.*)", hooks)
    assert entries == ["taktline check", "taktline fmt"]
    for entry in entries:
        only_look = ["--check"] * entry.endswith("fmt")
        subprocess.run([sys.executable, "-m", *entry.split(), *only_look, *EXAMPLES], check=True, capture_output=True)
