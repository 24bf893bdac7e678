"""What a backend is: a set of methods, each of which posts designs and bounds on a board."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from taktline_backends.board import Board
from taktline_compiler.line import Line
from taktline_compiler.lowering.statements import lowered
from taktline_compiler.primitives import kind_of
from taktline_compiler.problem import Problem
from taktline_dsl.source import Origin

_FIRST_STATEMENTS = """precedences same_station exclusions not_all_together block_exclusions blocks_not_all_together
    pins positions parts setups return_setups machines_per_station max_machines max_stations operations_per_station
    tools_per_station size_per_station"""
_FIRST_GOALS = "stations machines cost activation takt moves"
FIRST_RELEASE = frozenset([*_FIRST_STATEMENTS.split(), *(f"minimize {goal}" for goal in _FIRST_GOALS.split())])
"""What a method handles if it declares nothing. This must never grow."""


class Settings(NamedTuple):
    threads: int = 1
    seed: int = 0
    memory_bytes: int = 2 << 30
    """For the whole process."""
    presolve: bool = True
    warm_start: bool = True
    solver: str | None = None
    """The MIP solver of the cvxpy backend."""
    options: Mapping[str, float] = {}
    """The method's own options, with its defaults filled in."""


class Refusal(NamedTuple):
    """Why a method does not apply to a line, and the statement in its way, if there is one."""

    reason: str
    origin: Origin | None = None


def unhandled(handles: Collection[str], line: Line) -> Refusal | None:
    """Names the first statement that is not among `handles` itself, nor by the kinds of its primitives."""
    for statement, words, primitive in lowered(line, most=1):
        if statement not in handles and kind_of(primitive) not in handles:
            return Refusal(f"it does not model {words}", primitive.origin)
    return None


class Option(NamedTuple):
    name: str
    default: float
    help: str
    least: float = 0


class Method(NamedTuple):
    name: str
    summary: str
    exact: bool
    """Whether, given time, it proves every goal of every line that it accepts."""
    solve: Callable[[Problem, Board, Settings], None]
    """Posts on the board, and returns soon after `board.over`."""
    refusal: Callable[[Line], Refusal | None] = lambda line: None
    options: tuple[Option, ...] = ()
    handles: Collection[str] = FIRST_RELEASE
    """Kinds of primitive, or single statements. The method is given no line with anything else."""

    def obstacle(self, line: Line) -> Refusal | None:
        """Why the method may not be given this line. Its own `refusal` sees only lines that it handles."""
        return unhandled(self.handles, line) or self.refusal(line)

    @property
    def defaults(self) -> dict[str, float]:
        return {option.name: option.default for option in self.options}


class Backend(NamedTuple):
    """The first method is the default. Listing backends must be cheap: import solvers inside `solve`."""

    name: str
    methods: tuple[Method, ...]
