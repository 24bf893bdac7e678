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
    stray_line: int | None = None
    """The first line of a UTF-8 file with bytes that are not UTF-8. Those alone were read as cp1252."""

    def stray_warning(self, file: str) -> Diagnostic | None:
        if self.stray_line is None:
            return None
        message = "the file is UTF-8 but for a few bytes, the first on this line; they were read as cp1252"
        return Diagnostic(
            Span(file, self.stray_line, 1, self.stray_line, 1), message, _SAVE_AS_TEXT, severity="warning"
        )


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
    code_page = stray_line = None
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise _damaged(data[: error.start].decode(marked, "replace"), marked, file) from None
        from taktline_dsl.code_pages import guess_code_page, utf8_with_strays

        if mended := utf8_with_strays(data):
            text, stray_line = mended, normalised(data[: error.start].decode()).count("\n") + 1
        elif b"\0" not in data and (code_page := guess_code_page(data)):
            text = data.decode(code_page)
        else:
            raise file_error(file, "this is not a text file in any known encoding", _SAVE_AS_TEXT) from None
    text = normalised(text)
    if (zero := text.find("\0")) >= 0:
        line, column = text.count("\n", 0, zero) + 1, zero - text.rfind("\n", 0, zero)
        message = "this is not a text file: it has a zero byte here"
        raise InputError([Diagnostic(Span(file, line, column, line, column), message, _SAVE_AS_TEXT)])
    return Decoded(text, code_page, stray_line)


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
