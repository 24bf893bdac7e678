"""Reads a text file in whatever encoding it was saved."""

from __future__ import annotations

import codecs
import os
from typing import NamedTuple

from taktline_dsl.diagnostics import Diagnostic, InputError, file_error
from taktline_dsl.limits import MAX_FILE_BYTES
from taktline_dsl.source import Span

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAVE_AS_TEXT = "save it as plain text in UTF-8"


class Decoded(NamedTuple):
    text: str
    code_page: str | None = None
    """The legacy encoding that was guessed; none for Unicode."""


def read_text(path: str | os.PathLike[str]) -> str:
    """The file's text, with `\\n` for every kind of line end."""
    return decode(read_bytes(path), os.fspath(path))


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    file = os.fspath(path)
    try:
        with open(file, "rb") as stream:
            check_size(os.fstat(stream.fileno()).st_size, file)
            data = stream.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise file_error(file, f"cannot read the file: {cause.lower()}") from None
    check_size(len(data), file)
    return data


def check_size(size: int, file: str) -> None:
    if size > MAX_FILE_BYTES:
        raise file_error(file, f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MB")


def decode(data: bytes, file: str) -> str:
    return decoded(data, file).text


def decoded(data: bytes, file: str) -> Decoded:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    code_page = None
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise _damaged(data[: error.start].decode(marked, "replace"), marked, file) from None
        from taktline_dsl.code_pages import guess_code_page

        code_page = None if b"\0" in data else guess_code_page(data)
        if code_page is None:
            raise file_error(file, "this is not a text file in any known encoding", _SAVE_AS_TEXT) from None
        text = data.decode(code_page)
    text = normalised(text)
    if (zero := text.find("\0")) >= 0:
        line, column = text.count("\n", 0, zero) + 1, zero - text.rfind("\n", 0, zero)
        message = "this is not a text file: it has a zero byte here"
        raise InputError([Diagnostic(Span(file, line, column, line, column), message, _SAVE_AS_TEXT)])
    return Decoded(text, code_page)


def normalised(text: str) -> str:
    """Without byte-order marks (joined files have them anywhere), end-of-file padding or foreign line ends."""
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")


def _unmarked_utf16(data: bytes) -> str | None:
    """Spaces, digits and line ends put a zero in every other byte."""
    sample = data[:4096].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 8 <= len(sample) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _damaged(before: str, encoding: str, file: str) -> InputError:
    line = normalised(before).count("\n") + 1
    return file_error(file, f"the file starts as {encoding.upper()}, but line {line} is not", _SAVE_AS_TEXT)
