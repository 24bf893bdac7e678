"""Each mistake gets one message: at its place, with its cause and a hint."""

import pytest

from language.reading import ABC, errors, only_error
from taktline_compiler.frontend import line_from_text
from taktline_dsl.diagnostics import Diagnostic
from taktline_dsl.limits import MAX_ERRORS, MAX_WARNINGS_OF_A_KIND
from taktline_dsl.rendering import render
from taktline_dsl.source import Span

# The text after ABC, with ^ before the place of the error; and what the message or hint must say.
MISTAKES = [
    ("takt ^2,5", "write `2.5`"),
    ("setup from a to b in ^2,5, c in 3", "write `2.5`"),
    ("station cost ^1,000", "`1000` if the comma marks thousands"),
    ("station cost 1 ^000", "write `1000`"),
    ("template t(x = 2,^5)\nend", "write `2.5`"),
    ("^opration d time 3\nd precedes a", "did you mean `operation`?"),
    ("^templte t(p)\noperation z\nend\nfeature x = t(p = 1)\nx.z precedes a", "did you mean `template`?"),
    ("a ^preceeds b", "did you mean `precedes`?"),
    ("operation d ^tmie 3", "did you mean `time`?"),
    ("operation d time 3 ^sec", "did you mean `s`?"),
    ("operation d time ^3mins", "did you mean `min`?"),
    ("operation d time ^-3", "negative"),
    ("operation d time ^size 2", "expected a time"),
    ("operation d time 3 time ^4", "`time` is given twice"),
    ("operation d with k = 1, ^k = 2", "`k` is given twice"),
    ("operation d size ^1.5", "whole number"),
    ("operation mill ^top time 3", '"mill top"'),
    ("operation mill^-top", '"mill-top"'),
    ("operation ^precedes time 3", "reserved word"),
    ('operation ^""', "cannot be empty"),
    ("operation ^d\u200b", "U+200B"),
    ("a ^b precedes c", "comma missing"),
    ("a precedes b^,\noperation d time 3", "joins the next statement"),
    ("a precedes b,^", "ends in a comma"),
    ("a ^before b", "`a precedes b` for `a before b`"),
    ("b, c ^after a", "`a precedes b` for `b after a`"),
    ("operation d ^12 s", "is `time` missing"),
    ("a ^-> b", "a precedes b"),
    ('line ^"Gear', "no closing quote"),
    ("line ^“Gear”", "straight double quotes"),
    ("a at station 2^-4", "`2..4`"),
    ("a at station 4..^2", "write `2..4`"),
    ("a at station ^0", "1 or more"),
    ("minimize ^station", "did you mean `stations`?"),
    ("takt ^0", "more than 0"),
    ("demand ^0 per 1 h", "more than 0"),
    ("demand 9 per 1 h\navailability ^120%", "over 100%"),
    ("^availability 90%", "needs a `demand`"),
    ("takt 5\n^demand 9 per 1 h", "keep one"),
    ("takt 5\n^takt 6", "stated twice"),
    ("stations sequential\n^stations simultaneous", "stated twice"),
    ("operation drill\na precedes ^dril", "did you mean `drill`?"),
    ("a precedes ^B", "did you mean `b`?"),
    ("group ^a = b", "declared twice"),
    ("position p reaches a\nposition ^p reaches b", "declared twice"),
    ("group ^g = h\ngroup h = g", "g -> h -> g"),
    ("^a excludes a", "exclude itself"),
    ("^a precedes all with face = top", "`a` precedes itself"),
    ("block x does a\na precedes ^x", "is a block"),
    ("block x does a\nb excludes ^x", "only operations, or only blocks"),
    ("block a does a\nblock b does b\n^a excludes b", "rename the blocks"),
    ("block x does a\n^equipment y does b in 1", "not both"),
    ("^block x does all with face = back", "does no operation"),
    ("equipment y does b in 1, b in ^2", "two different times"),
    ("setup from a to b in 1\n^setup from a to b in 2", "two different times"),
    ("stations simultaneous\n^setup 1 when face changes", "sequential"),
    ("block x does a\n^return setup from a to a in 1", "one operation a step"),
    ("use ^std.hole", "did you mean `std.holes`?"),
    ('use ^"absent.line"', "no file"),
    ("feature x = ^tapped_hole(face = top)\nx.drill precedes a", "add `use std.holes`"),
    ("use std.holes\nfeature x, y = tapped_hole(^fac = top)", "did you mean `face`?"),
    ("use std.holes\nfeature x = ^tapped_hole()", "needs a value for `face`"),
    ("use std.holes\nfeature x, y = tapped_hole(face = top, tap_time = ^fast)", "not a time"),
    ("^template t()\noperation z", "has no `end`"),
    ("^end", "no `template`"),
    ("template t()\n^use std.holes\nend", "cannot stand in a template"),
    ("operation d with mass = ^heavy\nmax total mass per station 3", "`heavy` is not a number"),
    ("^operation d with mass = 0.0000000000001\noperation e with mass = 9\nmax total mass per station 9", "too fine"),
    ("max different ^fcae per station 2", "did you mean `face`?"),
    ("max total ^mass per station 2", "no operation has a `mass`"),
    ("cost 5 per ^tool", "no operation has a `tool`"),
    ("max different face per station ^0", "1 or more"),
    ("cost 5 per face = top\n^cost 6 per face = top", "stated twice"),
    ("max ^tools per station 20", "`max different tool per station N`"),
    ("resource r speed ^0%", "more than 0"),
    ("resource r speed 130^", "`%`"),
    ("resource r count ^1.5", "whole number"),
    ("resource r cost 1 cost ^2", "given twice"),
    ("resource r\nresource ^r", "declared twice"),
    ("^resource r speed 100.000000000000001%", "speed is too fine"),
    ("part x share ^0 needs a", "more than 0"),
    ("part x share 1 needs a\npart ^y needs b", "every part a share, or none"),
    ("balance average\npart x share 1 needs a\n^part y share 0.333333333333333333 needs b", "shares are too fine"),
    ("balance average peak ^0%", "more than 0"),
    ("balance average\n^balance heaviest", "stated twice"),
    ("part x needs a in 2\n^resource r does a in 3", "from both resource `r` and part `x`"),
    ("takt 9\n^operation d\nresource r does d in 3\nresource q", "has no time"),
    ("takt 9\n^operation d\npart x needs d in 3\npart y needs d", "has no time"),
    ("block x does a\n^resource r", "resources need one operation a step"),
    ("block x does a\n^part y needs a in 2", "own times need one operation a step"),
    ("block x does a\n^max workers per station 2", "workers and sides need"),
    ("equipment x does a in 1\n^side l reaches a", "write `resource` for `equipment`"),
    ("stations simultaneous\n^worker cost 5", "sequential"),
    ("a at least ^0 stations before b", "1 or more"),
    ("takt 9\na at least ^2 before b", "`2 stations` for a distance"),
    ("^a at least 2 min before b", "needs a stated takt"),
    ("a precedes b\n^b at least 1 station before a", "precedence cycle"),
    ("a at least 2 stations ^after b", "`a at least 2 stations before b`"),
    ("a within 2 ^of b", "`a within 1 station of b`"),
    ("a at station 1, 5..^3", "write `3..5`"),
    ("machine ^robot cost 5", "write `resource`"),
    ("worker ^ann does a, b", "write `resource`"),
    ("max ^operators per station 2", "`max workers per station N`"),
    ("^maximize output", "`minimize takt`"),
    ("minimize ^throughput", "`minimize takt`"),
    ("equipment mill cost 9 ^count 2 does a in 1", "write `resource`"),
    ("equipment mill cost 9 does a^, b", "write `resource`"),
    ("breakdown every ^0 h for 5 min", "more than 0"),
    ("breakdown every 8 h for ^0 min", "more than 0"),
    ("resource robot\nbreakdown every 8 h for 5 min on ^robto", "did you mean `robot`?"),
    ("buffer ^-1", "negative"),
    ("buffer ^1.5", "whole number"),
]


