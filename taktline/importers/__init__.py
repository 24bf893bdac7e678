"""Reads every kind of file that describes a line."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from taktline.files import FilePath, suffix_of
from taktline.importers.wording import LAYOUT, note
from taktline_compiler.frontend import load_line
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError, file_error
from taktline_dsl.suggestions import listed
from taktline_dsl.text import decode, read_bytes

if TYPE_CHECKING:
    from taktline.importers.task_list import TaskList

_NUMBERED = (".alb", ".in2")
_TABLES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_SPREADSHEETS = (".xlsb", ".numbers")
_STATEMENT = re.compile(
    r"""^[ \t]*(operation [^\n,;|]* time [\d.]|operation \w+$|use (std\.|")|line "|template \w+ ?\()|\w precedes \w""",
    re.MULTILINE,
)


def load_any(
    path: FilePath,
    *,
    columns: str | None = None,
    sheet: str | None = None,
    setups: FilePath | None = None,
    arcs: FilePath | None = None,
    resources: FilePath | None = None,
) -> Line:
    """Raises `InputError`. What the reader had to decide, such as the columns used, is in `Line.warnings`."""
    file, suffix = os.fspath(path), suffix_of(path)
    has_flags = any((columns, sheet, setups, arcs, resources))
    if suffix == ".design":
        hint = "the line comes first: `verify X.line X.design`, or `solve X.line --from X.design`"
        raise file_error(file, "this is a design, and a line is needed here", hint)
    if suffix == ".line" and has_flags:
        message = "--columns, --sheet, --setups, --arcs and --resources are for tables, and this is a .line file"
        raise file_error(file, message)
    if suffix not in _NUMBERED + _TABLES + _OTHER_SPREADSHEETS and not has_flags:
        try:
            return load_line(path)
        except InputError:
            if not os.path.isfile(file) or _has_statements(file) or (suffix == ".line" and not _is_table(file)):
                raise
        if suffix == ".line":
            raise file_error(file, "this is a table of tasks, and no .line text", "rename it, such as to .csv or .xlsx")
    from taktline.importers.task_list import to_line

    return to_line(read_task_list(path, columns=columns, sheet=sheet, setups=setups, arcs=arcs, resources=resources))


def read_task_list(
    path: FilePath,
    *,
    columns: str | None = None,
    sheet: str | None = None,
    setups: FilePath | None = None,
    arcs: FilePath | None = None,
    resources: FilePath | None = None,
) -> TaskList:
    """The content decides the format, unless the suffix is `.alb` or `.IN2`."""
    from taktline.importers.numbered import format_of, read_alb, read_in2

    file, suffix = os.fspath(path), suffix_of(path)
    if suffix in _OTHER_SPREADSHEETS:
        raise file_error(file, f"{suffix} workbooks are not read", "save it as .xlsx or .csv")
    data = read_bytes(file)
    if numbered := suffix if suffix in _NUMBERED else format_of(data):
        if columns or sheet or arcs or resources:
            message = f"--columns, --sheet, --arcs and --resources are for tables, and this is an {numbered} file"
            raise file_error(file, message, "it is read without them")
        source = (read_alb if numbered == ".alb" else read_in2)(data, file)
        if numbered != suffix:
            source = source._replace(warnings=(note(file, f"read as an {numbered} file"), *source.warnings))
    else:
        from taktline.importers.table import read_table

        try:
            arcs_file, skills = (os.fspath(side) if side else None for side in (arcs, resources))
            source = read_table(data, file, columns, sheet, arcs_file, skills)
        except InputError as error:
            if _has_statements(file):
                raise file_error(file, "this is .line text, and no table", "rename it to end in .line") from None
            if suffix in _TABLES:
                raise
            known = f"the formats are {listed(['.line', '.alb', '.IN2', *_TABLES])}; {LAYOUT}"
            first = note(file, "this file is in no known format, and was tried as a table")._replace(hint=known)
            raise InputError([*error.diagnostics[:3], first]) from None
    if setups is None:
        return source
    from taktline.importers.setups import with_setups

    return with_setups(source, os.fspath(setups))


def _has_statements(file: str) -> bool:
    try:
        return os.path.isfile(file) and bool(_STATEMENT.search(decode(read_bytes(file), file), 0, 100_000))
    except InputError:
        return False


def _is_table(file: str) -> bool:
    try:
        return len(read_task_list(file).tasks) > 1
    except InputError:
        return False
