"""Standard output and error, whatever is at their other end, and the exit statuses."""

from __future__ import annotations

import io
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from taktline.reports.words import printable
from taktline_dsl.diagnostics import Diagnostic, file_error

ALL_WELL, ANSWER_IS_NO, BAD_INPUT, NO_ANSWER, INTERRUPTED = 0, 1, 2, 3, 130
WIDTH_OFF_TERMINAL = 120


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
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass  # the reader has seen enough; the exit status still tells the answer
    except OSError as error:
        raise file_error("<stdout>", f"cannot write the output: {error.strerror}") from None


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


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or the flush at exit would fail again
        raise
