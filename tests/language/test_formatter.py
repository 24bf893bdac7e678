import random
import re
import subprocess
import sys

import pytest

from language.reading import EXAMPLES, LIBRARIES, meaning
from taktline_compiler.frontend import line_from_text
from taktline_dsl.formatter import WIDTH, format_text
from taktline_dsl.passages import WORD

MESSY = """

  # heading
LINE   "Two  spaces # kept"
TEMPLATE hole ( face,depth=2 MIN , )#why


Operation Drill TIME 5S With face=face
      # inside

END
feature x,
   y=hole(face=Top)
x.Drill  AT STATION 1 .. 2
same station x, # first
# own line
y
DEMAND 9 per 1h\tAVAILABILITY 90 %
Minimize Cost


# last"""
TIDY = """\
# heading
line "Two  spaces # kept"
template hole(face, depth = 2 min)  #why
    operation Drill time 5 s with face = face
    # inside
end
feature x, y = hole(face = Top)
x.Drill at station 1..2
same station x,  # first
    # own line
    y
demand 9 per 1 h availability 90%
minimize cost

# last
"""


def comments(text):
    return [word.rstrip() for word in WORD.findall(text) if word.startswith("#")]


def disordered(text, chance, with_comments):
    """The same statements with other spacing and line breaks."""

    def respaced(found):
        word = found[0]
        breaks = ["\n", "\n\n\t", *([" # a, b\n", '\n# "c\n#\n'] if with_comments else [])]
        if word in ",(" and chance.random() < 0.4:
            return word + chance.choice(breaks)
        if word == ")" and chance.random() < 0.4:
            return chance.choice(["", ","] if text[found.start() - 1] != "(" else [""]) + chance.choice(breaks) + word
        return chance.choice(["", " ", "\t", "\xa0"]) + word

    return WORD.sub(respaced, text).replace("\n", chance.choice(["\n", "\r\n", " \n"]))


def test_layout():
    assert format_text(MESSY) == TIDY
    assert format_text("\n \n") == ""


def test_long_lists_are_wrapped():
    rows = format_text("same station " + ", ".join(f"o{n}" for n in range(99))).splitlines()
    assert all(WIDTH - 6 < len(row) <= WIDTH for row in rows[:-1])
    assert len(rows) > 1


def test_the_shops_statements():
    tidy = """\
resource Fast cost 9 count 2 speed 130% does a in 5 s, all with Pass = rough
part x share 50% needs a in 1.5 min, b
balance average peak 120%
cost 9 per Tool = d8
max total Mass per station 2.5
a at station 1, 3, 5..7
a at least 1 station before b
a at least 90 s before b
Side within 2 stations of b
operation a time 30 s deviation 3 s
breakdown every 8 h for 5 min on Fast
"""
    kept = ("Fast", "Pass", "Tool", "Mass", "Side", "a", "b", "x", "rough", "d8")
    messy = re.sub(r"[A-Za-z]\w*", lambda word: word[0] if word[0] in kept else word[0].upper(), tidy)
    messy = re.sub(r" (S|MIN|H)\b", r"\1", messy).replace("%", " %").replace(", ", ",").replace(" = ", "=")
    assert format_text(messy) == tidy


@pytest.mark.parametrize("path", [*EXAMPLES, *LIBRARIES], ids=lambda path: path.name)
def test_every_layout_comes_to_that_of_the_shipped_file(path):
    text = path.read_text(encoding="utf-8")
    assert format_text(disordered(text, random.Random(0), with_comments=False)) == text


@pytest.mark.parametrize("seed", range(60))
def test_formatting_keeps_meaning_and_comments_and_is_idempotent(seed):
    chance = random.Random(seed)
    tidy = chance.choice([TIDY, *(path.read_text(encoding="utf-8") for path in EXAMPLES)])
    text = disordered(tidy, chance, with_comments=True)
    formatted = format_text(text)
    assert meaning(line_from_text(formatted)) == meaning(line_from_text(text)) == meaning(line_from_text(tidy))
    assert comments(formatted) == comments(text)
    assert format_text(formatted) == formatted


def fmt(*arguments, **options):
    command = [sys.executable, "-m", "taktline", "fmt", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def test_the_command_checks_then_rewrites(tmp_path):
    file = tmp_path / "messy.line"
    file.write_text(MESSY, encoding="utf-16")
    assert (fmt("--check", file).returncode, file.read_text(encoding="utf-16")) == (1, MESSY)
    assert (fmt(tmp_path).returncode, file.read_text(encoding="utf-8")) == (0, TIDY)
    assert fmt("--check", file).returncode == 0
    assert fmt("-", input=MESSY).stdout == TIDY


def test_a_broken_file_is_left_alone_and_the_next_keeps_its_code_page(tmp_path):
    broken, legacy = tmp_path / "broken.line", tmp_path / "legacy.line"
    broken.write_text("takt   2,5")
    legacy.write_bytes(b"operation   fr\xe4sen")
    run = fmt(broken, legacy)
    assert (run.returncode, broken.read_text(), legacy.read_bytes()) == (2, "takt   2,5", b"operation fr\xe4sen\n")
    assert re.match(r".*broken.line:1:8: error", run.stderr)
