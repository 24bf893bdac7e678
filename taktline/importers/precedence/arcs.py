"""Turns cells that list predecessors or successors into precedence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from taktline.importers.grids.grid import Cell
from taktline.importers.names import Names
from taktline.importers.task_list import Task
from taktline.importers.wording import UNCALCULATED, shown
from taktline_compiler.line import Precedence
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report
from taktline_dsl.names import quote
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import closest, listed

_AS_TEXT = "format the column as text, or put semicolons between the names"


class _Doubt(NamedTuple):
    """A list of two that became a number, and so lost any zeros at its end."""

    cell: Cell
    names: Names
    tasks: list[int]
    are_predecessors: bool
    first: int
    seconds: list[int]


class Arcs:
    """Each source of arcs calls the tasks by its own `Names`."""

    def __init__(self, tasks: Sequence[Task], report: Report) -> None:
        self.tasks, self.report = tasks, report
        self.precedences: list[Precedence] = []
        self._doubts: list[_Doubt] = []
        self._items = 0

    def add(self, tasks: list[int], cell: Cell, names: Names, *, are_predecessors: bool, sheet: str = "") -> None:
        """The cell lists the predecessors, or the successors, of the tasks."""
        halves = re.fullmatch(r"(\d{1,9})([.,])(\d{1,9})", cell.text) if names.find(cell.text) is None else None
        if halves and (first := names.find(halves[1])) is not None:
            padded = (halves[3] + "0" * zeros for zeros in range(4))
            found = dict.fromkeys(map(names.find, padded))
            seconds = [task for task in found if task is not None and task != first and task not in tasks]
            if halves[2] == "." and seconds:
                self._doubts.append(_Doubt(cell, names, tasks, are_predecessors, first, seconds))
                return
            if int(halves[3]) < int(halves[1]) < int(halves[3] + "0") and names.find(halves[3] + "0") in seconds:
                message = (
                    f"{shown(cell.text)} is read as it stands, but may be `{cell.text}0` cut short by a spreadsheet"
                )
                self.report.warn("number", Diagnostic(cell.span, message, _AS_TEXT))
        self.state(tasks, self.tasks_in(cell, names, sheet), cell, are_predecessors)

    def tasks_in(self, cell: Cell, names: Names, sheet: str = "") -> list[int]:
        tasks, strays = ([], [cell.text]) if cell.kind in ("date", "formula") else names.split(cell.text)
        for stray in strays[:3]:
            where = f" (named on sheet {shown(sheet)})" if sheet else ""
            self.report.error(
                Diagnostic(cell.span, f"there is no task {shown(stray)}{where}", _hint(cell, stray, names))
            )
        for first in (task for task in tasks if task in names.twins):
            notes = ((self.tasks[first].origin.span, "it is first here"), (cell.span, "this refers to it"))
            message = f"task {shown(names.names[first])} is listed twice"
            self.report.error(Diagnostic(self.tasks[names.twins[first]].origin.span, message, notes=notes))
        self._items += len(tasks)
        if self._items > limits.MAX_LIST_ITEMS:
            raise self.report.fatal(Diagnostic(cell.span, limits.too_many("items in lists", limits.MAX_LIST_ITEMS)))
        return list(dict.fromkeys(tasks))

    def finish(self) -> tuple[Precedence, ...]:
        """Of the readings of a number such as 4.1, those that would close a cycle cannot be meant."""
        certain = list(self.precedences)
        neighbours: dict[bool, dict[int, list[int]]] = {True: {}, False: {}}
        for before, after, _ in certain if self._doubts else ():
            for forward, sources, targets in ((True, before, after), (False, after, before)):
                for source in sources:
                    neighbours[forward].setdefault(source, []).extend(targets)
        for cell, names, tasks, are_predecessors, first, seconds in self._doubts:
            if len(seconds) > 1:
                barred = _reached(tasks, neighbours[are_predecessors])
                seconds = [task for task in seconds if task not in barred] or seconds
            readings = listed([f"`{names.names[first]},{names.names[task]}`" for task in seconds], "or")
            if len(seconds) > 1:
                message = f"the number {cell.text} may have been the list {readings}"
                self.report.error(Diagnostic(cell.span, message, _AS_TEXT))
            else:
                message = f"the number {cell.text} is read as the list {readings}"
                self.report.warn("number", Diagnostic(cell.span, message, _AS_TEXT))
                self.state(tasks, [first, *seconds], cell, are_predecessors)
        return tuple(sorted(self.precedences, key=lambda rule: rule.origin.span))

    def state(self, tasks: list[int], others: list[int], cell: Cell, are_predecessors: bool) -> None:
        if tasks and others:
            sides = (others, tasks) if are_predecessors else (tasks, others)
            text = " precedes ".join(", ".join(quote(self.tasks[task].name) for task in side) for side in sides)
            self.precedences.append(Precedence(tuple(sides[0]), tuple(sides[1]), Origin(cell.span, text)))


def _hint(cell: Cell, stray: str, names: Names) -> str | None:
    if cell.kind == "date":
        return f"the spreadsheet took the list for a date; {_AS_TEXT}"
    if cell.kind == "formula":
        return UNCALCULATED
    if re.fullmatch(r"\w+ ?[-\u2013] ?\w+", stray) and not names.split(re.sub("[-\u2013]", ",", stray))[1]:
        return "this could be a range or a list; write out each name, with commas between them"
    if (link := re.fullmatch(r"(.+?)(FS|SS|FF|SF)", stray)) and names.find(link[1]) is not None:
        return f"a task waits for the end of its predecessors, with no kind of link or lag: write {shown(link[1])}"
    meant = None if stray.isdigit() else closest(stray, names.names)
    return meant and f"did you mean {shown(meant)}?"


def could_be_arcs(pairs: Iterable[tuple[int, int]]) -> bool:
    """Numbers that only happen to be those of tasks soon close a cycle."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for first, second in pairs:
        order.add(second, first)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def _reached(starts: list[int], neighbours: dict[int, list[int]]) -> set[int]:
    reached, waiting = set(starts), list(starts)
    while waiting:
        fresh = set(neighbours.get(waiting.pop(), ())) - reached
        reached |= fresh
        waiting += fresh
    return reached
