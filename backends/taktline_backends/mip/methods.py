"""The methods of a MIP backend. Listing them imports no solver and no formulation."""

from __future__ import annotations

from collections.abc import Callable

from taktline_backends.board import Board
from taktline_backends.mip.job import Engine
from taktline_backends.paper_scopes import BLOCK_CATALOGUE, KOVALEV
from taktline_backends.protocol import Method, Option, Refusal, Settings
from taktline_backends.scope import Feature, only
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem

Scope = Callable[[Line], Refusal | None]

_CNC: tuple[Feature, ...] = (
    "same_station",
    "exclusions",
    "positions",
    "setups",
    "machines_per_station",
    "max_stations",
    "operations_per_station",
)


def _both_goals(line: Line) -> Refusal | None:
    if line.goals == ("stations",):
        reason = "it solves `minimize stations then activation`, not `minimize stations`"
        return Refusal(reason, line.stated_at.get("minimize"))
    return None


SCOPES: dict[str, Scope] = {
    "general": lambda line: None,
    "places": only("plain", simultaneous=False, features=_CNC, goals=[("machines",), ("stations",)]),
    "two-stage": KOVALEV,
    "bisect": lambda line: KOVALEV(line) or _both_goals(line),
    "blocks": BLOCK_CATALOGUE,
    "partition": BLOCK_CATALOGUE,
}
_SUMMARIES = {
    "general": "one MIP for every kind of line, statement and goal",
    "places": "the place-indexed MIP of Essafi et al.",
    "two-stage": "Min#, then MinAct, of Kovalev et al.",
    "bisect": "the dichotomic procedure of Kovalev et al. over MinAct",
    "blocks": "the block MIP of Dolgui et al.",
    "partition": "set partitioning with generated precedence constraints, of Borisovsky et al.",
}
_ATTEMPTS = Option("attempts", 50, "runs of each of the paper's heuristics, for a start")
_OPTIONS = {
    "two-stage": (_ATTEMPTS,),
    "bisect": (_ATTEMPTS, Option("probe-seconds", 0, "time for each number of stations; 0 shares out the time limit")),
    "partition": (_ATTEMPTS._replace(default=5),),
}


def mip_methods(engine_for: Callable[[Line, Settings], Engine]) -> tuple[Method, ...]:
    def method(name: str) -> Method:
        def solve(problem: Problem, board: Board, settings: Settings) -> None:
            from taktline_backends.mip import procedures

            engine = engine_for(problem.line, settings)
            procedures.solve(name, problem, board, settings, engine)

        return Method(name, _SUMMARIES[name], True, solve, lambda line: refusal(name, line), _OPTIONS.get(name, ()))

    return tuple(map(method, SCOPES))


def refusal(name: str, line: Line) -> Refusal | None:
    from taktline_backends.mip.precision import too_large_numbers

    return SCOPES[name](line) or too_large_numbers(line)
