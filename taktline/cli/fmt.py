"""`taktline fmt`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from taktline.cli import console
from taktline.files import write_atomically
from taktline_dsl.diagnostics import InputError
from taktline_dsl.limits import MAX_FILE_BYTES
from taktline_dsl.text import check_size, decoded, read_bytes


def fmt(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help=".line files, folders to search for them, or - for a pipe.")
    ],
    check: Annotated[bool, typer.Option("--check", help="Change nothing; exit 1 if a file would change.")] = False,
) -> None:
    """Rewrite .line files in the one standard layout, keeping their comments and meaning."""
    status = console.ALL_WELL
    for file in (found for name in files for found in _line_files(name)):
        try:
            if not _format(file, check) and check:
                status = max(status, console.ANSWER_IS_NO)
        except InputError as error:
            console.show_diagnostics(error.diagnostics)
            status = console.BAD_INPUT
    raise typer.Exit(status)


def _line_files(name: str) -> list[str]:
    return sorted(map(str, Path(name).rglob("*.line"))) if os.path.isdir(name) else [name]


def _format(file: str, check: bool) -> bool:
    """Whether the file was formatted already."""
    from taktline_dsl.formatter import format_text

    is_piped = file == "-"
    name = "<stdin>" if is_piped else file
    old = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if is_piped else read_bytes(file)
    check_size(len(old), name)
    text, code_page, _ = decoded(old, name)
    formatted = format_text(text, name)
    # A code page is only a guess. Written back in the same one, the names keep their bytes even if it was wrong.
    new = formatted.encode(code_page or "utf-8")
    if is_piped and not check:
        console.say_file(formatted, code_page or "utf-8")
    elif new != old and check:
        console.say(f"{name} is not formatted")
    elif new != old:
        write_atomically(file, new)
        console.say(f"formatted {name}")
    return new == old
