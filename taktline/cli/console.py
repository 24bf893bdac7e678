"""Standard output and error, whatever is at their other end, and the exit statuses."""

from __future__ import annotations

import errno
import io
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, AnyStr

from taktline.reports.words import printable
from taktline_dsl.diagnostics import Diagnostic, file_error

ALL_WELL, ANSWER_IS_NO, BAD_INPUT, NO_ANSWER, INTERRUPTED = 0, 1, 2, 3, 130
WIDTH_OFF_TERMINAL = 120
_CLOSED_PIPE_ON_WINDOWS = ("nt", errno.EINVAL)


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115 (lasts as long as the process)
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(*lines: str) -> None:
    """Print the answer. Control characters, line breaks included, come out as escapes."""
    say_verbatim("".join(f"{printable(line)}\n" for line in lines))


def say_verbatim(text: str) -> None:
    _answer(sys.stdout, text)


def say_file(text: str, encoding: str = "utf-8") -> None:
    """Print a file's content. Redirected, it has the file's own bytes, whatever the locale's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        _answer(sys.stdout.buffer, text.encode(encoding, "backslashreplace"))
    else:
        say_verbatim(text)


def say_json(document: object) -> None:
    import json

    say_verbatim(json.dumps(document, indent=2) + "\n")


def tell(*lines: str) -> None:
    """Print on standard error."""
    with suppress(OSError):
        _write(sys.stderr, "".join(f"{printable(line)}\n" for line in lines))


def show_diagnostics(diagnostics: Iterable[Diagnostic]) -> None:
    if listed := list(diagnostics):
        from taktline_dsl.rendering import render

        tell(*render(listed).rstrip("\n").split("\n"))


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            _write(stream, "")


def width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else WIDTH_OFF_TERMINAL


def has_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def _answer(stream: IO[AnyStr], content: AnyStr) -> None:
    try:
        _write(stream, content)
    except OSError as error:
        # A reader that has seen enough is no error; the exit status still tells the answer.
        if not isinstance(error, BrokenPipeError) and (os.name, error.errno) != _CLOSED_PIPE_ON_WINDOWS:
            raise file_error("<stdout>", f"cannot write the output: {error.strerror}") from None


def _write(stream: IO[AnyStr], content: AnyStr) -> None:
    try:
        stream.write(content)
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or the flush at exit would fail again
        raise
