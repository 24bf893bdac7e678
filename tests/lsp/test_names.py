"""Definitions, references and renaming."""

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

LIBRARY = """\
template Sitz(after, dauer = 5 s, zweite = dauer)
    feature bore = bored_hole(face = top)
    operation nut time dauer
    after.nut precedes bore.rough precedes nut
end
template leer(x)
    operation nut
    x precedes nut
end
"""
MAIN = """\
use std.holes
use "lib/ü b.line"
operation "🔩 a" time 1
feature erst = leer(x = "🔩 a")
feature links, rechts = Sitz(after = erst, dauer = 2 s, zweite = 1)
same station links.bore.finish, "rechts.nut"
"""


def at(editor, marked, text=MAIN, name="main.line"):
    editor.save("lib/ü b.line", LIBRARY)
    editor.save("main.line", MAIN)
    assert marked.replace("‸", "") in text
    return editor.type(text.replace(marked.replace("‸", ""), marked, 1), name)


def definition(editor):
    return editor.places(editor.ask_here("definition", lsp.DefinitionParams))


def references(editor, with_declaration=True):
    context = lsp.ReferenceContext(with_declaration)
    return editor.places(editor.ask_here("references", lsp.ReferenceParams, context=context))


def renamed(editor, name):
    changes = editor.ask_here("rename", lsp.RenameParams, new_name=name).changes
    return {editor.name(uri): editor.edited(edits, uri) for uri, edits in changes.items()}


@pytest.mark.parametrize(
    ("marked", "place"),
    [
        ('x = "🔩 a‸"', ("main.line", 3, '"🔩 a"')),
        ("li‸nks.bore", ("main.line", 5, "links")),
        ("links.‸bore", ("ü b.line", 2, "bore")),
        ("= Sitz‸(", ("ü b.line", 1, "Sitz")),
        ("da‸uer = 2", ("ü b.line", 1, "dauer")),
        ("after = e‸rst", ("main.line", 4, "erst")),
        ('"lib/‸ü', ("ü b.line", 1, "")),
        ("std.‸holes", ("holes.line", 1, "")),
    ],
)
def test_a_definition_is_found_through_use_and_templates(editor, marked, place):
    assert definition(at(editor, marked)) == [place]


def test_a_definition_may_be_in_the_standard_library(editor):
    [(file, _, word)] = definition(at(editor, "bore.fin‸ish"))
    assert (file, word) == ("holes.line", "finish")


def test_a_name_after_a_parameter_is_that_of_the_argument(editor):
    assert definition(at(editor, "after.n‸ut", LIBRARY, "lib/ü b.line")) == [("ü b.line", 7, "nut")]


def test_names_are_found_in_an_unused_template_and_beside_errors(editor):
    editor.type("takt takt takt\ntemplate t(p)\ntemplate u\noperation a\np precedes b,\n  ‸a\nend\n")
    assert definition(editor) == [("main.line", 4, "a")]
    assert definition(editor.type("operation a # ‸a\n")) == []


def test_references_reach_the_files_that_use_this_one(editor):
    editor.save("other.line", 'use "main.line"\nlinks.nut precedes rechts\n')
    at(editor, "operation n‸ut time", LIBRARY, "lib/ü b.line")
    uses = [("ü b.line", 4, "nut"), ("main.line", 6, '"rechts.nut"'), ("other.line", 2, "nut")]
    assert references(editor, with_declaration=False) == uses
    assert references(editor) == [("ü b.line", 3, "nut"), *uses]


def test_a_rename_changes_every_file_and_quotes_what_needs_it(editor):
    at(editor, "operation n‸ut time", LIBRARY, "lib/ü b.line")
    asked = editor.ask_here("prepare_rename", lsp.PrepareRenameParams)
    assert (editor.covered(asked.range), asked.placeholder) == ("nut", "nut")
    assert renamed(editor, "Nut 2") == {
        "ü b.line": LIBRARY.replace("nut time", '"Nut 2" time').replace("rough precedes nut", 'rough precedes "Nut 2"'),
        "main.line": MAIN.replace("rechts.nut", "rechts.Nut 2"),
    }


def test_a_parameter_is_renamed_in_defaults_and_arguments(editor):
    assert renamed(at(editor, "da‸uer = 2"), "時間") == {
        "ü b.line": LIBRARY.replace("dauer", "時間"),
        "main.line": MAIN.replace("dauer", "時間"),
    }


@pytest.mark.parametrize(
    ("text", "old", "typed", "new"),
    [
        ("operation ‸@\r\noperation b # a\r\n@ precedes b\r\n", '"🔩 a"', "Öl", "Öl"),
        ("operation ‸@\noperation b\n@ precedes b", "a", "precedes", '"precedes"'),
        ("operation ‸@\noperation b\n@ precedes b", "a", '"x y"', '"x y"'),
        ("operation ‸@\noperation b\n@ precedes b", "e\u0301", '3/4" tap', r'"3/4\" tap"'),
        ("operation a with ‸@ = x\nsetup 1 s when @ changes\ngroup g = all with @ = x", "tool", "bit", "bit"),
        ("operation a\nresource @\nbreakdown every 1 h for 1 s on ‸@", "a", "arm", "arm"),
        (
            "template t(p)\noperation a\nposition p reaches a\nend\nfeature f = t(p = @)\nposition ‸@ reaches f",
            "x",
            "y",
            "y",
        ),
        ("operation a\noperation b\nblock @ does a\nblock c does b\n‸@ excludes c", "a", "head", "head"),
        ("template @(x)\noperation a time x\nend\nfeature f = ‸@(x = 1)", "t", "u", "u"),
        ("template t\noperation a\nend\nfeature ‸@ = t\noperation b\n@.a precedes b", "f", "x y", '"x y"'),
    ],
)
def test_each_kind_of_name_is_renamed(editor, text, old, typed, new):
    editor.type(text.replace("@", old))
    assert renamed(editor, typed) == {"main.line": text.replace("‸", "").replace("@", new)}


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("operation ‸a\noperation b", "b", "`b` is declared twice"),
        ("operation ‸a", " ", "cannot be empty"),
        ("oper‸ation a", "b", "no name to rename"),
        ("operation ‸a\na precedes", "b", "mend this error first"),
        ("use std.holes\nfeature h = drilled_hole(fa‸ce = top)", "side", "standard library"),
        ("operation ‸a\ntemplate t\noperation b\noperation c\na precedes c\nend\nfeature f = t", "b", "something else"),
        ("template t(‸p)\noperation a time p with tool = saw\nend", "saw", "something else"),
        ("operation a with ‸k = 1\noperation b with l = 1", "l", "something else"),
        (
            "operation ‸a\ntemplate t(p)\noperation b with k = p\np precedes b\nend\nfeature f = t(p = a)",
            "c",
            "a value",
        ),
    ],
)
def test_a_rename_that_would_change_the_line_is_refused(editor, text, name, reason):
    with pytest.raises(JsonRpcException, match=reason):
        renamed(editor.type(text), name)


def test_a_rename_that_would_break_another_line_is_refused(editor):
    editor.save("shared.line", "operation wash\nskim precedes wash\n")
    editor.save("other.line", 'use "shared.line"\noperation skim\n')
    with pytest.raises(JsonRpcException, match="no operation, group or feature `face`"):
        renamed(editor.type('use "shared.line"\noperation ‸skim\n'), "face")
