"""Reads every kind of file that describes a line, by its suffix."""

from __future__ import annotations

import os

from taktline.files import FilePath, suffix_of
from taktline.importers.task_list import TaskList, to_line
from taktline_compiler.frontend import load_line
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import file_error

_NUMBERED = (".alb", ".in2")
_TABLES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")


def load_any(
    path: FilePath, *, columns: str | None = None, sheet: str | None = None, setups: FilePath | None = None
) -> Line:
    """Raises `InputError`. What the reader had to decide, such as the columns used, is in `Line.warnings`."""
    if suffix_of(path) in _NUMBERED + _TABLES + _OTHER_SPREADSHEETS:
        return to_line(read_task_list(path, columns=columns, sheet=sheet, setups=setups))
    if suffix_of(path) == ".design":
        hint = "the line comes first: `verify X.line X.design`, or `solve X.line --from X.design`"
        raise file_error(os.fspath(path), "this is a design, and a line is needed here", hint)
    if columns or sheet or setups:
        raise file_error(os.fspath(path), "--columns, --sheet and --setups are for tables, and this is a .line file")
    return load_line(path)


def read_task_list(
    path: FilePath, *, columns: str | None = None, sheet: str | None = None, setups: FilePath | None = None
) -> TaskList:
    """Any suffix that is not known is tried as a table."""
    file, suffix = os.fspath(path), suffix_of(path)
    if suffix in _OTHER_SPREADSHEETS:
        raise file_error(file, f"{suffix} workbooks are not read", "save it as .xlsx or .csv")
    if suffix in _NUMBERED:
        from taktline.importers.numbered import read_alb, read_in2

        if columns or sheet:
            raise file_error(file, f"--columns and --sheet are for tables, and this is an {suffix} file")
        source = read_alb(file) if suffix == ".alb" else read_in2(file)
    else:
        from taktline.importers.table import read_table

        source = read_table(file, columns, sheet)
    if setups is None:
        return source
    from taktline.importers.matrix import with_setups

    return with_setups(source, os.fspath(setups))
