import codecs

import pytest

from language.reading import names
from taktline_compiler.frontend import load_line
from taktline_dsl.diagnostics import InputError


def saved(folder, words, encoding, mark=b"", line_end="\n"):
    path = folder / "saved.line"
    text = "".join(f"operation {word} time 5{line_end}" for word in words.split())
    path.write_bytes(mark + text.encode(encoding))
    return load_line(path)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("utf-16-le", codecs.BOM_UTF16_LE),
        ("utf-16-be", codecs.BOM_UTF16_BE),
        ("utf-16-le", b""),
        ("utf-16-be", b""),
        ("utf-32-le", codecs.BOM_UTF32_LE),
    ],
)
def test_unicode(tmp_path, encoding, mark, line_end):
    line = saved(tmp_path, "fräsen 钻孔", encoding, mark, line_end)
    assert (names(line), line.operations[1].origin.span.line, line.warnings) == (["fräsen", "钻孔"], 2, ())


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "fräsen Größe"),
        ("cp1252", "perçage alésage"),
        ("cp1252", "fräsen perçage añadir"),
        ("cp1252", "søm skæring"),
        ("cp1250", "wiercenie_wstępne pogłębianie"),
        ("cp1250", "vrtání čelo řezání"),
        ("cp1254", "diş_açma bağlama"),
        ("cp1251", "сверление фрезерование расточка"),
        ("cp1251", "мойка"),
        ("cp1253", "διάτρηση φρεζάρισμα"),
        ("cp932", "穴あけ フライス加工"),
        ("gb18030", "钻孔 铣削平面 攻丝"),
        ("cp850", "fräsen Größe"),
    ],
)
def test_a_code_page_is_guessed_and_named(tmp_path, encoding, words):
    line = saved(tmp_path, words, encoding)
    assert names(line) == words.split()
    assert encoding in line.warnings[0].message


@pytest.mark.parametrize(
    "data", [b"PK\x03\x04\x00\x00\xff\xfe" * 9, b"a\x00\x00\x00\x00b", b"\xff\xfea", b"\xef\xbb\xbf\xff"]
)
def test_what_is_not_text_is_refused(tmp_path, data):
    (tmp_path / "x.line").write_bytes(data)
    with pytest.raises(InputError, match=r"x.line:1:[12]: error: (this is not a text file|the file starts as)"):
        load_line(tmp_path / "x.line")


@pytest.mark.parametrize("name", ["absent.line", "", "nul\0"])
def test_what_cannot_be_read_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot read the file"):
        load_line(tmp_path / name)


def test_a_stray_byte_leaves_the_rest_as_utf8(tmp_path):
    (tmp_path / "x.line").write_bytes("operation fräsen\r\n".encode() + "operation alésage".encode("cp1252"))
    line = load_line(tmp_path / "x.line")
    assert names(line) == ["fräsen", "alésage"]
    assert [warning.span.line for warning in line.warnings if "cp1252" in warning.message] == [2]
