"""Names, keywords, numbers and line structure."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from language.reading import ABC, arcs, meaning, names, seconds
from taktline_compiler.frontend import line_from_text
from taktline_dsl.feeding import feeder
from taktline_dsl.names import RESERVED, quote, unquote
from taktline_dsl.quantities import parse_time

KEYWORDS = sorted(word for word in feeder().keywords if word.isalpha() and word not in RESERVED)
ORDINARY = ["a", "s", "h", "ms", "min", "10", "20a", "5s", "end_mill", "Größe", "钻孔", "छेद", "เจาะ", "std"]


@pytest.mark.parametrize("name", [*KEYWORDS, *ORDINARY, '"precedes"', '"two words, # and \\"more\\""'])
def test_a_word_is_a_name_in_every_place(name):
    line = line_from_text(f"""
        operation {name} time 2 s with {name} = {name}
        operation x time 1
        operation y time 1
        {name} precedes y
        {name}, x precedes y
        x precedes {name} precedes y
        {name} excludes x
        {name} at station 1..3
        same station {name}, y
        not all together {name}, x, y
        position {name} reaches all with {name} = {name}, {name}, x, y
        part {name} activation 1 needs {name}
        setup from {name} to x in 1 s
        setup from x to y in 1, {name} in 2
        return setup from {name} to {name} in 3
        setup 1 when {name} changes
        {name} at least 1 station before y
        {name} within 2 stations of x
        resource {name} count 1 does {name} in 2, x, y
        side {name} reaches {name}
        max different {name} per station 1
        cost 1 per {name} = {name}
        breakdown every 9 for 1 on {name}
    """)
    plain = unquote(name)
    assert arcs(line) == {(plain, "y"), ("x", "y"), ("x", plain)}
    assert line.operations[0].attributes == {plain: plain}
    assert (line.setup(0, 1), line.setup(1, 0), line.return_setup(0, 0)) == (1, 2, 3)
    assert (line.positions[0].name, line.parts[0].name, line.pins[0].operations) == (plain, plain, (0,))
    assert (line.gaps[0].left, line.within[0].left, line.prices[0][:2]) == ((0,), (0,), (plain, plain))
    assert (line.resources[0].name, line.sides[0].name) == (plain, plain)
    assert not line.warnings


def test_keywords_ignore_case_and_names_keep_it():
    line = line_from_text("OPERATION a TIME 1 MIN\nOperation A Time 2\na PRECEDES A\nMINIMIZE Takt THEN cost")
    assert (arcs(line), line.operations[0].time, line.goals) == ({("a", "A")}, 60, ("takt", "cost"))


def test_an_accent_is_the_same_however_it_was_typed():
    assert arcs(line_from_text("operation caf\u00e9\noperation b\ncafe\u0301 precedes b")) == {("caf\u00e9", "b")}


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.text(min_size=1, max_size=12) | st.text('a1. "\\u{}#,\u0301', min_size=1))
def test_any_name_reads_back_once_quoted(name):
    line = line_from_text(f"operation {quote(name)}\n{quote(name)} at station 1")
    assert names(line) == [name]


def test_a_statement_goes_on_after_a_comma_past_comments_and_empty_lines():
    broken = line_from_text(ABC + "a precedes b, # first\n\n  # own line, too,\n\tc # not on,\ntakt 9")
    assert meaning(broken) == meaning(line_from_text(ABC + "a precedes b, c\ntakt 9"))
    assert broken.precedences[0].origin.text == "a precedes b, c"
    assert broken.precedences[0].origin.span[1:] == (4, 1, 7, 3)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("90", 90), ("1.5 min", 90), ("250ms", Fraction(1, 4)), (".5", Fraction(1, 2)), ("0.1 H", 360), ("007.50s", 7.5)],
)
def test_times(text, expected):
    line = line_from_text(f"operation a time {text}")
    assert parse_time(text) == seconds(line, line.operations[0].time) == expected


@pytest.mark.parametrize("text", ["", "s", "-1", "1e3", "nan", "inf", "1,5", "1.2.3", "3 days", "1/2", "٣", "9" * 5000])
def test_what_is_no_time(text):
    with pytest.raises(ValueError, match=r"is not a|too large"):
        parse_time(text)


def test_arithmetic_is_exact():
    line = line_from_text("takt 0.3\n" + "".join(f"operation {name} time 0.1\n" for name in "abc"))
    assert sum(operation.time for operation in line.operations) == line.takt.ticks == 3
