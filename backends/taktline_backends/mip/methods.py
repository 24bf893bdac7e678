"""The methods of a MIP backend. Listing them imports no solver and no formulation."""

from __future__ import annotations

from collections.abc import Callable

from taktline_backends import papers
from taktline_backends.board import Board
from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.mip.job import Engine
from taktline_backends.protocol import Method, Refusal, Settings
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

_MODEL = deferred("taktline_compiler.formulations.general", "formulate")
GENERAL = MipMethod("general", "one MIP for every kind of line, statement and goal", _MODEL, lambda line: None)
MIP_METHODS = {method.name: method for method in (GENERAL, *papers.MIP_METHODS)}


def mip_methods(engine_for: Callable[[Line, Settings], Engine]) -> tuple[Method, ...]:
    def method(mip: MipMethod) -> Method:
        def solve(problem: Problem, board: Board, settings: Settings) -> None:
            mip.procedure(mip.formulate, problem, board, settings, engine_for(problem.line, settings))

        return Method(mip.name, mip.summary, True, solve, lambda line: refusal(mip.name, line), mip.options)

    return tuple(map(method, MIP_METHODS.values()))


def refusal(name: str, line: Line) -> Refusal | None:
    from taktline_backends.mip.precision import too_large_numbers

    return MIP_METHODS[name].scope(line) or too_large_numbers(line)
