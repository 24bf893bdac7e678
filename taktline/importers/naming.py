"""Decides what the tasks are called, and by which of their names a list or a second table refers to them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from taktline.importers.durations import is_time
from taktline.importers.grids.grid import Row
from taktline.importers.headers import NAMING
from taktline.importers.layout import Layout
from taktline.importers.names import MOSTLY, Names, tidy
from taktline.importers.wording import runs, shown
from taktline_dsl.diagnostics import Diagnostic, Report

_MOST_COLUMNS = 20
_HEAD_THE_BLOCKS = "put the header `Task,Time` above the tasks, and an empty row and `From,To` above the arcs"


def key_column(layout: Layout, rows: list[Row], mentions: Sequence[str]) -> int | None:
    """The column that the lists refer to, whatever its header; else the best of those headed like names."""
    if "identifier" in layout.given:
        return layout.name_columns[0]
    timed = [row for row in rows if is_time(layout.time_cell(row))]
    filled = sorted({column for row in timed for column in row.cells})[:_MOST_COLUMNS]
    texts = {column: [tidy(row.text(column)) for row in timed] for column in filled}
    headed = [column for column in layout.name_columns if 2 * sum(map(bool, texts.get(column, ()))) >= len(timed) > 0]
    taken = set(layout.having(*layout.roles)) - set(layout.having("station", "with"))
    others = [column for column in filled if column not in (*headed, *taken) and _is_unique(texts[column])]
    if len(headed) == 1 and not others:
        return headed[0]
    readings, scores = {}, {}
    for column in headed + others:
        names = Names(texts[column])
        readings[column] = [names.split(text) for text in mentions[:500]]
        resolved = sum(bool(tasks) and not strays for tasks, strays in readings[column])
        # Beside a headed column, numbers that only happen to match must not name the tasks.
        if column in others and headed and any(strays for _, strays in readings[column]):
            resolved = resolved if names.share_of(mentions) >= MOSTLY and not _is_numeric(texts[column]) else 0
        # A row of totals has a label in one column and none in another.
        distinct = min(len(set(texts[column]) - {""}), len(timed) - 1)
        scores[column] = resolved, column in headed, not names.twins, distinct
    best = [column for column in scores if scores[column] == max(scores.values())]
    if best and scores[best[0]][0]:
        rivals = [column for column in best if readings[column] != readings[best[0]]]
        return layout.only("name", [best[0], *rivals])
    if not headed:
        first_time = min(layout.time_columns)
        labels = [c for c in others if c < first_time and c not in layout.having("station")]
        return next(
            (c for c in labels if not _is_numeric(texts[c]) or all(map(str.isdigit, filter(None, texts[c])))), None
        )
    preferred = next((role for role in NAMING if best[0] in layout.having(role)), None)
    rivals = [column for column in best if preferred and column in layout.having(preferred)]
    return layout.only("name", rivals) if scores[best[0]][2] and rivals else best[0]


def _is_unique(texts: list[str]) -> bool:
    filled = [text for text in texts if text]
    return len(set(filled)) == len(filled) > max(1, MOSTLY * len(texts))


def _is_numeric(texts: Sequence[str]) -> bool:
    return all(re.fullmatch(r"[\d.,]*", text) for text in texts)


class Naming:
    """With no column of unique names, the rows are numbered, and their text becomes the description."""

    def __init__(self, layout: Layout, rows: list[Row], key: int | None, report: Report) -> None:
        self.layout, self.rows, self.key, self.report = layout, rows, key, report
        texts = [tidy(row.text(key)) for row in rows]
        as_floats = all(re.fullmatch(r"\d+\.0", text) for text in texts)
        self.keys = Names([text.removesuffix(".0") for text in texts] if as_floats else texts)
        self.is_numbered = key is None or bool(self.keys.twins)
        self.names = self._numbers(1).names if self.is_numbered else self.keys.names
        described = [column for column in layout.having("description", "label") if column != key]
        if self.is_numbered and key is not None:
            described = [key] if key in layout.having("description") else [key, *described[:1]]
            self._check_repeats()
        if key is None and layout.header is None:
            self._check_bare_times()
        self.described = described if self.is_numbered and key is not None else described[:1]

    def description(self, row: Row) -> str:
        return tidy(" ".join(map(row.text, self.described)))

    def used_in(self, texts: Sequence[str], own: Sequence[str] = (), *, quietly: bool = False) -> Names:
        """The names that the texts use: the key, another column, or the numbers of the rows.

        `own` are the texts that must be tasks, so that a 0 among them means that the rows count from 0.
        """
        if self.key is not None and self.keys.share_of(texts) > 1 - MOSTLY:
            return self.keys
        for names in self.candidates()[:-1]:
            if names.share_of(texts) >= MOSTLY:
                return names
        from_zero = "0" in own and str(len(self.rows)) not in texts
        numbers = self._numbers(0 if from_zero else 1)
        if self.key is not None and numbers.share_of(texts) < MOSTLY:
            return self.keys
        is_doubtful = from_zero or (self.key is not None and (not own or _is_numeric(self.keys.names)))
        if is_doubtful and not quietly:
            message = f"the numbers that refer to tasks are taken to count them in order, from {numbers.names[0]}"
            self.report.warn("name", Diagnostic(self.rows[0].span, message))
        return numbers

    def candidates(self) -> list[Names]:
        """Each way to call the tasks: the key first, and the numbers of the rows last."""
        columns = [column for column in self.layout.having(*NAMING)[:_MOST_COLUMNS] if column != self.key]
        return [self.keys, *(Names([tidy(row.text(c)) for row in self.rows]) for c in columns), self._numbers(1)]

    def every_name(self) -> Names:
        return Names(sorted({name for names in self.candidates() for name in names.names} | {"0"}))

    def _numbers(self, first: int) -> Names:
        return Names([str(number) for number in range(first, first + len(self.rows))])

    def _check_bare_times(self) -> None:
        """Lone numbers may begin with their count, and be followed by arcs."""
        lone = [row for row in self.rows if len(row.cells) == 1]
        rest = [text for row in self.rows[len(lone) :] for text in row.texts]
        if len(rest) > 2 and all(
            text.lstrip("-").isdecimal() and len(text) < 9 and int(text) <= len(lone) for text in rest
        ):
            span = self.rows[len(lone)].span
            raise self.report.fatal(
                Diagnostic(span, "from here on the rows may be arcs and not tasks", _HEAD_THE_BLOCKS)
            )
        if len(self.rows) > 3 and self.rows[0].texts == [str(len(self.rows) - 1)]:
            hint = "delete it if it is a count; if it is a time, put the header `Time` above it"
            raise self.report.fatal(Diagnostic(self.rows[0].span, "this may be the number of tasks, or a time", hint))

    def _check_repeats(self) -> None:
        count = len(self.rows) - len(set(self.keys.names))
        for rows in (self.rows[-count:], self.rows[:count]) if count > 1 and _is_numeric(self.keys.names) else ():
            times = [cell.text for row in rows if len(row.cells) == 2 and (cell := self.layout.time_cell(row))]
            if len(times) == count and all(self.keys.find(text) is not None for text in times):
                message = f"{runs('row', [row.number for row in rows])} repeat names, and may be arcs and not tasks"
                raise self.report.fatal(Diagnostic(rows[0].span, message, _HEAD_THE_BLOCKS))
        first, second = next(iter(self.keys.twins.items()))
        has_gap = any(below.number > above.number + 1 for above, below in pairwise(self.rows))
        if has_gap and self.layout.header is None and _is_numeric(self.keys.names):
            message = f"{shown(self.keys.names[first])} begins rows in blocks that may not all be tasks"
            raise self.report.fatal(Diagnostic(self.rows[second].span, message, _HEAD_THE_BLOCKS))
        message = f"{shown(self.keys.names[first])} names two rows; each row is read as a task, and they are numbered"
        self.report.warn("name", Diagnostic(self.rows[second].span, message))
