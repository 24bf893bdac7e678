"""Whatever is done to a valid file, the outcome is a line or a diagnostic."""

import random
import re

import pytest

from language.reading import EXAMPLES, LIBRARIES, meaning
from taktline_compiler.frontend import line_from_text, load_line
from taktline_compiler.lowering import lower
from taktline_dsl.diagnostics import InputError
from taktline_dsl.feeding import feeder
from taktline_dsl.formatter import format_text
from taktline_dsl.rendering import render
from taktline_dsl.text import read_text

TEXTS = [path.read_text(encoding="utf-8") for path in EXAMPLES]
TEXTS.append(
    LIBRARIES[0].with_name("holes.line").read_text() + "feature x, y = tapped_hole(face = top)\nx precedes y\n"
)
TEXTS.append("""takt 9
operation a time 3 deviation 1 s with k = 2
operation b time 2
resource r count 1 speed 80% does a in 2, b
breakdown every 8 h for 5 min on r
variation 10%
buffer 2
a at station 1, 3..4
""")
ODD = [
    '"',
    '""',
    "#",
    ".",
    "\n",
    ",\n",
    "\\",
    "0",
    "-1",
    "1e9",
    "9" * 40,
    ".0000000001",
    "2,5",
    "\0",
    "\x85",
    "²",
    "é",
    "s",
]
PARSER_WORDS = re.compile(r"\$END|__ANON|\b(NAME|DURATION|NUMBER|COMMA|LPAR|RPAR|EQUAL|None)\b")


def mutated(chance):
    pieces = re.findall(r"\w+|\s+|.", re.sub(r"(?m)^#.*\n", "", chance.choice(TEXTS)))
    for _ in range(chance.choice([1, 1, 1, 2, 5])):
        at, other = chance.randrange(len(pieces)), chance.randrange(len(pieces))
        word = chance.choice(chance.choice([ODD, sorted(feeder().keywords), pieces]))
        changes = [[], [word], [word, " ", pieces[at]], [pieces[at], word], pieces[other : other + 20]]
        pieces[at : at + 1] = chance.choice(changes)
    data = bytearray("".join(pieces).encode(chance.choice(["utf-8"] * 9 + ["utf-16"])))
    if chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data[: chance.randrange(len(data))] if chance.random() < 0.1 else data)


@pytest.mark.parametrize("seed", range(6))
def test_a_mutated_file_gives_a_line_or_a_diagnostic(tmp_path, seed):
    chance, path, outcomes = random.Random(seed), tmp_path / "mutant.line", set()
    for _ in range(150):
        path.write_bytes(mutated(chance))
        try:
            line = load_line(path)
        except InputError as error:
            outcomes.add("refused")
            assert re.match(r".+:[1-9]\d*:[1-9]\d*: error: ", render(error.diagnostics))
            assert not any(PARSER_WORDS.search(f"{each.message} {each.hint or ''}") for each in error.diagnostics)
        else:
            outcomes.add("read")
            assert lower(line).count == len(line.operations)
            formatted = format_text(read_text(path))
            assert meaning(line_from_text(formatted, str(path))) == meaning(line)
            assert format_text(formatted) == formatted
    assert outcomes == {"read", "refused"}