@pytest.mark.parametrize(("marked", "said"), MISTAKES)
def test_mistake(marked, said):
    before = (ABC + marked).partition("^")[0].split("\n")
    error = only_error(ABC + marked.replace("^", ""))
    assert said in f"{error.message} {error.hint}"
    assert (error.span.line, error.span.column) == (len(before), len(before[-1]) + 1)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("position p reaches a, b", "no position lists `c`"),
        ("a precedes b precedes c\nblock x does a, c\nblock y does b", "`x` is unusable: `a` precedes `c`"),
        ("block x does a, b", "no block does `c`"),
        ("same station a, all with face = tpo", "did you mean `top`?"),
        ("setup 1 when fcae changes", "did you mean `face`?"),
        ("setup from a to a in 1", "return setup"),
        ("takt 5\ntakt 5.0 s", "stated twice"),
        ("minimize cost then cost", "listed twice"),
        ("not all together a, a", "only one item"),
        ("max blocks per station 2", "no effect"),
        ("resource r does a\nresource q does b", "no resource does `c`"),
        ("cost 5 per face = tpo", "did you mean `top`?"),
        ("not all together all with face = top, all with face = left", "`max different face per station 1`"),
        ("group g = a, b\ngroup h = b, c\nnot all together g, h", "`max different KEY per station 1`"),
        ("equipment mill does a in 1, b in 2, c in 3", "write `resource`"),
        ("balance average", "nothing to average"),
        ("part x needs a\npart y needs b\nbalance average peak 20%", "`peak 120%`"),
        ("side l reaches a\nmax workers per station 2", "one worker on each side"),
    ],
)
def test_warning(text, said):
    (warning,) = line_from_text(ABC + text).warnings
    assert warning.severity == "warning"
    assert said in f"{warning.message} {warning.hint}"


