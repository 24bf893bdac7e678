"""Splits text into cells in each way that could be meant. The reader takes the way that gives a table."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from taktline.importers.grids.grid import HEAD_ROWS, Cell, Grid, Grids, Row, cleaned
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, InputError, file_error
from taktline_dsl.source import Span
from taktline_dsl.text import decoded

_SEPARATORS = "\t;,|"
_RULE = re.compile(r"[-=_+:|\s]*|```\w*")
_BETWEEN_GAPS = re.compile(r'"[^"]*+"(?!\S)|\S++(?: \S++)*+')
_WORDS = re.compile(
    r"""
      "[^"]*+"(?!\S)
    | (?i:(?:immediate|direct|direkter?|standard|std\.?|current)\ )?  # the first word of a two-word header
      \S++(?:(?<=[,;])\ \S++)*+                                       # a list with a space after each comma
      (?:\ [(\[][^)\]]{1,12}[)\]]|(?<=\d)\ (?:sec|sek|min|ms)\b)?     # a unit
    """,
    re.VERBOSE,
)


def splittings(data: bytes, file: str) -> Grids:
    read = decoded(data, file)
    text = read.text
    if text.count("\n") > limits.MAX_TABLE_LINES:
        raise file_error(file, limits.too_many("lines", limits.MAX_TABLE_LINES))
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > limits.MAX_TABLE_LINE_LENGTH:
            raise _error(file, number, limits.too_many("characters in this line", limits.MAX_TABLE_LINE_LENGTH))
    if declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE):
        lines[0] = ""
    separators = declared[1].replace('"', ",") if declared else [mark for mark in _SEPARATORS if mark in text]
    grids = [Grid(partial(_separated, lines, mark, file), separator=mark) for mark in separators]
    if not declared:
        versions = [lines]
        if "# " in text:  # the header may be written as a comment, or have a column named `#`
            versions.append([f" {line[1:]}" if line.startswith("# ") and _is_header(line) else line for line in lines])
        grids += [
            Grid(partial(_spaced, version, pattern, file), separator=" ")
            for pattern in (_BETWEEN_GAPS, _WORDS)
            for version in versions
        ]
    return Grids(grids, False, read.code_page, read.stray_warning(file))


def _is_header(line: str) -> bool:
    return not re.search(r"\d", line)


def _error(file: str, line: int, message: str, hint: str | None = None) -> InputError:
    return InputError([Diagnostic(Span(file, line, 1, line, 2), message, hint)])


def _separated(lines: list[str], separator: str, file: str) -> Iterator[Row]:
    def reader(some: list[str], strict: bool = False) -> Iterator[list[str]]:
        ended = (f"{line}\n" for line in some)
        return csv.reader(ended, delimiter=separator, skipinitialspace=separator != " ", strict=strict)

    records, start = reader(lines), 0
    try:
        for fields in records:
            end: int = records.line_num  # type: ignore[attr-defined]
            if end > start + 1:
                list(reader(lines[start:end], strict=True))  # else a stray quote would swallow rows unseen
            if any(fields) and not _RULE.fullmatch(lines[start]):
                cells = dict(_placed(fields, "\n".join(lines[start:end]), start + 1, file))
                if cells:
                    yield Row(start + 1, cells, len(fields))
            start = end
    except csv.Error:
        hint = 'close it; a quote inside quoted text is written twice: ""'
        raise _error(file, start + 1, "a quote opens in this row and is not closed, or a cell is huge", hint) from None


def _placed(fields: list[str], record: str, line: int, file: str) -> Iterator[tuple[int, Cell]]:
    position = line_start = counted = 0
    for column, field in enumerate(fields, 1):
        written = field.strip().partition('"')[0]
        found = max(position, record.find(written, position))
        if breaks := record.count("\n", counted, found):
            line, line_start = line + breaks, record.rindex("\n", 0, found) + 1
        if text := cleaned(field):
            start = found - line_start + 1
            yield column, Cell(text, Span(file, line, start, line, start + len(field.strip())))
        position, counted = found + len(written) + 1, found


def _spaced(lines: list[str], pattern: re.Pattern[str], file: str) -> Iterator[Row]:
    def split(end: int = limits.MAX_TABLE_LINE_LENGTH) -> Iterator[tuple[int, list[re.Match[str]]]]:
        for number, line in enumerate(lines, 1):
            if not _RULE.fullmatch(line):
                yield number, list(pattern.finditer(line, 0, end))

    head = [found for _, found in islice(split(end=1000), HEAD_ROWS) if found]
    widths = [len(found) for found in head]
    full = max((width for width in widths if widths.count(width) > 1), default=0)
    model = next((found for found in head if len(found) == full), [])
    for number, found in split():
        cells = {
            column: Cell(text, Span(file, number, match.start() + 1, number, match.end() + 1))
            for column, match in zip(_columns(found, model), found, strict=True)
            if (text := cleaned(match[0][1:-1] if match[0][0] == match[0][-1] == '"' else match[0]))
        }
        if cells:
            yield Row(number, cells, max(cells))


def _columns(found: list[re.Match[str]], model: list[re.Match[str]]) -> list[int]:
    """In aligned text, a short row's cells belong to the columns that they stand under."""
    in_order = list(range(1, len(found) + 1))
    if not 0 < len(found) < len(model) <= 64 or "  " not in found[0].string:
        return in_order

    def distance(cell: re.Match[str], above: re.Match[str]) -> int:
        return max(cell.start() - above.end(), above.start() - cell.end())

    nearest = [min((distance(cell, above), column) for column, above in enumerate(model, 1)) for cell in found]
    columns = [column for _, column in nearest]
    return columns if len(set(columns)) == len(found) else in_order
