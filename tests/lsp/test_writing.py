"""Completion, hover, formatting and the outline."""

import pytest
from lsprotocol import types as lsp

import taktline
from taktline_compiler.line import GOALS

START = """\
use std.holes
operation Öl time 1 with tool = saw
operation "🔩 a" time 1
resource robot
feature h = tapped_hole(face = top)
"""
ITEMS = {"Öl", '"🔩 a"', "h", "h.drill", "h.tap"}


def offered(editor, marked):
    return {item.label: item for item in editor.type(marked).ask_here("completion", lsp.CompletionParams)}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("max ‸", {"stations", "machines", "workers", "operations", "blocks", "size", "different", "total"}),
        ("Öl ‸", {"precedes", "excludes", "at", "within"}),
        ("Öl precedes h,\n   ‸", {*ITEMS, "all"}),
        ("operation ‸", set()),
        ("Öl precedes h # ‸", set()),
        ('operation b "Dri‸', set()),
        ("takt takt takt ‸", set()),
        ("takt 5 ‸", {"ms", "s", "min", "h"}),
        ("minimize cost then ‸", set(GOALS)),
        ("setup 2 s when t‸", {"tool", "face"}),
        ("same station all with tool = ‸", {"saw", "drill", "tap"}),
        ("breakdown every 1 h for 2 s on ‸", {"robot"}),
        ("feature g = drilled_hole(face = top, ‸)", {"drill_time", "drill_tool"}),
        ("template t(depth)\noperation cut time ‸", {"depth"}),
        ("template t(after)\noperation cut\ncut precedes ‸\nend", {*ITEMS, "all", "cut", "after"}),
        ("template t(after)\noperation cut\nend\nÖl precedes ‸", {*ITEMS, "all"}),
        ('use "gone.line"\nÖl precedes ‸', {*ITEMS, "all"}),
    ],
)
def test_completion_offers_what_fits_in_a_half_typed_file(editor, typed, words):
    assert set(offered(editor, START + typed)) == words


@pytest.mark.parametrize(
    ("typed", "chosen", "result"),
    [
        ("oper‸", "operation", "operation"),
        ('"🔩 a" precedes h.d‸ri, Öl', "h.drill", '"🔩 a" precedes h.drill, Öl'),
        ('Öl precedes "🔩‸"', '"🔩 a"', 'Öl precedes "🔩 a"'),
        ("feature g = rea‸", "reamed_hole", "feature g = reamed_hole"),
        ("use std.‸", "std.cnc", "use std.cnc"),
        ('use "lib/‸"', '"lib/a b.line"', 'use "lib/a b.line"'),
    ],
)
def test_a_completion_replaces_the_word_at_the_cursor(editor, typed, chosen, result):
    editor.save("lib/a b.line", "")
    item = offered(editor, START + typed)[chosen]
    assert editor.edited([item.text_edit]) == START + result
    assert item.filter_text.startswith(editor.covered(lsp.Range(item.text_edit.range.start, editor.cursor)))


def hovered(editor, marked):
    return editor.type(marked).ask_here("hover", lsp.HoverParams).contents.value


def test_hover_gives_the_time_and_the_range_that_compile_gives(editor):
    text = "takt 1 min\nmax stations 4\noperation a time 0.75 min\n# Slowly.\noperation Öl time 0.5 min\n"
    text += "operation c time 0.75 min\noperation d time 0.75 min\na precedes Öl precedes c\n"
    assert taktline.compile(taktline.loads(text)).presolved.operations[1].stations == (2, 3)
    shown = hovered(editor, text.replace("Öl precedes", "Ö‸l precedes"))
    assert shown == "```taktline\n# Slowly.\noperation Öl time 0.5 min\n```\n\nÖl: 0.5 min; stations 2 to 3"


def test_hover_in_a_template_lists_each_feature(editor):
    text = "max stations 1\ntemplate t(x)\noperation ‸a time x\nend\nfeature f = t(x = 2)\nfeature g = t(x = 3)\n"
    assert hovered(editor, text).endswith("f.a: 2 s; station 1\n\ng.a: 3 s; station 1")


def test_hover_says_what_it_can_of_a_line_that_is_wrong(editor):
    assert "a: 9 s\n\nNo design exists: " in hovered(editor, "takt 5\noperation ‸a time 9")
    assert hovered(editor, "takt\noperation ‸a time 9") == "```taktline\noperation a time 9\n```"


def test_hover_keeps_names_as_text(editor):
    shown = hovered(editor, 'operation ‸"```![x](y)"\nequipment e does "```![x](y)" in 4 s')
    assert shown.startswith("````taktline\n")
    assert shown.endswith(r'"\`\`\`\!\[x\](y)": 4 s on e; station 1')


@pytest.mark.parametrize(
    ("text", "result"),
    [("OPERATION  Öl\r\n\r\n\r\nTakt 5s # 🔩", "operation Öl\r\n\r\ntakt 5 s  # 🔩\r\n"), ("TAKT  ", "TAKT  ")],
)
def test_formatting_keeps_line_ends_and_leaves_a_broken_file_alone(editor, text, result):
    edits = editor.type(text).ask("formatting", lsp.DocumentFormattingParams, options=lsp.FormattingOptions(2, True))
    assert editor.edited(edits) == result


def test_the_outline_of_a_half_typed_file(editor):
    text = 'operation "🔩 a" time\nside precedes b\ntemplate t(x\n  operation Öl\nend\nfeature f, g =\noperation\n'
    symbols = editor.type(text + "template u\n  group all = ").ask("document_symbol", lsp.DocumentSymbolParams)
    names = [(editor.covered(each.selection_range), [inner.name for inner in each.children or ()]) for each in symbols]
    assert names == [('"🔩 a"', []), ("t", ["Öl"]), ("f", []), ("g", []), ("u", ["all"])]
    assert editor.covered(symbols[1].range) == "template t(x\n  operation Öl\nend"