def test_a_key_that_the_line_lacks_is_only_a_warning_in_a_shared_file(tmp_path):
    (tmp_path / "plant.line").write_text("max total strain per station 9")
    line = line_from_text(ABC + 'use "plant.line"', str(tmp_path / "main.line"))
    assert [warning.message for warning in line.warnings] == ["no operation has a `strain`"]


def test_errors_of_syntax_names_and_order_come_in_one_run():
    found = errors(ABC + "a precedes zz\ntakt 2,5\nb precedes c precedes b\noperation a")
    assert [error.span.line for error in found] == [4, 5, 6, 7]


def test_floods_are_cut_short():
    assert len(errors("?\n" * 500)) == MAX_ERRORS
    warnings = line_from_text("".join(f"operation {n}\n" for n in range(51)) + "position p reaches 0").warnings
    assert len(warnings) == MAX_WARNINGS_OF_A_KIND
    assert "40 more" in warnings[-1].message


def test_a_cycle_is_shown_as_its_statements():
    error = only_error(ABC + "operation d\nd precedes a\nb precedes c\na precedes b\nc precedes a")
    assert error.message == "precedence cycle: a -> b -> c -> a"
    assert [(span.line, note) for span, note in error.notes] == [
        (7, "a precedes b"),
        (6, "b precedes c"),
        (8, "c precedes a"),
    ]


def test_rendering_of_an_error_in_a_template():
    text = "template t(depth)\n\toperation 钻 time dept\nend\nfeature x, y = t(depth = 1)"
    assert render(errors(text, "f.line")).split("\n") == [
        "f.line:2:19: error: `dept` is not a time",
        "    2 |  operation 钻 time dept",
        "      |                    ^^^^",
        "  hint: did you mean `depth`?",
        "f.line:4:1: note: in the template used here",
        "    4 | feature x, y = t(depth = 1)",
        "      | ^^^^^^^^^^^^^^^^^^^^^^^^^^^",
    ]


def test_a_long_line_is_cut_around_the_caret_and_control_characters_are_hidden():
    _, source, caret, _ = render(errors(ABC + "same station " + "a, " * 500 + "\x1b[2J, b")).split("\n")
    assert len(source) < 130
    assert source[caret.index("^")] == "\ufffd"


def test_a_diagnostic_without_excerpts_is_shown_from_its_file(tmp_path):
    file = tmp_path / "long.line"
    file.write_text("".join(f"row {number}\n" for number in range(1, 9001)))
    assert " 8765 | row 8765" in render([Diagnostic(Span(str(file), 8765, 1, 8765, 4), "wrong")])
    assert render([Diagnostic(Span(str(file), 9999, 1, 9999, 4), "wrong")]) == f"{file}:9999:1: error: wrong"
