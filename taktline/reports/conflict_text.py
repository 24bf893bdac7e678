"""Why a line has no design, as text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from taktline.reports.columns import table
from taktline.reports.words import printable
from taktline.results.records import Relaxation, ResultFields, Statement

MOST_ROWS = 25
MOST_OF_A_KIND = 5
"""More of a kind that comes in bulk are folded into one row."""
LONGEST_TEXT = 100
_NAME = r'\s+("(?:[^"\\]|\\.)*"|\S+)'
_IN_BULK = {
    "operations": rf"operation{_NAME}",
    "blocks": rf"block{_NAME}",
    "kinds of equipment": rf"equipment{_NAME}",
    "resources": rf"resource{_NAME}",
    "positions": rf"position{_NAME}\s+reaches",
    "setups from": rf"(?:return\s+)?setup\s+from{_NAME}",
    "precedences": r"(.*\sprecedes\s.*)",
}


def explanation(result: ResultFields) -> Iterator[str]:
    if result.reason:
        yield printable(f"Cause: {result.reason}.")
    if result.conflict:
        caveat = "" if result.conflict_is_minimal else " (not shown to be minimal)"
        rows = statement_rows(result.conflict)
        yield from ("", f"These statements cannot all hold{caveat}:")
        yield from table([(f"  {place}", _shortened(text)) for place, text in rows[:MOST_ROWS]], "<<")
        if rows[MOST_ROWS:]:
            yield f"  and {len(rows) - MOST_ROWS} more, which --json lists"
    else:
        yield "The run ended before the statements in conflict were found."
    if result.relaxations:
        yield from ("", "Any one of these changes makes the line feasible:")
        changes = [
            (f"  {each.text}{'' if each.smallest else ' (a smaller change may do)'}", _how(each))
            for each in result.relaxations
        ]
        yield from table(changes, "<<")


def place_text(statement: Statement) -> str:
    is_flag = statement.line == 1 and statement.text.startswith("--")
    return "command line" if is_flag else f"{statement.file}:{statement.line}"


def statement_rows(conflict: Sequence[Statement]) -> list[tuple[str, str]]:
    """A folded row stands where the first of its statements would."""
    rows = {index: (place_text(each), each.text) for index, each in enumerate(conflict)}
    for kind, pattern in _IN_BULK.items():
        matches = {index: re.match(pattern, text, re.IGNORECASE | re.DOTALL) for index, (_, text) in rows.items()}
        names = {index: found[1] for index, found in matches.items() if found}
        if len(names) > MOST_OF_A_KIND:
            first, last = conflict[min(names)], conflict[max(names)]
            end = f"-{last.line}" if last.file == first.file and last.line > first.line else ""
            rows = {index: row for index, row in rows.items() if index not in names}
            listed = ("; " if kind == "precedences" else ", ").join(dict.fromkeys(names.values()))
            rows[min(names)] = (place_text(first) + end, f"{len(names):,} {kind}: {listed}")
    return [rows[index] for index in sorted(rows)]


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3].rsplit(" ", 1)[0] + " ..."


def _how(change: Relaxation) -> str:
    if change.try_with.startswith("--"):
        return change.try_with
    if change.statement is None:
        return f"add: {change.try_with}"
    if change.statement.text.startswith("--"):
        return f"leave out {change.statement.text}"
    return place_text(change.statement) + f": {change.try_with}" * bool(change.try_with)
