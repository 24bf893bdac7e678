"""What the compiler makes of a line: the passes' work, ranges, bounds and the size of the model."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from taktline.choice import check_scope, choose
from taktline.designs.named import Station
from taktline.designs.rebalancing import with_reference
from taktline.errors import OptionError, unknown
from taktline.files import FilePath, suffix_of, write_atomically
from taktline.lines import Line, amount, model_of
from taktline.options import Options
from taktline.pass_log import PassLog, PassReport
from taktline.results import document
from taktline_backends.board import Board
from taktline_backends.protocol import Settings
from taktline_compiler.places import place_ranges
from taktline_compiler.presolve import presolve, tighten
from taktline_compiler.problem import Problem, lower

WARM_START_SECONDS = 10
MODEL_SUFFIXES = (".lp", ".mps")


@dataclass(frozen=True)
class Range:
    """The first and last station that an operation or a tool may be in, and an operation's first and last place."""

    name: str
    stations: tuple[int, int]
    places: tuple[int, int] | None = None


@dataclass(frozen=True)
class Reduction:
    """The line after one round of the passes. `model` counts the general MIP; none if that is too large to build."""

    passes: tuple[PassReport, ...]
    max_stations: int
    bounds: Mapping[str, float]
    operations: tuple[Range, ...]
    tools: tuple[Range, ...]
    model: Mapping[str, int] | None


@dataclass(frozen=True, kw_only=True)
class Compilation:
    """`tightened` holds for the designs that are no worse than the warm start on the first goal."""

    line: str
    infeasible: str | None
    """Why no design exists, if the passes alone show that."""
    model_without_passes: Mapping[str, int] | None
    presolved: Reduction
    warm_start: Mapping[str, float] | None
    tightened: Reduction | None
    _problem: Problem = field(repr=False, compare=False)

    @property
    def bounds(self) -> Mapping[str, float]:
        """Goal to lower bound, over all designs."""
        return self.presolved.bounds

    def write_model(self, path: FilePath, formulation: str = "general") -> None:
        """Write the MIP, after the passes, as `.lp` or `.mps`."""
        write_model(self._problem, path, formulation)

    def to_dict(self) -> dict[str, Any]:
        """What `compile --json` prints."""
        return document({key: value for key, value in vars(self).items() if key != "_problem"})

    def __str__(self) -> str:
        from taktline.reports.compilation_text import compilation_lines

        return "\n".join(compilation_lines(self))


def compile(line: Line, *, start: Sequence[Station] | None = None) -> Compilation:
    """Run the passes and say what they found, without solving. `start` is for the goal `moves`."""
    model = with_reference(model_of(line), start)
    raw, log = lower(model), PassLog()
    problem = presolve(raw, log.observe)
    warm_start: dict[str, float] | None = None
    tightened = None
    if not problem.contradiction and (values := _warm_start(problem).standing.values):
        warm_start = {goal: amount(model, goal, value) for goal, value in zip(model.goals, values, strict=True)}
        again = PassLog()
        tightened = _reduction(tighten(problem, {model.goals[0]: values[0]}, again.observe), again)
    return Compilation(
        line=model.title,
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
    from taktline.models import METHODS
    from taktline_compiler.formulations.export import model_text

    check_model_suffix(path)
    if formulation not in METHODS:
        raise unknown("formulation", formulation, METHODS)
    check_scope(choose(Options(backend="scip", method=formulation)), problem.line)
    write_atomically(path, model_text(problem, suffix_of(path), formulation))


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
    model = problem.line
    if problem.contradiction:
        return Reduction(log.reports(), problem.max_stations, {}, (), (), None)

    def ends(numbers: range) -> tuple[int, int]:
        return numbers.start, numbers.stop - 1

    windows = zip(model.operations, problem.earliest, problem.latest, place_ranges(problem).of_operation, strict=True)
    return Reduction(
        passes=log.reports(),
        max_stations=problem.max_stations,
        bounds={goal: amount(model, goal, problem.bounds.get(goal, 0)) for goal in model.goals},
        operations=tuple(Range(each.name, (first, last), ends(places)) for each, first, last, places in windows),
        tools=tuple(Range(tool.name, ends(problem.tool_range(index))) for index, tool in problem.tools.items()),
        model=_size(problem),
    )
