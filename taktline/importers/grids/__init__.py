"""Step 1: a file of any format becomes grids of cells."""

from __future__ import annotations

from taktline.importers.grids.grid import Grids
from taktline_dsl.text import read_bytes

_ZIP, _COMPOUND_FILE = b"PK\3\4", b"\xd0\xcf\x11\xe0"


def read_grids(file: str) -> Grids:
    return grids_of(read_bytes(file), file)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def grids_of(data: bytes, file: str) -> Grids:
    """By content, since workbooks and text are often saved under each other's suffixes."""
    from taktline.importers.grids import ods, text, xls, xlsx

    if data.startswith(_COMPOUND_FILE):
        return Grids(xls.sheets(data, file), True)
    if data.startswith(_ZIP) or file.lower().endswith((".xlsx", ".xlsm", ".ods")):
        return Grids((ods if ods.is_ods(data) else xlsx).sheets(data, file), True)
    return text.splittings(data, file)
