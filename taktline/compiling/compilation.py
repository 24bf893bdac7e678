"""What the compiler makes of a line: the passes' work, ranges, bounds and the size of the model."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from typing import Any

from taktline.compiling.findings import Findings, Range, Reduction
from taktline.compiling.pass_log import PassLog
from taktline.compiling.text import compilation_lines
from taktline.errors import OptionError, unknown
from taktline.files import FilePath, suffix_of, write_atomically
from taktline.lines.units import amount
from taktline.results.records import document
from taktline.solving.choice import check_scope, choose
from taktline.solving.options import Options
from taktline_backends.board import Board
from taktline_backends.papers.essafi.places import place_ranges
from taktline_backends.protocol import Settings
from taktline_compiler.line import Line
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve, tighten
from taktline_compiler.problem import Problem

WARM_START_SECONDS = 10
MODEL_SUFFIXES = (".lp", ".mps")
WHOLE_MODELS = ("general", "places", "two-stage", "blocks")
"""The methods that are one model. `partition` is right only with the constraints that its loop generates."""


@dataclass(frozen=True, kw_only=True)
class Compilation(Findings):
    """What `compile` found, and the model that it can write."""

    _problem: Problem = field(repr=False, compare=False)

    def write_model(self, path: FilePath, formulation: str = "general") -> None:
        """Write the MIP, after the passes, as `.lp` or `.mps`."""
        write_model(self._problem, path, formulation)

    def to_dict(self) -> dict[str, Any]:
        """What `compile --json` prints."""
        return document({key: value for key, value in vars(self).items() if key != "_problem"})

    def __str__(self) -> str:
        return "\n".join(compilation_lines(self))


def compile_line(line: Line) -> Compilation:
    raw, log = lower(line), PassLog()
    problem = presolve(raw, log.observe)
    warm_start: dict[str, float] | None = None
    tightened = None
    if not problem.contradiction and (values := _warm_start(problem).standing.values):
        warm_start = {goal: amount(line, goal, value) for goal, value in zip(line.goals, values, strict=True)}
        again = PassLog()
        tightened = _reduction(tighten(problem, {line.goals[0]: values[0]}, again.observe), again)
    return Compilation(
        line=line.title,
        infeasible=problem.contradiction and problem.contradiction.message,
        model_without_passes=_size(raw),
        presolved=_reduction(problem, log),
        warm_start=warm_start,
        tightened=tightened,
        _problem=problem,
    )


def check_model_suffix(path: FilePath) -> None:
    if suffix_of(path) not in MODEL_SUFFIXES:
        raise OptionError(f"a model is written as {' or '.join(MODEL_SUFFIXES)}, so it cannot go to {path}")


def write_model(problem: Problem, path: FilePath, formulation: str) -> None:
    from taktline_backends.mip.methods import MIP_METHODS
    from taktline_compiler.formulations.export import model_text

    check_model_suffix(path)
    if formulation not in WHOLE_MODELS:
        raise unknown("formulation", formulation, WHOLE_MODELS)
    check_scope(choose(Options(backend="scip", method=formulation)), problem.line)
    write_atomically(path, model_text(problem, suffix_of(path), MIP_METHODS[formulation].formulate))


def _warm_start(problem: Problem) -> Board:
    from taktline_backends.heuristics import warm_start

    board = Board(problem.line, time.monotonic() + WARM_START_SECONDS)
    warm_start(problem, board, Settings())
    return board


def _size(problem: Problem) -> dict[str, int] | None:
    from taktline_compiler.formulations import model_size

    size = None if problem.contradiction else model_size(problem)
    return None if size is None else size._asdict()


def _reduction(problem: Problem, log: PassLog) -> Reduction:
    line = problem.line
    if problem.contradiction:
        return Reduction(log.reports(), problem.max_stations, {}, (), (), None)

    def ends(numbers: range) -> tuple[int, int]:
        return numbers.start, numbers.stop - 1

    windows = zip(line.operations, problem.earliest, problem.latest, place_ranges(problem).of_operation, strict=True)
    return Reduction(
        passes=log.reports(),
        max_stations=problem.max_stations,
        bounds={goal: amount(line, goal, problem.bounds.get(goal, 0)) for goal in line.goals},
        operations=tuple(Range(each.name, (first, last), ends(places)) for each, first, last, places in windows),
        tools=tuple(Range(tool.name, ends(problem.tool_range(index))) for index, tool in problem.tools.items()),
        model=_size(problem),
    )
