"""Errors and warnings as one types, and their quick fixes."""

import pickle

import pytest
from lsprotocol import types as lsp

import taktline
from taktline.lsp.text import Text
from taktline_dsl.diagnostics import InputError


def test_an_error_comes_and_goes_with_the_typing(editor):
    start = '\ufeffoperation "🔩 Fuß" time 3 s # \u2028 \f\r\noperation Öl\r\n'
    [error] = editor.type(start + '"🔩 Fuß" precedes Öll\r\n').diagnostics()
    assert (error.range.start, editor.covered(error.range)) == (lsp.Position(2, 18), "Öll")
    assert error.message == "there is no operation, group or feature `Öll`\ndid you mean `Öl`?"
    assert error.severity == lsp.DiagnosticSeverity.Error
    [warning] = editor.type(start + "all with tool = saw precedes Öl").diagnostics()
    assert warning.severity == lsp.DiagnosticSeverity.Warning
    assert editor.type(start).diagnostics() == []


@pytest.mark.parametrize(("encoding", "character"), [("utf-8", 9), ("utf-16", 4), ("utf-32", 3)])
def test_columns_are_counted_in_the_encoding_agreed_on(encoding, character):
    text = Text("a\r\ufeffé🔩x", encoding)
    assert text.position(2, 3) == lsp.Position(1, character)
    assert text.place(lsp.Position(1, character)) == (2, 3)


@pytest.mark.parametrize(
    "text",
    [
        "operation a\ntemplate t(x)\noperation b\nb precedes c\n",
        'use "gone.line"\na precedes b\n',
        r'use "\u{0}"',
        "operation a\noperation b\na precedes b precedes a\n",
        "".join(f"takt {n} parsecs\n" for n in range(40)),
    ],
)
def test_the_errors_are_those_of_check(editor, text):
    with pytest.raises(InputError) as raised:
        taktline.loads(text, file=str(editor.folder / "main.line"))
    shown = [(each.range.start.line + 1, each.message.split("\n")[0]) for each in editor.type(text).diagnostics()]
    assert shown == [(each.span.line, each.message) for each in raised.value.diagnostics]


def test_a_burst_of_changes_is_checked_once(editor):
    editor.type("").diagnostics()
    for count in range(20):
        editor.type(f"takt {count} x")
    editor.ask("document_symbol", lsp.DocumentSymbolParams)
    earlier = [each for each in editor.client.published if each.uri == editor.document.uri]
    assert len(editor.diagnostics()) == 1
    assert len(earlier) < 10


def test_a_used_file_counts_as_it_is_in_the_editor_and_then_as_on_disk(editor):
    editor.save("lib/a b.line", "operation wash\n")
    assert editor.type('use "lib/a b.line"\noperation dry\nwash precedes dry\n').diagnostics() == []
    editor.type("operation rinse\n", "lib/a b.line")
    assert [editor.covered(each.range, editor.uri("main.line")) for each in editor.diagnostics("main.line")] == ["wash"]
    assert editor.diagnostics() == []
    editor.close(editor.uri("lib/a b.line"))
    assert editor.diagnostics("main.line") == []


def test_a_fault_in_a_used_file_shows_at_the_use_until_it_is_mended_on_disk(editor):
    editor.save("outer.line", 'use "inner.line"\n')
    editor.save("inner.line", "operation a\ntakt\n")
    [error] = editor.type('use "outer.line"\n').diagnostics()
    assert editor.covered(error.range) == '"outer.line"'
    assert editor.places([error.related_information[0].location]) == [("inner.line", 2, "")]
    editor.save("inner.line", "operation a\n")
    assert editor.diagnostics() == []


def test_a_file_that_cannot_stand_alone_is_checked_as_part_of_its_line(editor):
    editor.save("main.line", 'use "lib/rules.line"\noperation a\noperation b\n')
    [error] = editor.type("a precedes b, c\n", "lib/rules.line").diagnostics()
    assert editor.covered(error.range) == "c"


def test_a_library_and_a_file_with_no_name_have_no_errors(editor):
    assert editor.type("template t(x)\noperation a\nx precedes a\nend\n").diagnostics() == []
    assert editor.type("use std.holes\nfeature h = drilled_hole(face = a)", "untitled:Untitled-1").diagnostics() == []


def test_a_drive_letter_comes_back_as_the_editor_wrote_it(editor):
    uri = "file:///c%3A/My%20Lines/a.line"
    [error] = editor.type("operation a\noperation a\n", uri).diagnostics()
    assert error.related_information[0].location.uri == uri


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ('"große Frase" precedes b', '"große Fräse" precedes b'),
        ("operaton c", "operation c"),
        ("operation c tiem 3", "operation c time 3"),
        ("takt 2 minutes", "takt 2 min"),
        ("takt 20sec", "takt 20s"),
        ("minimize Statoins", "minimize stations"),
        ("max different tol per station 2", "max different tool per station 2"),
        ("all with tool = sav precedes b", "all with tool = saw precedes b"),
        ("use std.hole", "use std.holes"),
        ('use "lib/comon.line"', 'use "lib/common.line"'),
        ("feature f = t(lenght = 2)", "feature f = t(length = 2)"),
    ],
)
def test_did_you_mean_is_a_quick_fix(editor, wrong, right):
    editor.save("lib/common.line", "")
    start = 'operation "große Fräse" time 1 with tool = saw\noperation b time 1\ntemplate t(length)\nend\n'
    assert fixed(editor, start + wrong) == start + right


def test_a_missing_library_is_added(editor):
    body = "feature h = drilled_hole(face = top)\r\n"
    assert fixed(editor, f"# Flange\r\n{body}") == f"# Flange\r\nuse std.holes\r\n{body}"


def fixed(editor, text):
    [found] = editor.type(text).diagnostics()
    [action] = editor.ask(
        "code_action", lsp.CodeActionParams, range=found.range, context=lsp.CodeActionContext([found])
    )
    return editor.edited(action.edit.changes[editor.document.uri])


def test_a_hint_with_a_fix_is_still_text_that_can_go_to_another_process():
    with pytest.raises(InputError) as raised:
        taktline.loads("operaton a")
    assert pickle.loads(pickle.dumps(raised.value)).diagnostics[0].hint == "did you mean `operation`?"
