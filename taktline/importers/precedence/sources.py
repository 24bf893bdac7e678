"""Gathers precedence from a table's columns, its other blocks and sheets, and a second file."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from taktline.importers import vocabulary as known
from taktline.importers.choices import Choices
from taktline.importers.grids import grids_of, is_workbook
from taktline.importers.grids.grid import Grid, Row
from taktline.importers.layout import Layout
from taktline.importers.matrix import Matrix
from taktline.importers.names import MOSTLY, Names, means_none
from taktline.importers.naming import Naming
from taktline.importers.precedence.arcs import Arcs
from taktline.importers.precedence.graphviz import Graph, is_graphviz, read_graph
from taktline.importers.precedence.links import (
    Links,
    bare_links,
    column_of_pairs,
    headed_links,
    is_labelled_as_arcs,
    place_of,
)
from taktline.importers.precedence.lists import read_lists
from taktline.importers.precedence.marks import matrix_apart, matrix_in_table, read_marks
from taktline.importers.task_list import Task
from taktline.importers.wording import shown
from taktline.importers.words import words_of
from taktline_compiler.line import Precedence
from taktline_dsl.diagnostics import Diagnostic, InputError, Report, file_error
from taktline_dsl.suggestions import listed
from taktline_dsl.text import decode, read_bytes

_LAYOUTS = (
    "layouts that work: a pair such as `1,2` on each line; the headers `From,To` or `Task,Predecessors`; "
    "a matrix of 0 and 1; a Graphviz digraph. To name two columns, add --columns from=1,to=2"
)


class Sources:
    """The places that may hold arcs. What they mention is known before the tasks are, and helps to find those."""

    def __init__(
        self, layout: Layout, choices: Choices, blocks: list[Grid], sheets: list[Grid], file: str | None, chosen: bool
    ) -> None:
        """`chosen` says that the user named the one sheet as that of the arcs."""
        self.layout, self.choices, self.file = layout, choices, file
        self.graph: Graph | None = None
        self.told: list[str] = []
        self.used_columns: set[int] = set()
        self.used_grids: list[Grid] = []
        self.blocks = [] if choices.wants_no_arcs else blocks
        self.rivals = [] if choices.wants_no_arcs else sheets
        """Of which one at most holds the arcs."""
        self.is_announced = chosen or file is not None or "from" in choices.columns
        self.are_splittings = False
        if file is not None:
            self._open(file)
        elif "from" in choices.columns and not sheets and not blocks:
            self.rivals = [layout.grid]
        self.headed = {grid: links for grid in self.blocks + self.rivals if (links := headed_links(grid, choices))}

    def _open(self, file: str) -> None:
        data, self.rivals = read_bytes(file), []
        self.are_splittings = not is_workbook(data)
        if self.are_splittings and is_graphviz(text := decode(data, file)):
            self.graph = read_graph(text, file)
            return
        for grid in grids_of(data, file).grids:
            with suppress(*([InputError] if self.are_splittings else [])):
                self.rivals += [grid] if grid.head and not grid.hidden else []

    def mentions(self, rows: list[Row]) -> list[str]:
        lists = self.layout.having("predecessors", "successors")
        found = [row.text(column) for row in rows for column in lists if column in row.cells]
        found += [text for links in self.headed.values() for text in links.mentions()]
        return found + [cell.text for edge in (self.graph.edges[:250] if self.graph else ()) for cell in edge]

    def read(self, naming: Naming, tasks: Sequence[Task], free: list[int], report: Report) -> tuple[Precedence, ...]:
        """`free` are the table's columns that have no role."""
        layout, arcs = self.layout, Arcs(tasks, report)
        lists = layout.having("predecessors", "successors")
        texts = [row.text(column) for row in naming.rows for column in lists if column in row.cells]
        self.used_columns = read_lists(layout, naming.rows, naming.used_in(texts), arcs)
        self.told += [
            f"{role} from {listed([layout.called(column) for column in layout.having(role)])}"
            for role in layout.roles
            if role in ("predecessors", "successors")
        ]
        if lists and not any(map(layout.heading, lists)):
            _check_order(arcs, 0, "exchange `predecessors` and `successors` in --columns")
        names = naming.used_in([layout.heading(column) for column in free], quietly=True)
        if not self.choices.wants_no_arcs and (matrix := matrix_in_table(layout, naming.rows, free, names)):
            self.used_columns.update(matrix.targets)
            self.told.append(f"arcs from the matrix, {self._read_marks(matrix, names, arcs)}")
        for block in self.blocks:
            if block in self.headed or is_labelled_as_arcs(block, layout) is not False:
                self._read_one([block], naming, arcs, is_announced=True)
        for column in [] if self.choices.wants_no_arcs else free:
            if known.ARCS.intersection(words_of(layout.heading(column))) and layout.header:
                pairs = column_of_pairs(layout.grid.holding([layout.header, *naming.rows]), [column])
                if pairs and self._read_one([pairs], naming, arcs, is_announced=True):
                    self.used_columns.add(column)
        if self.graph:
            self._read_links(self._links_of(self.graph, naming), naming, arcs)
            self.told.append(f"arcs from the graph in {shown(self.file or '')}")
        elif not self._read_one(self.rivals, naming, arcs, self.is_announced) and (
            self.file or (self.is_announced and not self.used_grids)
        ):
            raise self._none_found()
        return arcs.finish()

    def _read_marks(self, matrix: Matrix, names: Names, arcs: Arcs) -> str:
        return read_marks(matrix, names, self.choices.settings.get("matrix"), arcs)

    def _read_one(self, grids: list[Grid], naming: Naming, arcs: Arcs, is_announced: bool) -> bool:
        """Reads the grid that is about these tasks. If they have no lists, a lone headed one is theirs in any case."""
        every_name = naming.every_name() if grids else naming.keys
        shares: dict[Grid, float] = {}
        found: dict[Grid, Links | tuple[Matrix, Names]] = {}
        for grid in grids:
            if not (is_announced or grid in self.headed) and is_labelled_as_arcs(grid, self.layout) is False:
                continue
            if grid not in self.headed and (matrix := matrix_apart(grid, naming.candidates())):
                found[grid], shares[grid] = matrix, 2
            elif links := self.headed.get(grid) or self._bare(grid, every_name, is_announced):
                found[grid] = links
                shares[grid] = every_name.share_of(links.mentions()) + (links.is_headed + links.are_pairs / 2) / 100
        fitting = [grid for grid in found if shares[grid] >= MOSTLY]
        if len(fitting) > 1 and not self.are_splittings:
            titles = listed([shown(grid.sheet) for grid in fitting])
            hint = "save the right one as a file of its own" if self.file else "choose with --sheet TASKS,ARCS"
            raise file_error(grids[0].head[0].span.file, f"the sheets {titles} each hold arcs", hint)
        lone = [grid for grid in found if is_announced or (grid in self.headed and not arcs.precedences)]
        if not fitting and not (lone and (is_announced or len(lone) == 1)):
            return False
        grid = max(fitting or lone, key=shares.__getitem__)
        best = found[grid]
        how = self._read_links(best, naming, arcs) if isinstance(best, Links) else self._read_marks(*best, arcs)
        if not (is_announced or grid in self.headed or is_labelled_as_arcs(grid, self.layout)):
            message = f"no header says what sheet {shown(grid.sheet)} holds; it is read as arcs"
            hint = f'if it is something else, add --columns "ignore={grid.sheet}"'
            arcs.report.warn("arc", Diagnostic(grid.head[0].span, message, hint))
        self.used_grids.append(grid)
        self.told.append(f"arcs from {place_of(grid, self.layout)}, {how}")
        if self.file and not self.are_splittings and grid in self.rivals and len(self.rivals) > 1:
            others = listed([shown(other.sheet) for other in self.rivals if other is not grid])
            self.told[-1] += f" (on sheet {shown(grid.sheet)}; not used: {others})"
        return True

    def _bare(self, grid: Grid, names: Names, is_announced: bool) -> Links | None:
        is_sheet = (
            grid in self.rivals
            and not self.are_splittings
            and known.ARCS.intersection(
                words_of(" ".join([grid.sheet, *(grid.head[0].texts[:5] if grid.head else ())]))
            )
        )
        pairs = column_of_pairs(grid, list(grid.head[-1].cells)[:5]) if is_sheet and grid.head else None
        return bare_links(pairs or grid, names, is_announced)

    def _links_of(self, graph: Graph, naming: Naming) -> Links:
        """Nodes stand for their labels, if only those are all names of tasks."""
        nodes = {cell.text for edge in graph.edges for cell in edge}
        by_id, by_label = (
            all(naming.keys.find(labels.get(node, node)) is not None for node in nodes) for labels in ({}, graph.labels)
        )
        labels = graph.labels if by_label and not by_id else {}
        edges = [
            (a._replace(text=labels.get(a.text, a.text)), b._replace(text=labels.get(b.text, b.text)))
            for a, b in graph.edges
        ]
        return Links(None, lambda: edges, False, "", is_headed=True)

    def _read_links(self, links: Links, naming: Naming, arcs: Arcs) -> str:
        every = list(links.each())
        texts = [cell.text for link in every for cell in link if cell]
        names = naming.used_in(texts, texts if links.are_pairs else [own.text for own, _ in every if own])
        sheet, start = links.grid.sheet if links.grid else "", len(arcs.precedences)
        earlier = _direction(links, names, arcs.report) if links.lists_earlier is None else links.lists_earlier
        if links.are_pairs and "0" in texts and names.find("0") is None and names.names[-1] not in texts:
            zero = next(cell for link in every for cell in link if cell and cell.text == "0")
            hint = "do the arcs count the tasks from 0? Write the names that the table has"
            raise arcs.report.fatal(Diagnostic(zero.span, "there is no task `0`", hint))
        for index, (own, cell) in enumerate(every):
            if own is None and not means_none(cell.text):
                arcs.report.warn("arc", Diagnostic(cell.span, "this row is no pair of tasks, and gives no arc"))
            elif own and (index or links.is_headed or names.split(own.text)[0] or names.split(cell.text)[0]):
                arcs.add(arcs.tasks_in(own, names, sheet), cell, names, are_predecessors=earlier, sheet=sheet)
        if links.doubt:
            arcs.report.warn("arc", links.doubt)
        elif not links.is_headed and links.lists_earlier is not None and "from" not in self.choices.columns:
            _check_order(arcs, start, "put the header `Task,Predecessor` above them")
        return (
            links.how
            if links.lists_earlier is not None
            else f"{links.how} of its {'predecessors' if earlier else 'successors'}"
        )

    def _none_found(self) -> InputError:
        filled = [grid for grid in self.rivals if grid.head]
        if not filled:
            return file_error(self.file or self.layout.grid.head[0].span.file, "no arcs were found", _LAYOUTS)
        return Layout(filled[0], None, 0, {}).unclear("no arcs between the table's tasks were found here", _LAYOUTS)


def _direction(links: Links, names: Names, report: Report) -> bool:
    """Whether lists with no header name predecessors. Tasks are nearly always listed in an order that works."""
    pairs = [(names.find(own.text), other) for own, cell in links.each() if own for other in names.split(cell.text)[0]]
    earlier = {other < own for own, other in pairs if own is not None}
    span = links.grid.head[0].span if links.grid else links.sample()[0][1].span
    hint = "put the header `Task,Predecessors` or `Task,Successors` above them"
    if len(earlier) != 1:
        raise report.fatal(Diagnostic(span, "these lists may name predecessors or successors", hint))
    way = (
        "earlier tasks, and are read as predecessors" if True in earlier else "later tasks, and are read as successors"
    )
    report.warn("arc", Diagnostic(span, f"these lists have no header; they name {way}", hint))
    return True in earlier


def _check_order(arcs: Arcs, start: int, remedy: str) -> None:
    """For arcs whose direction no header confirms."""
    rules = arcs.precedences[start:]
    if len(rules) > 1 and all(min(rule.before) > max(rule.after) for rule in rules):
        message = "every arc leads from a later task of the table to an earlier one"
        arcs.report.warn("arc", Diagnostic(rules[0].origin.span, message, f"if they are the wrong way round, {remedy}"))
