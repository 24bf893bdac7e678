"""The two things on disk: the line, which is only read, and the design, which is also written."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from taktline.designs.reading import parse_design
from taktline.designs.writing import design_text
from taktline.files import suffix_of, write_atomically
from taktline.studio.draft import RefusedError, Stations, editable
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, InputError, Report
from taktline_dsl.text import decode, read_bytes

RETRY_SECONDS = 3
"""A line with errors is read again unasked: a file that it uses may have been missing, or held by another program."""
Stamp = tuple[int, int, int] | None


class LineFile:
    """`line` is the last that could be read. While the files have `errors`, the work goes on with it."""

    def __init__(self, files: Sequence[str], read: Callable[[], Line]) -> None:
        self._files, self._read = files, read
        self._look()
        self.line = read()
        self.errors: tuple[Diagnostic, ...] = ()

    def refresh(self) -> bool:
        """Returns whether the line or the errors changed."""
        is_due = bool(self.errors) and time.monotonic() > self._looked_at + RETRY_SECONDS
        if not is_due and all(_stamp(file) == stamp for file, stamp in self._stamps.items()):
            return False
        before = self.line, self.errors
        self._look()
        try:
            line, self.errors = self._read(), ()
            self.line = self.line if line == self.line else line
        except InputError as error:
            self.errors = error.diagnostics
        return self.line is not before[0] or self.errors != before[1]

    def _look(self) -> None:
        """Comes before reading, so that a change made meanwhile is seen the next time."""
        given = {file: _stamp(file) for file in self._files}
        self._stamps = {file: _stamp(file) for file in _used_by(self._files[0])} | given
        self._looked_at = time.monotonic()


class DesignFile:
    """`stations` is what the file held when it was last read or written here; none if there was no file."""

    def __init__(self, path: str, line: Line) -> None:
        self.path = path
        self.read(line)

    def read(self, line: Line) -> None:
        content = self._on_disk()
        stations = parse_design(decode(content, self.path), self.path).stations if content else ()
        self.stations: Stations = editable(line, stations)
        self._content = content

    def has_changed(self) -> bool:
        """By content, as a file's time can be too coarse to tell."""
        try:
            return self._on_disk() != self._content
        except InputError:
            return True

    def write(self, stations: Stations) -> None:
        if not stations:
            raise RefusedError("There is no design to save.")
        if self.has_changed():
            raise RefusedError(f"Not saved: {self.path} was changed by something else.")
        if stations != self.stations:  # or the file would lose its comments for nothing
            content = design_text(stations).encode("utf-8", "backslashreplace")
            write_atomically(self.path, content)
            self.stations, self._content = stations, content

    def _on_disk(self) -> bytes:
        return read_bytes(self.path) if os.path.exists(self.path) else b""


def _stamp(file: str) -> Stamp:
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _used_by(file: str) -> list[str]:
    if suffix_of(file) != ".line":
        return []
    from taktline_compiler.frontend.sources import Sources

    sources = Sources(Report())
    with suppress(InputError):
        sources.read(file, None)
    return list(sources.texts)
