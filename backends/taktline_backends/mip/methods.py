"""The methods of a MIP backend. Listing them imports no solver and no formulation."""

from __future__ import annotations

from collections.abc import Callable

from taktline_backends import papers
from taktline_backends.board import Board
from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Method, Refusal, Settings, unhandled
from taktline_backends.windows import windows_around
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

_MODEL = deferred("taktline_compiler.formulations.general", "formulate")
_PROCEDURE = deferred("taktline_backends.mip.procedures", "solve_relaxations_first")
_KINDS = """order together apart domain distance capacity family count reach mode types own-times setup visit mean crew
    charge allowance takt moves matching"""
_SUMMARY = "one MIP for every kind of line, statement and goal"
GENERAL = MipMethod("general", _SUMMARY, _MODEL, lambda line: None, (), _PROCEDURE, frozenset(_KINDS.split()))
MIP_METHODS = {method.name: method for method in (GENERAL, *papers.MIP_METHODS)}


def mip_methods(engine_for: Callable[[Line, Settings], Engine]) -> tuple[Method, ...]:
    def method(mip: MipMethod) -> Method:
        def solve(problem: Problem, board: Board, settings: Settings) -> None:
            mip.procedure(mip.formulate, problem, board, settings, engine_for(problem.line, settings))

        return Method(
            mip.name, mip.summary, True, solve, lambda line: refusal(mip.name, line), mip.options, mip.handles
        )

    general, *published = map(method, MIP_METHODS.values())
    return (general, windows_around(general, 15, 1.0), *published)


def refusal(name: str, line: Line) -> Refusal | None:
    from taktline_backends.mip.precision import too_large_numbers

    method = MIP_METHODS[name]
    return unhandled(method.handles, line) or method.scope(line) or too_large_numbers(line)
