"""Reads every kind of file that describes a line, by its suffix."""

from __future__ import annotations

import os
from pathlib import Path

from taktline.importers.task_list import TaskList, to_line
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import file_error

FilePath = str | os.PathLike[str]


def load_any(
    path: FilePath, *, columns: str | None = None, sheet: str | None = None, setups: FilePath | None = None
) -> Line:
    """Raises `InputError`. What the reader had to decide, such as the columns used, is in `Line.warnings`."""
    if Path(path).suffix.lower() in (".alb", ".in2"):
        return to_line(read_task_list(path, columns=columns, sheet=sheet, setups=setups))
    from taktline_compiler.frontend import load_line

    return load_line(os.fspath(path))


def read_task_list(
    path: FilePath, *, columns: str | None = None, sheet: str | None = None, setups: FilePath | None = None
) -> TaskList:
    from taktline.importers.numbered import read_alb, read_in2

    file = os.fspath(path)
    if columns or sheet or setups:
        raise file_error(file, "--columns, --sheet and --setups are for task tables")
    return read_alb(file) if Path(file).suffix.lower() == ".alb" else read_in2(file)
